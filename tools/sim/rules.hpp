// SPDX-License-Identifier: MIT
// Everything that the simulator can hold against a host. docs/simulator.md explains each.
#pragma once

#include <string_view>

#include "sim/simulator.hpp"

namespace epaper::sim {

struct Rule {
    std::string_view name;
    Severity severity;
};

namespace rules {

inline constexpr Rule programming{"programming", Severity::error};
inline constexpr Rule lost_data{"lost-data", Severity::error};
inline constexpr Rule lost_refresh{"lost-refresh", Severity::error};
inline constexpr Rule cut_short{"cut-short", Severity::error};
inline constexpr Rule no_power{"no-power", Severity::error};
inline constexpr Rule undefined_ram{"undefined-ram", Severity::error};
inline constexpr Rule no_waveform{"no-waveform", Severity::error};
inline constexpr Rule no_ink{"no-ink", Severity::error};
inline constexpr Rule voltage{"voltage", Severity::error};

inline constexpr Rule unknown_command{"unknown-command", Severity::warning};
inline constexpr Rule risky_command{"risky-command", Severity::warning};
inline constexpr Rule while_busy{"while-busy", Severity::warning};
inline constexpr Rule not_listening{"not-listening", Severity::warning};
inline constexpr Rule too_soon{"too-soon", Severity::warning};
inline constexpr Rule rails_left_on{"rails-left-on", Severity::warning};
inline constexpr Rule geometry{"geometry", Severity::warning};
inline constexpr Rule doubtful_drive{"doubtful-drive", Severity::warning};
inline constexpr Rule bad_read{"bad-read", Severity::warning};
inline constexpr Rule clock{"clock", Severity::warning};
inline constexpr Rule endless_wait{"endless-wait", Severity::warning};

} // namespace rules
} // namespace epaper::sim
