// SPDX-License-Identifier: MIT
// A short cut for two or three inks without dot gain. All that they can show is a triangle:
//
//     accent  1 |       accent
//               |      /      `.
//             0 |  black ------ white
//               +---0-------------1---  light
//
// A few multiplications bring a colour to the nearest point of it, a Blend, with no MixTable.
#pragma once

#include <cstdint>
#include <optional>

#include "picture/inks/mix_table.hpp"

namespace epaper::picture {

/// A smaller share of accent would be a few loud dots, not a tint. It is taken off every share.
constexpr int faintest_accent = whole / 40;

/// Diffusion exaggerates edges. It sees only this much of the picture's own contrast, in 32768ths,
/// when it chooses an ink, which leaves them just a little crisper than they were.
constexpr std::int16_t choice_contrast = 20480;

struct Blend {
    std::int16_t light = 0;  ///< From the black ink, 0, to the white, `whole`.
    std::int16_t accent = 0; ///< The share of the third ink's dots.

    bool operator==(const Blend&) const = default;
};

/// A linear function of two values. Gains are in 4096ths.
struct Gains {
    std::int16_t first = 0;
    std::int16_t second = 0;
};

struct Triangle {
    bool has_accent = false;
    Rgb accent_spelling;
    std::int16_t accent_light = 0;  ///< The accent's own Blend::light.
    Gains accent_share;             ///< From linear R - G and B - G.
    Gains along_dark_side;          ///< The nearest share on that side, from light and accent.
    Gains along_light_side;         ///< The same from 1 - light and accent.
    std::int16_t accent_weight = 0; ///< What a squared error in accent costs beside one in light.
    std::int16_t black_border = 0;  ///< The line along which the accent is as near as black,
    std::int16_t white_border = 0;  ///< and as near as white.

    Blend blend_of(Ink ink) const
    {
        if (ink == Ink::accent)
            return {accent_light, whole};
        return {static_cast<std::int16_t>(ink == Ink::white ? whole : 0), 0};
    }
};

/// Empty where the short cut does not serve.
std::optional<Triangle> triangle_of(const Palette& palette);

} // namespace epaper::picture
