// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

#include "picture/canvas.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {

/// Along one axis, which pixels of the scaled picture are wanted.
struct Axis {
    double step = 1; ///< Source pixels to each scaled one.
    std::int64_t first = 0;
    int count = 0;
};

/// Reads the picture to its end and scales it in linear light, holding a few rows at a time.
Canvas read_scaled(Decoder& decoder, Axis across, Axis down);

} // namespace epaper::picture
