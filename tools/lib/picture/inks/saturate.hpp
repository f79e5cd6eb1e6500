// SPDX-License-Identifier: MIT
#pragma once

#include "picture/canvas.hpp"

namespace epaper::picture {

/// At -100 every colour becomes its grey, and at 100 twice as far from it, or as far as sRGB goes.
void saturate(Canvas& canvas, int amount);

} // namespace epaper::picture
