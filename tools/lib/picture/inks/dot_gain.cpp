// SPDX-License-Identifier: MIT
#include "picture/inks/dot_gain.hpp"

#include <algorithm>

namespace epaper::picture {

Spread spread_of(int percent)
{
    Spread spread{0, 0.20, 0.27, 0.33, 0.51};
    for (double& share : spread)
        share = std::min(share * percent / 100, 0.9);
    return spread;
}

DotGain::DotGain(std::span<const Xyz> inks, int percent)
{
    for (std::size_t ink = 0; ink < inks.size(); ++ink) {
        inks_[ink] = light_from_xyz(inks[ink]);
        for (std::size_t other = 0; other < inks.size(); ++other)
            if (const Light step = light_from_xyz(inks[other] - inks[ink]); step[0] < 0)
                steps_[ink][other] = {step[0], step[1], step[2], 1};
    }
    const Spread spread = spread_of(percent);
    for (int darker = 1; darker < std::ssize(spread); ++darker)
        each_[darker] = static_cast<float>(spread[darker] / darker);
}

Light DotGain::light_at(const InkImage& image, int x, int y) const
{
    if (each_[1] == 0)
        return light_of(image.at(x, y));
    return light_of(image.at(x, y), {x > 0 ? image.at(x - 1, y) : nothing,
                                     x + 1 < image.width() ? image.at(x + 1, y) : nothing,
                                     y > 0 ? image.at(x, y - 1) : nothing,
                                     y + 1 < image.height() ? image.at(x, y + 1) : nothing});
}

} // namespace epaper::picture
