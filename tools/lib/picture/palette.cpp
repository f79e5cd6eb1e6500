// SPDX-License-Identifier: MIT
#include "picture/palette.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "picture/kernels.hpp"

namespace epaper::picture {
namespace {

constexpr InkColours typical_inks{{12, 0, 0}, {66, 0, 0}, {27, 40, 25}};

/// Near grey, a* and b* are in proportion to these.
struct Chroma {
    double a = 0;
    double b = 0;
};

Chroma chroma_of(Xyz colour)
{
    return {500 * (colour.x - colour.y), 200 * (colour.y - colour.z)};
}

double dot(Chroma left, Chroma right)
{
    return left.a * right.a + left.b * right.b;
}

std::int16_t fixed(double value)
{
    return static_cast<std::int16_t>(std::lround(std::clamp(value, -7.9, 7.9) * whole));
}

// The eye takes the panel's own black and white for black and white.
Xyz relative_accent(const InkColours& inks)
{
    const Xyz black = xyz_from_lab(inks.black);
    const Xyz white = xyz_from_lab(inks.white);
    const Xyz accent = xyz_from_lab(inks.accent);
    const auto relative = [&](double Xyz::*axis) {
        const double range = std::max(white.*axis - black.*axis, 0.001);
        return std::clamp((accent.*axis - black.*axis) / range, 0.0, 1.0);
    };
    return {relative(&Xyz::x), std::clamp(relative(&Xyz::y), 0.02, 0.98), relative(&Xyz::z)};
}

void check_ink(std::string_view name, Lab ink)
{
    if (!(ink.l >= 0 && ink.l <= 100 && std::abs(ink.a) <= 128 && std::abs(ink.b) <= 128))
        throw UsageError(fmt::format(
            "the {} ink needs an L* from 0 to 100, and an a* and b* from -128 to 128", name));
}

} // namespace

InkColours inks_of(const Panel& panel, const PictureOptions& options)
{
    const InkColours own = panel.inks.value_or(typical_inks);
    const InkColours inks{options.black_ink.value_or(own.black),
                          options.white_ink.value_or(own.white),
                          options.accent_ink.value_or(own.accent)};
    check_ink("black", inks.black);
    check_ink("white", inks.white);
    check_ink("accent", inks.accent);
    if (inks.white.l < inks.black.l + 10)
        throw UsageError("the white ink must be lighter than the black, by 10 in L* at least");
    const Chroma accent = chroma_of(relative_accent(inks));
    if (panel.accent != Accent::none && dot(accent, accent) < 20 * 20)
        throw UsageError("the accent ink is too close to grey");
    return inks;
}

Palette make_palette(Accent accent, const InkColours& inks)
{
    if (accent == Accent::none)
        return {};
    const Xyz xyz = relative_accent(inks);
    const Chroma chroma = chroma_of(xyz);
    const auto share = [&chroma](Xyz primary) {
        const double stretch = 1 + static_cast<double>(faintest_accent) / whole;
        return fixed(stretch * dot(chroma_of(primary), chroma) / dot(chroma, chroma));
    };
    const double weight = std::min(dot(chroma, chroma) / (116 * 116), 0.99);
    // Out of reach, lightness counts double: it is what carries the picture.
    const auto along_side = [cost = weight / 2](double rise) {
        return Gains{fixed(rise / (rise * rise + cost)), fixed(cost / (rise * rise + cost))};
    };
    return {.accent = accent,
            .accent_xyz = xyz,
            .accent_light = fixed(xyz.y),
            .accent_share = {share(srgb_red), share(srgb_blue)},
            .along_dark_side = along_side(xyz.y),
            .along_light_side = along_side(1 - xyz.y),
            .accent_weight = fixed(weight)};
}

} // namespace epaper::picture
