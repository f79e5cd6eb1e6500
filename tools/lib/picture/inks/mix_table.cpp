// SPDX-License-Identifier: MIT
#include "picture/inks/mix_table.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

namespace epaper::picture {
namespace {

/// Less of an ink than this would be a stray dot.
constexpr float least_share = 0.0005F;
/// Below this light any ink may serve, since dark colours that cancel are calmer than white dots.
/// Above it they would only show as specks of the wrong colour.
constexpr double shadows = 0.25;
/// From this distance on, a colour is drawn to the ink that it nearly spells, so that a gradient
/// has no step where its pixels become pinned.
constexpr int pull_reach = 64;

Rgb colour_of_node(Entry entry)
{
    constexpr int side = MixTable::side;
    const auto level = [](int step) { return static_cast<std::uint8_t>(8 * step - step / 17); };
    const int node = entry - MixTable::first_node;
    return {level(node / (side * side)), level(node / side % side), level(node % side)};
}

Xyz mixed(const Shares& shares, std::span<const Xyz> inks)
{
    Xyz sum;
    for (std::size_t ink = 0; ink < inks.size(); ++ink)
        sum = sum + shares[ink] * inks[ink];
    return sum;
}

} // namespace

std::array<std::int16_t, 3> values_of(Xyz colour)
{
    const auto fixed = [](double value) {
        return static_cast<std::int16_t>(std::lround(value * whole));
    };
    return {fixed(colour.y), fixed(2 * (colour.x - colour.y)), fixed(colour.y - colour.z)};
}

Xyz Mix::light() const
{
    return 1.0 / whole * Xyz{value[0] + value[1] / 2.0, 1.0 * value[0], 1.0 * value[0] - value[2]};
}

MixTable::MixTable(Palette palette)
    : palette_(std::move(palette)), mixes_(palette_.is_neutral() ? first_node : entries)
{
    if (!palette_.is_neutral())
        gamut_.emplace(palette_.lights());
}

MixTable& MixTable::of(const Palette& palette)
{
    thread_local std::unique_ptr<MixTable> last;
    if (!last || !last->palette_.dithers_as(palette))
        last = std::make_unique<MixTable>(palette);
    return *last;
}

void MixTable::look_up(std::span<const Entry> wanted, Mix* mixes)
{
    Mix* const known = mixes_.data();
    for (const Entry entry : wanted) {
        if (known[entry].inks == 0) [[unlikely]]
            known[entry] = work_out(entry);
        *mixes++ = known[entry];
    }
}

Xyz MixTable::interpolate(Xyz colour)
{
    if (!gamut_)
        return {colour.y, colour.y, colour.y};
    struct Axis {
        int beyond; ///< In eighths of the way to the next node.
        int stride;
    };
    const Rgb rgb = srgb_from_xyz(colour);
    const auto stretched = [](int value) { return value + (value >> 7); };
    const int r = stretched(rgb.r);
    const int g = stretched(rgb.g);
    const int b = stretched(rgb.b);
    std::array axes{Axis{r % 8, side * side}, Axis{g % 8, side}, Axis{b % 8, 1}};
    for (const int i : {0, 1, 0})
        if (axes[i].beyond < axes[i + 1].beyond)
            std::swap(axes[i], axes[i + 1]);
    Entry entry = node(r / 8, g / 8, b / 8);
    Xyz last = (*this)[entry].light();
    Xyz sum = last;
    for (const Axis& axis : axes) {
        entry = static_cast<Entry>(entry + (axis.beyond > 0 ? axis.stride : 0));
        const Xyz next = (*this)[entry].light();
        sum = sum + axis.beyond / 8.0 * (next - last);
        last = next;
    }
    return sum;
}

Shares MixTable::shares_of_grey(double light) const
{
    const std::span<const Xyz> inks = palette_.lights();
    int below = 0;
    int above = 1;
    for (int ink = 2; ink < palette_.size(); ++ink) {
        if (palette_.has_colour(static_cast<Ink>(ink)))
            continue;
        below = inks[ink].y <= light && inks[ink].y > inks[below].y ? ink : below;
        above = inks[ink].y > light && inks[ink].y < inks[above].y ? ink : above;
    }
    Shares shares{};
    shares[above] = static_cast<float>((light - inks[below].y) / (inks[above].y - inks[below].y));
    shares[below] = 1 - shares[above];
    return shares;
}

Shares MixTable::shares_of_colour(Rgb colour) const
{
    Xyz mix = gamut_->nearest(xyz_from_srgb(colour));
    for (int ink = 2; ink < palette_.size(); ++ink) {
        const Rgb pure = palette_.spelling(static_cast<Ink>(ink));
        const int off = std::max({std::abs(colour.r - pure.r), std::abs(colour.g - pure.g),
                                  std::abs(colour.b - pure.b), colour_tolerance});
        const double pull = std::max(pull_reach - off, 0) / (1.0 * pull_reach - colour_tolerance);
        mix = mix + pull * pull * (palette_.lights()[ink] - mix);
    }
    Shares shares = gamut_->shares_of(mix);
    std::ranges::replace_if(
        shares, [](float share) { return share < least_share; }, 0.0F);
    const float sum = std::accumulate(shares.begin(), shares.end(), 0.0F);
    for (float& share : shares)
        share /= sum;
    return shares;
}

Shares MixTable::shares_of(Entry entry) const
{
    if (entry >= first_node)
        return shares_of_colour(colour_of_node(entry));
    if (entry >= first_grey)
        return shares_of_grey(1.0 * (entry - first_grey) / whole);
    Shares shares{};
    shares[entry] = 1;
    return shares;
}

Mix MixTable::work_out(Entry entry) const
{
    const Shares shares = shares_of(entry);
    const Xyz light = mixed(shares, palette_.lights());
    int inks = 0;
    for (int ink = 0; ink < palette_.size(); ++ink)
        inks |= shares[ink] > 0 ? 1 << ink : 0;
    if (entry >= first_node && light.y < shadows &&
        gamut_->contains(xyz_from_srgb(colour_of_node(entry))))
        inks = (1 << palette_.size()) - 1;
    return {values_of(light),
            static_cast<std::int16_t>(entry < first_grey ? inks : inks | Mix::unpinned)};
}

} // namespace epaper::picture
