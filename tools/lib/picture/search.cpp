// SPDX-License-Identifier: MIT
// The cost is the squared difference between dots and picture, both blurred as the eye blurs them.
// With its slope kept for every pixel, a trial move is priced in a few multiplications, and only a
// move that is taken touches its neighbourhood (Analoui and Allebach's direct binary search).
#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "picture/dither.hpp"

namespace epaper::picture {
namespace {

constexpr int reach = 6;
constexpr int span = 2 * reach + 1;
/// A count rather than a time, so that every machine gives the same picture.
constexpr int most_passes = 10;

/// How much an error counts together with one so far away: the eye's blur, applied twice.
/// It is a Gaussian, which for a blur of 1.2 pixels falls by exp(-1 / (4 * 1.2^2)) = 0.84.
const std::array<float, span> overlap = [] {
    std::array<float, span> values{};
    for (int distance = -reach; distance <= reach; ++distance) {
        values[distance + reach] = 1;
        for (int power = 0; power < distance * distance; ++power)
            values[distance + reach] *= 0.84F;
    }
    return values;
}();

/// Half the cost's slope, in light or in accent, with a margin of `reach` all round.
class Slopes {
public:
    explicit Slopes(Size size)
        : pitch_(size.width + 2 * reach), values_(area_of({pitch_, size.height + 2 * reach}))
    {
    }

    float at(int x, int y) const { return values_[index(x, y)]; }

    void add_error(int x, int y, float error)
    {
        if (error == 0)
            return;
        for (int dy = -reach; dy <= reach; ++dy) {
            float* const row = &values_[index(x - reach, y + dy)];
            const float strength = error * overlap[dy + reach];
            for (int i = 0; i < span; ++i)
                row[i] += strength * overlap[i];
        }
    }

private:
    std::size_t index(int x, int y) const { return area_of({pitch_, y + reach}) + x + reach; }

    int pitch_;
    std::vector<float> values_;
};

class Search {
public:
    Search(InkImage& image, std::span<const Mix> wanted, const Palette& palette)
        : image_(image), wanted_(wanted), palette_(palette),
          accent_weight_(static_cast<float>(palette.accent_weight) / whole), light_(image.size()),
          accent_(image.size()), inks_{palette.mix_of(Ink::black), palette.mix_of(Ink::white),
                                       palette.mix_of(Ink::accent)}
    {
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                add_error(x, y, wanted_at(x, y), mix_of(image.at(x, y)));
    }

    /// Returns the number of moves.
    int pass()
    {
        int moves = 0;
        for (int y = 0; y < image_.height(); ++y)
            for (int x = 0; x < image_.width(); ++x)
                moves += improve(x, y) ? 1 : 0;
        return moves;
    }

private:
    Mix wanted_at(int x, int y) const { return wanted_[area_of({image_.width(), y}) + x]; }
    Mix mix_of(Ink ink) const { return inks_[static_cast<int>(ink)]; }

    bool may_take(int x, int y, Ink ink) const
    {
        const Mix wanted = wanted_at(x, y);
        return wanted != mix_of(image_.at(x, y)) && (ink != Ink::accent || wanted.accent > 0);
    }

    void add_error(int x, int y, Mix from, Mix to)
    {
        light_.add_error(x, y, static_cast<float>(to.light - from.light));
        accent_.add_error(x, y, static_cast<float>(to.accent - from.accent));
    }

    void set(int x, int y, Ink ink)
    {
        add_error(x, y, mix_of(image_.at(x, y)), mix_of(ink));
        image_.at(x, y) = ink;
    }

    float cost(Ink from, Ink to, float light_slope, float accent_slope, float curvature) const
    {
        const auto light = static_cast<float>(mix_of(to).light - mix_of(from).light);
        const auto accent = static_cast<float>(mix_of(to).accent - mix_of(from).accent);
        return light * (light_slope + curvature * light) +
               accent_weight_ * accent * (accent_slope + curvature * accent);
    }

    bool improve(int x, int y)
    {
        const Ink own = image_.at(x, y);
        if (wanted_at(x, y) == mix_of(own))
            return false;
        float least = -1000;
        int best_x = x;
        int best_y = y;
        Ink best = own;
        for (const Ink ink : {Ink::black, Ink::white, Ink::accent}) {
            if (ink == own || !may_take(x, y, ink))
                continue;
            const float change = cost(own, ink, light_.at(x, y), accent_.at(x, y), 0.7F);
            if (change < least) {
                least = change;
                best = ink;
            }
        }
        for (int v = std::max(y - 1, 0); v <= std::min(y + 1, image_.height() - 1); ++v) {
            for (int u = std::max(x - 1, 0); u <= std::min(x + 1, image_.width() - 1); ++u) {
                const Ink other = image_.at(u, v);
                if (other == own)
                    continue;
                const float change = cost(own, other, light_.at(x, y) - light_.at(u, v),
                                          accent_.at(x, y) - accent_.at(u, v),
                                          1 - overlap[u - x + reach] * overlap[v - y + reach]);
                if (change < least && may_take(x, y, other) && may_take(u, v, own)) {
                    least = change;
                    best = other;
                    best_x = u;
                    best_y = v;
                }
            }
        }
        if (best == own)
            return false;
        set(x, y, best);
        if (best_x != x || best_y != y)
            set(best_x, best_y, own);
        return true;
    }

    InkImage& image_;
    std::span<const Mix> wanted_;
    const Palette& palette_;
    float accent_weight_;
    Slopes light_;
    Slopes accent_;
    std::array<Mix, 3> inks_;
};

} // namespace

void improve_by_search(InkImage& image, std::span<const Mix> wanted, const Palette& palette)
{
    Search search(image, wanted, palette);
    for (int pass = 0; pass < most_passes && search.pass() > 0; ++pass) {
    }
}

} // namespace epaper::picture
