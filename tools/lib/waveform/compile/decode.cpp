// SPDX-License-Identifier: MIT
#include <algorithm>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/model/drive.hpp"

namespace epaper::waveform {
namespace {

/// The chip ignores surplus bytes. We take missing ones as zero.
Bytes joined_tables(const Registers& registers, const epaper_lut_layout& layout)
{
    Bytes tables;
    for (const epaper_lut_register& each : registers_of(layout)) {
        const std::size_t end = tables.size() + each.size;
        if (const auto found = registers.find(each.command); found != registers.end())
            tables.insert(tables.end(), found->second.begin(), found->second.end());
        tables.resize(end);
    }
    return tables;
}

void trim(Run& run)
{
    while (!run.phases.empty() && run.phases.back() == Phase{})
        run.phases.pop_back();
}

/// Phases without frames stay where they have a level, or keep a later one in its place.
Group to_group(const Waveform& waveform, Role role, const epaper_lut_row& row,
               const epaper_lut_group& raw)
{
    Run all;
    for (std::size_t i = 0; i < row.format->phases; ++i) {
        const bool plays = raw.frames[i] > 0 && raw.pair_repeats[i / 2] > 0 && raw.repeat > 0;
        const int level = row.levels[raw.codes[i]];
        const bool is_known = level < EPAPER_LEVEL_FORBIDDEN;
        if (plays && !is_known) {
            waveform.fail({},
                          fmt::format("the {} table uses level {}, which is forbidden on the {}",
                                      word(role), raw.codes[i], name_of(waveform.chip)));
        }
        all.phases.push_back(
            {is_known ? static_cast<Level>(level) : Level::ground, plays ? raw.frames[i] : 0, {}});
    }
    if (std::all_of(all.phases.begin(), all.phases.end(),
                    [](const Phase& p) { return p.frames == 0; }))
        return {};
    const auto pair = [&](std::size_t half) {
        Run run{raw.pair_repeats[half], {all.phases[2 * half], all.phases[2 * half + 1]}};
        if (run.phases[0].frames + run.phases[1].frames == 0)
            run.repeat = 1;
        return run;
    };
    std::vector<Run> runs{all};
    if (row.format->pair_repeat.bits != 0 && (pair(0).repeat > 1 || pair(1).repeat > 1))
        runs = {pair(0), pair(1)};
    trim(runs.back());
    if (runs.back().phases.empty())
        runs.pop_back();
    return {raw.repeat, runs, {}, {}};
}

double read_rate(const Waveform& waveform, unsigned code)
{
    const std::optional<double> hertz = rate_scale(waveform.chip).value_of(code);
    if (!hertz) {
        waveform.fail({}, fmt::format("the {} has no frame rate with the code {:02x}",
                                      name_of(waveform.chip), code));
    }
    return *hertz;
}

Table read_row(Waveform& waveform, const epaper_lut_layout& layout, const Bytes& tables,
               const epaper_lut_row& row, Role role)
{
    Table table;
    std::size_t used = 0;
    for (unsigned i = 0; i < layout.groups; ++i) {
        epaper_lut_group raw{};
        epaper_lut_read(&raw, tables.data(), &row, i);
        Group& group = table.groups.emplace_back(to_group(waveform, role, row, raw));
        if (group.runs.empty() && row.format->ends_at_empty)
            break;
        if (group.runs.empty())
            continue;
        if (layout.rate.bits != 0) {
            const double hertz =
                read_rate(waveform, epaper_lut_read_rate(tables.data(), &layout, i));
            if (used == 0)
                waveform.frame_rate.value = hertz;
            else if (hertz != waveform.frame_rate.value)
                group.frame_rate = hertz;
        }
        used = i + 1;
    }
    table.groups.resize(used);
    return table;
}

void read_tables(Waveform& waveform, const epaper_lut_layout& layout, const Bytes& tables)
{
    for (const epaper_lut_row& row : rows_of(layout)) {
        if (const std::optional<Role> role = role_of(row, waveform.kind))
            waveform.tables[*role] = read_row(waveform, layout, tables, row, *role);
    }
    if (layout.rows[0].format->shared && driven_seconds(waveform, Role::vcom) == 0)
        waveform.tables.erase(Role::vcom);
    if (!waveform.tables.contains(Role::to_accent_on_white))
        return;
    // A driver that makes its accent pixels white in the other plane fills only the second row.
    const Table second = waveform.table(Role::to_accent_on_white);
    if (driven_seconds(waveform, Role::to_accent) == 0)
        waveform.tables[Role::to_accent] = second;
    if (second == waveform.table(Role::to_accent))
        waveform.tables.erase(Role::to_accent_on_white);
}

Ending read_ending(const Waveform& waveform, std::uint8_t code)
{
    const auto* found = std::find(ending_codes.begin(), ending_codes.end(), code);
    if (found == ending_codes.end()) {
        waveform.fail({},
                      fmt::format("the {} has no end option {:02x}", name_of(waveform.chip), code));
    }
    return static_cast<Ending>(found - ending_codes.begin());
}

void read_rail(Waveform& waveform, Rail rail, std::uint8_t code)
{
    const std::optional<double> volts = rail_scale(waveform.chip, rail).value_of(code);
    if (!volts)
        return;
    const double first = waveform.volts.emplace(rail, Setting{*volts, {}}).first->second.value;
    if (first != *volts && waveform.uses(Level::negative_accent))
        waveform.fail({}, "the two low rails differ, but a waveform has one voltage for both");
}

void read_settings(Waveform& waveform, const Registers& registers)
{
    if (epaper_lut_has_code(&facts_of(waveform.chip), EPAPER_CODE_ENDING))
        waveform.ending = Ending::power_on;
    for (const SentCode& each : codes_in(registers, waveform.chip)) {
        if (each.meaning < EPAPER_RAILS)
            read_rail(waveform, static_cast<Rail>(each.meaning), each.code);
        else if (each.meaning == EPAPER_CODE_RATE)
            waveform.frame_rate.value = read_rate(waveform, each.code);
        else if (each.meaning == EPAPER_CODE_ENDING)
            waveform.ending = read_ending(waveform, each.code);
    }
    // A command may set one main rail only; the file wants both.
    if (waveform.volts.contains(Rail::positive) || waveform.volts.contains(Rail::negative)) {
        for (const Rail rail : {Rail::positive, Rail::negative})
            waveform.volts.emplace(rail, Setting{volts_of(waveform, rail), {}});
    }
}

/// As its own driver would send it.
Registers encode_for_export(const Waveform& waveform)
{
    return encode(waveform.inverted ? with_greys_reversed(waveform) : waveform);
}

/// Without the phases and groups that take no time.
Table pruned(Table table)
{
    for (Group& group : table.groups) {
        for (Run& run : group.runs)
            std::erase_if(run.phases, [](const Phase& phase) { return phase.frames == 0; });
        std::erase_if(group.runs, [](const Run& run) { return run.phases.empty(); });
    }
    std::erase_if(table.groups, [](const Group& group) { return group.runs.empty(); });
    return table;
}

bool plays_same(const Waveform& a, const Waveform& b)
{
    for (std::size_t i = 0; i < role_names.size(); ++i) {
        if (pruned(a.table(static_cast<Role>(i))) != pruned(b.table(static_cast<Role>(i))))
            return false;
    }
    const auto same = [&](Rail rail) { return volts_of(a, rail) == volts_of(b, rail); };
    const bool uses_accent = a.uses(Level::accent) || a.uses(Level::negative_accent);
    return same(Rail::positive) && same(Rail::negative) && same(Rail::gate) && same(Rail::vcom) &&
           (same(Rail::accent) || !b.volts.contains(Rail::accent)) &&
           (same(Rail::accent) || !uses_accent) && a.frame_rate == b.frame_rate &&
           a.ending == b.ending;
}

} // namespace

std::vector<SentCode> codes_in(const Registers& registers, Chip chip)
{
    std::vector<SentCode> codes;
    for (const epaper_lut_setting& setting : settings_of(chip)) {
        const auto found = registers.find(setting.command);
        const std::size_t size = found == registers.end() ? 0 : found->second.size();
        for (std::size_t i = 0; i < size && i < setting.size; ++i) {
            if ((setting.bytes[i] & EPAPER_LUT_CODE) != 0) {
                codes.push_back({static_cast<epaper_code>(setting.bytes[i] & UINT8_MAX),
                                 setting.command, found->second[i]});
            }
        }
    }
    return codes;
}

Waveform decode(const Registers& registers, Chip chip, bool three_inks, const std::string& file,
                Kind kind)
{
    Waveform waveform;
    waveform.file = file;
    waveform.chip = chip;
    waveform.kind = kind;
    waveform.frame_rate.value = rate_scale(chip).nearest(waveform.frame_rate.value).value;
    const epaper_lut_layout& layout = layout_of(chip, kind, three_inks);
    read_tables(waveform, layout, joined_tables(registers, layout));
    read_settings(waveform, registers);
    return waveform;
}

Waveform with_greys_reversed(Waveform waveform)
{
    std::swap(waveform.tables[Role::to_black], waveform.tables[Role::to_white]);
    std::swap(waveform.tables[Role::to_dark], waveform.tables[Role::to_light]);
    waveform.inverted = !waveform.inverted;
    return waveform;
}

void keep_extras(Waveform& waveform, const Registers& original)
{
    Registers ours = encode_for_export(waveform);
    for (const RegisterName& each : register_names(waveform)) {
        const auto found = original.find(each.opcode);
        const Bytes theirs = found == original.end() ? Bytes{} : found->second;
        Bytes& bytes = ours[each.opcode];
        Extra extra;
        if (bytes.size() != theirs.size())
            extra.length = theirs.size();
        bytes.resize(theirs.size());
        for (std::size_t i = 0; i < bytes.size(); ++i) {
            if (bytes[i] != theirs[i])
                extra.bytes[i] = theirs[i];
        }
        if (extra != Extra{})
            waveform.extras[each.opcode] = extra;
    }
}

Registers encode_with_extras(const Waveform& waveform)
{
    const auto play = [&](const Registers& registers) {
        return decode(registers, waveform.chip, waveform.has_accent(), waveform.file,
                      waveform.kind);
    };
    Registers registers = encode_for_export(waveform);
    const Waveform meant = play(registers);
    for (const auto& [opcode, extra] : waveform.extras) {
        Registers patched = registers;
        Bytes& bytes = patched[opcode];
        bytes.resize(extra.length.value_or(bytes.size()));
        for (const auto& [at, value] : extra.bytes) {
            if (at < bytes.size())
                bytes[at] = value;
        }
        if (bytes.empty())
            patched.erase(opcode);
        try {
            if (plays_same(meant, play(patched)))
                registers = std::move(patched);
        } catch (const Error&) {
            continue; // After an edit, the old bytes may not even decode.
        }
    }
    return registers;
}

} // namespace epaper::waveform
