// SPDX-License-Identifier: MIT
#pragma once

#include <span>

#include "picture/kernels.hpp"

namespace epaper::picture {

/// All the way from sRGB of the panel's size to inks. It draws on `canvas`.
InkImage choose_inks(Canvas& canvas, const Palette& palette, Dither dither, const Kernels& kernels);

/// Compares each Mix with a fixed pattern of blue noise.
InkImage dither_ordered(std::span<const Mix> wanted, Size size, const Palette& palette);

/// Direct binary search: changes and swaps dots for as long as `image` comes to look more like
/// `canvas`. Like diffusion, it keeps pure inks, and keeps the accent out of greys.
void improve_by_search(InkImage& image, const Canvas& canvas, const Palette& palette,
                       const Kernels& kernels);

} // namespace epaper::picture
