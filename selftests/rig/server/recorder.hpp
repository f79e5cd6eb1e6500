// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <fstream>

#include "sim/simulator.hpp"
#include "trace/trace.hpp"

namespace rig {

using epaper::sim::Time;

/// The guest's monotonic clock, by which the bridge stamps its requests too.
Time now();

/// Writes a panel's wire trace. Waits and delays are not seen on a wire, so it infers them: a delay
/// is a silence, and a wait is a look at BUSY that finds it idle.
class Recorder {
public:
    Recorder(const std::filesystem::path& file, std::string_view panel);

    /// The host has been silent from the last call of resume() until `time`.
    void pause(Time time);
    /// The host has its answer. While the chip is busy, even the shortest silence counts.
    void resume(bool chip_busy);

    void reset(bool asserted);
    void power(bool on);
    void select(epaper::trace::Chips chips) { writer_.select(chips); }
    void command(std::uint8_t opcode);
    void data(std::span<const std::uint8_t> bytes);
    void read(std::size_t count);
    void busy_sampled(bool busy, bool level);
    void comment(std::string_view text);

    void flush();
    /// The fields file, from and to: where the text since the last call lies.
    std::string take_range();

private:
    void write_delay(bool however_short = false);

    std::filesystem::path path_;
    std::ofstream file_;
    epaper::trace::Writer writer_;
    std::size_t size_ = 0;
    std::size_t taken_ = 0;
    Time silent_since_{};
    Time silence_{};
    bool begun_ = false;
    bool timing_matters_ = false;
    bool waiting_ = false;
};

} // namespace rig
