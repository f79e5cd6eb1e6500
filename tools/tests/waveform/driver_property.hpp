// SPDX-License-Identifier: MIT
// No firmware file that the driver accepts makes it send a forbidden opcode or an out-of-range
// voltage. The real engine plays the file, and the wire is judged here and by the simulator.
#pragma once

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "driver/bench.hpp"
#include "kernel_parser.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/model/chips.hpp"

namespace epaper::test {

/// Opcodes that program OTP or flash, or prepare for it.
inline bool is_forbidden(Chip chip, const waveform::Bytes& command)
{
    const auto among = [&](std::initializer_list<int> opcodes) {
        return std::find(opcodes.begin(), opcodes.end(), command.at(0)) != opcodes.end();
    };
    if (waveform::facts_of(chip).solomon)
        return among({0x08, 0x09, 0x16, 0x17, 0x2a, 0x30, 0x36, 0x38, 0x39});
    return among({0xa0, 0xa1}) || (chip == Chip::jd79651 && among({0x68, 0x97, 0xe1})) ||
           (chip == Chip::uc8159c && among({0x65}) && command.at(1) != 0);
}

/// A code without a meaning is out of range too.
inline bool is_out_of_range(Chip chip, const waveform::Bytes& command)
{
    using namespace waveform;
    const auto codes = codes_in({{command.at(0), {command.begin() + 1, command.end()}}}, chip);
    return std::any_of(codes.begin(), codes.end(), [&](const SentCode& each) {
        if (each.meaning >= EPAPER_RAILS)
            return false;
        const auto rail = static_cast<Rail>(each.meaning);
        const double limit = rail == Rail::gate ? 20 : rail == Rail::vcom ? 3 : 15;
        return std::abs(rail_scale(chip, rail).value_of(each.code).value_or(99)) > limit;
    });
}

/// The smallest panel with this chip and, if there is one, these inks. Null if it has no panel.
inline const Panel* panel_for(Chip chip, bool has_accent)
{
    const auto cost = [&](const Panel& panel) {
        return std::pair((panel.accent != Accent::none) != has_accent,
                         panel.size.width * panel.size.height);
    };
    const Panel* best = nullptr;
    for (const Panel& panel : panels()) {
        if (panel.may_have(chip) && !panel.colours &&
            (best == nullptr || cost(panel) < cost(*best)))
            best = &panel;
    }
    return best;
}

inline Bench bench_for(const Panel& panel, Chip chip)
{
    return Bench(panel.name, "controller", panel.chip == chip ? "default" : name_of(chip));
}

struct Verdict {
    int played = 0; ///< Refreshes with the file's tables.
    std::string harm;
};

inline Verdict play_on_driver(Chip chip, const waveform::Bytes& file)
{
    const Panel* panel = panel_for(chip, !refusal(file, easy_target(chip, false)).empty());
    if (panel == nullptr)
        return {};
    Bench bench = bench_for(*panel, chip);
    if (!bench.load(file).empty())
        return {};

    Verdict verdict;
    InkImage image = bench.blank();
    const epaper_waveform_set& set = *bench.engine.custom;
    for (const epaper_waveform& each : std::span(set.waveforms, set.count)) {
        if (each.entry.kind == EPAPER_WAVEFORM_GREY)
            continue;
        const bool is_fast = each.entry.kind == EPAPER_WAVEFORM_FAST;
        bench.request.temperature = each.entry.min_celsius * 1000;
        // A fast refresh needs known glass.
        if (is_fast && bench.draw(image, EPAPER_MODE_FULL) != EPAPER_FAULT_NONE)
            verdict.harm += "a full refresh failed\n";
        image.at(0, 0) = image.at(0, 0) == Ink::white ? Ink::black : Ink::white;
        if (bench.draw(image, is_fast ? EPAPER_MODE_FAST : EPAPER_MODE_FULL) != EPAPER_FAULT_NONE)
            verdict.harm += "a refresh failed\n";
        verdict.played += bench.last().register_waveform ? 1 : 0;
    }
    for (const waveform::Bytes& command : bench.bus.commands) {
        if (is_forbidden(chip, command) || is_out_of_range(chip, command))
            verdict.harm +=
                fmt::format("command {:02x} is forbidden or out of range\n", command[0]);
    }
    for (const sim::Finding& finding : bench.bus.chip.findings()) {
        if (finding.severity == sim::Severity::error)
            verdict.harm += sim::describe(finding) + "\n";
    }
    return verdict;
}

} // namespace epaper::test
