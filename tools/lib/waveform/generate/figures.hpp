// SPDX-License-Identifier: MIT
// The few figures from which a balanced waveform is made.
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

struct Supply {
    int hertz = 0;
    int positive_mv = 0;
    int negative_mv = 0; ///< A size.
    int accent_mv = 0;   ///< For three inks.
    int gate_mv = 0;     ///< Where it shares the others' register, and is not the chip's default.
};

/// In frames.
struct Times {
    int drive = 0; ///< Takes a pixel to black or white.
    int shake = 0; ///< Half of a cycle that loosens the ink first.
    int shakes = 0;
    int carry = 0;  ///< Of a full waveform, what a changed pixel nets, to match a fast one's drive.
    int accent = 0; ///< On the low rail, which raises the third ink from white; 0 for two inks.
    int accent_clear = 0;  ///< A pull towards white before each, which keeps the black down.
    int accent_cycles = 0; ///< How many of those pairs.
    int settle = 0;        ///< What the greys get in place of `drive`, if not 0.
    int dark = 0;          ///< From white to dark grey; or, if negative, from black.
    int light = 0;
};

struct Figures : Supply, Times {};

/// By Kind, the figures that suit one glass. Null where its vendor plays no table of that kind.
using OwnFigures = std::array<const Figures*, kind_names.size()>;

OwnFigures own_figures(const Panel& panel);

/// Those of this kind, or else any, since most of a panel's modes share rails and rate. Or null.
const Figures* nearest_figures(const OwnFigures& own, Kind kind);

} // namespace epaper::waveform
