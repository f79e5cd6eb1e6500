// SPDX-License-Identifier: MIT
#include "sim/solomon_chips.hpp"

#include <algorithm>

namespace epaper::sim {
namespace {

using Tables = SolomonChip::Tables;

std::vector<SolomonChip> all_chips()
{
    const SolomonChip ssd1681{.ram = {200, 200},
                              .opcodes = {0x09, 0x0a, 0x14, 0x15, 0x18, 0x1b, 0x26,
                                          0x27, 0x2b, 0x2d, 0x2e, 0x2f, 0x31, 0x34,
                                          0x35, 0x38, 0x3f, 0x41, 0x46, 0x47, 0x7f},
                              .programming = {0x08, 0x2a, 0x30, 0x36, 0x39},
                              .last_address = {0x15, 0x127},
                              .border_follow_bit = true};
    // Drivers that grew from the SSD1675's still send its 74, 7e, 3a and 3b.
    const auto sibling = [&](Chip chip, Size ram) {
        SolomonChip other = ssd1681;
        other.chip = chip;
        other.ram = ram;
        other.last_address = {ram.width / 8 - 1, ram.height - 1};
        other.opcodes.insert(other.opcodes.end(), {0x3a, 0x3b, 0x74, 0x7e});
        other.border_follow_bit = false;
        return other;
    };
    const auto without = [](SolomonChip chip, std::initializer_list<std::uint8_t> opcodes) {
        for (const std::uint8_t opcode : opcodes)
            std::erase(chip.opcodes, opcode);
        return chip;
    };

    SolomonChip ssd1680 = sibling(Chip::ssd1680, {176, 296});
    ssd1680.can_skip_sources = ssd1680.border_follow_bit = true;

    SolomonChip ssd1683 = sibling(Chip::ssd1683, {400, 300});
    ssd1683.tables = Tables::ssd1683;
    ssd1683.programming.insert(ssd1683.programming.end(), {0x16, 0x17});
    ssd1683.vsh1_has_low_range = false;

    // No datasheet was seen. It is the SSD1683's nearest sibling.
    SolomonChip ssd1685 = ssd1683;
    ssd1685.chip = Chip::ssd1685;
    ssd1685.ram = {200, 384};
    ssd1685.last_address = {24, 383};

    // The datasheet gives 680 gates, but Waveshare's 7.5-inch HD draws from RAM row 687.
    SolomonChip ssd1677 = without(sibling(Chip::ssd1677, {960, 680}), {0x3f});
    ssd1677.ram.height = 688;
    ssd1677.tables = Tables::plain_groups;
    ssd1677.groups = 10;
    ssd1677.wide = ssd1677.sleep_loses_ram = true;
    ssd1677.lowest_gate_code = 0x07;
    ssd1677.lowest_vsl_code = 0x1a;
    ssd1677.highest_vcom_code = 0xa0;
    ssd1677.vsh1_has_low_range = false;

    SolomonChip ssd1675b = without(sibling(Chip::ssd1675b, {160, 296}), {0x3f});
    ssd1675b.tables = Tables::plain_groups;
    ssd1675b.groups = 10;
    // 344 lines take 20 ms.
    ssd1675b.line_microseconds = 58.1;
    ssd1675b.lowest_gate_code = 0x07;
    ssd1675b.lowest_vsl_code = 0x1a;

    SolomonChip ssd1619 = ssd1675b;
    ssd1619.chip = Chip::ssd1619;
    ssd1619.ram = {400, 300};
    ssd1619.last_address = {49, 299};
    ssd1619.groups = 7;
    ssd1619.lowest_gate_code = 0x03;
    ssd1619.default_gate_code = 0x19;

    SolomonChip ssd1675a = without(ssd1619, {0x18, 0x2e});
    ssd1675a.chip = Chip::ssd1675a;
    ssd1675a.ram = ssd1675b.ram;
    ssd1675a.last_address = ssd1675b.last_address;
    ssd1675a.highest_gate_code = 0x19;

    const SolomonChip ssd1608{.chip = Chip::ssd1608,
                              .ram = {240, 320},
                              .tables = Tables::ssd1608,
                              .opcodes = {0x3a, 0x3b, 0xff},
                              .programming = {0x2a, 0x30, 0x36},
                              .last_address = {29, 319},
                              .one_plane = true,
                              .sleep_loses_ram = true,
                              .line_microseconds = 78,
                              .max_write_hertz = 4'000'000};

    // No datasheet was seen. Its drivers send what the SSD1608's do, but for the table.
    SolomonChip il3895 = ssd1608;
    il3895.chip = Chip::il3895;
    il3895.ram = {152, 250};
    il3895.last_address = {18, 249};
    il3895.tables = Tables::il3895;

    return {ssd1681,  ssd1680, ssd1683,  ssd1685, ssd1677,
            ssd1675b, ssd1619, ssd1675a, ssd1608, il3895};
}

} // namespace

const SolomonChip* find_solomon(Chip chip)
{
    static const std::vector<SolomonChip> chips = all_chips();
    const auto found = std::find_if(chips.begin(), chips.end(),
                                    [chip](const SolomonChip& each) { return each.chip == chip; });
    return found != chips.end() ? &*found : nullptr;
}

} // namespace epaper::sim
