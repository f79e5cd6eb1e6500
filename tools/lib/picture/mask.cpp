// SPDX-License-Identifier: MIT
#include "picture/mask.hpp"

#include <algorithm>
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

int Mask::count() const
{
    int members = 0;
    for (const std::uint64_t word : words_)
        members += word == 0 ? 0 : std::popcount(word);
    return members;
}

void Mask::set(Rect area)
{
    const int right = std::min(area.x + area.width, size_.width);
    for (int y = std::max(area.y, 0); y < std::min(area.y + area.height, size_.height); ++y)
        for (int x = std::max(area.x, 0); x < right; x = (x | 63) + 1)
            row(y)[x >> 6] |= ~std::uint64_t{0} >> (64 - std::min(right - x, 64)) << (x & 63);
}

bool Mask::any(int y, int begin, int end) const
{
    for (int x = begin; x < end; x = (x | 63) + 1)
        if (row(y)[x >> 6] >> (x & 63) << (64 - std::min(end - x, 64)) != 0)
            return true;
    return false;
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

Mask neighbours_of(const Mask& mask)
{
    Mask found(mask.size_);
    const auto pitch = static_cast<std::ptrdiff_t>(mask.pitch_);
    std::uint64_t* out = found.row(0);
    for (const std::uint64_t *word = mask.row(0), *end = mask.row(mask.size_.height); word != end;
         ++word)
        *out++ = word[0] << 1 | word[-1] >> 63 | word[0] >> 1 | word[1] << 63 | word[-pitch] |
                 word[pitch];
    found.trim();
    return found;
}

} // namespace epaper::picture
