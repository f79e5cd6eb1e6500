// SPDX-License-Identifier: MIT
#include "picture/inks/palette.hpp"

#include <cmath>

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper::picture {
namespace {

/// How far a colour must lean to a panel's only colour, and from grey where there are several.
constexpr int clear_accent = 112;
constexpr int clear_colour = 72;

Rgb spelling_of(Pigment pigment)
{
    const auto [r, g, b] = code_of(pigment);
    return {r, g, b};
}

bool is_grey(Rgb colour)
{
    return colour.r == colour.g && colour.g == colour.b;
}

/// For glass of which nobody has given figures.
Lab typical(Pigment pigment)
{
    switch (pigment) {
    case Pigment::black:
        return {12, 0, 0};
    case Pigment::white:
        return {66, 0, 0};
    case Pigment::red:
        return {27, 40, 25};
    case Pigment::yellow:
        return {53, 10, 62};
    default:
        const InkList& seven = named_inks("acep");
        return *seven[*seven.find(pigment)].colour;
    }
}

void check_ink(std::string_view name, Lab ink)
{
    if (!(ink.l >= 0 && ink.l <= 100 && std::abs(ink.a) <= 128 && std::abs(ink.b) <= 128))
        throw UsageError(fmt::format(
            "the {} ink needs an L* from 0 to 100, and an a* and b* from -128 to 128", name));
}

/// What the options give for each pigment, the weaker first.
std::vector<Swatch> measurements(const Panel& panel, const InkList& own,
                                 const PictureOptions& options)
{
    std::vector<Swatch> given = options.measured_inks;
    given.push_back({Pigment::black, options.black_ink});
    given.push_back({Pigment::white, options.white_ink});
    if (options.accent_ink) {
        check_ink("accent", *options.accent_ink);
        if (own.size() > 3)
            throw UsageError(
                fmt::format("{} has several colours and no accent: name the ink", panel.name));
        if (own.size() == 3)
            given.push_back({own[Ink::accent].pigment, options.accent_ink});
    }
    std::erase_if(given, [](const Swatch& swatch) { return !swatch.colour; });
    for (const auto& [pigment, colour] : given) {
        if (!own.find(pigment) && !(panel.greys && grey_inks().find(pigment)))
            throw UsageError(fmt::format("{} has no {} ink", panel.name, name_of(pigment)));
        check_ink(name_of(pigment), *colour);
    }
    return given;
}

} // namespace

Palette::Palette(const Panel& panel, const PictureOptions& options)
{
    const InkList own = ink_list(panel);
    const InkList used = ink_list(panel, options);
    dot_gain_ = options.dot_gain.value_or(used.dot_gain ? 100 : 0);
    if (dot_gain_ < 0 || dot_gain_ > 200)
        throw UsageError(fmt::format("dot gain must be from 0 to 200, not {}", dot_gain_));

    std::vector<Swatch> known = own.swatches;
    for (const Swatch& swatch : measurements(panel, own, options))
        known.push_back(swatch);
    for (const Swatch& swatch : used.swatches) {
        std::optional<Lab> colour;
        for (const Swatch& each : known)
            colour = each.pigment == swatch.pigment ? each.colour : colour;
        add(swatch.pigment, colour);
    }
}

void Palette::add(Pigment pigment, std::optional<Lab> colour)
{
    const Rgb spelling = spelling_of(pigment);
    if (size() < 2) {
        inks_.push_back({pigment, spelling, neutral_tolerance, colour.value_or(typical(pigment))});
        lights_.push_back(size() == 2 ? Xyz{1, 1, 1} : Xyz{});
        if (size() == 2 && inks_[1].measured.l < inks_[0].measured.l + 10)
            throw UsageError("the white ink must be lighter than the black, by 10 in L* at least");
        return;
    }
    const Xyz black = xyz_from_lab(inks_[0].measured);
    const Xyz range = xyz_from_lab(inks_[1].measured) - black;
    // A grey that nobody has measured is taken to be what its spelling means.
    if (!colour)
        colour = is_grey(spelling) ? lab_from_xyz(black + xyz_from_srgb(spelling).y * range)
                                   : typical(pigment);
    const Xyz above = xyz_from_lab(*colour) - black;
    const auto relative = [&](double Xyz::*axis) {
        return std::clamp(above.*axis / std::max(range.*axis, 0.001), 0.0, 1.0);
    };
    const double y = std::clamp(relative(&Xyz::y), 0.02, 0.98);
    if (is_grey(spelling)) {
        if (y != relative(&Xyz::y))
            throw UsageError(
                fmt::format("the {} ink must lie between black and white", name_of(pigment)));
        inks_.push_back({pigment, spelling, 0, *colour});
        lights_.push_back({y, y, y});
        return;
    }
    // No real ink is so far from its Y, and diffusion has only 16 bits.
    const Xyz light{std::clamp(relative(&Xyz::x), y - 0.5, y + 0.5), y, relative(&Xyz::z)};
    if (shared_chroma(light, light) < 20 * 20)
        throw UsageError(fmt::format("the {} ink is too close to grey", name_of(pigment)));
    inks_.push_back({pigment, spelling, colour_tolerance, *colour});
    lights_.push_back(light);
    ++colours_;
}

std::optional<Ink> Palette::nearest_colour(Rgb colour) const
{
    const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
    const int chroma = high - low;
    if (chroma < clear_colour)
        return std::nullopt;
    std::optional<Ink> nearest;
    // At full strength, a colour may be this far from its ink: with three colours, any hue has one.
    int least = colours_ > 2 ? 255 * chroma : 160 * chroma;
    for (int i = 2; i < size(); ++i) {
        const Rgb ink = inks_[i].spelling;
        int off = 0;
        int least_lit = 255;
        int most_dark = 0;
        for (const auto channel : {&Rgb::r, &Rgb::g, &Rgb::b}) {
            const int value = colour.*channel;
            off += std::abs((value - low) * 255 - ink.*channel * chroma);
            least_lit = std::min(least_lit, ink.*channel != 0 ? value : 255);
            most_dark = std::max(most_dark, ink.*channel == 0 ? value : 0);
        }
        if (colours_ == 1 ? least_lit - most_dark >= clear_accent : off <= least) {
            least = off;
            nearest = static_cast<Ink>(i);
        }
    }
    return nearest;
}

Ink Palette::nearest(Rgb colour) const
{
    if (const std::optional<Ink> ink = is_neutral() ? std::nullopt : nearest_colour(colour))
        return *ink;
    const int luma = luma_of(colour);
    Ink nearest = luma >= 128 ? Ink::white : Ink::black;
    for (int i = 2; i < size() && has_greys(); ++i)
        if (std::abs(inks_[i].spelling.g - luma) < std::abs(spelling(nearest).g - luma))
            nearest = static_cast<Ink>(i);
    return nearest;
}

bool Palette::dithers_as(const Palette& other) const
{
    return lights_ == other.lights_ && dot_gain_ == other.dot_gain_ &&
           std::ranges::equal(inks_, other.inks_, {}, &Known::pigment, &Known::pigment);
}

} // namespace epaper::picture

epaper::InkList epaper::ink_list(const Panel& panel, const PictureOptions& options)
{
    if (options.greys && !panel.greys)
        throw UsageError(fmt::format("{} cannot show four greys", panel.name));
    return options.greys ? grey_inks() : ink_list(panel);
}
