// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "waveform/layout.hpp"
#include "waveform/registers.hpp"

namespace epaper::waveform {
namespace {

std::uint8_t byte(int value)
{
    return static_cast<std::uint8_t>(value);
}

std::uint8_t rate_code(const Waveform& waveform, const Setting& rate)
{
    const Scale::Step& step = rate_scale(waveform.chip).nearest(rate.value);
    if (std::abs(step.value - rate.value) > 0.005) {
        waveform.fail(rate.line, fmt::format("the {} has no frame rate of {:g} Hz; the nearest is "
                                             "{:g}",
                                             name_of(waveform.chip), rate.value, step.value));
    }
    return step.code;
}

/// -1 if such a table cannot have that level.
int level_code(Chip chip, Role role, Level level)
{
    const auto codes = level_codes(chip, role);
    const auto found = std::find(codes.begin(), codes.end(), level);
    return found == codes.end() ? -1 : static_cast<int>(found - codes.begin());
}

void check_table(const Waveform& waveform, Role role, const Table& table)
{
    const std::string_view chip = name_of(waveform.chip);
    if (waveform.chip == Chip::uc8159c && role != Role::to_black && role != Role::to_white &&
        role != Role::vcom) {
        waveform.fail(table.line, fmt::format("the uc8159c keeps no old picture and drives two "
                                              "inks, so it takes to_black and to_white, not {}",
                                              word(role)));
    }
    if (role == Role::to_accent_on_white && waveform.chip != Chip::ssd1681)
        waveform.fail(table.line, fmt::format("the {} has no table {}", chip, word(role)));
    for_each_phase(table, [&](const Phase& phase, double, const Group&) {
        if (level_code(waveform.chip, role, phase.level) < 0) {
            waveform.fail(phase.line, fmt::format("the {} has no level '{}' for {}", chip,
                                                  word(phase.level), word(role)));
        }
    });
}

/// The level codes of a block's first `phases` slots, `bits` each, the first in the top bits.
Bytes pack_levels(Chip chip, Role role, const Block& block, std::size_t row, std::size_t phases,
                  std::size_t bits)
{
    Bytes packed(phases * bits / 8);
    for (std::size_t i = 0; i < phases; ++i) {
        // Only a phase without frames can have got here with a level that the chip lacks.
        const int code = std::max(0, level_code(chip, role, block.slots.at(i).levels.at(row)));
        packed[i * bits / 8] |= byte(code << (8 - bits - i * bits % 8));
    }
    return packed;
}

std::array<Role, 5> ssd_rows(const Waveform& waveform)
{
    if (waveform.has_accent()) {
        const bool has_second = waveform.tables.contains(Role::to_accent_on_white);
        return {Role::to_black, Role::to_white, Role::to_accent,
                has_second ? Role::to_accent_on_white : Role::to_accent, Role::vcom};
    }
    return {waveform.role_for(Ink::black, Ink::black), waveform.role_for(Ink::black, Ink::white),
            waveform.role_for(Ink::white, Ink::black), waveform.role_for(Ink::white, Ink::white),
            Role::vcom};
}

Bytes ssd_table(const Waveform& waveform)
{
    const std::array rows = ssd_rows(waveform);
    std::vector<Block> blocks = lay_out(waveform, rows);
    blocks.resize(ssd::groups);
    Bytes table(ssd::table_size);
    for (std::size_t i = 0; i < ssd::groups; ++i) {
        const Block& block = blocks[i];
        for (std::size_t row = 0; row < rows.size(); ++row)
            table[row * ssd::groups + i] =
                pack_levels(waveform.chip, rows[row], block, row, 4, 2)[0];
        // This chip plays a group once more than its count.
        const std::array timing{block.slots[0].frames,     block.slots[1].frames,
                                block.pair_repeats[0] - 1, block.slots[2].frames,
                                block.slots[3].frames,     block.pair_repeats[1] - 1,
                                block.repeat - 1};
        std::transform(timing.begin(), timing.end(), &table[ssd::timing_at + 7 * i], byte);
        const int rate = rate_code(waveform, block.frame_rate ? Setting{*block.frame_rate, {}}
                                                              : waveform.frame_rate);
        table[ssd::rates_at + i / 2] |= byte(i % 2 == 0 ? rate << 4 : rate);
    }
    return table;
}

bool sets_source_rails(const Waveform& waveform)
{
    return waveform.volts.contains(Rail::positive) || waveform.volts.contains(Rail::accent);
}

Registers encode_ssd(const Waveform& waveform)
{
    Registers registers;
    registers[ssd::table] = ssd_table(waveform);
    registers[ssd::ending] = {ssd::ending_codes.at(static_cast<std::size_t>(waveform.ending))};
    if (waveform.volts.contains(Rail::gate))
        registers[ssd::gate] = {rail_code(waveform, Rail::gate)};
    if (sets_source_rails(waveform)) {
        registers[ssd::source] = {rail_code(waveform, Rail::positive),
                                  rail_code(waveform, Rail::accent),
                                  rail_code(waveform, Rail::negative)};
    }
    if (waveform.volts.contains(Rail::vcom))
        registers[ssd::vcom] = {rail_code(waveform, Rail::vcom)};
    return registers;
}

Bytes uc_group(Chip chip, const TableRegister& table, const Block& block)
{
    const std::size_t size = table.group_size;
    if (size == 7) {
        Bytes group{byte(block.repeat),         0, 0, 0, 0, byte(block.pair_repeats[0]),
                    byte(block.pair_repeats[1])};
        const int levels = pack_levels(chip, table.role, block, 0, 4, 2)[0];
        for (std::size_t i = 0; i < 4; ++i)
            group[1 + i] = byte((levels << 2 * i & 0xc0) | block.slots[i].frames);
        return group;
    }
    const std::size_t phases = size == 6 ? 4 : 8;
    Bytes group = pack_levels(chip, table.role, block, 0, phases, size == 6 ? 2 : size - 9);
    for (std::size_t i = 0; i < phases; ++i)
        group.push_back(byte(block.slots[i].frames));
    group.insert(size == 6 ? group.end() : group.begin(), byte(block.repeat));
    if (table.opcode == uc::gate_table)
        group[1] = 0xff; // A clear bit would turn all gates on.
    return group;
}

Bytes uc_table(const Waveform& waveform, const TableRegister& table,
               const std::vector<Block>& blocks)
{
    Bytes bytes;
    for (const Block& block : blocks) {
        // An empty group would end the table.
        if (block.is_empty())
            continue;
        const Bytes group = uc_group(waveform.chip, table, block);
        bytes.insert(bytes.end(), group.begin(), group.end());
    }
    bytes.resize(shape_of(waveform.chip, waveform.has_accent()).groups * table.group_size);
    return bytes;
}

/// The timing of the longest table, all at ground.
std::vector<Block> resting_blocks(const Waveform& waveform)
{
    Role longest = Role::vcom;
    for (const auto& entry : waveform.tables) {
        if (seconds_of(waveform, entry.first) > seconds_of(waveform, longest))
            longest = entry.first;
    }
    std::vector<Block> blocks = lay_out(waveform, std::array{longest});
    for (Block& block : blocks) {
        for (Slot& slot : block.slots)
            slot.levels = {};
    }
    return blocks;
}

/// The table to put in a register: a target ink's serves both of its transitions.
Role source_of(const Waveform& waveform, Role role)
{
    const bool to_black = role == Role::black_to_black || role == Role::white_to_black;
    const bool to_white = role == Role::black_to_white || role == Role::white_to_white;
    if (to_black && waveform.tables.contains(Role::to_black))
        return Role::to_black;
    return to_white && waveform.tables.contains(Role::to_white) ? Role::to_white : role;
}

Bytes uc_power(const Waveform& waveform)
{
    const std::uint8_t gate = rail_code(waveform, Rail::gate);
    const std::uint8_t accent = rail_code(waveform, Rail::accent);
    const std::uint8_t positive = rail_code(waveform, Rail::positive);
    const std::uint8_t negative = rail_code(waveform, Rail::negative);
    // The first byte selects the chip's own boosters.
    if (waveform.chip == Chip::uc8159c) {
        const bool has_accent = waveform.volts.contains(Rail::accent);
        return has_accent ? Bytes{0x37, gate, accent, accent} : Bytes{0x37, gate};
    }
    return {byte(waveform.chip == Chip::uc8171c ? 0x07 : 0x03), gate, positive, negative, accent};
}

Registers encode_uc(const Waveform& waveform)
{
    if (waveform.ending != Ending::normal)
        waveform.fail(waveform.line, "only the ssd1681 has a choice of ending");
    Registers registers;
    for (const TableRegister& table : table_registers(waveform.chip, waveform.has_accent())) {
        const std::array role{source_of(waveform, table.role)};
        const bool rests = table.role == Role::vcom && !waveform.tables.contains(Role::vcom);
        registers[table.opcode] =
            uc_table(waveform, table, rests ? resting_blocks(waveform) : lay_out(waveform, role));
    }
    if (waveform.chip == Chip::uc8159c) {
        registers[uc::gate_table] =
            uc_table(waveform, {uc::gate_table, Role::vcom, 10}, resting_blocks(waveform));
    }
    registers[uc::rate] = {rate_code(waveform, waveform.frame_rate)};
    if (sets_source_rails(waveform) || waveform.volts.contains(Rail::gate))
        registers[uc::power] = uc_power(waveform);
    if (waveform.volts.contains(Rail::vcom))
        registers[uc::vcom] = {rail_code(waveform, Rail::vcom)};
    return registers;
}

} // namespace

std::uint8_t rail_code(const Waveform& waveform, Rail rail)
{
    const Scale& scale = rail_scale(waveform.chip, rail);
    const std::string_view chip = name_of(waveform.chip);
    const auto found = waveform.volts.find(rail);
    if (found == waveform.volts.end())
        return scale.steps.empty() ? scale.default_code
                                   : scale.nearest(volts_of(waveform, rail)).code;

    const Setting& volts = found->second;
    if (scale.steps.empty())
        waveform.fail(volts.line,
                      fmt::format("the {}'s {} voltage cannot be set", chip, word(rail)));
    const Scale::Step& step = scale.nearest(volts.value);
    if (std::abs(step.value - volts.value) > 0.0005) {
        waveform.fail(volts.line,
                      fmt::format("the {} has no {} voltage of {:g} V; the nearest is {:g}", chip,
                                  word(rail), volts.value, step.value));
    }
    return step.code;
}

Registers encode(const Waveform& waveform)
{
    if (waveform.chip == Chip::uc8159c && waveform.kind == Kind::fast)
        waveform.fail(waveform.line,
                      "the uc8159c keeps no old picture, so it has no fast waveform");
    for (const auto& [role, table] : waveform.tables)
        check_table(waveform, role, table);
    return waveform.chip == Chip::ssd1681 ? encode_ssd(waveform) : encode_uc(waveform);
}

} // namespace epaper::waveform
