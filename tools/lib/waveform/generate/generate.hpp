// SPDX-License-Identifier: MIT
// Balanced waveforms from a few physical parameters.
#pragma once

#include "epaper/waveform.hpp"
#include "waveform/generate/figures.hpp"
#include "waveform/model/chips.hpp"

namespace epaper::waveform {

using Style = WaveformStyle;
inline constexpr Names<4> style_names{"fast", "full", "three-ink", "grey"};

constexpr Kind kind_of(Style style)
{
    return style == Style::fast ? Kind::fast : style == Style::grey ? Kind::grey : Kind::full;
}

using Recipe = WaveformRecipe;

/// `recipe` for this panel. Its chip stays. Throws UsageError for a style that the panel cannot
/// show.
Recipe for_panel(Recipe recipe, const Panel& panel);

/// None without a panel, or for a chip that it cannot have.
OwnFigures own_figures(const Recipe& recipe);

/// The figures at 20 °C, in frames. Throws like generate().
Figures figures_of(const Recipe& recipe, Style style);
double frame_rate_of(const Recipe& recipe, Style style);
std::vector<Style> styles_of(const Recipe& recipe);

/// Throws UsageError for a recipe that is out of range or does not fit the chip.
Waveforms generate(const Recipe& recipe);

} // namespace epaper::waveform
