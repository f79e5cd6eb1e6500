// SPDX-License-Identifier: MIT
// Compares what two drivers do to one glass. docs/panels.md says what counts, and what does not.
// With EPAPER_SHOW_DRIVES in the environment, drives that differ are printed frame by frame.
#pragma once

#include <filesystem>
#include <set>

#include "driver/bench.hpp"

namespace epaper::test {

enum class RefreshMode { full, quick, fast, grey };

/// A reset, or a command to one chip, with the time that the host let pass before the next.
struct Step {
    /// Empty for a reset.
    std::optional<std::uint8_t> opcode;
    int chip = 0;
    /// Only the start of a picture.
    std::vector<std::uint8_t> bytes;
    std::size_t line = 0;
    /// Of a reset; 0 if not known.
    sim::Time pulse{};
    /// Sleeps before the host's last look at BUSY, and after it.
    sim::Time slept_before{}, slept_after{};
    bool waited = false;
};

/// What a driver sent, and what the simulator made of it.
struct Recording {
    std::vector<Step> steps;
    std::vector<sim::Refresh> refreshes;
    /// Those of `refreshes` that are of the mode in question, oldest first.
    std::vector<std::size_t> examples;
};

/// All that `bench` has sent. Its last refresh is the example.
Recording recording_of(const Bench& bench, const Panel& panel);

/// The trace under `panels` that shows this mode of the driver that `panel` follows.
Recording vendors_recording(const std::filesystem::path& panels, const Panel& panel,
                            RefreshMode mode);

/// A phrase for each way in which `ours` differs. Those about one mode start with its name.
std::set<std::string> compare(const Recording& ours, const Recording& theirs, const Panel& panel,
                              RefreshMode mode);

} // namespace epaper::test
