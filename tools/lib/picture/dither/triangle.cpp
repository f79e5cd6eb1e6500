// SPDX-License-Identifier: MIT
#include "picture/dither/triangle.hpp"

#include <algorithm>
#include <cmath>

namespace epaper::picture {
namespace {

std::int16_t fixed(double value)
{
    return static_cast<std::int16_t>(std::lround(std::clamp(value, -7.9, 7.9) * whole));
}

Triangle with_accent(Xyz accent, Rgb spelling)
{
    const double strength = shared_chroma(accent, accent);
    const auto share = [&](Xyz primary) {
        const double stretch = 1 + static_cast<double>(faintest_accent) / whole;
        return fixed(stretch * shared_chroma(primary, accent) / strength);
    };
    const double weight = std::min(strength / (116 * 116), 0.99);
    // Out of reach, lightness counts double: it is what carries the picture.
    const auto along_side = [cost = weight / 2](double rise) {
        return Gains{fixed(rise / (rise * rise + cost)), fixed(cost / (rise * rise + cost))};
    };
    const int border = (fixed(accent.y) * fixed(accent.y) / whole + fixed(weight)) / 2;
    return {.has_accent = true,
            .accent_spelling = spelling,
            .accent_light = fixed(accent.y),
            .accent_share = {share(srgb_red), share(srgb_blue)},
            .along_dark_side = along_side(accent.y),
            .along_light_side = along_side(1 - accent.y),
            .accent_weight = fixed(weight),
            .black_border = static_cast<std::int16_t>(border),
            .white_border = static_cast<std::int16_t>(border - whole / 2)};
}

} // namespace

std::optional<Triangle> triangle_of(const Palette& palette)
{
    if (palette.size() > 3 || palette.has_greys() || palette.dot_gain() != 0)
        return std::nullopt;
    if (palette.size() == 2)
        return Triangle{};
    return with_accent(palette.lights()[2], palette.spelling(Ink::accent));
}

} // namespace epaper::picture
