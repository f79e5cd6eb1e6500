// SPDX-License-Identifier: MIT
// The driver's engine and controller code, wired to the simulator in place of an SPI bus.
// Time is simulated, so a 40 s refresh costs nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/simulator.hpp"

extern "C" {
#include "epaper_bus.h"
#include "epaper_convert.h"
#include "epaper_engine.h"
}

struct epaper_bus {
    epaper::sim::Simulator chip;
    epaper::sim::Time now{};
    /// Fixed delays, the reset pulse included.
    epaper::sim::Time slept{};
    /// Each command with its parameters, or the start of its RAM data.
    std::vector<std::vector<std::uint8_t>> commands;
    /// With `records`, the same with resets, pauses and chip selects. A line is a place, from 1.
    std::vector<epaper::trace::Event> events;
    std::uint32_t write_hertz = 0;
    std::size_t bytes = 0;
    bool records = false;
    bool switches_supply = false;
    bool two_selects = false;
    bool bytewise = false;
    int transfers = 0;
    /// The transfer of this number fails, before or after the chip has heard it.
    int failing_transfer = -1;
    bool failure_is_heard = false;
    /// The BUSY wire has come off, and reads as idle.
    bool busy_wire_off = false;
};

namespace epaper::test {

const epaper_panel& panel_row(std::string_view name);

/// The HINK panels, and the smallest of each other kind: by chip, inks, wiring and methods.
const std::vector<Panel>& one_of_each();

/// The fixed delays that one picture may cost.
sim::Time allowed_delays(const Panel& panel);

/// Seeded noise in the first `inks` of a list.
InkImage noise(Size size, std::size_t inks, unsigned seed);

/// A frame with its memory.
class OwnedFrame {
public:
    explicit OwnedFrame(const epaper_panel& panel);
    OwnedFrame(const OwnedFrame&) = delete;
    OwnedFrame& operator=(const OwnedFrame&) = delete;

    /// `image` is unrotated.
    void paint(const InkImage& image);
    InkImage image() const;

    epaper_frame frame{};

private:
    std::vector<std::uint8_t> memory_;
};

class Bench {
public:
    /// `options` are words of the overlay: fast, read, no-reset, vcom, vendor-init, tricolour-otp
    /// and controller, which declares the chip that `reading` plays.
    explicit Bench(std::string_view panel, std::string_view options = "",
                   std::string_view reading = "default");

    epaper_fault draw(const InkImage& image, epaper_mode mode = EPAPER_MODE_AUTO);
    /// Returns the driver's reason for refusing the file, or "".
    std::string load(std::span<const std::uint8_t> file);

    InkImage blank() const;
    const sim::Refresh& last() const { return bus.chip.refreshes().back(); }
    /// A line for each of the simulator's findings.
    std::string findings() const;
    /// The parameters that `opcode` was last sent with.
    std::optional<std::vector<std::uint8_t>> sent(std::uint8_t opcode) const;

    epaper_board board{};
    epaper_bus bus;
    epaper_engine engine{};
    epaper_request request{};

private:
    OwnedFrame frame_;
    std::vector<std::uint8_t> memory_;
    std::vector<std::uint8_t> file_;
    epaper_waveform_set waveforms_{};
};

} // namespace epaper::test
