// SPDX-License-Identifier: MIT
// stb_image decodes the pixels. It does not notice a cut file and trusts palette indices, so
// the file is first checked and brought into a form that it reads safely.
#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>
#include <stb/stb_image.h>

#include "picture/decode/program.hpp"

namespace epaper::picture {
namespace {

using Bytes = std::vector<std::uint8_t>;

constexpr std::size_t pixels_field = 10;
constexpr std::size_t file_header_size = 14;
constexpr std::size_t depth_field = 28;
constexpr std::size_t compression_field = 30;
constexpr std::size_t os2_header_size = 12;
constexpr std::uint32_t rle8 = 1;
constexpr std::uint32_t rle4 = 2;

std::uint32_t get(const Bytes& file, std::size_t offset, std::size_t size)
{
    if (offset + size > file.size())
        throw_cut_short("BMP");
    std::uint32_t value = 0;
    while (size-- > 0)
        value = value << 8 | file[offset + size];
    return value;
}

void put(Bytes& file, std::size_t offset, std::size_t size, std::size_t value)
{
    for (std::size_t byte = 0; byte < size; ++byte)
        file.at(offset + byte) = static_cast<std::uint8_t>(value >> 8 * byte);
}

struct Layout {
    std::size_t pixels = 0; ///< Their offset in the file.
    std::size_t info_size = 0;
    Size size;
    std::uint32_t depth = 0;
    std::uint32_t compression = 0;

    std::uint64_t pitch() const { return (std::uint64_t{depth} * size.width + 31) / 32 * 4; }
};

Layout layout_of(const Bytes& file)
{
    Layout layout{get(file, pixels_field, 4), get(file, file_header_size, 4)};
    if (layout.info_size < os2_header_size || layout.info_size > 124 ||
        layout.pixels < file_header_size + layout.info_size)
        throw_corrupt("BMP", "bad header");
    if (layout.info_size == os2_header_size) {
        layout.size = checked_size(get(file, 18, 2), get(file, 20, 2));
        layout.depth = get(file, 24, 2);
        return layout;
    }
    // A negative height means that rows run from the top.
    const std::int64_t height = static_cast<std::int32_t>(get(file, 22, 4));
    layout.size = checked_size(static_cast<std::int32_t>(get(file, 18, 4)), std::abs(height));
    layout.depth = get(file, depth_field, 2);
    layout.compression = get(file, compression_field, 4);
    return layout;
}

/// Puts the pixels just where stb_image expects them: after 256 colours, or after the header.
void move_pixels(Bytes& file, const Layout& layout)
{
    std::size_t wanted = file_header_size + layout.info_size;
    if (layout.depth <= 8) // It counts four colours too few in an OS/2 file.
        wanted += layout.info_size == os2_header_size ? 260 * 3 : 256 * 4;
    else if (layout.compression != 0 && layout.info_size <= 56)
        return; // Colour masks follow the header.
    const auto pixels = file.begin() + static_cast<std::ptrdiff_t>(layout.pixels);
    if (wanted > layout.pixels)
        file.insert(pixels, wanted - layout.pixels, 0);
    else
        file.erase(file.begin() + static_cast<std::ptrdiff_t>(wanted), pixels);
    put(file, pixels_field, 4, wanted);
}

class BmpDecoder : public Decoder {
public:
    BmpDecoder(Bytes file, const Layout& layout)
    {
        header_.size = layout.size;
        header_.channels = layout.depth % 16 == 0 ? Channels::rgb_alpha : Channels::rgb;
        if (layout.compression <= 3 &&
            file.size() - layout.pixels < layout.pitch() * layout.size.height)
            throw_cut_short("BMP");
        move_pixels(file, layout);

        Size size;
        pixels_.reset(stbi_load_from_memory(file.data(), static_cast<int>(file.size()), &size.width,
                                            &size.height, nullptr, header_.channel_count()));
        if (!pixels_ || size != header_.size)
            throw Error(
                fmt::format("the BMP file is corrupt, or of a kind that is not supported ({})",
                            pixels_ ? "bad header" : stbi_failure_reason()));
    }

    const std::uint8_t* next_row() override { return pixels_.get() + header_.row_bytes() * y_++; }

private:
    std::unique_ptr<std::uint8_t, void (*)(void*)> pixels_{nullptr, stbi_image_free};
    std::size_t y_ = 0;
};

/// stb_image lacks run lengths.
class RunLengthDecoder : public RelayDecoder {
public:
    explicit RunLengthDecoder(const Bytes& file)
    {
        relay(run({"bmptopnm", "netpbm", "run-length coded BMP"}, {"-quiet"}, memory_file(file)));
    }
};

} // namespace

std::unique_ptr<Decoder> open_bmp(Input& input)
{
    const Layout layout = layout_of({input.head().begin(), input.head().end()});
    const std::uint64_t decoded_row = std::uint64_t{4} * layout.size.width;
    check_memory("this BMP", (layout.pitch() + decoded_row) * layout.size.height);
    const bool has_runs = layout.compression == rle8 || layout.compression == rle4;
    const std::uint64_t longest_row = has_runs ? decoded_row + 4 : layout.pitch();
    Bytes file = input.read_all(layout.pixels + longest_row * layout.size.height);
    if (layout.pixels > file.size())
        throw_cut_short("BMP");
    if (has_runs)
        return std::make_unique<RunLengthDecoder>(file);
    return std::make_unique<BmpDecoder>(std::move(file), layout);
}

} // namespace epaper::picture
