// SPDX-License-Identifier: MIT
// Colours that stand for an ink, whatever they look like.
#pragma once

#include <span>
#include <vector>

#include "picture/inks/palette.hpp"

namespace epaper::picture {

struct Recolouring {
    Rgb from;
    Rgb to; ///< An ink's spelling.
};

/// Throws UsageError if the palette lacks one of the inks.
std::vector<Recolouring> recolourings_for(std::span<const ColourMapping> map,
                                          const Palette& palette);

/// If `canvas` was laid out for a red panel and the palette's accent is yellow, or the reverse:
/// from that accent to this one.
std::optional<Recolouring> accent_swap(const Canvas& canvas, const Palette& palette);

/// Replaces each colour, and its share of the pixels along its edges. Of two that are as near to a
/// pixel, the last counts.
void recolour(Canvas& canvas, std::span<const Recolouring> changes);

} // namespace epaper::picture
