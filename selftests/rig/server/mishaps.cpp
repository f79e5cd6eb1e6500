// SPDX-License-Identifier: MIT
#include "rig/server/mishaps.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "epaper/error.hpp"

#include "harness/fields.hpp"

namespace rig {

void Mishaps::add(std::string_view word)
{
    using epaper::sim::Faults;
    const auto key = word.substr(0, word.find('='));
    const auto value = word.substr(std::min(word.size(), key.size() + 1));

    if (word == "busy-stuck")
        panel.busy = Faults::Busy::stuck;
    else if (word == "busy-stuck-from-refresh")
        panel.busy = Faults::Busy::stuck_from_refresh;
    else if (word == "busy-cut")
        busy_cut = true;
    else if (word == "no-panel")
        panel.no_panel = true;
    else if (word == "reads-zeros")
        panel.reads = Faults::Reads::zeros;
    else if (word == "reads-ones")
        panel.reads = Faults::Reads::ones;
    else if (word == "low-supply")
        panel.low_supply = true;
    else if (word == "broken-glass")
        panel.broken_glass = true;
    else if (word == "hold")
        hold = true;
    else if (key == "refresh-ms")
        panel.refresh_time = std::chrono::milliseconds(to_integer(value));
    else if (key == "spi-error" || key == "spi-errors-from") {
        transfers_to_error = to_integer(value);
        error_lasts = key == "spi-errors-from";
    } else
        throw epaper::UsageError(fmt::format(
            "unknown fault '{}'; there are: busy-stuck, busy-stuck-from-refresh, busy-cut, "
            "no-panel, reads-zeros, reads-ones, low-supply, broken-glass, hold, refresh-ms=N, "
            "spi-error=N, spi-errors-from=N",
            word));
}

bool Mishaps::next_transfer_fails()
{
    if (transfers_to_error == 1 && error_lasts)
        return true;
    if (transfers_to_error <= 0)
        return false;
    return --transfers_to_error == 0;
}

} // namespace rig
