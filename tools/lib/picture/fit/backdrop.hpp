// SPDX-License-Identifier: MIT
#pragma once

#include "picture/canvas.hpp"

namespace epaper::picture {

/// Fills what `picture` leaves of `room` with a blurred copy of it, enlarged to cover the room.
void fill_with_blur(Canvas& canvas, Rect picture, Rect room);

} // namespace epaper::picture
