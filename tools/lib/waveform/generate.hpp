// SPDX-License-Identifier: MIT
// Balanced waveforms from a few physical parameters.
#pragma once

#include "waveform/model.hpp"

namespace epaper::waveform {

enum class Style { fast, full, three_ink };
inline constexpr Names<3> style_names{"fast", "full", "three-ink"};

struct Recipe {
    Chip chip = Chip::ssd1681;
    std::vector<Style> styles; ///< None means fast, or full where the chip has no fast mode.
    int drive_ms = 300;        ///< To take a pixel from black to white at 20 °C.
    std::optional<int> shakes; ///< Cycles before the drive; by default none if fast, else 3.
    int accent_ms = 3000;
    double slowdown = 1; ///< How much longer the ink takes for each 10 °C colder.
    int min_celsius = 10;
    int max_celsius = 40;
    double frame_rate = 50;
    std::optional<double> volts; ///< Of both main rails; by default the panel's own.
    std::optional<double> accent_volts;
    std::optional<double> vcom; ///< Either sign; rounded to the chip's steps.
};

/// Throws UsageError for a recipe that is out of range or does not fit the chip.
Waveforms generate(const Recipe& recipe);

} // namespace epaper::waveform
