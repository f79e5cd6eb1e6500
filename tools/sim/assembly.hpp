// SPDX-License-Identifier: MIT
// One or two chips on one glass: who hears a command, and where each chip's pixels lie.
#pragma once

#include "sim/controller.hpp"

namespace epaper::sim {

class Assembly {
public:
    Assembly(const Panel& panel, const Reading& reading, Timing timing);

    /// The first chip makes the rails, and only its BUSY is wired.
    Controller& first() const { return *chips_.front(); }
    std::span<const std::unique_ptr<Controller>> chips() const { return chips_; }
    Log& log() { return log_; }

    void advance(Time now);
    void select(trace::Chips chips);
    void command(std::uint8_t opcode);
    void data(std::span<const std::uint8_t> bytes);
    void read(std::span<std::uint8_t> bytes);
    /// After any reset.
    void forget_choice();
    const InkImage& glass();

private:
    bool hears(std::size_t chip) const { return (hearers_ >> chip & 1) != 0; }
    void place(std::size_t chip);

    Make make_;
    Log log_;
    std::vector<std::unique_ptr<Controller>> chips_;
    /// A bit for each chip.
    unsigned hearers_ = 1;
    bool choosing_ = false;
    InkImage picture_;
    std::size_t placed_changes_ = 0;
};

} // namespace epaper::sim
