// SPDX-License-Identifier: MIT
// What sets the UltraChip and Fitipower chips with two planes apart, by their datasheets.
#pragma once

#include "sim/controller.hpp"

namespace epaper::sim {

struct TwoPlaneChip {
    enum class Tables : std::uint8_t {
        seven_byte,
        six_byte,
        /// Only 23, to white, and 24, to black.
        uc8175,
        /// Black and white first, then red, in groups of three bytes.
        il0376f,
    };
    enum class Rate : std::uint8_t { by_5, by_10, by_2_5, ratio, ratio_150, uc8179, il91874 };
    enum class Gates : std::uint8_t { down_from_20, uc8171, jd79651, down_from_16 };

    Chip chip = Chip::uc8253;
    Size ram;
    /// The sizes that 00 picks; empty ones stand for all of the RAM.
    std::array<Size, 4> presets{};
    Traits traits;
    /// Bytes of a source and of a gate number in 61, 65 and 90.
    std::size_t source_bytes = 1, gate_bytes = 2;
    std::vector<std::uint8_t> opcodes, programming;
    std::vector<std::uint8_t> power_default, interval_default{0xd7}, revision;
    std::uint8_t setting_default = 0x0f, rate_default = 0x3c;

    Tables tables = Tables::six_byte;
    std::size_t three_ink_table_bytes = 42;
    /// Bytes of 20 that come before its groups.
    std::size_t vcom_table_offset = 0;
    Rate rate = Rate::ratio;
    Gates gates = Gates::down_from_20;
    double lowest_source_volts = 2.4;
    int highest_source_code = 0x3f, highest_colour_code = 0x3f;
    bool fine_colour_steps = false;
    int vcom_step_millivolts = 50;

    /// 50 has two bytes, and a bit that copies the new plane to the old.
    bool long_interval = false;
    /// After a black and white refresh, the new plane becomes the old unasked.
    bool copies_plane = false;
    /// 14, 15 and 16 in place of 90 to 92.
    bool window_in_data = false;
    bool senses_only_with_power = false;
    bool quarter_degrees = false;
    /// With the key in 4d, 90 and 91 are plain registers.
    bool vendor_mode = false;
    Time three_ink_time = 18s, two_ink_time = 2950ms;
};

/// Throws Error for another kind of chip.
const TwoPlaneChip& find_two_plane(Chip chip);

} // namespace epaper::sim
