// SPDX-License-Identifier: MIT
// Paper has no backlight: a photograph that looks moody on a screen is nearly all black on glass.
#pragma once

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"

namespace epaper::picture {

/// Whether the options leave a photograph's brightness to us.
bool may_lift(const PictureOptions& options);

/// The brightness that brings a dark photograph's subject out. It is 0 for anything else.
int lift_for(const Canvas& picture, Content content);

} // namespace epaper::picture
