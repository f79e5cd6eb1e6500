// SPDX-License-Identifier: MIT
// On some glass a dark dot spreads into its lighter neighbours, so that mixes come out too dark.
#pragma once

#include <array>
#include <span>

#include "epaper/ink_image.hpp"
#include "picture/inks/colour.hpp"

namespace epaper::picture {

/// The share of a pixel that 0 to 4 darker neighbours take.
using Spread = std::array<double, 5>;

/// 100 is what an owner measured on Spectra 6.
Spread spread_of(int percent);

/// Y, X and Z: glass without colour needs only the first.
using Light = std::array<float, 3>;

inline Light light_from_xyz(Xyz colour)
{
    return {static_cast<float>(colour.y), static_cast<float>(colour.x),
            static_cast<float>(colour.z)};
}

inline Xyz xyz_from_light(Light light)
{
    return {light[1], light[0], light[2]};
}

/// What each pixel looks like among its neighbours.
class DotGain {
public:
    /// Stands for a neighbour beyond the picture's edge.
    static constexpr auto nothing = static_cast<Ink>(max_inks);

    DotGain(std::span<const Xyz> inks, int percent);

    Light light_of(Ink ink) const { return inks_[static_cast<std::size_t>(ink)]; }

    Light light_of(Ink ink, std::array<Ink, 4> around) const
    {
        std::array<float, 4> sum{};
        for (const Ink other : around) {
            const auto& step = steps_[static_cast<std::size_t>(ink)][static_cast<int>(other)];
            for (std::size_t i = 0; i < sum.size(); ++i)
                sum[i] += step[i];
        }
        const float each = each_[static_cast<int>(sum[3])];
        const Light own = light_of(ink);
        return {own[0] + each * sum[0], own[1] + each * sum[1], own[2] + each * sum[2]};
    }

    Light light_at(const InkImage& image, int x, int y) const;

private:
    std::array<Light, max_inks + 1> inks_{};
    /// From an ink to a darker one, and then a 1 to count it.
    std::array<std::array<std::array<float, 4>, max_inks + 1>, max_inks + 1> steps_{};
    std::array<float, 5> each_{}; ///< What each of so many darker neighbours takes.
};

} // namespace epaper::picture
