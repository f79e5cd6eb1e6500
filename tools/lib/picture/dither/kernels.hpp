// SPDX-License-Identifier: MIT
// The dither's hot loops. kernels_plain.cpp says what they compute, and serves processors without
// vector units; kernels_vector.cpp gives the same bytes faster.
#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "picture/dither/ink_figures.hpp"
#include "picture/dither/triangle.hpp"
#include "picture/inks/dot_gain.hpp"
#include "picture/inks/mix_table.hpp"

namespace epaper::picture {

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

constexpr int window_side = 8;
using Stencil = std::array<float, window_side * window_side>;

/// A square of the picture as the eye sees it, blurred. Pointers are to its top left corner.
struct Window {
    int channels; ///< 1 where no ink has colour, or 3.
    std::ptrdiff_t pitch;
    std::array<const float*, 3> shown; ///< The glass's Light.
    /// The curve of Y, that of X less that of Y, and that of Y less that of Z.
    std::array<const float*, 3> wanted;
    /// The squared weights of the last two beside the first.
    float a_weight;
    float b_weight;
};

/// Light that is added to a Window, in the shape of a stencil.
struct Dab {
    const Stencil* stencil;
    Light light;
};

inline float sum_of(const std::array<float, window_side>& values)
{
    return ((values[0] + values[4]) + (values[2] + values[6])) +
           ((values[1] + values[5]) + (values[3] + values[7]));
}

struct DitherKernels {
    std::string_view name;

    /// Each pixel's Blend, in rows without padding.
    std::vector<Blend> (*blends_of)(const Canvas& canvas, const Triangle& triangle);

    /// Error diffusion. A pixel whose Blend is an ink gets that ink and passes no error on, and one
    /// whose Blend has no accent gets none.
    InkImage (*diffuse_triangle)(const Canvas& canvas, const Triangle& triangle);

    /// Where row `y` of a Canvas has its mixes. It may write Canvas::slack entries too many.
    void (*entries_of)(const std::uint8_t* rgb, int width, int y, const Palette& palette,
                       Entry* entries);

    /// Error diffusion for any inks. What dot gain takes counts as error.
    InkImage (*diffuse_table)(const Canvas& canvas, MixTable& table);

    /// The sum of the window's CIELAB distances, in L* / 116, were the dabs added.
    float (*distance_in)(const Window& window, std::span<const Dab> dabs);
};

extern const DitherKernels plain_dither_kernels;

/// Those that this processor can run, from the fastest to `plain_dither_kernels`.
std::span<const DitherKernels* const> usable_dither_kernels();

} // namespace epaper::picture
