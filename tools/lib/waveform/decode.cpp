// SPDX-License-Identifier: MIT
#include <algorithm>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/layout.hpp"
#include "waveform/registers.hpp"

namespace epaper::waveform {
namespace {

using ByteSpan = std::span<const std::uint8_t>;

/// One of the chip's groups, as it is stored.
struct RawGroup {
    int repeat = 1;
    std::array<int, 2> pair_repeats{1, 1};
    std::vector<int> levels;
    std::vector<int> frames;
};

/// The chip ignores surplus bytes. We take missing ones as zero.
Bytes resized(const Registers& registers, std::uint8_t opcode, std::size_t size)
{
    const auto found = registers.find(opcode);
    Bytes bytes = found == registers.end() ? Bytes{} : found->second;
    bytes.resize(size);
    return bytes;
}

std::optional<unsigned> parameter(const Registers& registers, std::uint8_t opcode,
                                  std::size_t index)
{
    const auto found = registers.find(opcode);
    if (found == registers.end() || index >= found->second.size())
        return std::nullopt;
    return found->second[index];
}

std::vector<int> unpack_levels(ByteSpan bytes, int bits)
{
    std::vector<int> levels;
    for (const int each : bytes) {
        for (int shift = 8 - bits; shift >= 0; shift -= bits)
            levels.push_back(each >> shift & ((1 << bits) - 1));
    }
    return levels;
}

void trim(Run& run)
{
    while (!run.phases.empty() && run.phases.back() == Phase{})
        run.phases.pop_back();
}

/// Phases without frames stay where they have a level, or keep a later one in its place.
Group to_group(const Waveform& waveform, Role role, const RawGroup& raw)
{
    const auto codes = level_codes(waveform.chip, role);
    Run all;
    for (std::size_t i = 0; i < raw.frames.size(); ++i) {
        const bool plays = raw.frames[i] > 0 && (i >= 4 || raw.pair_repeats.at(i / 2) > 0);
        const std::optional<Level> level = codes[raw.levels[i] % codes.size()];
        if (plays && !level) {
            waveform.fail({},
                          fmt::format("the {} table uses level {}, which is forbidden on the {}",
                                      word(role), raw.levels[i], name_of(waveform.chip)));
        }
        all.phases.push_back({level.value_or(Level::ground), plays ? raw.frames[i] : 0, {}});
    }
    if (std::all_of(all.phases.begin(), all.phases.end(),
                    [](const Phase& p) { return p.frames == 0; }))
        return {};
    const auto pair = [&](std::size_t half) {
        Run run{raw.pair_repeats.at(half), {all.phases[2 * half], all.phases[2 * half + 1]}};
        if (run.phases[0].frames + run.phases[1].frames == 0)
            run.repeat = 1;
        return run;
    };
    std::vector<Run> runs{pair(0), pair(1)};
    if (runs[0].repeat == 1 && runs[1].repeat == 1)
        runs = {all};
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

void read_rail(Waveform& waveform, Rail rail, std::optional<unsigned> code)
{
    const Scale& scale = rail_scale(waveform.chip, rail);
    if (!code || scale.steps.empty())
        return;
    if (const std::optional<double> volts = scale.value_of(*code)) {
        waveform.volts[rail] = {*volts, {}};
        return;
    }
    // Vendors send 00 for an accent rail that they do not use.
    if (rail != Rail::accent || waveform.uses(Level::accent)) {
        waveform.fail({}, fmt::format("the {} has no {} voltage with the code {:02x}",
                                      name_of(waveform.chip), word(rail), *code));
    }
}

/// A short command sets one main rail only; the file wants both.
void complete_rails(Waveform& waveform)
{
    if (waveform.volts.contains(Rail::positive))
        waveform.volts.emplace(Rail::negative, Setting{volts_of(waveform, Rail::negative), {}});
}

Table ssd_row(Waveform& waveform, const Bytes& bytes, std::size_t row, Role role)
{
    const std::vector<int> rates = unpack_levels(ByteSpan(bytes).subspan(ssd::rates_at, 6), 4);
    Table table;
    std::size_t used = 0;
    for (std::size_t i = 0; i < ssd::groups; ++i) {
        const ByteSpan timing = ByteSpan(bytes).subspan(ssd::timing_at + 7 * i, 7);
        Group& group = table.groups.emplace_back(
            to_group(waveform, role,
                     {timing[6] + 1,
                      {timing[2] + 1, timing[5] + 1},
                      unpack_levels(ByteSpan(bytes).subspan(row * ssd::groups + i, 1), 2),
                      {timing[0], timing[1], timing[3], timing[4]}}));
        if (group.runs.empty())
            continue;
        const double hertz = read_rate(waveform, rates[i]);
        if (used == 0)
            waveform.frame_rate.value = hertz;
        else if (hertz != waveform.frame_rate.value)
            group.frame_rate = hertz;
        used = i + 1;
    }
    table.groups.resize(used);
    return table;
}

void decode_ssd(Waveform& waveform, const Registers& registers, bool three_inks)
{
    static constexpr std::array two{Role::black_to_black, Role::black_to_white,
                                    Role::white_to_black, Role::white_to_white, Role::vcom};
    static constexpr std::array three{Role::to_black, Role::to_white, Role::to_accent,
                                      Role::to_accent_on_white, Role::vcom};
    const Bytes bytes = resized(registers, ssd::table, ssd::table_size);
    for (std::size_t row = 0; row < two.size(); ++row) {
        const Role role = three_inks ? three[row] : two[row];
        waveform.tables[role] = ssd_row(waveform, bytes, row, role);
    }
    if (driven_seconds(waveform, Role::vcom) == 0)
        waveform.tables.erase(Role::vcom);
    if (waveform.table(Role::to_accent_on_white) == waveform.table(Role::to_accent))
        waveform.tables.erase(Role::to_accent_on_white);

    const unsigned ending = parameter(registers, ssd::ending, 0).value_or(ssd::ending_codes[2]);
    const auto* found = std::find(ssd::ending_codes.begin(), ssd::ending_codes.end(), ending);
    if (found == ssd::ending_codes.end())
        waveform.fail({}, fmt::format("the ssd1681 has no end option {:02x}", ending));
    waveform.ending = static_cast<Ending>(found - ssd::ending_codes.begin());

    read_rail(waveform, Rail::gate, parameter(registers, ssd::gate, 0));
    read_rail(waveform, Rail::positive, parameter(registers, ssd::source, 0));
    read_rail(waveform, Rail::accent, parameter(registers, ssd::source, 1));
    read_rail(waveform, Rail::negative, parameter(registers, ssd::source, 2));
    read_rail(waveform, Rail::vcom, parameter(registers, ssd::vcom, 0));
}

RawGroup uc_group(ByteSpan bytes)
{
    if (bytes.size() == 7) {
        RawGroup raw{bytes[0], {bytes[5], bytes[6]}, {}, {}};
        for (const int phase : bytes.subspan(1, 4)) {
            raw.levels.push_back(phase >> 6);
            raw.frames.push_back(phase & 0x3f);
        }
        return raw;
    }
    const bool is_short = bytes.size() == 6;
    const ByteSpan frames = is_short ? bytes.subspan(1, 4) : bytes.last(8);
    const ByteSpan levels = is_short ? bytes.first(1) : bytes.subspan(1, bytes.size() - 9);
    return {is_short ? bytes[5] : bytes[0],
            {1, 1},
            unpack_levels(levels, static_cast<int>(8 * levels.size() / frames.size())),
            {frames.begin(), frames.end()}};
}

Table uc_table(const Waveform& waveform, const TableRegister& table, ByteSpan bytes)
{
    Table read;
    for (; !bytes.empty(); bytes = bytes.subspan(table.group_size)) {
        const RawGroup raw = uc_group(bytes.first(table.group_size));
        if (raw.repeat == 0)
            break;
        Group group = to_group(waveform, table.role, raw);
        if (group.runs.empty())
            break;
        read.groups.push_back(std::move(group));
    }
    return read;
}

void decode_uc(Waveform& waveform, const Registers& registers, bool three_inks)
{
    const std::size_t groups = shape_of(waveform.chip, three_inks).groups;
    for (const TableRegister& table : table_registers(waveform.chip, three_inks)) {
        const Bytes bytes = resized(registers, table.opcode, groups * table.group_size);
        waveform.tables[table.role] = uc_table(waveform, table, bytes);
    }
    if (const auto rate = parameter(registers, uc::rate, 0))
        waveform.frame_rate.value = read_rate(waveform, *rate);

    const auto power = [&](std::size_t index) { return parameter(registers, uc::power, index); };
    read_rail(waveform, Rail::gate, power(1));
    read_rail(waveform, Rail::vcom, parameter(registers, uc::vcom, 0));
    if (waveform.chip != Chip::uc8159c) {
        read_rail(waveform, Rail::positive, power(2));
        read_rail(waveform, Rail::negative, power(3));
        read_rail(waveform, Rail::accent, power(4));
        return;
    }
    read_rail(waveform, Rail::accent, power(2));
    if (waveform.uses(Level::negative_accent) && power(2) != power(3))
        waveform.fail({}, "the two low rails differ, but a waveform has one voltage for both");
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

Waveform decode(const Registers& registers, Chip chip, bool three_inks, const std::string& file)
{
    Waveform waveform;
    waveform.file = file;
    waveform.chip = chip;
    if (three_inks && chip == Chip::uc8159c)
        waveform.fail({}, "only the black and white tables of the uc8159c are supported");
    if (chip == Chip::ssd1681)
        decode_ssd(waveform, registers, three_inks);
    else
        decode_uc(waveform, registers, three_inks);
    complete_rails(waveform);
    return waveform;
}

void keep_extras(Waveform& waveform, const Registers& original)
{
    Registers ours = encode(waveform);
    for (const RegisterName& each : register_names(waveform.chip, waveform.has_accent())) {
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
        return decode(registers, waveform.chip, waveform.has_accent(), waveform.file);
    };
    Registers registers = encode(waveform);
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
