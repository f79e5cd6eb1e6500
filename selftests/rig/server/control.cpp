// SPDX-License-Identifier: MIT
#include "rig/server/control.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace rig {
namespace {

using namespace std::chrono_literals;

std::string list_refreshes(std::span<const epaper::sim::Refresh> refreshes, std::size_t first)
{
    constexpr std::string_view kinds[] = {"full", "window", "differential"};
    std::string text;
    for (const auto& refresh : refreshes.subspan(std::min(first, refreshes.size())))
        text += fmt::format(
            "kind={} start_ms={} duration_ms={} flashing={:d} register_waveform={:d} "
            "border_driven={:d} after_reset={:d} completed={:d} changed_pixels={} wire_bytes={} "
            "vcom_millivolts={}\n",
            kinds[static_cast<int>(refresh.kind)], refresh.start / 1ms, refresh.duration / 1ms,
            refresh.flashing, refresh.register_waveform, refresh.border_driven, refresh.after_reset,
            refresh.completed, refresh.changed_pixels, refresh.wire_bytes, refresh.vcom_millivolts);
    return text;
}

void change_mishaps(WiredPanel& panel, std::string_view verb,
                    std::span<const std::string_view> arguments)
{
    auto mishaps = panel.mishaps();
    if (verb == "heal") {
        mishaps = {.panel = {.celsius = mishaps.panel.celsius}};
    } else if (verb == "release") {
        mishaps.hold = false;
    } else if (arguments.empty()) {
        throw epaper::UsageError(fmt::format("'{}' needs a value", verb));
    } else if (verb == "celsius") {
        mishaps.panel.celsius = to_real(arguments.front());
    } else {
        for (const auto word : arguments)
            mishaps.add(word);
    }
    panel.set_mishaps(mishaps);
}

} // namespace

std::string control(WiredPanel& panel, std::span<const std::string_view> words)
{
    const auto verb = words.front();
    const auto arguments = words.subspan(1);
    auto& simulator = panel.simulator();
    panel.advance(now());

    if (verb == "status")
        return panel.status();
    if (verb == "findings")
        return panel.take_findings();
    if (verb == "refreshes")
        return list_refreshes(simulator.refreshes(),
                              arguments.empty() ? 0 : to_integer(arguments.front()));
    if (verb == "inks") {
        const auto pixels = simulator.glass().pixels();
        return {reinterpret_cast<const char*>(pixels.data()), pixels.size()};
    }
    if (verb == "take-trace")
        return panel.recorder().take_range();

    if (verb == "fault" || verb == "heal" || verb == "release" || verb == "celsius")
        change_mishaps(panel, verb, arguments);
    else if (verb == "unseen-reset")
        simulator.unseen_reset({});
    else if (verb == "unseen-power-loss")
        simulator.unseen_power_loss({});
    else
        throw epaper::UsageError(fmt::format("unknown request '{}'", verb));
    return {};
}

} // namespace rig
