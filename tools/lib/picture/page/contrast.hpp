// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "picture/canvas.hpp"

namespace epaper::picture {

inline int luma(Rgb colour)
{
    return (77 * colour.r + 150 * colour.g + 29 * colour.b) >> 8;
}

/// From 0 to 255. Eyes and JPEG both keep luma better than colour, so colour counts half.
inline int contrast(Rgb a, Rgb b)
{
    const int channel = std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
    return std::max(std::abs(luma(a) - luma(b)), channel / 2);
}

/// Less is noise.
constexpr int visible_contrast = 13;
/// Less makes a rule, a shadow or JPEG's ringing, and no lettering.
constexpr int legible_contrast = 40;

/// Whether `colour` could be a blend of the other two.
inline bool lies_between(Rgb colour, Rgb a, Rgb b)
{
    return std::ranges::all_of(std::array{&Rgb::r, &Rgb::g, &Rgb::b}, [&](auto channel) {
        return colour.*channel > std::min(a.*channel, b.*channel) - 2 * visible_contrast &&
               colour.*channel < std::max(a.*channel, b.*channel) + 2 * visible_contrast;
    });
}

} // namespace epaper::picture
