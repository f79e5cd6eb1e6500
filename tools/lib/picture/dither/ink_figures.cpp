// SPDX-License-Identifier: MIT
#include "picture/dither/ink_figures.hpp"

#include <algorithm>
#include <cmath>

#include "picture/inks/dot_gain.hpp"

namespace epaper::picture {
namespace {

/// What a* and b* count beside L*. Where colours can cancel, dark ones make smoother shadows than
/// white dots do, and a low weight brings them in. Dot gain dims those white dots anyway.
double colour_weight(const MixTable& table)
{
    return table.has_every_hue() ? 0.7 + 0.003 * std::min(table.palette().dot_gain(), 100) : 1.5;
}

std::int16_t rounded(double value)
{
    return static_cast<std::int16_t>(std::lround(value));
}

} // namespace

InkFigures figures_of(const MixTable& table)
{
    const Palette& palette = table.palette();
    const double a = colour_weight(table) * 250 / 116;
    const double b = colour_weight(table) * 200 / 116;
    const std::array weights{1.0, a * a, b * b};

    InkFigures inks{.count = palette.size()};
    double strongest = 0;
    for (int ink = 0; ink < inks.count; ++ink) {
        double sum = 0;
        for (int channel = 0; channel < 3; ++channel) {
            inks.value[channel][ink] = values_of(palette.lights()[ink])[channel];
            sum += weights[channel] * std::abs(inks.value[channel][ink]);
        }
        strongest = std::max(strongest, sum);
    }
    for (int ink = 0; ink < inks.count; ++ink) {
        double square = 0;
        for (int channel = 0; channel < 3; ++channel) {
            const double pull = weights[channel] * inks.value[channel][ink] / strongest;
            inks.pull[channel][ink] = rounded(32767 * pull);
            square += pull * inks.value[channel][ink];
        }
        inks.handicap[ink] = rounded(square / 2);
    }
    const Spread spread = spread_of(palette.dot_gain());
    for (std::size_t darker = 1; darker < spread.size(); ++darker)
        inks.next_loss[darker] = rounded(32768 * (spread[darker] - spread[darker - 1]));
    return inks;
}

} // namespace epaper::picture
