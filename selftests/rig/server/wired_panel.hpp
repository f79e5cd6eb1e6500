// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/simulator.hpp"

#include "harness/fields.hpp"
#include "rig/bridge/epaper_bridge.h"
#include "rig/server/mishaps.hpp"
#include "rig/server/recorder.hpp"

namespace rig {

/// A simulated panel, with the pins and the chip select that it is wired to.
class WiredPanel {
public:
    /// `wiring` is a line of rig-board's list.
    WiredPanel(Fields wiring, const std::filesystem::path& trace);

    // What the host does.

    void set_line(Time time, unsigned line, bool high);
    void set_pull(unsigned line, bridge_kind pull);
    /// The electrical level.
    bool sample_busy(Time time);
    /// Sends or fills `bytes`. Returns 0 or a negative errno.
    int transfer(const bridge_request& request, std::span<std::uint8_t> bytes);

    /// Time passes only when someone looks.
    void advance(Time time);

    // What tests do.

    const Mishaps& mishaps() const { return mishaps_; }
    void set_mishaps(const Mishaps& mishaps);
    /// Findings that no earlier call returned, one a line.
    std::string take_findings();
    /// A line of fields.
    std::string status();
    void finish();

    const Fields& wiring() const { return wiring_; }
    const epaper::Panel& panel() const { return *panel_; }
    unsigned target() const { return target_; }
    std::optional<unsigned> busy_line() const { return busy_line_; }
    epaper::sim::Simulator& simulator() { return simulator_; }
    Recorder& recorder() { return recorder_; }

private:
    bool held() const;
    Time begin_action(Time time);
    void end_action();
    bool follow_select_lines();
    void send(Time time, bool is_data, std::span<const std::uint8_t> bytes);
    void send_words(Time time, std::span<const std::uint16_t> words);
    std::vector<std::uint16_t> unpack_words(std::span<const std::uint8_t> bytes);
    void move_bytes(Time time, const bridge_request& request, std::span<std::uint8_t> bytes);

    Fields wiring_;
    const epaper::Panel* panel_;
    unsigned target_;
    std::optional<unsigned> busy_line_, dc_line_, reset_line_, supply_line_, enable_line_;
    std::array<std::optional<unsigned>, 2> select_lines_;
    epaper::sim::Simulator simulator_;
    Recorder recorder_;
    Mishaps mishaps_;

    /// As a Raspberry Pi starts, from GPIO 9 up.
    bridge_kind busy_pull_ = BRIDGE_PULL_DOWN;
    bool dc_high_ = false;
    /// A bit for each select line that is low, and those of the last transfer.
    unsigned selected_ = 0, last_selected_ = 0;
    bool select_rose_ = true;
    bool in_reset_ = false;
    bool supplied_ = !supply_line_;
    bool enabled_ = !enable_line_;
    /// BUSY is active and the host has not looked yet. It lasts until it has, so that a guest
    /// which the real machine starves cannot miss a shortened refresh.
    bool busy_unseen_ = false;
    bool was_busy_ = false;

    /// The start of a 9-bit word that a host without such words has sent as bytes.
    unsigned spare_bits_ = 0;
    unsigned spare_bit_count_ = 0;

    std::size_t transfers_ = 0, bytes_ = 0, longest_transfer_ = 0, spi_errors_ = 0, resets_ = 0;
    std::size_t findings_taken_ = 0;
    std::string bus_findings_;
};

} // namespace rig
