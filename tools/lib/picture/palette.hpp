// SPDX-License-Identifier: MIT
// Dots of ink blend in linear light, so all that three inks can show is a triangle:
//
//     accent  1 |       accent
//               |      /      `.
//             0 |  black ------ white
//               +---0-------------1---  light
//
// A colour is first brought to the nearest point of it, a Mix. The dither then only ever carries
// error that dots can make good.
#pragma once

#include <cstdint>

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"
#include "picture/colour.hpp"

namespace epaper::picture {

/// 1 in a Mix. It leaves room in 16 bits for the error that diffusion adds.
constexpr int whole = 4096;

struct Mix {
    std::int16_t light = 0;  ///< From the black ink, 0, to the white, `whole`.
    std::int16_t accent = 0; ///< The share of accent dots.

    bool operator==(const Mix&) const = default;
};

/// A linear function of two values. Gains are in 4096ths.
struct Gains {
    std::int16_t first = 0;
    std::int16_t second = 0;
};

/// A panel's inks, as the numbers that the kernels work with.
struct Palette {
    Accent accent = Accent::none;
    Xyz accent_xyz;                 ///< With the black ink as 0 and the white as 1.
    std::int16_t accent_light = 0;  ///< The accent's own Mix::light.
    Gains accent_share;             ///< From linear R - G and B - G.
    Gains along_dark_side;          ///< The nearest share on that side, from light and accent.
    Gains along_light_side;         ///< The same from 1 - light and accent.
    std::int16_t accent_weight = 0; ///< What a squared error in accent costs beside one in light.

    bool has_accent() const { return accent != Accent::none; }

    Mix mix_of(Ink ink) const
    {
        if (ink == Ink::accent)
            return {accent_light, whole};
        return {static_cast<std::int16_t>(ink == Ink::white ? whole : 0), 0};
    }
};

/// The panel's inks, or typical ones where it has none, with those of `options` in their place.
/// Throws UsageError if they could not be a panel's.
InkColours inks_of(const Panel& panel, const PictureOptions& options);

Palette make_palette(Accent accent, const InkColours& inks);

} // namespace epaper::picture
