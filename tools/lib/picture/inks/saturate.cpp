// SPDX-License-Identifier: MIT
#include "picture/inks/saturate.hpp"

#include <algorithm>
#include <cmath>

namespace epaper::picture {

void saturate(Canvas& canvas, int amount)
{
    for (int y = 0; amount != 0 && y < canvas.height(); ++y) {
        for (int x = 0; x < canvas.width(); ++x) {
            const Rgb colour = canvas.at(x, y);
            const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
            if (low == high)
                continue;
            const float grey =
                static_cast<float>(77 * colour.r + 150 * colour.g + 29 * colour.b) / 256;
            // Clipping one channel would turn the hue.
            const float gain = std::min({static_cast<float>(100 + amount) / 100,
                                         (255 - grey) / (static_cast<float>(high) - grey),
                                         grey / (grey - static_cast<float>(low))});
            const auto moved = [&](float value) {
                return static_cast<std::uint8_t>(std::lround(grey + gain * (value - grey)));
            };
            canvas.set(x, y, {moved(colour.r), moved(colour.g), moved(colour.b)});
        }
    }
}

} // namespace epaper::picture
