// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>

#include "picture/inks/mix_table.hpp"

namespace epaper::picture {

/// For dot gain, a pixel leaves a trail: its ink, plus this for itself and for each darker
/// neighbour so far. A pinned pixel leaves 0, and is nobody's neighbour.
constexpr int trail_step = 8;

/// Any list of inks, as the numbers that diffusion works with. Fractions are in 32768ths.
struct InkFigures {
    using Row = std::array<std::int16_t, trail_step>;

    alignas(16) std::array<Row, 3> value; ///< Each ink's Mix::value.
    /// The nearest ink has the greatest sum of the values times its pulls, less its handicap.
    std::array<Row, 3> pull;
    Row handicap;
    Row next_loss; ///< By trail / trail_step: the share that one more darker neighbour takes.
    int count;
};

InkFigures figures_of(const MixTable& table);

} // namespace epaper::picture
