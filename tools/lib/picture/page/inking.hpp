// SPDX-License-Identifier: MIT
// Which inks can be read on which.
#pragma once

#include "picture/inks/palette.hpp"

namespace epaper::picture {

double light_of(const Palette& palette, Ink ink);

/// Black or white, whichever shows better on that light.
Ink ink_against(double light);

/// The ink most like `fill` that light or dark strokes can be read on.
Ink ground_ink(const Palette& palette, Rgb fill, bool under_light_stroke);

struct Pen {
    Rgb colour;
    bool is_thick = false;
    bool may_mix = false;    ///< As a line may, and no letter.
    bool is_smeared = false; ///< By JPEG, which keeps only a thin stroke's luma.
};

/// The inks most like a stroke that can be read on `ground`, for the two colours of a chequer.
std::array<Ink, 2> stroke_inks(const Palette& palette, Pen pen, Ink ground);

/// A colour, and the ink that it becomes if it is not dithered.
struct Look {
    Rgb colour;
    std::optional<Ink> ink;
};

double light_of(const Palette& palette, Look look);

/// Whether the glass would not show where one ends and the other begins.
bool look_alike(const Palette& palette, Look a, Look b);

} // namespace epaper::picture
