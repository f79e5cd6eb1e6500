// SPDX-License-Identifier: MIT
// librsvg never uses the network. A drawing on its standard input has no address, so it can refer
// to no file either: only to data: URLs.
#include "picture/decode/program.hpp"

namespace epaper::picture {
namespace {

constexpr Program rsvg{"rsvg-convert", "librsvg2-bin", "SVG"};

class SvgDecoder : public RelayDecoder {
public:
    /// Only drawing tells its own size. With a zoom, the width and height are upper bounds.
    explicit SvgDecoder(Input& input) : file_(input.as_file())
    {
        relay(
            run(rsvg, {"--zoom=1", "--width=2048", "--height=2048", "--keep-aspect-ratio"}, file_));
    }

    void draw_at(Size size) override
    {
        if (size != header_.size)
            relay(run(rsvg, {"-w", std::to_string(size.width), "-h", std::to_string(size.height)},
                      file_));
    }

private:
    UniqueFd file_;
};

} // namespace

std::unique_ptr<Decoder> open_svg(Input& input)
{
    return std::make_unique<SvgDecoder>(input);
}

} // namespace epaper::picture
