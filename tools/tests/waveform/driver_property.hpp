// SPDX-License-Identifier: MIT
// No firmware file that the driver accepts makes it send a forbidden opcode or an out-of-range
// voltage. The real engine plays the file, and the wire is judged here and by the simulator.
#pragma once

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "driver/bench.hpp"
#include "waveform/chips.hpp"
#include "waveform/registers.hpp"

namespace epaper::test {

/// Opcodes that program OTP or flash, or prepare for it.
inline bool is_forbidden(Chip chip, const waveform::Bytes& command)
{
    const auto among = [&](std::initializer_list<int> opcodes) {
        return std::find(opcodes.begin(), opcodes.end(), command.at(0)) != opcodes.end();
    };
    if (chip == Chip::ssd1681)
        return among({0x08, 0x09, 0x2a, 0x30, 0x36, 0x38, 0x39});
    return among({0x68, 0x97, 0xa0, 0xa1, 0xe1}) ||
           (chip == Chip::uc8159c && among({0x65}) && command.at(1) != 0);
}

/// By the tool's scales, which the driver does not share. A code without a meaning throws.
inline bool is_out_of_range(Chip chip, const waveform::Bytes& command)
{
    using namespace waveform;
    if (is_table_register(chip, command.at(0)))
        return false;
    const Waveform sent =
        decode({{command[0], {command.begin() + 1, command.end()}}}, chip, false, "wire");
    return std::any_of(sent.volts.begin(), sent.volts.end(), [](const auto& rail) {
        const double limit = rail.first == Rail::gate ? 20 : rail.first == Rail::vcom ? 3 : 15;
        return std::abs(rail.second.value) > limit;
    });
}

inline Bench bench_for(Chip chip)
{
    if (chip == Chip::uc8171c)
        return Bench("hink-e037a39", "controller", "uc8171c");
    const auto found = std::find_if(panels().begin(), panels().end(),
                                    [&](const Panel& panel) { return panel.chip == chip; });
    return Bench(found->name, "controller");
}

struct Verdict {
    int played = 0; ///< Refreshes with the file's tables.
    std::string harm;
};

inline Verdict play_on_driver(Chip chip, const waveform::Bytes& file)
{
    Bench bench = bench_for(chip);
    if (!bench.load(file).empty())
        return {};

    Verdict verdict;
    InkImage image = bench.blank();
    const epaper_waveform_set& set = *bench.engine.custom;
    for (const epaper_waveform& each : std::span(set.waveforms, set.count)) {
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
