// SPDX-License-Identifier: MIT
// What each controller's codes mean, and how its tables are shaped.
#pragma once

#include "waveform/model.hpp"

namespace epaper::waveform {

/// We never drive the ink harder than this, whatever a chip can do.
inline constexpr double max_source_volts = 15;
inline constexpr double max_vcom_volts = 3;

namespace ssd {
inline constexpr std::uint8_t gate = 0x03, source = 0x04, vcom = 0x2c, table = 0x32, ending = 0x3f;
/// Within the table: five rows of levels, the timing of each group, rates, all-gates-on bits.
inline constexpr std::size_t groups = 12, timing_at = 60, rates_at = 144, gates_at = 150;
inline constexpr std::size_t table_size = 153;
/// In the order of Ending.
inline constexpr std::array<std::uint8_t, 3> ending_codes{0x22, 0x07, 0x02};
} // namespace ssd

namespace uc {
inline constexpr std::uint8_t power = 0x01, vcom_table = 0x20, gate_table = 0x29, rate = 0x30;
inline constexpr std::uint8_t vcom = 0x82;
} // namespace uc

/// The codes of one register field, and the volts or hertz that each gives.
struct Scale {
    struct Step {
        std::uint8_t code;
        double value;
    };

    std::vector<Step> steps; ///< Of two codes for one value, we write the first.
    std::uint8_t mask = 0xff;
    std::uint8_t default_code = 0;

    std::optional<double> value_of(unsigned code) const;
    /// The scale must not be empty.
    const Step& nearest(double value) const;
};

/// What one group of a table can hold.
struct Shape {
    std::size_t groups; ///< In a table.
    std::size_t phases;
    int max_frames;
    int max_repeat;
    bool paired; ///< Each half of the group has a repeat count of its own.
};

/// A register that holds one table of a UC chip.
struct TableRegister {
    std::uint8_t opcode;
    Role role;
    std::size_t group_size; ///< Bytes.
};

struct RegisterName {
    std::uint8_t opcode;
    std::string_view name;
};

/// Empty where the chip cannot set that rail.
const Scale& rail_scale(Chip chip, Rail rail);
const Scale& rate_scale(Chip chip);
/// Datasheets print rates such as 28.57 Hz rounded. This is the chip's rate that rounds to `hertz`,
/// or else `hertz` itself.
double unrounded_rate(Chip chip, double hertz);
Shape shape_of(Chip chip, bool three_inks);
std::vector<TableRegister> table_registers(Chip chip, bool three_inks);

/// Every register that belongs to a waveform, in the order of sending. We write no others.
std::vector<RegisterName> register_names(Chip chip, bool three_inks);
bool is_table_register(Chip chip, std::uint8_t opcode);

/// The level that each code selects in such a table; empty for a forbidden code.
std::vector<std::optional<Level>> level_codes(Chip chip, Role role);

/// find_chip(), which also takes the names of relatives with the same table layout.
Chip find_chip_or_relative(std::string_view name);

} // namespace epaper::waveform
