// SPDX-License-Identifier: MIT
// People draw in pure red or pure yellow to mean "the accent". A chart of many colours, or a
// photograph of a poppy, means no such thing.
#include "picture/inks/recolour.hpp"

namespace epaper::picture {
namespace {

constexpr Rgb black{0, 0, 0};
constexpr Rgb white{255, 255, 255};
/// In pixels: further than a soft edge reaches.
constexpr int stride = 3;
/// Flat pixels of other colours may be one in so many, for an icon's sake.
constexpr int rivals_outnumbered = 8;
constexpr int clear_chroma = 48;

/// Most pictures have no such pixel, so this is written for the compiler to vectorise. It does not
/// mind where a pixel starts, and so may give a false alarm.
bool may_have(const Canvas& canvas, Rgb accent)
{
    constexpr std::size_t block = 128;
    const std::span<const std::uint8_t> bytes = canvas.bytes();
    for (std::size_t start = 0; start < bytes.size(); start += block) {
        const std::uint8_t* const at = &bytes[start];
        std::uint8_t least = 255;
        for (std::size_t i = 0; i < block; ++i) {
            const auto off =
                static_cast<std::uint8_t>((at[i] ^ 255) | (at[i + 1] ^ accent.g) | at[i + 2]);
            least = off < least ? off : least;
        }
        if (least < 2 * colour_tolerance)
            return true;
    }
    return false;
}

/// Whether it is a colour, and no mix of `accent` with black and white.
bool is_rival(Rgb colour, Rgb accent)
{
    const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
    const Rgb mix{high, accent.g == 0 ? low : high, low};
    return high - low >= clear_chroma && !is_near(colour, mix, (high - low) / 4);
}

struct Census {
    int pure = 0;   ///< Pixels of the other accent.
    int sharp = 0;  ///< Steps from those to black or white.
    int soft = 0;   ///< Steps from those to another colour.
    int rivals = 0; ///< Pixels of the panel's own accent, and flat ones of other colours.
};

Census census_of(const Canvas& canvas, Rgb other, Rgb own)
{
    const auto at = [&](int x, int y) {
        return canvas.at(std::clamp(x, 0, canvas.width() - 1),
                         std::clamp(y, 0, canvas.height() - 1));
    };
    Census census;
    for (int y = 0; y < canvas.height(); ++y) {
        for (int x = 0; x < canvas.width(); ++x) {
            const Rgb colour = canvas.at(x, y);
            if (is_near(colour, own, colour_tolerance)) {
                census.rivals += rivals_outnumbered;
            } else if (is_rival(colour, other)) {
                const auto runs = [&](int dx, int dy) {
                    return colour == at(x + dx, y + dy) && colour == at(x - dx, y - dy);
                };
                census.rivals += runs(stride, 0) && runs(0, 1) && runs(1, 0) ? 1 : 0;
            } else if (is_near(colour, other, colour_tolerance)) {
                ++census.pure;
                for (const Rgb next :
                     {at(x - stride, y), at(x + stride, y), at(x, y - stride), at(x, y + stride)}) {
                    const auto [low, high] = std::minmax({next.r, next.g, next.b});
                    if (is_near(next, black, clear_chroma) || is_near(next, white, clear_chroma))
                        ++census.sharp;
                    else if (high - low >= clear_chroma && !is_near(next, other, colour_tolerance))
                        ++census.soft;
                }
            }
        }
    }
    return census;
}

} // namespace

std::optional<Recolouring> accent_swap(const Canvas& canvas, const Palette& palette)
{
    if (palette.size() != 3 || !palette.has_colour(Ink::accent))
        return std::nullopt;
    const Rgb own = palette.spelling(Ink::accent);
    const Rgb other = colour_of(
        Ink::accent, palette.pigment(Ink::accent) == Pigment::red ? Accent::yellow : Accent::red);
    if (!may_have(canvas, other))
        return std::nullopt;
    const Census census = census_of(canvas, other, own);
    if (census.pure <= rivals_outnumbered * census.rivals || 2 * census.sharp < census.soft)
        return std::nullopt;
    return Recolouring{other, own};
}

} // namespace epaper::picture
