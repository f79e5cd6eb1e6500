// SPDX-License-Identifier: MIT
#include "waveform/model/drive.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "waveform/model/chips.hpp"

namespace epaper::waveform {
namespace {

/// The longest time-out holds 24000 frames at the highest rate.
constexpr double max_unrolled_phases = 24000;

template <typename Weight>
double weighted_seconds(const Waveform& waveform, Role role, Weight weight)
{
    double total = 0;
    for_each_phase(waveform.table(role), [&](const Phase& phase, double times, const Group& group) {
        total += weight(phase.level) * phase.frames * times * frame_seconds(waveform, group);
    });
    return total;
}

/// One round of a group.
std::vector<Slice> unroll_round(const Group& group, double frame_length)
{
    std::vector<Slice> slices;
    for (const Run& run : group.runs) {
        std::vector<Slice> once;
        for (const Phase& phase : run.phases) {
            if (phase.frames > 0)
                once.push_back({{phase.level}, phase.frames, frame_length});
        }
        for (int i = 0; i < run.repeat && !once.empty(); ++i)
            slices.insert(slices.end(), once.begin(), once.end());
    }
    return slices;
}

/// In reverse, so that it can be played by taking slices off the back.
std::vector<Slice> unroll_backwards(const Waveform& waveform, Role role)
{
    const Table& table = waveform.table(role);
    double phases = 0;
    for_each_phase(table, [&](const Phase&, double times, const Group&) { phases += times; });
    if (phases > max_unrolled_phases) {
        waveform.fail(table.line, fmt::format("{} plays {:.0f} phases, more than any panel has "
                                              "time for",
                                              word(role), phases));
    }
    std::vector<Slice> slices;
    for (const Group& group : table.groups) {
        const std::vector<Slice> round = unroll_round(group, frame_seconds(waveform, group));
        for (int i = 0; i < group.repeat && !round.empty(); ++i)
            slices.insert(slices.end(), round.begin(), round.end());
    }
    std::reverse(slices.begin(), slices.end());
    return slices;
}

/// Plays every row until the first of them changes. No frames are left once all have ended.
Slice take_slice(std::vector<std::vector<Slice>>& rows)
{
    Slice slice;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].empty())
            continue;
        const Slice& next = rows[i].back();
        slice.levels.at(i) = next.levels[0];
        slice.frames = slice.frames == 0 ? next.frames : std::min(slice.frames, next.frames);
        slice.frame_seconds = next.frame_seconds;
    }
    for (std::vector<Slice>& row : rows) {
        if (row.empty())
            continue;
        row.back().frames -= slice.frames;
        if (row.back().frames == 0)
            row.pop_back();
    }
    return slice;
}

double part_seconds(const Waveform& waveform, bool second)
{
    double longest = 0;
    for (const auto& entry : waveform.tables) {
        if (is_second_part(entry.first) == second)
            longest = std::max(longest, seconds_of(waveform, entry.first));
    }
    return longest;
}

Role vcom_beside(Role role)
{
    return is_second_part(role) ? Role::then_vcom : Role::vcom;
}

} // namespace

double volts_of(const Waveform& waveform, Rail rail)
{
    if (const auto found = waveform.volts.find(rail); found != waveform.volts.end())
        return found->second.value;
    const Scale& scale = rail_scale(waveform.chip, rail);
    const double usual = scale.value_of(scale.default_code).value_or(0);
    const auto positive = waveform.volts.find(Rail::positive);
    if (rail == Rail::accent && positive != waveform.volts.end())
        return std::min(usual, positive->second.value);
    return usual;
}

double volts_of(const Waveform& waveform, Level level)
{
    switch (level) {
    case Level::positive:
        return volts_of(waveform, Rail::positive);
    case Level::negative:
        return volts_of(waveform, Rail::negative);
    case Level::accent:
        return volts_of(waveform, Rail::accent);
    case Level::negative_accent:
        return -volts_of(waveform, Rail::accent);
    default:
        return 0;
    }
}

double frame_seconds(const Waveform& waveform, const Group& group)
{
    return 1 / group.frame_rate.value_or(waveform.frame_rate.value);
}

double seconds_of(const Waveform& waveform, Role role)
{
    return weighted_seconds(waveform, role, [](Level) { return 1.0; });
}

double seconds_of(const Waveform& waveform)
{
    return part_seconds(waveform, false) + part_seconds(waveform, true);
}

double seconds_of(const Waveform& waveform, Ink from, Ink to)
{
    double total = 0;
    for (const Role role : waveform.roles_for(from, to))
        total += seconds_of(waveform, role);
    return total;
}

double driven_seconds(const Waveform& waveform, Role role)
{
    return weighted_seconds(waveform, role, [](Level level) {
        return level == Level::ground || level == Level::floating ? 0.0 : 1.0;
    });
}

double net_drive(const Waveform& waveform, Ink from, Ink to)
{
    const auto volts = [&](Level level) { return volts_of(waveform, level); };
    double net = 0;
    for (const Role role : waveform.roles_for(from, to)) {
        net += weighted_seconds(waveform, role, volts) -
               weighted_seconds(waveform, vcom_beside(role), volts);
    }
    return net;
}

std::vector<Slice> unroll(const Waveform& waveform, std::span<const Role> roles)
{
    std::vector<std::vector<Slice>> rows;
    for (const Role role : roles)
        rows.push_back(unroll_backwards(waveform, role));

    std::vector<Slice> slices;
    for (Slice next = take_slice(rows); next.frames > 0; next = take_slice(rows)) {
        if (!slices.empty() && slices.back().levels == next.levels &&
            slices.back().frame_seconds == next.frame_seconds)
            slices.back().frames += next.frames;
        else
            slices.push_back(next);
    }
    return slices;
}

std::vector<Pulse> pulses(const Waveform& waveform, Ink from, Ink to)
{
    std::vector<Pulse> played;
    for (const Role role : waveform.roles_for(from, to)) {
        double left = part_seconds(waveform, is_second_part(role));
        for (const Slice& slice : unroll(waveform, std::array{role, vcom_beside(role)})) {
            played.push_back(
                {volts_of(waveform, slice.levels[0]) - volts_of(waveform, slice.levels[1]),
                 static_cast<double>(slice.frames) * slice.frame_seconds});
            left -= played.back().seconds;
        }
        if (left > 1e-6)
            played.push_back({0, left});
    }
    return played;
}

std::vector<Transition> transitions(const Waveform& waveform)
{
    std::vector<Transition> found;
    std::vector<std::vector<Role>> seen;
    for (const Ink from : waveform.inks()) {
        for (const Ink to : waveform.inks()) {
            const std::vector<Role> roles = waveform.roles_for(from, to);
            if (std::find(seen.begin(), seen.end(), roles) != seen.end())
                continue;
            seen.push_back(roles);
            std::string name = fmt::format("to {}", waveform.word_for(to));
            if (roles[0] < Role::to_black)
                name = fmt::format("{} {}", waveform.word_for(from), name);
            found.push_back({from, to, name});
        }
    }
    return found;
}

} // namespace epaper::waveform
