// SPDX-License-Identifier: MIT
#pragma once

#include "picture/inks/palette.hpp"
#include "picture/kernels.hpp"

namespace epaper::picture {

/// Redraws a page's text and lines in solid inks, on grounds that they can be read on, so that no
/// dither can fray them. Photographs, charts' fills and pixels that are an ink are left alone.
void firm_up_lettering(Canvas& canvas, const Palette& palette, Content content,
                       const Kernels& kernels = fastest_kernels());

} // namespace epaper::picture
