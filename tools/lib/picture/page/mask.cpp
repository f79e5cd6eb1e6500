// SPDX-License-Identifier: MIT
#include "picture/page/mask.hpp"

#include <algorithm>
#include <cstdlib>
#include <functional>

#include "picture/kernels.hpp"

namespace epaper::picture {

Mask::Mask(Size size)
    : size_(size), pitch_((size.width + 63) / 64 + 1), words_(index(size.height + margin))
{
}

void Mask::trim()
{
    const std::uint64_t inside = ~std::uint64_t{0} >> (-size_.width & 63);
    for (std::size_t end = index(1), last = index(size_.height), pitch = pitch_; end <= last;
         end += pitch) {
        words_[end - 2] &= inside;
        words_[end - 1] = 0;
    }
}

bool Mask::empty() const
{
    return std::ranges::all_of(words_, std::logical_not{});
}

std::pair<int, int> Mask::nearest(int x, int y, int reach) const
{
    std::pair found{x, y};
    int least = 2 * reach * reach + 1;
    for (int dy = 0; dy <= reach && dy * dy < least; dy = dy < 0 ? -dy : -dy - 1) {
        if (y + dy < 0 || y + dy >= size_.height)
            continue;
        // Pixel x becomes the lowest bit of `right`, and the one before it the highest of `left`.
        const std::uint64_t* const word = row(y + dy) + (x >> 6);
        const int bit = x & 63;
        const std::uint64_t right = word[0] >> bit | word[1] << 1 << (63 - bit);
        const std::uint64_t left = word[0] << 1 << (63 - bit) | word[-1] >> bit;
        for (const int dx : {-1 - std::countl_zero(left), std::countr_zero(right)}) {
            if (std::abs(dx) <= reach && std::abs(dy) <= reach && dx * dx + dy * dy < least) {
                least = dx * dx + dy * dy;
                found = {x + dx, y + dy};
            }
        }
    }
    return found;
}

Mask operator|(Mask left, const Mask& right)
{
    std::ranges::transform(left.words_, right.words_, left.words_.begin(), std::bit_or{});
    return left;
}

Mask operator&(Mask left, const Mask& right)
{
    std::ranges::transform(left.words_, right.words_, left.words_.begin(), std::bit_and{});
    return left;
}

Mask operator~(Mask mask)
{
    std::transform(mask.row(0), mask.row(mask.size_.height), mask.row(0), std::bit_not{});
    mask.trim();
    return mask;
}

Mask grown(Mask mask, int radius)
{
    Mask scratch(mask.size_);
    const std::span words(mask.row(0), mask.row(mask.size_.height));
    for (int done = 0; done < radius;) {
        // Copies so far apart leave no gap, even where the picture's edge has cut one short.
        const int step = std::min({done + 1, radius - done, Mask::margin});
        fastest_kernels().smear(words, scratch.row(0), step, mask.row(step) - mask.row(0));
        done += step;
    }
    mask.trim();
    return mask;
}

Mask shrunk(Mask mask, int radius)
{
    return ~grown(~std::move(mask), radius);
}

Mask spread_vertically(Mask mask, const Mask& joined)
{
    const auto spread = [pitch = mask.pitch_](std::uint64_t* to, const std::uint64_t* from,
                                              const std::uint64_t* ties) {
        for (std::size_t word = 0; word < pitch; ++word)
            to[word] |= from[word] & ties[word];
    };
    for (int y = 1; y < mask.size_.height; ++y)
        spread(mask.row(y), mask.row(y - 1), joined.row(y));
    for (int y = mask.size_.height - 1; y > 0; --y)
        spread(mask.row(y - 1), mask.row(y), joined.row(y));
    return mask;
}

Mask spread_sideways(Mask mask, const Mask& joined)
{
    std::uint64_t* const words = mask.row(0);
    const std::uint64_t* const ties = joined.row(0);
    const std::ptrdiff_t count = mask.row(mask.size_.height) - words;
    // Within a word, each step doubles the reach.
    for (std::ptrdiff_t i = 0; i < count; ++i) {
        std::uint64_t open = ties[i];
        std::uint64_t bits = words[i] | (words[i - 1] >> 63 & open);
        for (int step = 1; step < 64 && bits != 0; open &= open << step, step *= 2)
            bits |= bits << step & open;
        words[i] = bits;
    }
    for (std::ptrdiff_t i = count - 1; i >= 0; --i) {
        std::uint64_t open = ties[i] >> 1;
        std::uint64_t bits = words[i] | (words[i + 1] & ties[i + 1]) << 63;
        for (int step = 1; step < 64 && bits != 0; open &= open >> step, step *= 2)
            bits |= bits >> step & open;
        words[i] = bits;
    }
    return mask;
}

} // namespace epaper::picture
