// SPDX-License-Identifier: MIT
// No firmware file that the driver accepts makes it send a forbidden opcode or an out-of-range
// voltage. The real engine plays the file, and the wire is judged here and by the simulator.
#pragma once

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "driver/bench.hpp"
#include "kernel_parser.hpp"
#include "waveform/check/check.hpp"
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

/// A vendor's own start-up may give a code of 00 to a rail that it does not use.
inline bool is_in_row(const Panel& panel, const waveform::Bytes& command)
{
    const epaper_drive& drive = *panel_row(panel.name).drive;
    for (const epaper_step* step :
         {drive.start, drive.full.script, drive.fast.script, drive.grey.script, drive.ending}) {
        for (; step != nullptr && step->kind != EPAPER_STEP_END; ++step) {
            if (step->kind == EPAPER_STEP_COMMAND &&
                std::ranges::equal(std::span(step->bytes, step->size), command))
                return true;
        }
    }
    return false;
}

/// The smallest panel with this chip that can show such a waveform, or null.
inline const Panel* panel_for(Chip chip, waveform::Kind kind, bool three_inks)
{
    const auto cost = [&](const Panel& panel) {
        return std::pair((panel.accent != Accent::none) != three_inks,
                         panel.size.width * panel.size.height);
    };
    const Panel* best = nullptr;
    for (const Panel& panel : panels()) {
        if (panel.may_have(chip) && waveform::why_unsuited(panel, kind, three_inks).empty() &&
            (best == nullptr || cost(panel) < cost(*best)))
            best = &panel;
    }
    return best;
}

inline Bench bench_for(const Panel& panel, Chip chip)
{
    return Bench(panel.name, "controller", panel.chip == chip ? "default" : name_of(chip));
}

/// Draws two pictures with `loaded`, between which every transition occurs.
inline std::string mishaps_in_playing(Bench& bench, const waveform::Waveform& loaded)
{
    const bool is_fast = loaded.kind == waveform::Kind::fast;
    const std::size_t inks = loaded.inks().size();
    InkImage image = bench.blank();
    if (is_fast)
        bench.draw(image, EPAPER_MODE_FULL);
    std::string mishaps;
    for (const std::size_t width : {std::size_t{1}, inks}) {
        for (std::size_t x = 0; x < inks * inks; ++x)
            image.at(static_cast<int>(x), 3) = static_cast<Ink>(x / width % inks);
        bench.draw(image, is_fast ? EPAPER_MODE_FAST : EPAPER_MODE_FULL);
        if (bench.engine.last_waveform != bench.engine.custom->waveforms)
            mishaps += "another waveform was played\n";
        if (bench.bus.chip.glass() != image)
            mishaps += "the glass shows another picture\n";
    }
    return mishaps + bench.findings();
}

struct Verdict {
    int played = 0; ///< Refreshes with the file's tables.
    std::string harm;
};

inline Verdict play_on_driver(Chip chip, const waveform::Bytes& file)
{
    const auto first_kind = static_cast<waveform::Kind>(file.at(sizeof(epaper_waveform_header)));
    const Panel* panel =
        panel_for(chip, first_kind, !refusal(file, easy_target(chip, false)).empty());
    if (panel == nullptr)
        return {};
    Bench bench = bench_for(*panel, chip);
    if (!bench.load(file).empty())
        return {};

    Verdict verdict;
    InkImage image = bench.blank();
    const epaper_waveform_set& set = *bench.engine.custom;
    for (const epaper_waveform& each : std::span(set.waveforms, set.count)) {
        const bool is_grey = each.entry.kind == EPAPER_WAVEFORM_GREY && panel->greys;
        image.at(1, 0) = is_grey ? waveform::dark_grey : Ink::white;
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
        if (is_forbidden(chip, command) ||
            (is_out_of_range(chip, command) && !is_in_row(*panel, command)))
            verdict.harm +=
                fmt::format("command {:02x} is forbidden or out of range\n", command[0]);
    }
    // Nobody can write these chips' old plane, so a table that misdrives shows what it held.
    const bool hides_plane = chip == Chip::ssd1608 || chip == Chip::il3895;
    for (const sim::Finding& finding : bench.bus.chip.findings()) {
        if (finding.severity == sim::Severity::error &&
            !(hides_plane && finding.rule == "undefined-ram"))
            verdict.harm += sim::describe(finding) + "\n";
    }
    return verdict;
}

} // namespace epaper::test
