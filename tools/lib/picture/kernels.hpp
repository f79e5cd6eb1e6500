// SPDX-License-Identifier: MIT
// The hot loops. kernels_plain.cpp says what they compute, and serves processors without vector
// units; kernels_vector.cpp gives the same bytes faster.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "picture/mask.hpp"
#include "picture/palette.hpp"

namespace epaper::picture {

/// A colour this close to an ink, in every channel, is that ink and is not dithered.
constexpr int white_tolerance = 5;
constexpr int black_tolerance = 5;
constexpr int accent_tolerance = 16;
/// How far compression pushes an ink's pixels beside an edge.
constexpr int ringing_reach = 48;
/// A step between neighbours, in any channel, that makes an edge.
constexpr int edge_step = 40;

/// A smaller share of accent would be a few loud dots, not a tint. It is taken off every share.
constexpr int faintest_accent = whole / 40;

/// sRGB to linear light, 0 to 32512: a straight toe, then this polynomial, highest power first.
constexpr std::array<std::int16_t, 5> srgb_curve{-3223, 16148, 19045, 791, 41};
constexpr std::int16_t srgb_toe = 2526;
/// Rec. 709 luminance, which also takes linear light from that scale to `whole`.
constexpr std::int16_t red_light = 878;
constexpr std::int16_t green_light = 2953;
constexpr std::int16_t blue_light = 298;

/// A pixel takes `weight` 128ths of the error left at `dx`, `dy` from it.
struct Tap {
    int dx;
    int dy;
    int weight;
};

/// Fitted to give the least CIELAB error, after the eye's blur, on photographs. The negative
/// taps push noise to finer grain, and break up the worms that Floyd and Steinberg's filter
/// leaves in shadows.
constexpr std::array<Tap, 10> diffusion_taps{{
    {-1, 0, 66},
    {-2, 0, -3},
    {-2, -1, -6},
    {-1, -1, 3},
    {0, -1, 47},
    {1, -1, 22},
    {2, -1, 14},
    {0, -2, -4},
    {1, -2, -4},
    {2, -2, -7},
}};
constexpr int most_error = whole * 3 / 2;

/// What each pixel is, and how it differs from its neighbours. Those at the picture's left and top
/// edges stand in for their missing neighbour.
struct Survey {
    explicit Survey(Size size) : pure(size), ringing(size), edge(size), flat(size), as_above(size)
    {
    }

    Mask pure;     ///< An ink, within its tolerance.
    Mask ringing;  ///< Near an ink, and equal to it in one channel, as clipped ringing is.
    Mask edge;     ///< Far from the pixel above or the one to the left.
    Mask flat;     ///< Equal to both.
    Mask as_above; ///< Equal to the one above.

    bool operator==(const Survey&) const = default;
};

struct Kernels {
    std::string_view name;

    /// sums[i] += weight * values[i]
    void (*add_scaled)(std::span<float> sums, const float* values, float weight);

    Survey (*survey)(const Canvas& canvas, Accent accent);

    /// Each pixel's Mix, in rows without padding.
    std::vector<Mix> (*mix)(const Canvas& canvas, const Palette& palette);

    /// Error diffusion. A pixel whose Mix is an ink gets that ink and passes no error on, and one
    /// whose Mix has no accent gets none.
    InkImage (*diffuse)(const Canvas& canvas, const Palette& palette);
};

extern const Kernels plain_kernels;

/// Those that this processor can run, from the fastest to `plain_kernels`.
std::span<const Kernels* const> usable_kernels();

inline const Kernels& fastest_kernels()
{
    return *usable_kernels().front();
}

/// Diffusion exaggerates edges. It sees only this much of the picture's own contrast, in 32768ths,
/// when it chooses an ink, which leaves them just a little crisper than they were.
constexpr std::int16_t choice_contrast = 20480;

/// The lines along which the accent is as near as black, and as near as white.
struct AccentBorders {
    explicit AccentBorders(const Palette& palette)
        : black(static_cast<std::int16_t>(
              (palette.accent_light * palette.accent_light / whole + palette.accent_weight) / 2)),
          white(static_cast<std::int16_t>(black - whole / 2))
    {
    }

    std::int16_t black;
    std::int16_t white;
};

} // namespace epaper::picture
