// SPDX-License-Identifier: MIT
#pragma once

#include "picture/inks/colour.hpp"
#include "picture/page/figures.hpp"

namespace epaper::picture {

/// From 0 to 255. Eyes and JPEG both keep luma better than colour, so colour counts half.
inline int contrast(Rgb a, Rgb b)
{
    const int luma = 77 * (a.r - b.r) + 150 * (a.g - b.g) + 29 * (a.b - b.b);
    return std::max(std::abs(luma) >> 8, distance(a, b) / 2);
}

/// Whether `colour` could be a blend of the other two.
inline bool lies_between(Rgb colour, Rgb a, Rgb b)
{
    const auto within = [](int value, int first, int second, int slack) {
        return value > std::min(first, second) - slack && value < std::max(first, second) + slack;
    };
    // Every colour lies between black and white in each channel, but only a grey does in hue.
    return std::ranges::all_of(rgb_channels, [&](auto channel) {
        return within(colour.*channel, a.*channel, b.*channel, 2 * figures::visible) &&
               within(colour.*channel - colour.g, a.*channel - a.g, b.*channel - b.g,
                      figures::other_hue / 2);
    });
}

inline bool share_hue(Rgb a, Rgb b)
{
    const int green = a.g - b.g;
    return std::max(std::abs(a.r - b.r - green), std::abs(a.b - b.b - green)) < figures::other_hue;
}

inline bool is_pale(Rgb colour, Rgb ground)
{
    return std::abs(luma_of(colour) - luma_of(ground)) < figures::pale;
}

inline bool is_lighter(Rgb colour, Rgb ground)
{
    return luma_of(colour) > luma_of(ground);
}

} // namespace epaper::picture
