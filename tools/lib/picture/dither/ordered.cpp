// SPDX-License-Identifier: MIT
#include <algorithm>
#include <numeric>
#include <random>

#include "picture/dither/dither.hpp"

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

const Thresholds& blue_noise()
{
    static const Thresholds thresholds = BlueNoise().rank();
    return thresholds;
}

/// Each threshold becomes the share that the dots below it seem to cover, once they have spread.
Thresholds with_dot_gain(const Thresholds& ranks, const Spread& spread)
{
    std::vector<double> darkening(whole); // By each next dot.
    for (int y = 0; y < side; ++y) {
        for (int x = 0; x < side; ++x) {
            std::array around{ranks[y][(x + 1) % side], ranks[y][(x + side - 1) % side],
                              ranks[(y + 1) % side][x], ranks[(y + side - 1) % side][x]};
            std::ranges::sort(around);
            std::size_t darker = 0;
            for (; darker < around.size() && around[darker] < ranks[y][x]; ++darker)
                darkening[around[darker]] += spread[darker + 1] - spread[darker];
            darkening[ranks[y][x]] += 1 - spread[darker];
        }
    }
    std::exclusive_scan(darkening.begin(), darkening.end(), darkening.begin(), 0.0);
    Thresholds thresholds = ranks;
    for (auto& row : thresholds)
        for (std::int16_t& cell : row)
            cell = static_cast<std::int16_t>(std::min<double>(darkening[cell], whole - 1));
    return thresholds;
}

} // namespace

InkImage order_triangle(const Canvas& canvas, const Triangle& triangle,
                        const DitherKernels& kernels)
{
    const Thresholds& thresholds = blue_noise();
    const std::vector<Blend> wanted = kernels.blends_of(canvas, triangle);
    const Size size = canvas.size();
    InkImage image(size);
    auto blend = wanted.begin();
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x, ++blend) {
            const int threshold = thresholds[y % side][x % side];
            const int white = blend->light - blend->accent * triangle.accent_light / whole;
            if (threshold >= whole - blend->accent)
                image.at(x, y) = Ink::accent;
            else
                image.at(x, y) = threshold < white ? Ink::white : Ink::black;
        }
    }
    return image;
}

InkImage order_table(const Canvas& canvas, MixTable& table, const DitherKernels& kernels)
{
    const Palette& palette = table.palette();
    const Thresholds thresholds = with_dot_gain(blue_noise(), spread_of(palette.dot_gain()));
    std::vector<int> from_darkest(palette.size());
    std::iota(from_darkest.begin(), from_darkest.end(), 0);
    std::ranges::stable_sort(from_darkest, {}, [&](int ink) { return palette.lights()[ink].y; });

    // For each entry, the threshold at which each ink gives way to the next.
    std::vector<std::array<std::int16_t, max_inks>> ends(MixTable::entries);
    const auto ends_of = [&](Entry entry) -> const auto&
    {
        if (ends[entry][palette.size() - 1] == 0) {
            const Shares shares = table.shares_of(entry);
            float sum = 0;
            for (int place = 0; place < palette.size(); ++place) {
                sum += shares[from_darkest[place]];
                ends[entry][place] = static_cast<std::int16_t>(std::lround(sum * whole));
            }
        }
        return ends[entry];
    };
    InkImage image(canvas.size());
    std::vector<Entry> entries(canvas.width() + Canvas::slack);
    for (int y = 0; y < canvas.height(); ++y) {
        kernels.entries_of(canvas.row(y), canvas.width(), y, palette, entries.data());
        for (int x = 0; x < canvas.width(); ++x) {
            const auto& end = ends_of(entries[x]);
            int place = 0;
            for (int before = 0; before < palette.size() - 1; ++before)
                place += thresholds[y % side][x % side] >= end[before] ? 1 : 0;
            image.at(x, y) = static_cast<Ink>(from_darkest[place]);
        }
    }
    return image;
}

} // namespace epaper::picture
