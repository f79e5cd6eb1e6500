// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "waveform/check/check.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/model/drive.hpp"
#include "waveform/source/source.hpp"

namespace epaper::waveform {
namespace {

/// From one ink to another and back; or, if they are the same, one update of an unchanged pixel.
/// No longer cycle can be out of balance unless one of these is.
struct Cycle {
    std::string name;
    std::vector<Role> roles;
    double seconds = 0;
    double net = 0;

    bool is_balanced() const { return std::abs(net) <= balance_tolerance + 1e-9; }
};

std::vector<Cycle> cycles_of(const Waveform& waveform)
{
    std::vector<Cycle> cycles;
    for (const Ink ink : waveform.inks()) {
        std::vector<Role> roles = waveform.roles_for(ink, ink);
        // The first part of an accent pixel is a white one's, and is mended as that.
        if (waveform.has_second_part())
            roles = {ink == Ink::accent ? roles.back() : roles.front()};
        cycles.push_back({fmt::format("unchanged {}", waveform.word_for(ink)), roles,
                          seconds_of(waveform, ink, ink), net_drive(waveform, ink, ink)});
    }
    for (const Ink a : waveform.inks()) {
        for (const Ink b : waveform.inks().subspan(static_cast<std::size_t>(a) + 1)) {
            cycles.push_back(
                {fmt::format("{} to {} and back", waveform.word_for(a), waveform.word_for(b)),
                 {waveform.role_for(a, b), waveform.role_for(b, a)},
                 seconds_of(waveform, a, b) + seconds_of(waveform, b, a),
                 net_drive(waveform, a, b) + net_drive(waveform, b, a)});
            if (waveform.has_second_part() && b == Ink::accent)
                cycles.back().roles.front() = Role::then_accent;
        }
    }
    return cycles;
}

/// The second accent table, as a waveform in which it is the only one.
std::optional<Waveform> second_accent(const Waveform& waveform)
{
    if (!waveform.tables.contains(Role::to_accent_on_white))
        return std::nullopt;
    Waveform other = waveform;
    other.tables[Role::to_accent] = waveform.table(Role::to_accent_on_white);
    return other;
}

std::vector<Cycle> all_cycles(const Waveform& waveform)
{
    std::vector<Cycle> cycles = cycles_of(waveform);
    if (const std::optional<Waveform> other = second_accent(waveform)) {
        cycles.push_back({"accent on white",
                          {Role::to_accent_on_white},
                          seconds_of(waveform, Role::to_accent_on_white),
                          net_drive(*other, Ink::accent, Ink::accent)});
    }
    return cycles;
}

struct Remedy {
    std::string text;
    Line line;
    double cost = 0;
};

/// Always possible: a new phase at the start, where it does not spoil the picture.
Remedy added_phase(const Waveform& waveform, const Cycle& cycle)
{
    const Level level = cycle.net > 0 ? Level::negative : Level::positive;
    const double frames = -cycle.net / volts_of(waveform, level) * waveform.frame_rate.value;
    const Phase phase{level, static_cast<int>(std::min(std::round(frames), 1e6))};
    return {fmt::format("add {} at the start of {}", format_phase(phase), word(cycle.roles[0])),
            waveform.table(cycle.roles[0]).line, HUGE_VAL};
}

/// The change to one phase that leaves least, and is the smallest for the length of that phase.
Remedy best_remedy(const Waveform& waveform, const Cycle& cycle)
{
    Remedy best = added_phase(waveform, cycle);
    for (const Role role : cycle.roles) {
        int number = 0;
        for_each_phase(
            waveform.table(role), [&](const Phase& phase, double times, const Group& group) {
                ++number;
                const double per_frame =
                    volts_of(waveform, phase.level) * times * frame_seconds(waveform, group);
                if (per_frame == 0)
                    return;
                const double change = std::round(-cycle.net / per_frame);
                const double left = std::abs(cycle.net + change * per_frame);
                const double cost = 100 * left + std::abs(change) / phase.frames;
                if (left > balance_tolerance || phase.frames + change < 1 || cost >= best.cost)
                    return;
                best = {fmt::format("change phase {} of {}, {}, to {:.0f} frames", number,
                                    word(role), format_phase(phase), phase.frames + change),
                        phase.line, cost};
            });
    }
    return best;
}

std::string format_volts(const Waveform& waveform)
{
    std::string text;
    for (std::size_t i = 0; i < rail_names.size(); ++i) {
        const auto rail = static_cast<Rail>(i);
        const bool is_set = waveform.volts.contains(rail);
        const bool matters = rail == Rail::positive || rail == Rail::negative ||
                             (rail == Rail::accent && waveform.uses(Level::accent));
        if (is_set || matters) {
            text += fmt::format("{}{} {:g} V{}", text.empty() ? "" : ", ", word(rail),
                                volts_of(waveform, rail), is_set ? "" : " (default)");
        }
    }
    return text;
}

void add_chip_cautions(const Waveform& waveform, bool has_vcom, std::vector<std::string>& cautions)
{
    const auto add = [&](std::string_view text) {
        if (std::find(cautions.begin(), cautions.end(), text) == cautions.end())
            cautions.emplace_back(text);
    };
    const epaper_lut_chip& facts = facts_of(waveform.chip);
    const std::string_view chip = name_of(waveform.chip);
    if (!facts.solomon && !has_vcom && !waveform.volts.contains(Rail::vcom))
        add(fmt::format("the {} needs the VCOM on the panel's label, unless the panel's start-up "
                        "sets one: set vcom in the waveform, or vcom-uv in the overlay",
                        chip));
    if (facts.doubt != nullptr)
        add(fmt::format("on the {}, {}", chip, facts.doubt));
    if (facts.rate->estimated && waveform.frame_rate.value != 50)
        add(fmt::format("the {}'s frame rates are not published, so the times are estimates",
                        chip));
    if (has_fixed_rate(waveform.chip))
        add(fmt::format("on the {}, the panel's start-up sets the frame rate; frame_rate only says "
                        "what it is",
                        chip));
    if (waveform.uses(Level::floating))
        add("floating phases are counted as 0 V");
}

/// A pixel may go one way by a fast refresh and come back by a full one.
void add_mixed_caution(const Waveform& fast, const Waveform& full,
                       std::vector<std::string>& cautions)
{
    if (fast.kind != Kind::fast || full.kind != Kind::full || fast.min_celsius > full.max_celsius ||
        full.min_celsius > fast.max_celsius)
        return;
    const double net =
        net_drive(fast, Ink::black, Ink::white) + net_drive(full, Ink::white, Ink::black);
    if (std::abs(net) > balance_tolerance) {
        cautions.push_back(fmt::format("to white by the {} and back by the {} nets {}",
                                       describe(fast), describe(full), format_net(net)));
    }
}

} // namespace

std::string format_net(double net)
{
    return std::abs(net) < 0.005 ? "0.00 V·s" : fmt::format("{:+.2f} V·s", net);
}

std::vector<std::string> find_imbalances(const Waveforms& waveforms)
{
    std::vector<std::string> messages;
    for (const Waveform& waveform : waveforms) {
        std::vector<Role> blamed;
        for (const Cycle& cycle : all_cycles(waveform)) {
            // A table that serves every old ink is mended once, for the unchanged pixel.
            if (cycle.is_balanced() ||
                std::find_first_of(blamed.begin(), blamed.end(), cycle.roles.begin(),
                                   cycle.roles.end()) != blamed.end())
                continue;
            blamed.insert(blamed.end(), cycle.roles.begin(), cycle.roles.end());
            const Remedy remedy = best_remedy(waveform, cycle);
            messages.push_back(waveform.locate(
                remedy.line, fmt::format("{} nets {}, but at most ±{:g} is safe: {}", cycle.name,
                                         format_net(cycle.net), balance_tolerance, remedy.text)));
        }
    }
    return messages;
}

std::vector<std::string> find_cautions(const Waveforms& waveforms, bool has_vcom)
{
    std::vector<std::string> cautions;
    for (const Waveform& waveform : waveforms) {
        add_chip_cautions(waveform, has_vcom, cautions);
        if (waveform.kind == Kind::grey && find_faults({waveform}).empty() &&
            !tells_greys_apart(waveform)) {
            cautions.push_back(fmt::format("the ink model cannot tell the greys of the {} apart",
                                           describe(waveform)));
        }
        for (const Waveform& other : waveforms)
            add_mixed_caution(waveform, other, cautions);
    }
    return cautions;
}

std::string format_figures(const Waveform& waveform)
{
    constexpr std::string_view row = "  {:<26}{:>7.2f} s{:>14}{}\n";
    std::string text = fmt::format("{}, {}: {:.2f} s at {:g} Hz\n  {}\n", name_of(waveform.chip),
                                   describe(waveform), seconds_of(waveform),
                                   waveform.frame_rate.value, format_volts(waveform));
    for (const Transition& each : transitions(waveform)) {
        text += fmt::format(row, each.name, seconds_of(waveform, each.from, each.to),
                            format_net(net_drive(waveform, each.from, each.to)), "");
    }
    for (const Cycle& cycle : all_cycles(waveform)) {
        text += fmt::format(row, cycle.name, cycle.seconds, format_net(cycle.net),
                            cycle.is_balanced() ? "  ok" : "  UNBALANCED");
    }
    return text;
}

} // namespace epaper::waveform
