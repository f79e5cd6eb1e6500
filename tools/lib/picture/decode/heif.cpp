// SPDX-License-Identifier: MIT
// HEIC and AVIF, through libheif's converter.
#include <fcntl.h>

#include "picture/decode/program.hpp"
#include "picture/decode/temporary_folder.hpp"

namespace epaper::picture {
namespace {

/// A camera's picture takes many times as long by way of PNG. Only a drawing or transparency
/// needs that.
bool needs_png(std::string_view head, const UniqueFd& file)
{
    constexpr std::uint64_t smallest_photograph = 200'000;
    return size_of(file) < smallest_photograph || head.find("hevc:2015:auxid:1") != head.npos ||
           head.find("auxiliary:alpha") != head.npos;
}

/// Whether the file says that its samples are a JPEG's: in full range, with Rec. 601's matrix.
/// libheif 1.19 copies any others into a JPEG as they are, which comes out washed out or tinted.
bool has_jpeg_samples(std::string_view head)
{
    // Three numbers of 16 bits follow, of which the last is the matrix, and then the range's bit.
    constexpr std::string_view box = "colrnclx";
    constexpr std::size_t length = box.size() + 7;
    for (std::size_t at = head.find(box); at != head.npos; at = head.find(box, at + 1)) {
        const std::string_view fields = head.substr(at, length);
        if (fields.size() < length || (fields[length - 1] & 0x80) == 0 ||
            (fields[length - 2] != 5 && fields[length - 2] != 6))
            return false;
    }
    return head.find(box) != head.npos;
}

class HeifDecoder : public RelayDecoder {
public:
    HeifDecoder(Input& input, std::string_view format) : file_(input.as_file()), format_(format)
    {
        const bool is_png_needed = needs_png(input.head(), file_);
        const bool is_jpeg_right = !is_png_needed && has_jpeg_samples(input.head());
        // Before 1.16 it answers this option with its help, but its JPEGs are right.
        if (!is_jpeg_right && convert(".png", {"--png-compression-level", "1"}))
            return;
        if (!convert(is_png_needed ? ".png" : ".jpg", {"-q", "98"}))
            throw_corrupt(format_, "no picture in it");
    }

private:
    /// False if the converter succeeds without writing a picture.
    bool convert(const std::string& suffix, std::vector<std::string> arguments)
    {
        // The converter chooses its outputs' names, so it needs a folder.
        const TemporaryFolder folder;
        arguments.insert(arguments.end(), {"/proc/self/fd/0", folder / ("out" + suffix)});
        run({"heif-convert", "libheif-examples", format_}, std::move(arguments), file_);
        // Where there are several pictures, they are numbered.
        for (const char* stem : {"out", "out-1"}) {
            if (UniqueFd output{open((folder / (stem + suffix)).c_str(), O_RDONLY | O_CLOEXEC)}) {
                relay(std::move(output));
                header_.orientation = 1; // libheif has turned it, whatever its EXIF still says.
                return true;
            }
        }
        return false;
    }

    UniqueFd file_;
    std::string_view format_;
};

} // namespace

std::unique_ptr<Decoder> open_heic(Input& input)
{
    return std::make_unique<HeifDecoder>(input, "HEIC");
}

std::unique_ptr<Decoder> open_avif(Input& input)
{
    return std::make_unique<HeifDecoder>(input, "AVIF");
}

} // namespace epaper::picture
