// SPDX-License-Identifier: MIT
// Whether each pixel is driven towards its ink. How far it gets depends on the glass, and is not
// judged.
#include <fmt/core.h>

#include "waveform/check/check.hpp"
#include "waveform/model/drive.hpp"
#include "waveform/preview/ink_model.hpp"

namespace epaper::waveform {
namespace {

constexpr Pigments halfway{0.5, 0};
/// Of the way from white to black.
constexpr double least_grey_step = 0.08;

bool is_driven(const Waveform& waveform, Ink from, Ink to)
{
    const bool is_accent = waveform.has_accent() && to == Ink::accent;
    for (const Pulse& pulse : pulses(waveform, from, to)) {
        if (pulse.volts != 0 && (!is_accent || pulse.volts > 0))
            return true;
    }
    return false;
}

/// A change is played from halfway, where any drive shows, however short. So does a table that
/// serves every old ink. An unchanged pixel only has to stay on its own side.
bool goes_wrong_way(const Waveform& waveform, Ink from, Ink to)
{
    if (to != Ink::black && to != Ink::white)
        return false;
    const bool only_stays = from == to && waveform.role_for(from, to) < Role::to_black;
    const Pigments start = only_stays ? pigments_of(waveform, from) : halfway;
    const double darkness = after_update(waveform, from, to, start).darkness;
    return to == Ink::black ? darkness < halfway.darkness : darkness > halfway.darkness;
}

} // namespace

std::vector<std::string> find_misdrives(const Waveforms& waveforms)
{
    std::vector<std::string> messages;
    for (const Waveform& waveform : waveforms) {
        for (const auto& [from, to, name] : transitions(waveform)) {
            const Role role = waveform.roles_for(from, to).at(
                waveform.has_second_part() && to == Ink::accent ? 1 : 0);
            const bool changes = from != to || role >= Role::to_black;
            const std::string_view level = to == Ink::white ? "negative"
                                           : waveform.word_for(to) == word(Level::accent)
                                               ? "accent"
                                               : "positive";
            std::string_view problem;
            if (changes && !is_driven(waveform, from, to))
                problem = "is not driven, so those pixels would never change";
            else if (goes_wrong_way(waveform, from, to))
                problem = "is driven the wrong way";
            else
                continue;
            messages.push_back(waveform.locate(waveform.table(role).line,
                                               fmt::format(R"({} {}: let {} end with a "{}" phase)",
                                                           name, problem, word(role), level)));
        }
    }
    return messages;
}

bool tells_greys_apart(const Waveform& waveform)
{
    double lighter = -1;
    for (const Ink ink : {Ink::white, light_grey, dark_grey, Ink::black}) {
        const double darkness = after_update(waveform, ink, ink, halfway).darkness;
        if (darkness < lighter + least_grey_step)
            return false;
        lighter = darkness;
    }
    return true;
}

} // namespace epaper::waveform
