// SPDX-License-Identifier: MIT
#include "epaper/ink_image.hpp"

#include <algorithm>

#include "epaper/error.hpp"

namespace epaper {
namespace {

template <std::size_t Bits, typename Code>
std::vector<std::uint8_t> pack(const InkImage& image, Code code)
{
    constexpr std::size_t per_byte = 8 / Bits;
    const auto width = static_cast<std::size_t>(image.width());
    const std::size_t pitch = (width + per_byte - 1) / per_byte;
    std::vector<std::uint8_t> packed(pitch * static_cast<std::size_t>(image.height()));
    auto out = packed.begin();
    for (int y = 0; y < image.height(); ++y) {
        const std::span<const Ink> row = image.row(y);
        for (std::size_t left = 0; left < width; left += per_byte) {
            unsigned byte = 0;
            for (std::size_t x = left; x < left + per_byte; ++x)
                byte = byte << Bits | code(x < width ? row[x] : Ink::white);
            *out++ = static_cast<std::uint8_t>(byte);
        }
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
    return pack<1>(image, [](Ink ink) { return ink == Ink::white ? 1U : 0U; });
}

std::vector<std::uint8_t> pack_c2(const InkImage& image)
{
    return pack<2>(image, [](Ink ink) { return static_cast<unsigned>(ink); });
}

} // namespace epaper
