// SPDX-License-Identifier: MIT
// The hot loops. kernels_plain.cpp says what they compute, and serves processors without vector
// units; kernels_vector.cpp gives the same bytes faster.
#pragma once

#include <span>
#include <string_view>

#include "picture/inks/palette.hpp"
#include "picture/page/mask.hpp"

namespace epaper::picture {

/// How far compression pushes an ink's pixels beside an edge.
constexpr int ringing_reach = 48;
/// A step between neighbours, in any channel, that makes an edge.
constexpr int edge_step = 40;

/// What each pixel is, and how it differs from its neighbours. Those at the picture's left and top
/// edges stand in for their missing neighbour.
struct Survey {
    explicit Survey(Size size)
        : pure(size), ringing(size), edge(size), as_left(size), as_above(size)
    {
    }

    Mask pure;     ///< An ink, within its tolerance.
    Mask ringing;  ///< Near an ink, and equal to it in one channel, as clipped ringing is.
    Mask edge;     ///< Far from the pixel above or the one to the left.
    Mask as_left;  ///< Equal to the one on its left.
    Mask as_above; ///< Equal to the one above.

    bool operator==(const Survey&) const = default;
};

struct Kernels {
    std::string_view name;

    /// sums[i] += weight * values[i]
    void (*add_scaled)(std::span<float> sums, const float* values, float weight);

    /// Adds to a Mask's words their copies `step` bits to each side, and `down` words up and down.
    /// It reads one word beyond either end of `words`, and `down` words beyond those of `scratch`.
    void (*smear)(std::span<std::uint64_t> words, std::uint64_t* scratch, int step,
                  std::ptrdiff_t down);

    Survey (*survey)(const Canvas& canvas, Accent accent);
};

extern const Kernels plain_kernels;

/// Those that this processor can run, from the fastest to `plain_kernels`.
std::span<const Kernels* const> usable_kernels();

inline const Kernels& fastest_kernels()
{
    return *usable_kernels().front();
}

} // namespace epaper::picture
