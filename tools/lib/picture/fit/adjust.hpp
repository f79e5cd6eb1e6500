// SPDX-License-Identifier: MIT
#pragma once

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"

namespace epaper::picture {

/// A tone from 0 to 1, at a brightness from -100 to 100.
double brightened(double tone, int brightness);

/// Applies `brightness`, and then the options' contrast and sharpening.
void adjust(Canvas& canvas, int brightness, const PictureOptions& options);

/// Swaps light and dark. Hues stay, so that red is still red.
void invert(Canvas& canvas);

} // namespace epaper::picture
