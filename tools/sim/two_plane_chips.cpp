// SPDX-License-Identifier: MIT
#include "sim/two_plane_chips.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper::sim {
namespace {

using Tables = TwoPlaneChip::Tables;
using Rate = TwoPlaneChip::Rate;
using Gates = TwoPlaneChip::Gates;

TwoPlaneChip like(TwoPlaneChip sibling, Chip chip, Size ram,
                  std::initializer_list<std::uint8_t> more_opcodes = {})
{
    sibling.chip = chip;
    sibling.ram = ram;
    sibling.presets = {};
    sibling.source_bytes = ram.width > 256 ? 2 : 1;
    sibling.opcodes.insert(sibling.opcodes.end(), more_opcodes);
    return sibling;
}

void add_seven_byte_chips(std::vector<TwoPlaneChip>& chips)
{
    TwoPlaneChip uc8253{.ram = {240, 480},
                        .presets = {{{120, 240}, {160, 320}, {200, 400}, {240, 480}}},
                        .traits = {.max_write_hertz = 5'882'352, .max_read_hertz = 2'800'000},
                        .opcodes = {0x17, 0x2a, 0x44, 0xe4},
                        .programming = {0xa0, 0xa1},
                        .power_default = {0x03, 0x10, 0x3f, 0x3f, 0x0d},
                        .revision = {0xff, 0x09, 0x01},
                        .rate_default = 0x09,
                        .tables = Tables::seven_byte,
                        .three_ink_table_bytes = 56,
                        .rate = Rate::by_5,
                        .fine_colour_steps = true,
                        .vcom_step_millivolts = 100};

    TwoPlaneChip uc8252c = like(uc8253, Chip::uc8252c, {128, 250});
    uc8252c.presets = {{{32, 250}, {64, 250}, {96, 250}, {128, 250}}};
    uc8252c.traits = {};
    uc8252c.two_ink_time = 3s;

    TwoPlaneChip uc8276 = like(uc8253, Chip::uc8276, {400, 300});
    uc8276.traits.max_write_hertz = 10'000'000;
    uc8276.revision = {0xff, 0x07, 0x01};
    uc8276.copies_plane = true;

    TwoPlaneChip jd79653 = like(uc8252c, Chip::jd79653, {200, 200}, {0x4d, 0xaa, 0xb6, 0xe9, 0xf3});
    jd79653.traits.deaf_after_waking = 1500us;
    jd79653.programming = {0xa0, 0xa1, 0x68, 0xe1};
    jd79653.power_default = {0x03, 0x00, 0x26, 0x26, 0x06};
    jd79653.revision = {0x01, 0x00, 0x41};
    jd79653.rate_default = 0x3c;
    jd79653.rate = Rate::ratio_150;
    jd79653.lowest_source_volts = 6.4;
    jd79653.highest_source_code = 0x2b;
    jd79653.vcom_step_millivolts = 50;
    jd79653.senses_only_with_power = jd79653.quarter_degrees = true;

    TwoPlaneChip jd79651 = like(jd79653, Chip::jd79651, {176, 296},
                                {0x83, 0x84, 0x86, 0x87, 0x88, 0xa8, 0xa9, 0xab, 0xb1, 0xb9});
    jd79651.presets = {{{96, 230}, {96, 252}, {128, 296}, {160, 296}}};
    jd79651.gates = Gates::jd79651;
    jd79651.vendor_mode = true;
    jd79651.three_ink_time = 40s;

    // No datasheet was seen: the opcodes are its drivers', and the limits its sibling's.
    const TwoPlaneChip jd79686 =
        like(jd79653, Chip::jd79686, {800, 600}, {0x62, 0xa6, 0xae, 0xb4, 0xb7, 0xe8, 0xf7, 0xf8});

    chips.insert(chips.end(), {uc8253, uc8252c, uc8276, jd79653, jd79651, jd79686});
}

void add_six_byte_chips(std::vector<TwoPlaneChip>& chips)
{
    const TwoPlaneChip uc8171c{.chip = Chip::uc8171c,
                               .ram = {240, 512},
                               .traits = {.max_read_hertz = 2'800'000},
                               .opcodes = {0x17, 0x25, 0x2a, 0x2b, 0x44, 0x52, 0xe4},
                               .programming = {0xa0, 0xa1},
                               .power_default = {0x07, 0x07, 0x3f, 0x3f, 0x0d},
                               .interval_default = {0x31, 0x07},
                               .revision = {0x01, 0x0c},
                               .rate_default = 0x04,
                               .three_ink_table_bytes = 60,
                               .rate = Rate::by_10,
                               .gates = Gates::uc8171,
                               .long_interval = true};

    TwoPlaneChip uc8179 = like(uc8171c, Chip::uc8179, {800, 600}, {0x15});
    uc8179.traits = {};
    uc8179.power_default = {0x07, 0x17, 0x3a, 0x3a, 0x03};
    uc8179.revision = {0xff, 0xff, 0xff, 0x01, 0x00, 0x00, 0x0c};
    uc8179.rate_default = 0x06;
    uc8179.rate = Rate::uc8179;

    const TwoPlaneChip uc8151c{.chip = Chip::uc8151c,
                               .ram = {160, 296},
                               .programming = {0xa0, 0xa1},
                               .power_default = {0x03, 0x00, 0x26, 0x26, 0x03},
                               .revision = {0x01},
                               .gates = Gates::down_from_16,
                               .highest_source_code = 0x2b,
                               .highest_colour_code = 0x2b,
                               .copies_plane = true,
                               .three_ink_time = 15s};

    TwoPlaneChip uc8151d = like(uc8151c, Chip::uc8151, {160, 296}, {0x17, 0x2a, 0x44, 0xe4});
    uc8151d.revision = {0x01, 0x0d};
    uc8151d.gates = Gates::down_from_20;
    uc8151d.lowest_source_volts = 6.4;

    const TwoPlaneChip uc8176 = like(uc8151c, Chip::uc8176, {400, 300});

    TwoPlaneChip il91874 = like(uc8151c, Chip::il91874, {320, 300}, {0x62, 0xf8});
    il91874.traits = {.write_needs_select = true, .deaf_after_waking = 1500us};
    il91874.setting_default = 0x07;
    il91874.vcom_table_offset = 2;
    il91874.rate = Rate::il91874;
    il91874.window_in_data = il91874.senses_only_with_power = true;
    il91874.copies_plane = false;

    // Of these two, only their drivers were seen.
    TwoPlaneChip uc8175 = like(uc8151d, Chip::uc8175, {80, 160}, {0xd2});
    uc8175.gate_bytes = 1;
    uc8175.tables = Tables::uc8175;
    uc8175.rate = Rate::by_2_5;
    uc8175.rate_default = 0x13;

    TwoPlaneChip il0376f = like(uc8151c, Chip::il0376f, {200, 300}, {0x25, 0x26, 0x27});
    il0376f.tables = Tables::il0376f;
    il0376f.copies_plane = false;

    chips.insert(chips.end(),
                 {uc8171c, uc8179, uc8151c, uc8151d, uc8176, il91874, uc8175, il0376f});
}

} // namespace

const TwoPlaneChip& find_two_plane(Chip chip)
{
    static const std::vector<TwoPlaneChip> chips = [] {
        std::vector<TwoPlaneChip> all;
        add_seven_byte_chips(all);
        add_six_byte_chips(all);
        return all;
    }();
    for (const TwoPlaneChip& each : chips)
        if (each.chip == chip)
            return each;
    throw Error(fmt::format("the simulator has no {}", name_of(chip)));
}

} // namespace epaper::sim
