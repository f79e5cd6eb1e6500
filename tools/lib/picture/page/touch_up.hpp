// SPDX-License-Identifier: MIT
#pragma once

#include "picture/inks/palette.hpp"
#include "picture/kernels.hpp"

namespace epaper::picture {

/// Makes a page's paper plain and its strokes solid, so that no dither can fray them. Apart from
/// paper, chips and large words, nothing changes that is more than a few pixels from a stroke or an
/// edge. Pixels that are an ink stay that ink.
void touch_up_page(Canvas& canvas, const Palette& palette, Content content,
                   const Kernels& kernels = fastest_kernels());

/// A picture of what touch_up_page() decides.
Canvas explain_page(const Canvas& canvas, const Palette& palette, Content content);

} // namespace epaper::picture
