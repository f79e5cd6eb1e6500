// SPDX-License-Identifier: MIT
#pragma once

#include "picture/canvas.hpp"
#include "picture/kernels.hpp"

namespace epaper::picture {

/// Redraws text and lines in pure inks, and wipes the soft edges and JPEG ringing around them, so
/// that no dither can fray them. Photographs, fills and pixels that are an ink are left alone.
void firm_up_lettering(Canvas& canvas, Accent accent, const Kernels& kernels);

/// The ink that a person would name for `colour`. Grey is never the accent.
Ink nearest_ink(Rgb colour, Accent accent);

} // namespace epaper::picture
