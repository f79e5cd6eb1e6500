// SPDX-License-Identifier: MIT
// Colour arithmetic without libm, whose last bits differ between machines.
#pragma once

#include <array>
#include <cstdint>

#include "epaper/panel.hpp"
#include "picture/canvas.hpp"

namespace epaper::picture {

/// CIE XYZ, scaled so that white is (1, 1, 1).
struct Xyz {
    double x = 0;
    double y = 0;
    double z = 0;
};

constexpr Xyz srgb_red{0.4124 / 0.9505, 0.2126, 0.0193 / 1.089};
constexpr Xyz srgb_green{0.3576 / 0.9505, 0.7152, 0.1192 / 1.089};
constexpr Xyz srgb_blue{0.1805 / 0.9505, 0.0722, 0.9505 / 1.089};

/// Linear light, from 0 to 1, for each sRGB value.
const std::array<float, 256>& linear_from_srgb();

/// The nearest sRGB value. Light beyond 0 and 1 is clipped.
std::uint8_t srgb_from_linear(float light);

/// The curve that takes each of X, Y and Z towards CIELAB: L* is 116 lab_curve(Y) - 16.
double lab_curve(double light);

Xyz xyz_from_lab(Lab colour);
Lab lab_from_srgb(Rgb colour);
Rgb srgb_from_lab(Lab colour);

} // namespace epaper::picture
