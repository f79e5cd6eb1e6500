// SPDX-License-Identifier: MIT
// Balanced waveforms from a few physical parameters, by the generator that the driver uses too.
#pragma once

#include "waveform/model/chips.hpp"

extern "C" {
#include "epaper_recipe.h"
}

namespace epaper::waveform {

enum class Style { fast, full, three_ink, grey };
inline constexpr Names<4> style_names{"fast", "full", "three-ink", "grey"};

constexpr Kind kind_of(Style style)
{
    return style == Style::fast ? Kind::fast : style == Style::grey ? Kind::grey : Kind::full;
}

/// What is left out is the panel's own figure where it has a recipe, and else a usual one.
struct Recipe {
    Chip chip = Chip::ssd1681;
    std::vector<Style> styles;   ///< None means the fast one, if the panel or chip has one.
    std::optional<int> drive_ms; ///< To take a pixel from black to white at 20 °C.
    std::optional<int> shakes;   ///< Cycles before the drive; usually none if fast, else 3.
    std::optional<int> accent_ms;
    double slowdown = 1; ///< How much longer the ink takes for each 10 °C colder.
    int min_celsius = 10;
    int max_celsius = 40;
    std::optional<double> frame_rate;
    std::optional<double> volts; ///< Of both main rails.
    std::optional<double> accent_volts;
    std::optional<double> vcom; ///< Either sign; rounded to the chip's steps.
    /// From white to that grey; or, if negative, from black.
    std::optional<int> dark_ms;
    std::optional<int> light_ms;
    bool three_ink_glass = false;
    epaper_recipe_ids own{};
};

/// The panel's recipe of this kind, or else any: most of its modes share rails and rate. Or null.
const epaper_recipe* nearest_recipe(const epaper_recipe_ids& own, Kind kind);

/// `recipe` with what is known of this panel. Its chip stays. Throws UsageError for a style that
/// the panel cannot show.
Recipe for_panel(Recipe recipe, const Panel& panel);

/// The figures at 20 °C, in frames. Throws like generate().
epaper_recipe figures_of(const Recipe& recipe, Style style);
double frame_rate_of(const Recipe& recipe, Style style);
std::vector<Style> styles_of(const Recipe& recipe);

/// Throws UsageError for a recipe that is out of range or does not fit the chip.
Waveforms generate(const Recipe& recipe);

} // namespace epaper::waveform
