// SPDX-License-Identifier: MIT
#pragma once

#include "picture/canvas.hpp"
#include "picture/kernels.hpp"

namespace epaper::picture {

/// Redraws text and lines in pure inks, and wipes the soft edges and JPEG ringing around them, so
/// that no dither can fray them. Photographs, fills and pixels that are an ink are left alone.
void firm_up_lettering(Canvas& canvas, const Palette& palette, Content content,
                       const Kernels& kernels = fastest_kernels());

} // namespace epaper::picture
