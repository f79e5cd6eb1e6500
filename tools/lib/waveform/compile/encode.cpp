// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/text.hpp"
#include "waveform/compile/fields.hpp"
#include "waveform/compile/layout.hpp"
#include "waveform/compile/registers.hpp"

namespace epaper::waveform {
namespace {

using Layout = epaper_lut_layout;
using Row = epaper_lut_row;

[[noreturn]] void refuse_table(const Waveform& waveform, const Layout& layout, Role role)
{
    std::vector<std::string_view> taken;
    for (const Row& row : rows_of(layout)) {
        if (const std::optional<Role> each = role_of(row, waveform.kind))
            taken.push_back(word(*each));
    }
    const bool needs_old = role < Role::to_black && waveform.kind == Kind::full;
    waveform.fail(waveform.table(role).line,
                  fmt::format("the {} {}has no table {}; it takes {}", name_of(waveform.chip),
                              needs_old ? "keeps no old picture for a full waveform, and " : "",
                              word(role), join(taken)));
}

void check_table(const Waveform& waveform, const Layout& layout, Role role)
{
    const auto rows = rows_of(layout);
    const auto row = std::find_if(rows.begin(), rows.end(), [&](const Row& each) {
        return source_of(waveform, each) == role;
    });
    if (row == rows.end()) {
        // A chip without such a row leaves those pixels, or VCOM, at rest.
        const bool may_rest = role == Role::vcom || waveform.kind == Kind::fast;
        if (!may_rest || driven_seconds(waveform, role) > 0)
            refuse_table(waveform, layout, role);
        return;
    }
    const bool drives_unchanged = role == Role::to_black || role == Role::to_white;
    if (drives_unchanged && !has_row(layout, role) && !has_row(layout, Role::black_to_black))
        refuse_table(waveform, layout, role);
    for_each_phase(waveform.table(role), [&](const Phase& phase, double, const Group&) {
        if (level_code(*row, phase.level) < 0) {
            waveform.fail(phase.line,
                          fmt::format("the {} has no level '{}' for {}", name_of(waveform.chip),
                                      word(phase.level), word(role)));
        }
    });
}

/// `column` says which of each slot's levels is this row's.
void write_row(Bytes& tables, const Row& row, const std::vector<Block>& blocks, std::size_t column)
{
    int index = 0;
    for (const Block& block : blocks) {
        if (block.is_empty() && !row.format->shared) {
            index += row.format->ends_at_empty ? 0 : 1;
            continue;
        }
        epaper_lut_group group{static_cast<__u16>(block.repeat)};
        std::copy(block.pair_repeats.begin(), block.pair_repeats.end(), group.pair_repeats);
        for (std::size_t i = 0; i < block.slots.size(); ++i) {
            // Only a phase without frames can have got here with a level that the chip lacks.
            group.codes[i] =
                static_cast<__u8>(std::max(0, level_code(row, block.slots[i].levels.at(column))));
            group.frames[i] = static_cast<__u8>(block.slots[i].frames);
        }
        write_group(tables, row, index++, group);
    }
}

/// The timing of the longest table that is played beside `row`, all at ground.
std::vector<Block> resting_blocks(const Waveform& waveform, const Row& row)
{
    const bool is_second = epaper_role_is_second(row.role);
    Role longest = is_second ? Role::then_vcom : Role::vcom;
    for (const auto& entry : waveform.tables) {
        if (is_second_part(entry.first) == is_second &&
            seconds_of(waveform, entry.first) > seconds_of(waveform, longest))
            longest = entry.first;
    }
    std::vector<Block> blocks = lay_out(waveform, std::array{longest});
    for (Block& block : blocks) {
        for (Slot& slot : block.slots)
            slot.levels = {};
    }
    return blocks;
}

std::vector<Block> own_blocks(const Waveform& waveform, const Row& row)
{
    const std::optional<Role> role = source_of(waveform, row);
    if (!role || (*role >= Role::vcom && !waveform.tables.contains(*role)))
        return resting_blocks(waveform, row);
    return lay_out(waveform, std::array{*role});
}

Bytes encode_tables(const Waveform& waveform, const Layout& layout)
{
    const auto rows = rows_of(layout);
    Bytes tables(epaper_lut_size(&layout));
    std::vector<Block> shared;
    if (rows[0].format->shared) {
        std::vector<Role> roles;
        for (const Row& row : rows)
            roles.push_back(source_of(waveform, row).value());
        shared = lay_out(waveform, roles);
        for (std::size_t i = 0; i < rows.size(); ++i)
            write_row(tables, rows[i], shared, i);
    } else {
        for (const Row& row : rows)
            write_row(tables, row, own_blocks(waveform, row), 0);
    }
    shared.resize(layout.groups);
    for (int i = 0; i < layout.groups; ++i) {
        const std::optional<double> own = shared[i].frame_rate;
        write_rate(tables, layout, i,
                   rate_code(waveform, own ? Setting{*own, {}} : waveform.frame_rate));
    }
    return tables;
}

/// Empty if the waveform sets none of its bytes.
Bytes encode_setting(const Waveform& waveform, const epaper_lut_setting& setting)
{
    Bytes bytes;
    bool is_set = false;
    for (const unsigned each : std::span(setting.bytes, setting.size)) {
        const unsigned code = each & UINT8_MAX;
        if ((each & EPAPER_LUT_CODE) == 0) {
            bytes.push_back(static_cast<std::uint8_t>(code));
        } else if (code < EPAPER_RAILS) {
            bytes.push_back(rail_code(waveform, static_cast<Rail>(code)));
            is_set = is_set || waveform.volts.contains(static_cast<Rail>(code));
        } else if (code != EPAPER_CODE_PANELS) {
            bytes.push_back(code == EPAPER_CODE_RATE
                                ? rate_code(waveform, waveform.frame_rate)
                                : ending_codes.at(static_cast<std::size_t>(waveform.ending)));
            is_set = true;
        }
    }
    if (setting.short_size != 0 && !waveform.volts.contains(Rail::accent))
        bytes.resize(setting.short_size);
    return is_set ? bytes : Bytes{};
}

} // namespace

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

std::string why_too_high(Rail rail, double volts)
{
    const double limit = rail == Rail::vcom   ? max_vcom_volts
                         : rail == Rail::gate ? max_gate_volts
                                              : max_source_volts;
    return std::abs(volts) <= limit
               ? ""
               : fmt::format("the {} voltage, {:g} V, is beyond the limit of {:g} V", word(rail),
                             volts, std::copysign(limit, volts));
}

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
        if (const std::string reason = why_too_high(rail, volts.value); !reason.empty())
            waveform.fail(volts.line, reason);
        waveform.fail(volts.line,
                      fmt::format("the {} has no {} voltage of {:g} V; the nearest is {:g}", chip,
                                  word(rail), volts.value, step.value));
    }
    return step.code;
}

Registers encode(const Waveform& waveform)
{
    const Layout& layout = layout_of(waveform);
    for (const auto& entry : waveform.tables)
        check_table(waveform, layout, entry.first);
    for (const auto& entry : waveform.volts)
        rail_code(waveform, entry.first);
    if (waveform.ending != Ending::normal &&
        !epaper_lut_has_code(&facts_of(waveform.chip), EPAPER_CODE_ENDING))
        waveform.fail({}, fmt::format("the {} has no choice of ending", name_of(waveform.chip)));

    Registers registers;
    const Bytes tables = encode_tables(waveform, layout);
    auto next = tables.begin();
    for (const epaper_lut_register& each : registers_of(layout)) {
        registers[each.command].assign(next, next + each.size);
        next += each.size;
    }
    for (const epaper_lut_setting& setting : settings_of(waveform.chip)) {
        if (Bytes bytes = encode_setting(waveform, setting); !bytes.empty())
            registers[setting.command] = std::move(bytes);
    }
    return registers;
}

} // namespace epaper::waveform
