// SPDX-License-Identifier: MIT
#include "sim/solomon_waveform.hpp"

#include <algorithm>

#include "sim/groups.hpp"

namespace epaper::sim {
namespace {

using Lut = std::span<const std::uint8_t>;
using Tables = SolomonChip::Tables;
constexpr std::size_t vcom_row = 4;

Rail positive_rail(int code, bool has_low_range)
{
    if (code >= 0x8e && code <= 0xce)
        return {2.4 + 0.1 * (code - 0x8e), has_low_range};
    return {9 + 0.2 * (std::clamp(code, 0x23, 0x4b) - 0x23), code >= 0x23 && code <= 0x4b};
}

Level level(int code, bool has_third)
{
    return std::array{Level::ground, Level::high, Level::low,
                      has_third ? Level::colour : Level::illegal}[code & 3];
}

/// The datasheets of the others give only a range. These steps are the SSD1683's.
double coded_hertz(int code)
{
    return code > 8 ? 25.0 * (code - 8) + 12.5 : 25.0 * std::max(code & 7, 1);
}

double group_hertz(Lut rates, std::size_t group)
{
    return coded_hertz(rates[group / 2] >> (group % 2 == 0 ? 4 : 0) & 7);
}

/// Bytes 0-59: levels, a byte for each of 12 groups in each of 5 rows. 60-143: for each group,
/// frames A, frames B, repeat AB, frames C, frames D, repeat CD, repeat. 144-149: a rate nibble
/// for each group. 150-152: all gates on.
Table ssd1681_table(Lut lut, std::size_t row)
{
    Table table;
    for (std::size_t group = 0; group < 12; ++group) {
        const int choices = lut[row * 12 + group];
        const Lut timing = lut.subspan(60 + group * 7, 7);
        const std::size_t group_start = table.size();
        for (std::size_t pair = 0; pair < 2; ++pair) {
            const std::size_t pair_start = table.size();
            for (std::size_t phase = 0; phase < 2; ++phase)
                table.add(level(choices >> (6 - 4 * pair - 2 * phase), row != vcom_row),
                          timing[pair * 3 + phase], group_hertz(lut.subspan(144), group));
            table.repeat_from(pair_start, timing[pair * 3 + 2] + 1);
        }
        table.repeat_from(group_start, timing[6] + 1);
    }
    return table;
}

/// Five rows of levels, then for each group four numbers of frames and a repeat. Without 3a and
/// 3b, rate nibbles follow.
Table plain_table(const SolomonChip& chip, Lut lut, std::size_t row, double hertz)
{
    // The first yellow Inky boards draw their picture only if VCOM has the sources' four levels.
    const bool has_third = row != vcom_row || chip.groups == 7;
    Table table;
    for (std::size_t group = 0; group < chip.groups; ++group) {
        const Lut timing = lut.subspan(5 * (chip.groups + group), 5);
        if (chip.line_microseconds == 0)
            hertz = group_hertz(lut.subspan(10 * chip.groups), group);
        const std::size_t start = table.size();
        for (std::size_t phase = 0; phase < 4; ++phase)
            table.add(level(lut[row * chip.groups + group] >> (6 - 2 * phase), has_third),
                      timing[phase], hertz);
        table.repeat_from(start, timing[4] + 1);
    }
    return table;
}

/// In mode 2: VCOM, WW, BW, WB and BB, where WB is old 0 and new 1. Otherwise VCOM, red, white and
/// black.
Table ssd1683_table(Lut lut, std::size_t row, bool mode_2)
{
    const std::size_t size = mode_2 ? 42 : 56;
    const std::size_t place = (mode_2 ? std::array{4, 3, 2, 1, 0} : std::array{3, 2, 1, 1, 0})[row];
    return seven_byte_groups(lut.subspan(place * size, size), coded_hertz(lut[224] & 15),
                             row == vcom_row ? Level::floating : Level::colour)
        .table;
}

Table phase_table(Tables kind, Lut lut, std::size_t row, double hertz)
{
    Table table;
    for (std::size_t phase = 0; row != vcom_row && phase < (kind == Tables::ssd1608 ? 20 : 10);
         ++phase) {
        const int frames = kind == Tables::ssd1608 ? lut[20 + phase / 2] >> 4 * (phase % 2) & 15
                                                   : lut[16 + phase] & 31;
        table.add(level(lut[phase] >> 2 * row, false), frames, hertz);
    }
    return table;
}

} // namespace

Rails solomon_rails(const SolomonChip& chip, const SolomonVoltages& codes)
{
    if (chip.one_plane) {
        // One code serves both rails, and no table says what the codes of VCOM mean.
        const Rail high{10 + 0.5 * codes.vsh1, codes.vsh1 <= 0x0e};
        const int span = 30 + ((codes.gate >> 4) + (codes.gate & 15)) / 2;
        return {.high = high, .low = {-high.volts, high.valid}, .gate_valid = span <= 42};
    }
    const int gate = codes.gate & 0x1f;
    Rails rails{
        .high = positive_rail(codes.vsh1, chip.vsh1_has_low_range),
        .low = {-5 - 0.25 * (codes.vsl - 0x0a),
                codes.vsl >= chip.lowest_vsl_code && codes.vsl <= 0x3a},
        .colour = positive_rail(codes.vsh2, true),
        .vcom = {-codes.vcom / 40.0, codes.vcom >= 0x08 && codes.vcom <= chip.highest_vcom_code},
        .gate_valid =
            gate == 0 || (gate >= chip.lowest_gate_code && gate <= chip.highest_gate_code)};
    rails.colour.valid &= rails.colour.volts <= rails.high.volts;
    return rails;
}

double solomon_hertz(const SolomonChip& chip, int gates, int dummy_lines, int line_code)
{
    // The SSD1608's line times. The others are taken to be in proportion.
    constexpr std::array times{30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208};
    return 1e6 * times[10] /
           ((gates + dummy_lines) * chip.line_microseconds * times.at(line_code & 15));
}

SolomonWaveform solomon_waveform(const SolomonChip& chip, Lut lut, double hertz, bool mode_2)
{
    SolomonWaveform waveform;
    for (std::size_t row = 0; row <= vcom_row; ++row) {
        Table& table = row == vcom_row ? waveform.vcom : waveform.sources.at(row);
        if (chip.tables == Tables::ssd1681)
            table = ssd1681_table(lut, row);
        else if (chip.tables == Tables::plain_groups)
            table = plain_table(chip, lut, row, hertz);
        else if (chip.tables == Tables::ssd1683)
            table = ssd1683_table(lut, row, mode_2);
        else
            table = phase_table(chip.tables, lut, row, hertz);
    }
    if (chip.tables == Tables::ssd1681)
        waveform.all_gates_on = (lut[150] | lut[151] | lut[152]) != 0;
    if (chip.tables == Tables::ssd1683)
        waveform.all_gates_on = (lut[225] | lut[226]) != 0;
    return waveform;
}

} // namespace epaper::sim
