// SPDX-License-Identifier: MIT
#pragma once

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {

/// Given a picture and the brightness that would lift it, from 0 to 100: the one to use.
using SettleLift = std::function<int(const Canvas& picture, int lift)>;

/// The picture turned, scaled, adjusted and placed on a canvas of `size`. Throws UsageError if
/// the margins leave no room.
Canvas fit_picture(Decoder& decoder, Size size, const PictureOptions& options,
                   const SettleLift& settle_lift = {});

} // namespace epaper::picture
