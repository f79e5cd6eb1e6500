// SPDX-License-Identifier: MIT
// Fits tables into a chip's groups of phases.
#pragma once

#include "waveform/model/chips.hpp"
#include "waveform/model/drive.hpp"

namespace epaper::waveform {

struct Slot {
    Levels levels{}; ///< One for each table.
    int frames = 0;

    bool operator==(const Slot&) const = default;
};

/// One of the chip's groups.
struct Block {
    int repeat = 1;
    std::array<int, 2> pair_repeats{1, 1};
    std::array<Slot, 8> slots{};
    std::optional<double> frame_rate;

    bool is_empty() const;
};

/// Lays out tables that share their timing. Groups stay as written if they all fit the chip;
/// otherwise the same drive is packed afresh. Throws Error if it needs too many groups.
std::vector<Block> lay_out(const Waveform& waveform, std::span<const Role> roles);

} // namespace epaper::waveform
