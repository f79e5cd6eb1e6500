// SPDX-License-Identifier: MIT
// What the voltage and rate codes of the chips with two planes mean.
#pragma once

#include "sim/two_plane_chips.hpp"

namespace epaper::sim {

/// From the five bytes of 01 and the one of 82.
Rails two_plane_rails(const TwoPlaneChip& chip, std::span<const std::uint8_t> power, int vcom);

/// From the second byte of 01. Zero for a code with no meaning.
int gate_volts(const TwoPlaneChip& chip, int setting);

/// From 30. Zero for a code with no meaning.
double two_plane_hertz(const TwoPlaneChip& chip, int code);

} // namespace epaper::sim
