// SPDX-License-Identifier: MIT
// librsvg never uses the network. A drawing on its standard input has no address, so it can refer
// to no file either: only to data: URLs, into which we turn the links that it may follow.
#include "picture/decode/program.hpp"
#include "picture/decode/svg_links.hpp"

namespace epaper::picture {
namespace {

constexpr Program rsvg{"rsvg-convert", "librsvg2-bin", "SVG"};

class SvgDecoder : public RelayDecoder {
public:
    /// Only drawing tells its own size. With a zoom, the width and height are upper bounds.
    explicit SvgDecoder(Input& input) : file_(input.as_file())
    {
        if (UniqueFd embedded = embed_links(file_, input.folder(), omissions)) {
            file_ = std::move(embedded);
            has_embedded_ = true;
        }
        draw({"--zoom=1", "--width=2048", "--height=2048", "--keep-aspect-ratio"});
    }

    bool is_drawing() const override { return true; }

    void draw_at(Size size) override
    {
        if (size != header_.size)
            draw({"-w", std::to_string(size.width), "-h", std::to_string(size.height)});
    }

private:
    void draw(std::vector<std::string> arguments)
    {
        // Otherwise an attribute may have 10 MB, which is less than a photograph takes.
        if (has_embedded_)
            arguments.emplace_back("--unlimited");
        relay(run(rsvg, std::move(arguments), file_));
    }

    UniqueFd file_;
    bool has_embedded_ = false;
};

} // namespace

std::unique_ptr<Decoder> open_svg(Input& input)
{
    return std::make_unique<SvgDecoder>(input);
}

} // namespace epaper::picture
