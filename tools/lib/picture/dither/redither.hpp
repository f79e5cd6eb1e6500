// SPDX-License-Identifier: MIT
#pragma once

#include "picture/dither/dither.hpp"

namespace epaper::picture {

/// As dither(), but where `canvas` equals `before` it keeps `dots`, which were made for `before`
/// with the same palette. `how` is Dither::diffusion or Dither::best; the others move no distant
/// dot anyway.
InkImage redither(const Canvas& canvas, const Canvas& before, const InkImage& dots,
                  const Palette& palette, Dither how, const PictureProgress& progress = {});

} // namespace epaper::picture
