// SPDX-License-Identifier: MIT
// What sets Solomon's chips apart, by their datasheets.
#pragma once

#include <cstdint>
#include <vector>

#include "epaper/panel.hpp"

namespace epaper::sim {

struct SolomonChip {
    enum class Tables : std::uint8_t {
        /// Twelve groups of four phases, with repeats for each pair, and rates.
        ssd1681,
        /// `groups` groups of four phases.
        plain_groups,
        /// UltraChip's groups of seven bytes.
        ssd1683,
        /// A byte of levels for each phase, then frames by the nibble or by the byte.
        ssd1608,
        il3895,
    };

    Chip chip = Chip::ssd1681;
    Size ram;
    Tables tables = Tables::ssd1681;
    std::size_t groups = 0;
    /// Beyond the opcodes that all of them have.
    std::vector<std::uint8_t> opcodes;
    std::vector<std::uint8_t> programming;
    /// The defaults of 44 and 45, as last column of bytes and last row.
    Size last_address;
    /// X counts pixels, in two bytes, and each RAM command starts again from 4e and 4f.
    bool wide = false;
    /// Bit 7 of the second byte of 21 puts RAM column 0 on source 8.
    bool can_skip_sources = false;
    /// Bit 2 of 3c lets the border follow the tables of the third ink.
    bool border_follow_bit = false;
    /// 24 writes one of two RAMs, which change places at each refresh.
    bool one_plane = false;
    bool sleep_loses_ram = false;
    /// 3a and 3b set the frame rate; this is the time of a line for code 0a.
    double line_microseconds = 0;
    int lowest_gate_code = 0x03, highest_gate_code = 0x17, default_gate_code = 0x00;
    int lowest_vsl_code = 0x0a, highest_vcom_code = 0x78;
    bool vsh1_has_low_range = true;
    std::uint32_t max_write_hertz = 20'000'000;
};

/// Null for another maker's chip.
const SolomonChip* find_solomon(Chip chip);

} // namespace epaper::sim
