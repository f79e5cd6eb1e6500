// SPDX-License-Identifier: MIT
// What the waveform and voltage registers of Solomon's chips mean.
#pragma once

#include "sim/glass.hpp"
#include "sim/solomon_chips.hpp"

namespace epaper::sim {

struct SolomonVoltages {
    int vsh1 = 0, vsh2 = 0, vsl = 0, gate = 0, vcom = 0;
};

Rails solomon_rails(const SolomonChip& chip, const SolomonVoltages& codes);

/// The frame rate that 3a and 3b give.
double solomon_hertz(const SolomonChip& chip, int gates, int dummy_lines, int line_code);

struct SolomonWaveform {
    /// By twice the bit in 26 plus the bit in 24.
    std::array<Table, 4> sources;
    Table vcom;
    bool all_gates_on = false;
};

/// `lut` is register 32, padded with zeros. `hertz` counts only where the table holds no rate.
SolomonWaveform solomon_waveform(const SolomonChip& chip, std::span<const std::uint8_t> lut,
                                 double hertz, bool mode_2);

} // namespace epaper::sim
