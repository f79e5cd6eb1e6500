// SPDX-License-Identifier: MIT
// The driver's table of layouts and codes, drivers/chips/lut.h, in the terms of the tool.
#pragma once

#include "waveform/model/model.hpp"

extern "C" {
#include "chips/lut.h"
}

namespace epaper::waveform {

inline constexpr double max_source_volts = EPAPER_MAX_SOURCE_MV / 1000.0;
inline constexpr double max_gate_volts = EPAPER_MAX_GATE_MV / 1000.0;
inline constexpr double max_vcom_volts = EPAPER_MAX_VCOM_MV / 1000.0;

/// In the order of Ending.
inline constexpr std::array<std::uint8_t, 3> ending_codes{EPAPER_ENDING_NORMAL, EPAPER_ENDING_HOLD,
                                                          EPAPER_ENDING_POWER_ON};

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

struct RegisterName {
    std::uint8_t opcode;
    std::string_view name;
};

/// Every chip that plays tables.
std::span<const Chip> table_chips();
/// Throws UsageError for a chip that is not one of them.
const epaper_lut_chip& facts_of(Chip chip);
/// find_chip(), which also takes other names for those chips, and throws for any other.
Chip find_table_chip(std::string_view name);
/// Whether one compiled file suits both.
bool play_alike(Chip a, Chip b);

/// Empty where the chip cannot set that rail.
const Scale& rail_scale(Chip chip, Rail rail);
const Scale& rate_scale(Chip chip);
/// Datasheets print rates such as 28.57 Hz rounded. This is the chip's rate that rounds to `hertz`,
/// or else `hertz` itself.
double unrounded_rate(Chip chip, double hertz);
/// The panel's start-up sets the rate, and a waveform only says what it is.
bool has_fixed_rate(Chip chip);

/// Why the chip cannot play such a waveform; empty if it can.
std::string why_unplayable(Chip chip, Kind kind, bool three_inks);
/// Throws Error with that reason.
const epaper_lut_layout& layout_of(Chip chip, Kind kind, bool three_inks);
const epaper_lut_layout& layout_of(const Waveform& waveform);

std::span<const epaper_lut_row> rows_of(const epaper_lut_layout& layout);
std::span<const epaper_lut_register> registers_of(const epaper_lut_layout& layout);
std::span<const epaper_lut_setting> settings_of(Chip chip);
/// The register that holds a row.
std::uint8_t opcode_of(const epaper_lut_layout& layout, const epaper_lut_row& row);
/// Whom a row drives in a waveform of this kind. Nothing for one that only keeps time.
std::optional<Role> role_of(const epaper_lut_row& row, Kind kind);
/// The table that fills a row: a target ink's serves both of its transitions.
std::optional<Role> source_of(const Waveform& waveform, const epaper_lut_row& row);
bool has_row(const epaper_lut_layout& layout, Role role);

/// Every register that belongs to a waveform, in the order of sending. We write no others.
std::vector<RegisterName> register_names(Chip chip, Kind kind, bool three_inks);
std::vector<RegisterName> register_names(const Waveform& waveform);
bool is_table_register(Chip chip, std::uint8_t opcode);

} // namespace epaper::waveform
