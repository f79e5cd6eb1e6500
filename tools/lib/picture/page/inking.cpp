// SPDX-License-Identifier: MIT
#include "picture/page/inking.hpp"

#include <cmath>

#include "picture/page/contrast.hpp"

namespace epaper::picture {
namespace {

/// In degrees from red.
int hue_of(Rgb colour)
{
    const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
    const int chroma = std::max(high - low, 1);
    if (high == colour.r)
        return (360 + 60 * (colour.g - colour.b) / chroma) % 360;
    return high == colour.g ? 120 + 60 * (colour.b - colour.r) / chroma
                            : 240 + 60 * (colour.r - colour.g) / chroma;
}

/// Red, for an orange or a purple that is not nearest to it, and the reverse.
std::optional<Ink> second_ink(const Palette& palette, Rgb colour, Ink first)
{
    const auto from = [&](Ink ink) {
        const int apart = std::abs(hue_of(colour) - hue_of(palette.spelling(ink)));
        return std::min(apart, 360 - apart);
    };
    for (int i = 2; i < palette.size(); ++i)
        if (const auto ink = static_cast<Ink>(i);
            ink != first && from(ink) <= 3 * from(first) && from(ink) + from(first) <= 120 &&
            (palette.pigment(ink) == Pigment::red || palette.pigment(first) == Pigment::red))
            return ink;
    return std::nullopt;
}

std::optional<Ink> smeared_ink(const Palette& palette, Rgb colour, Ink ground)
{
    for (int i = 0; i < palette.size(); ++i) {
        const auto ink = static_cast<Ink>(i);
        if (ink != ground && (palette.has_colour(ink) || palette.has_colour(ground)) &&
            std::abs(luma_of(colour) - luma_of(palette.spelling(ink))) < 2 * figures::visible &&
            lies_between(colour, palette.spelling(ink), palette.spelling(ground)))
            return ink;
    }
    return std::nullopt;
}

} // namespace

double light_of(const Palette& palette, Ink ink)
{
    return palette.lights()[static_cast<std::size_t>(ink)].y;
}

double light_of(const Palette& palette, Look look)
{
    return look.ink ? light_of(palette, *look.ink) : xyz_from_srgb(look.colour).y;
}

Ink ink_against(double light)
{
    return light < figures::dark_ink ? Ink::white : Ink::black;
}

Ink ground_ink(const Palette& palette, Rgb fill, bool under_light_stroke)
{
    const Ink nearest = palette.nearest(fill);
    if ((light_of(palette, nearest) < figures::dark_ink) == under_light_stroke)
        return nearest;
    return under_light_stroke ? Ink::black : Ink::white;
}

std::array<Ink, 2> stroke_inks(const Palette& palette, Pen pen, Ink ground)
{
    if (const auto ink = pen.is_smeared ? smeared_ink(palette, pen.colour, ground) : std::nullopt)
        return {*ink, *ink};
    const Ink nearest = palette.nearest(pen.colour);
    if (nearest != ground && palette.has_colour(nearest)) {
        const auto stands_out = [&](Ink ink) {
            return std::abs(palette.measured(ink).l - palette.measured(ground).l) >=
                   ((pen.is_thick || pen.may_mix) && !palette.has_colour(ground)
                        ? figures::thick_apart
                        : figures::thin_apart);
        };
        const Ink second = second_ink(palette, pen.colour, nearest).value_or(nearest);
        if (pen.may_mix && second != ground && (stands_out(nearest) || stands_out(second)))
            return {nearest, second};
        if (stands_out(nearest) ||
            is_near(pen.colour, palette.spelling(nearest), figures::near_ink))
            return {nearest, nearest};
        if (stands_out(second))
            return {second, second};
    }
    const Ink plain = ink_against(light_of(palette, ground));
    return {plain, plain};
}

bool look_alike(const Palette& palette, Look a, Look b)
{
    if (!palette.is_neutral()) {
        const Ink first = a.ink ? *a.ink : palette.nearest(a.colour);
        const Ink second = b.ink ? *b.ink : palette.nearest(b.colour);
        if (first != second && (palette.has_colour(first) || palette.has_colour(second)))
            return false;
    }
    const auto [darker, lighter] = std::minmax({light_of(palette, a), light_of(palette, b)});
    // Grey inks need fewer dots, and finer ones.
    const double apart = (lighter - darker) * (palette.has_greys() ? 2 : 1);
    if (a.ink == Ink::white || b.ink == Ink::white)
        return apart < figures::alike_white;
    if (a.ink == Ink::black || b.ink == Ink::black)
        return apart < figures::alike_black;
    return apart < std::min(figures::alike, darker + figures::alike_black / 3);
}

} // namespace epaper::picture
