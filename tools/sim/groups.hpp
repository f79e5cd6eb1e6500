// SPDX-License-Identifier: MIT
// UltraChip's layouts of a waveform table. `third` is what level 3 means in that table.
#pragma once

#include "sim/glass.hpp"

namespace epaper::sim {

struct Groups {
    Table table;
    /// A state has frames and a count of 0, so it may run once or not at all.
    bool doubtful = false;
};

/// Each group: two phases (level and frames), a count.
Groups three_byte_groups(std::span<const std::uint8_t> bytes, double hertz, Level positive);

/// Each group: four levels in a byte, four numbers of frames, a count.
Groups six_byte_groups(std::span<const std::uint8_t> bytes, double hertz, Level third);

/// Each group: a count, two states of two phases (level and frames), a count for each state.
Groups seven_byte_groups(std::span<const std::uint8_t> bytes, double hertz, Level third);

} // namespace epaper::sim
