// SPDX-License-Identifier: MIT
// A simple model of the ink, to preview a waveform. docs/waveforms.md says what it cannot predict.
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

struct Glass {
    Accent accent = Accent::none;
    double response_ms = 300; ///< For 98 % of the way between the inks, at 15 V and 20 °C.
    int celsius = 20;
};

struct RgbImage {
    Size size;
    Bytes rgb;
};

/// Plays a waveform on glass that starts with a perfect `start`. The updates draw `picture`, and
/// `start` again in turn if `alternate` is set.
struct Playback {
    InkImage start;
    InkImage picture;
    bool alternate = false;
    int updates = 1;
};

struct Outcome {
    RgbImage glass;
    RgbImage strip;     ///< The last update at six moments, side by side.
    RgbImage imbalance; ///< Red where positive drive has built up, blue for negative.
    double ghost = 0;   ///< 0 to 1: how far the worst pixel is from its ink.
    /// Volt-seconds on the worst pixel, without those that the way back to its first ink undoes.
    double worst_imbalance = 0;
};

/// Where a pixel's pigments are, each from 0 to 1.
struct Pigments {
    double darkness = 0;
    double accent = 0; ///< How much of the black and white it hides.
};

/// Where they are in a perfect `ink`.
Pigments pigments_of(const Waveform& waveform, Ink ink);
/// After one update from `start`, on the usual glass.
Pigments after_update(const Waveform& waveform, Ink from, Ink to, Pigments start);
/// From 0 to 1.
double distance(const Waveform& waveform, Pigments pigments, Ink ink);

/// Throws UsageError if the pictures differ in size or use an ink that the waveform lacks, or if
/// a number is out of range.
Outcome simulate(const Waveform& waveform, const Glass& glass, const Playback& playback);

} // namespace epaper::waveform
