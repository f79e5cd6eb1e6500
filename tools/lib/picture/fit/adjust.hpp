// SPDX-License-Identifier: MIT
#pragma once

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"

namespace epaper::picture {

/// Applies brightness, contrast and sharpening, in that order.
void adjust(Canvas& canvas, const PictureOptions& options);

/// Swaps light and dark. Hues stay, so that red is still red.
void invert(Canvas& canvas);

} // namespace epaper::picture
