// SPDX-License-Identifier: MIT
#include <algorithm>
#include <random>

#include "picture/dither.hpp"

namespace epaper::picture {
namespace {

constexpr int side = 64;
static_assert(side * side == whole, "one threshold for each level of a Mix");

using Thresholds = std::array<std::array<std::int16_t, side>, side>;

/// Ranks the cells of a tile by putting each next dot into the emptiest place, as in Ulichney's
/// void-and-cluster method.
class BlueNoise {
public:
    BlueNoise()
    {
        // A Gaussian with a sigma of 1.5 pixels, and a faint wide one that spaces the first dots.
        double narrow = 1 << 24;
        double wide = 1 << 18;
        for (std::int32_t& value : push_) {
            value = static_cast<std::int32_t>(narrow + wide);
            narrow *= 0.8;
            wide *= 0.95;
        }
        // Without a little unevenness the dots would form a crystal.
        std::minstd_rand random; // The standard fixes its numbers.
        for (auto& row : crowding_)
            for (std::int32_t& cell : row)
                cell = static_cast<std::int32_t>(random() % (1 << 16));
        for (int y = 0; y < side; ++y)
            least_[y] = std::ranges::min(crowding_[y]);
    }

    Thresholds rank()
    {
        Thresholds thresholds{};
        for (int next = 0; next < whole; ++next) {
            const auto y = static_cast<int>(std::ranges::min_element(least_) - least_.begin());
            const auto& row = crowding_[y];
            const auto x = static_cast<int>(std::ranges::find(row, least_[y]) - row.begin());
            thresholds[y][x] = static_cast<std::int16_t>(next);
            add_dot(x, y);
        }
        return thresholds;
    }

private:
    static constexpr int reach = 9;
    static constexpr std::int32_t taken = 1 << 30;

    void add_dot(int x, int y)
    {
        crowding_[y][x] += taken;
        for (int dy = -reach; dy <= reach; ++dy) {
            const int v = (y + dy + side) % side;
            for (int dx = -reach; dx <= reach; ++dx)
                crowding_[v][(x + dx + side) % side] += push_[dx * dx + dy * dy];
            least_[v] = std::ranges::min(crowding_[v]);
        }
    }

    std::array<std::int32_t, 2 * reach * reach + 1> push_{}; ///< By squared distance.
    std::array<std::array<std::int32_t, side>, side> crowding_{};
    std::array<std::int32_t, side> least_{}; ///< Of each row.
};

} // namespace

InkImage dither_ordered(std::span<const Mix> wanted, Size size, const Palette& palette)
{
    static const Thresholds thresholds = BlueNoise().rank();
    InkImage image(size);
    auto mix = wanted.begin();
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x, ++mix) {
            const int threshold = thresholds[y % side][x % side];
            const int white = mix->light - mix->accent * palette.accent_light / whole;
            if (threshold >= whole - mix->accent)
                image.at(x, y) = Ink::accent;
            else
                image.at(x, y) = threshold < white ? Ink::white : Ink::black;
        }
    }
    return image;
}

} // namespace epaper::picture
