// SPDX-License-Identifier: MIT
#pragma once

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {

/// The picture turned, scaled, adjusted and placed on a canvas of `size`. Throws UsageError if
/// the margins leave no room.
Canvas fit_picture(Decoder& decoder, Size size, const PictureOptions& options);

} // namespace epaper::picture
