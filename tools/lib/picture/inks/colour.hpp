// SPDX-License-Identifier: MIT
// Colour arithmetic without libm, whose last bits differ between machines.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "epaper/inks.hpp"
#include "picture/canvas.hpp"

namespace epaper::picture {

/// CIE XYZ, scaled so that white is (1, 1, 1).
struct Xyz {
    double x = 0;
    double y = 0;
    double z = 0;

    bool operator==(const Xyz&) const = default;
    friend Xyz operator+(Xyz a, Xyz b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
    friend Xyz operator-(Xyz a, Xyz b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
    friend Xyz operator*(double times, Xyz a) { return {times * a.x, times * a.y, times * a.z}; }
};

constexpr Xyz srgb_red{0.4124 / 0.9505, 0.2126, 0.0193 / 1.089};
constexpr Xyz srgb_green{0.3576 / 0.9505, 0.7152, 0.1192 / 1.089};
constexpr Xyz srgb_blue{0.1805 / 0.9505, 0.0722, 0.9505 / 1.089};

/// The dot product of two colours' a* and b*, as these run near grey.
inline double shared_chroma(Xyz left, Xyz right)
{
    return 500 * (left.x - left.y) * (500 * (right.x - right.y)) +
           200 * (left.y - left.z) * (200 * (right.y - right.z));
}

constexpr std::array rgb_channels{&Rgb::r, &Rgb::g, &Rgb::b};

/// The largest difference in any channel.
inline int distance(Rgb a, Rgb b)
{
    return std::max(std::max(std::abs(a.r - b.r), std::abs(a.g - b.g)), std::abs(a.b - b.b));
}

/// `from`, moved `part` in `whole` of the way to `to`.
inline Rgb blend(Rgb from, Rgb to, int part, int whole)
{
    for (const auto channel : rgb_channels)
        from.*channel += (to.*channel - from.*channel) * part / whole;
    return from;
}

/// Rec. 601's, from 0 to 255.
constexpr int luma_of(Rgb colour)
{
    return (77 * colour.r + 150 * colour.g + 29 * colour.b) >> 8;
}

/// Linear light, from 0 to 1, for each sRGB value.
const std::array<float, 256>& linear_from_srgb();

/// The nearest sRGB value. Light beyond 0 and 1 is clipped.
std::uint8_t srgb_from_linear(float light);

/// Linear light for an sRGB value from 0 to 1.
double decode_srgb(double value);

/// The curve that takes each of X, Y and Z towards CIELAB: L* is 116 lab_curve(Y) - 16.
double lab_curve(double light);

/// The slope of lab_curve() where it has the value `curved`.
double lab_slope(double curved);

/// lab_curve() within 0.005: a straight toe, then a cubic in the square root.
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

Xyz xyz_from_lab(Lab colour);
Xyz xyz_from_srgb(Rgb colour);
Lab lab_from_xyz(Xyz colour);
Lab lab_from_srgb(Rgb colour);
/// sRGB's red, green and blue in linear light, unclipped.
std::array<double, 3> linear_from_xyz(Xyz colour);
Rgb srgb_from_xyz(Xyz colour);

} // namespace epaper::picture
