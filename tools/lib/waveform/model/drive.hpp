// SPDX-License-Identifier: MIT
// What a waveform does to a pixel, in volts and seconds.
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

/// The waveform's own setting, or else the chip's default; 0 if the chip has no such setting.
double volts_of(const Waveform& waveform, Rail rail);
/// Floating counts as 0 V.
double volts_of(const Waveform& waveform, Level level);

double frame_seconds(const Waveform& waveform, const Group& group);
double seconds_of(const Waveform& waveform, Role role);
/// Of the longest table, and of the longest in the second part.
double seconds_of(const Waveform& waveform);
/// Of the tables that one pixel gets.
double seconds_of(const Waveform& waveform, Ink from, Ink to);
/// How long a table is away from ground.
double driven_seconds(const Waveform& waveform, Role role);

/// Volt-seconds across the ink. VCOM's steady level only cancels the panel's own offset, so it is
/// left out; a driven VCOM table counts.
double net_drive(const Waveform& waveform, Ink from, Ink to);

/// The levels of up to five tables that are played side by side.
using Levels = std::array<Level, 5>;

/// A time in which none of them changes.
struct Slice {
    Levels levels{};
    std::int64_t frames = 0;
    double frame_seconds = 0;
};

/// The tables with every repeat written out. Throws Error if that is absurdly long.
std::vector<Slice> unroll(const Waveform& waveform, std::span<const Role> roles);

struct Pulse {
    double volts = 0; ///< Across the ink.
    double seconds = 0;
};

/// What a pixel gets, padded with rest to the length of the whole waveform.
std::vector<Pulse> pulses(const Waveform& waveform, Ink from, Ink to);

/// One for each table that pixels can get, named such as "black to white" or "to accent".
struct Transition {
    Ink from;
    Ink to;
    std::string name;
};
std::vector<Transition> transitions(const Waveform& waveform);

} // namespace epaper::waveform
