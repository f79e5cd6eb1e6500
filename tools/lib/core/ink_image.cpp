// SPDX-License-Identifier: MIT
#include "epaper/ink_image.hpp"

#include <algorithm>
#include <cstring>

#include <endian.h>

#include "epaper/error.hpp"

namespace epaper {
namespace {

constexpr std::uint64_t each_byte = 0x0101010101010101;

/// `squeeze` takes eight pixels, the leftmost in the lowest byte, to `Bits` bytes in the same
/// order.
template <std::size_t Bits, typename Squeeze>
std::vector<std::uint8_t> pack(const InkImage& image, Squeeze squeeze)
{
    const auto width = static_cast<std::size_t>(image.width());
    const std::size_t pitch = (width * Bits + 7) / 8;
    std::vector<std::uint8_t> packed(pitch * static_cast<std::size_t>(image.height()));
    std::uint8_t* out = packed.data();
    const auto put = [&](const Ink* pixels, std::size_t count) {
        std::uint64_t eight = each_byte * static_cast<unsigned>(Ink::white);
        std::memcpy(&eight, pixels, count);
        const std::uint16_t bytes = htole16(squeeze(le64toh(eight)));
        std::memcpy(out, &bytes, (count * Bits + 7) / 8);
        out += (count * Bits + 7) / 8;
    };
    for (int y = 0; y < image.height(); ++y) {
        const Ink* const row = image.row(y).data();
        for (std::size_t x = 0; x + 8 <= width; x += 8)
            put(row + x, 8);
        if (width % 8 != 0)
            put(row + width - width % 8, width % 8);
    }
    return packed;
}

} // namespace

InkImage::InkImage(Size size, Ink fill) : size_(size)
{
    if (size.width < 0 || size.height < 0)
        throw Error("a picture cannot have a negative size");
    pixels_.assign(offset(size.height), fill);
}

bool InkImage::has_accent() const
{
    return std::find(pixels_.begin(), pixels_.end(), Ink::accent) != pixels_.end();
}

std::vector<std::uint8_t> pack_r1(const InkImage& image)
{
    // Only white has its lowest bit set. The product gathers those bits in its top byte.
    return pack<1>(image, [](std::uint64_t eight) {
        return static_cast<std::uint16_t>((eight & each_byte) * 0x8040201008040201 >> 56);
    });
}

std::vector<std::uint8_t> pack_c2(const InkImage& image)
{
    // The product gathers each four pixels in the top byte of their half.
    return pack<2>(image, [](std::uint64_t eight) {
        const auto four = [](std::uint32_t pixels) { return pixels * 0x40100401 >> 24; };
        return static_cast<std::uint16_t>(four(eight) | four(eight >> 32) << 8);
    });
}

} // namespace epaper
