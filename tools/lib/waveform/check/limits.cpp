// SPDX-License-Identifier: MIT
// The rules of drivers/epaper_waveform.c, with lines and remedies. A test keeps the two in step.
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/model/drive.hpp"

namespace epaper::waveform {
namespace {

using Messages = std::vector<std::string>;

void check_volts(const Waveform& waveform, Messages& faults)
{
    for (const auto& [rail, volts] : waveform.volts) {
        const double limit = rail == Rail::vcom   ? max_vcom_volts
                             : rail == Rail::gate ? max_gate_volts
                                                  : max_source_volts;
        if (std::abs(volts.value) > limit) {
            faults.push_back(waveform.locate(
                volts.line,
                fmt::format("the {} voltage, {:g} V, is beyond the limit of {:g} V", word(rail),
                            volts.value, std::copysign(limit, volts.value))));
        } else if (rail == Rail::accent && volts.value >= volts_of(waveform, Rail::positive)) {
            faults.push_back(
                waveform.locate(volts.line, "the accent voltage must be below the positive one"));
        }
    }
}

void check_missing_volts(const Waveform& waveform, Messages& faults)
{
    const bool has_source = waveform.volts.contains(Rail::positive);
    const bool has_accent = waveform.volts.contains(Rail::accent);
    const bool uses_accent = waveform.uses(Level::accent);
    const epaper_lut_chip& facts = facts_of(waveform.chip);
    if (facts.needs_accent && uses_accent && !has_accent) {
        faults.push_back(waveform.locate(
            {}, fmt::format("the {} has no known accent voltage: set accent in [waveform.volts]",
                            name_of(waveform.chip))));
    }
    if (facts.solomon && has_source != has_accent && (has_accent || uses_accent)) {
        faults.push_back(waveform.locate(
            {}, fmt::format("the {} sets positive, negative and accent together: give all three",
                            name_of(waveform.chip))));
    }
}

/// The driver keeps a tenth of its time-out in hand.
double longest_seconds(Chip chip)
{
    std::chrono::milliseconds own{};
    std::chrono::milliseconds any{};
    for (const Panel& panel : panels()) {
        any = std::max(any, panel.refresh_limit);
        if (panel.may_have(chip))
            own = std::max(own, panel.refresh_limit);
    }
    return 0.9 * std::chrono::duration<double>(own.count() > 0 ? own : any).count();
}

void check_tables(const Waveform& waveform, Messages& faults)
{
    const double seconds = seconds_of(waveform);
    if (seconds >= longest_seconds(waveform.chip)) {
        faults.push_back(waveform.locate(
            {}, fmt::format("the waveform lasts {:.1f} s, but the driver allows under {:g} s",
                            seconds, longest_seconds(waveform.chip))));
    }
    std::vector<Role> roles;
    for (const epaper_lut_row& row : rows_of(layout_of(waveform))) {
        const std::optional<Role> role = source_of(waveform, row);
        if (role && (*role < Role::vcom || *role == Role::then_accent) &&
            std::find(roles.begin(), roles.end(), *role) == roles.end())
            roles.push_back(*role);
    }

    if (std::all_of(roles.begin(), roles.end(),
                    [&](Role role) { return seconds_of(waveform, role) == 0; })) {
        faults.push_back(waveform.locate({}, "the waveform is empty"));
        return;
    }
    for (const Role role : roles) {
        if (waveform.kind != Kind::fast && driven_seconds(waveform, role) == 0) {
            faults.push_back(waveform.locate(
                waveform.table(role).line,
                fmt::format("{} drives nothing, but a {} waveform must drive every pixel",
                            word(role), word(waveform.kind))));
        }
    }
}

void check_overlap(const Waveform& earlier, const Waveform& waveform, Messages& faults)
{
    if (earlier.overlaps(waveform)) {
        faults.push_back(waveform.locate(
            {}, fmt::format("the {} overlaps the {}; a temperature has one {} waveform",
                            describe(waveform), describe(earlier), word(waveform.kind))));
    }
}

} // namespace

std::string why_unsuited(const Panel& panel, Kind kind, bool three_inks)
{
    std::string_view reason;
    if (panel.colours)
        reason = "has more than three inks, and plays only its factory's waveform";
    else if (three_inks && panel.accent == Accent::none)
        reason = "has only two inks";
    else if (kind == Kind::grey && panel.accent != Accent::none)
        reason = "has a third ink, so it cannot show greys";
    else if (kind == Kind::grey && !panel.greys)
        reason = "has no grey mode; 'epaper panels greys' lists those that have";
    return reason.empty() ? "" : fmt::format("{} {}", panel.name, reason);
}

std::vector<std::string> find_faults(const Waveforms& waveforms)
{
    Messages faults;
    for (std::size_t i = 0; i < waveforms.size(); ++i) {
        const Waveform& waveform = waveforms[i];
        const std::size_t before = faults.size();
        check_volts(waveform, faults);
        try {
            // A voltage beyond the limits may have no code either, which needs no second message.
            if (faults.size() == before)
                encode(waveform);
        } catch (const Error& error) {
            faults.emplace_back(error.what());
            continue;
        }
        check_missing_volts(waveform, faults);
        check_tables(waveform, faults);
        for (std::size_t j = 0; j < i; ++j)
            check_overlap(waveforms[j], waveform, faults);
    }
    return faults;
}

} // namespace epaper::waveform
