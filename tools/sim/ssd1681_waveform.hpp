// SPDX-License-Identifier: MIT
// What the SSD1681's waveform and voltage registers mean.
#pragma once

#include "sim/glass.hpp"

namespace epaper::sim {

struct Ssd1681Voltages {
    int vsh1 = 0, vsh2 = 0, vsl = 0, gate = 0, vcom = 0;
};

Rails ssd1681_rails(const Ssd1681Voltages& codes);

/// Bytes 0-59: levels, a byte for each of 12 groups in each of 5 tables. 60-143: for each group,
/// frames A, frames B, repeat AB, frames C, frames D, repeat CD, repeat. 144-149: a rate nibble
/// for each group. 150-152: all gates on.
using Ssd1681Lut = std::array<std::uint8_t, 153>;

/// Tables 0 to 3 are the sources', and 4 is VCOM's.
Table ssd1681_table(const Ssd1681Lut& lut, std::size_t number);

} // namespace epaper::sim
