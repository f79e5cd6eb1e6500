// SPDX-License-Identifier: MIT
#include "picture/inks/colour.hpp"

#include <algorithm>

namespace epaper::picture {
namespace {

constexpr double lab_knee = 6.0 / 29;
constexpr double lab_toe_slope = 1 / (3 * lab_knee * lab_knee);
constexpr double lab_toe_start = 4.0 / 29;

/// Newton's method, from above, for values from 0.005 to about 1.
double fifth_root(double value)
{
    double guess = 1;
    for (int step = 0; step < 12; ++step)
        guess = (4 * guess + value / (guess * guess * guess * guess)) / 5;
    return guess;
}

double undo_lab_curve(double value)
{
    return value > lab_knee ? value * value * value : (value - lab_toe_start) / lab_toe_slope;
}

} // namespace

double decode_srgb(double value)
{
    if (value <= 0.04045)
        return value / 12.92;
    const double base = (value + 0.055) / 1.055;
    return base * base * fifth_root(base * base);
}

const std::array<float, 256>& linear_from_srgb()
{
    static const auto table = [] {
        std::array<float, 256> light{};
        for (int value = 0; value < 256; ++value)
            light[value] = static_cast<float>(decode_srgb(value / 255.0));
        return light;
    }();
    return table;
}

std::uint8_t srgb_from_linear(float light)
{
    constexpr int steps = 8192;
    static const auto table = [] {
        const std::array<float, 256>& linear = linear_from_srgb();
        std::array<std::uint8_t, steps + 1> values{};
        int value = 0;
        for (int step = 0; step <= steps; ++step) {
            if (value < 255 && 2 * step + 1 > (linear[value] + linear[value + 1]) * steps)
                ++value;
            values[step] = static_cast<std::uint8_t>(value);
        }
        return values;
    }();
    return table[static_cast<int>(std::clamp(light, 0.0F, 1.0F) * steps)];
}

double lab_curve(double light)
{
    if (light <= lab_knee * lab_knee * lab_knee)
        return light * lab_toe_slope + lab_toe_start;
    // One step of Halley's method.
    const double guess = quick_lab_curve(static_cast<float>(light));
    const double cube = guess * guess * guess;
    return guess * (cube + 2 * light) / (2 * cube + light);
}

double lab_slope(double curved)
{
    return curved > lab_knee ? 1 / (3 * curved * curved) : lab_toe_slope;
}

Xyz xyz_from_lab(Lab colour)
{
    const double y = (colour.l + 16) / 116;
    return {undo_lab_curve(y + colour.a / 500), undo_lab_curve(y),
            undo_lab_curve(y - colour.b / 200)};
}

Xyz xyz_from_srgb(Rgb colour)
{
    const std::array<float, 256>& linear = linear_from_srgb();
    return linear[colour.r] * srgb_red + linear[colour.g] * srgb_green +
           linear[colour.b] * srgb_blue;
}

Lab lab_from_xyz(Xyz colour)
{
    const double y = lab_curve(colour.y);
    return {std::clamp(116 * y - 16, 0.0, 100.0), 500 * (lab_curve(colour.x) - y),
            200 * (y - lab_curve(colour.z))};
}

Lab lab_from_srgb(Rgb colour)
{
    return lab_from_xyz(xyz_from_srgb(colour));
}

std::array<double, 3> linear_from_xyz(Xyz colour)
{
    const auto channel = [&colour](double x, double y, double z) {
        return x * colour.x + y * colour.y + z * colour.z;
    };
    return {channel(3.0802, -1.5372, -0.5430), channel(-0.9210, 1.8758, 0.0452),
            channel(0.0529, -0.2040, 1.1511)};
}

Rgb srgb_from_xyz(Xyz colour)
{
    const auto [r, g, b] = linear_from_xyz(colour);
    const auto coded = [](double light) { return srgb_from_linear(static_cast<float>(light)); };
    return {coded(r), coded(g), coded(b)};
}

} // namespace epaper::picture
