// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <string_view>

#include "sim/simulator.hpp"

namespace rig {

/// The simulator's faults, and those of the bus. docs/rig.md has the words.
struct Mishaps {
    epaper::sim::Faults panel;
    /// A refresh that has begun does not end.
    bool hold = false;
    /// The chip works, but the host's BUSY pin follows only its own pull.
    bool busy_cut = false;
    /// Counts down to the transfer that fails; 0 for none.
    std::int64_t transfers_to_error = 0;
    bool error_lasts = false;

    /// Throws UsageError for an unknown word.
    void add(std::string_view word);
    bool next_transfer_fails();
};

} // namespace rig
