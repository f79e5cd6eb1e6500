// SPDX-License-Identifier: MIT
// The hot loops. kernels_plain.cpp says what they compute, and serves processors without vector
// units; kernels_vector.cpp gives the same bytes faster.
#pragma once

#include <span>
#include <string_view>

#include "picture/canvas.hpp"
#include "picture/mask.hpp"

namespace epaper::picture {

/// A step between neighbours, in any channel, that makes an edge.
constexpr int edge_step = 32;

/// How each pixel differs from the one above it and the one to its left, where it has them.
struct Survey {
    explicit Survey(Size size) : edge(size), level(size) {}

    Mask edge;  ///< Far from either.
    Mask level; ///< Within the tolerance of both.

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

    Survey (*survey)(const Canvas& canvas, int tolerance);
};

extern const Kernels plain_kernels;

/// Those that this processor can run, from the fastest to `plain_kernels`.
std::span<const Kernels* const> usable_kernels();

inline const Kernels& fastest_kernels()
{
    return *usable_kernels().front();
}

} // namespace epaper::picture
