// SPDX-License-Identifier: MIT
// The hot loops. kernels_plain.cpp says what they compute, and serves processors without vector
// units; kernels_vector.cpp gives the same bytes faster.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string_view>

#include "picture/page/mask.hpp"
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
// clang-format off
constexpr std::array<Tap, 10> diffusion_taps{{
                              {0, -2, -4}, {1, -2, -4}, {2, -2, -7},
    {-2, -1, -6}, {-1, -1, 3}, {0, -1, 47}, {1, -1, 22}, {2, -1, 14},
    {-2, 0, -3},  {-1, 0, 66},
}};
// clang-format on
constexpr int most_error = whole * 3 / 2;

/// What each pixel is, and how it differs from its neighbours. Those at the picture's left and top
/// edges stand in for their missing neighbour.
struct Survey {
    explicit Survey(Size size)
        : pure(size), ringing(size), edge(size), as_left(size), as_above(size)
    {
    }

    Mask pure;     ///< An ink, within its tolerance.
    Mask ringing;  ///< Near an ink, and equal to it in one channel, as clipped ringing is.
    Mask edge;     ///< Far from the pixel above or the one to the left.
    Mask as_left;  ///< Equal to the one on its left.
    Mask as_above; ///< Equal to the one above.

    bool operator==(const Survey&) const = default;
};

/// CIELAB's curve: a straight toe, then a cubic in the square root, within 0.005 of the cube root.
constexpr float lab_toe_end = 0.008856F;
constexpr std::array<float, 2> lab_toe{7.787F, 0.13793F};
constexpr std::array<float, 4> lab_cubic{0.36077F, -0.89540F, 1.45834F, 0.08128F};

inline float quick_lab_curve(float light)
{
    const float root = std::sqrt(std::max(light, lab_toe_end));
    const float curve =
        ((lab_cubic[0] * root + lab_cubic[1]) * root + lab_cubic[2]) * root + lab_cubic[3];
    return light > lab_toe_end ? curve : lab_toe[0] * light + lab_toe[1];
}

constexpr int window_side = 8;
using Stencil = std::array<float, window_side * window_side>;

/// A square of the picture as the eye sees it, blurred. Pointers are to its top left corner.
struct Window {
    const float* white;  ///< The share of white dots.
    const float* accent; ///< The share of accent dots; null on black and white glass.
    const float* l;      ///< What is wanted: the curve of Y,
    const float* a;      ///< that of X less that of Y,
    const float* b;      ///< and that of Y less that of Z.
    std::ptrdiff_t pitch;
    std::array<float, 3> accent_xyz;
};

/// Distances are in L* / 116. These are the squared weights of a* and b* in that unit.
constexpr float a_weight = 500.0F * 500 / (116 * 116);
constexpr float b_weight = 200.0F * 200 / (116 * 116);
/// The eye sees less detail in colour than in lightness. At full weight, accent dots would gather
/// round white ones, which evens out the colour and looks like measles.
constexpr float colour_detail = 0.16F;

struct Kernels {
    std::string_view name;

    /// sums[i] += weight * values[i]
    void (*add_scaled)(std::span<float> sums, const float* values, float weight);

    /// Adds to a Mask's words their copies `step` bits to each side, and `down` words up and down.
    /// It reads one word beyond either end of `words`, and `down` words beyond those of `scratch`.
    void (*smear)(std::span<std::uint64_t> words, std::uint64_t* scratch, int step,
                  std::ptrdiff_t down);

    Survey (*survey)(const Canvas& canvas, Accent accent);

    /// Each pixel's Mix, in rows without padding.
    std::vector<Mix> (*mix)(const Canvas& canvas, const Palette& palette);

    /// Error diffusion. A pixel whose Mix is an ink gets that ink and passes no error on, and one
    /// whose Mix has no accent gets none.
    InkImage (*diffuse)(const Canvas& canvas, const Palette& palette);

    /// The sum of the window's CIELAB distances, were `stencil` times `white` and times `accent`
    /// added to its shares. Columns are summed first, each from the top.
    float (*distance_in)(const Window& window, const Stencil& stencil, float white, float accent);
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
