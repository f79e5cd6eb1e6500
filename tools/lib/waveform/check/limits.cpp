// SPDX-License-Identifier: MIT
// Asks the driver's own validator, and finds the line that its refusal is about.
#include <algorithm>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/entry.hpp"
#include "waveform/model/drive.hpp"

extern "C" {
#include "waveform/waveform.h"
}

namespace epaper::waveform {
namespace {

/// The most forgiving panel that has this chip.
epaper_waveform_target target_for(const Waveform& waveform)
{
    std::chrono::milliseconds own{};
    std::chrono::milliseconds any{};
    for (const Panel& panel : panels()) {
        any = std::max(any, panel.refresh_limit);
        if (panel.may_have(waveform.chip))
            own = std::max(own, panel.refresh_limit);
    }
    return {.chip = static_cast<epaper_chip_id>(waveform.chip),
            .has_accent = waveform.has_accent(),
            .has_vcom = true,
            .timeout_ms = static_cast<unsigned>((own.count() > 0 ? own : any).count())};
}

/// Throws Error.
void validate(const Waveform& waveform, const Entry& entry)
{
    const epaper_waveform_target target = target_for(waveform);
    epaper_waveform checked{.entry = entry.head, .tables = entry.tables.data()};
    const char* reason = epaper_waveform_check(&checked, entry.tables.size(), &target);
    if (reason == nullptr)
        return;
    if (checked.bad_rail < EPAPER_RAILS) {
        const auto rail = static_cast<Rail>(checked.bad_rail);
        const Setting& volts = waveform.volts.at(rail);
        const std::string figures = why_too_high(rail, volts.value);
        waveform.fail(volts.line, figures.empty() ? reason : figures);
    }
    if (checked.bad_row != nullptr) {
        const Role role = source_of(waveform, *checked.bad_row).value();
        waveform.fail(waveform.table(role).line,
                      fmt::format("{} drives nothing, but {}", word(role), reason));
    }
    if (checked.too_long) {
        waveform.fail({},
                      fmt::format("the waveform lasts {:.1f} s, but the driver allows under {:g} s",
                                  seconds_of(waveform), target.timeout_ms * 0.9 / 1000));
    }
    waveform.fail({}, reason);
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
    std::vector<std::string> faults;
    std::vector<std::pair<const Waveform*, epaper_waveform_entry>> earlier;
    for (const Waveform& waveform : waveforms) {
        try {
            const Entry entry = to_entry(waveform);
            for (const auto& [other, head] : earlier) {
                if (epaper_waveforms_overlap(&head, &entry.head))
                    waveform.fail({}, fmt::format("the {} overlaps the {}; a temperature has one "
                                                  "{} waveform",
                                                  describe(waveform), describe(*other),
                                                  word(waveform.kind)));
            }
            earlier.emplace_back(&waveform, entry.head);
            validate(waveform, entry);
        } catch (const Error& error) {
            faults.emplace_back(error.what());
        }
    }
    return faults;
}

} // namespace epaper::waveform
