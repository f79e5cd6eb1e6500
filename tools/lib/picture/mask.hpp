// SPDX-License-Identifier: MIT
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "epaper/geometry.hpp"

namespace epaper::picture {

/// A set of pixels, 64 to a word with the leftmost in the lowest bit.
class Mask {
public:
    explicit Mask(Size size);

    std::uint64_t* row(int y) { return &words_[index(y)]; }
    const std::uint64_t* row(int y) const { return &words_[index(y)]; }
    /// After writing to row(): clears the bits beyond the right edge.
    void trim();

    bool at(int x, int y) const { return (row(y)[x >> 6] >> (x & 63) & 1) != 0; }
    void set(int x, int y, bool value) { row(y)[x >> 6] |= std::uint64_t{value} << (x & 63); }
    void set(Rect area);
    /// Whether row `y` has a member from `begin` on, and before `end`.
    bool any(int y, int begin, int end) const;

    Size size() const { return size_; }
    int count() const;
    bool empty() const { return count() == 0; }
    bool operator==(const Mask&) const = default;

    friend Mask operator|(Mask left, const Mask& right);
    friend Mask operator&(Mask left, const Mask& right);
    friend Mask operator~(Mask mask);

    /// Adds whatever is within `radius` pixels, 32 at most, diagonals included.
    friend Mask grown(Mask mask, int radius);
    /// Keeps the centres of squares that lie wholly inside; the picture's edge does not count.
    friend Mask shrunk(Mask mask, int radius);
    friend Mask opened(const Mask& mask, int radius) { return grown(shrunk(mask, radius), radius); }
    /// What has a member to its left, to its right, above it or below it.
    friend Mask neighbours_of(const Mask& mask);

    template <typename Visit>
    void for_each(Visit visit) const
    {
        for (int y = 0; y < size_.height; ++y)
            for (int word = 0; word * 64 < size_.width; ++word)
                for (std::uint64_t bits = row(y)[word]; bits != 0; bits &= bits - 1)
                    visit(word * 64 + std::countr_zero(bits), y);
    }

private:
    /// The most that one pass of grown() adds. So many empty rows lie above and below, and an
    /// empty word ends each row, so that passes run over all words without a test.
    static constexpr int margin = 4;

    std::size_t index(int y) const { return (y + margin) * pitch_; }

    Size size_;
    std::size_t pitch_;
    std::vector<std::uint64_t> words_;
};

} // namespace epaper::picture
