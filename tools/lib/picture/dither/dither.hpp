// SPDX-License-Identifier: MIT
// From sRGB of the panel's size to inks.
#pragma once

#include "picture/dither/kernels.hpp"
#include "picture/dither/mending.hpp"
#include "picture/mask.hpp"

namespace epaper::picture {

InkImage dither(const Canvas& canvas, const Palette& palette, Dither how,
                const PictureProgress& progress = {},
                const DitherKernels& kernels = *usable_dither_kernels().front());

/// As Dither::none, but what has no ink's colour is black below `level`, and else white.
InkImage cut_at_threshold(const Canvas& canvas, const Palette& palette, int level);

/// These compare each pixel's mix with a fixed pattern of blue noise.
InkImage order_triangle(const Canvas& canvas, const Triangle& triangle,
                        const DitherKernels& kernels);
InkImage order_table(const Canvas& canvas, MixTable& table, const DitherKernels& kernels);

/// Direct binary search: changes and swaps the `movable` dots for as long as `image` comes to look
/// more like `canvas`. Like diffusion, it keeps pinned pixels, and keeps colour out of greys.
void improve_by_search(InkImage& image, const Canvas& canvas, const Palette& palette,
                       const Mask& movable, const PictureProgress& progress,
                       const DitherKernels& kernels);

/// The same where two patterns of dots meet. However often it is done, no tone drifts.
void mend_by_search(InkImage& image, const Canvas& canvas, const Palette& palette,
                    const Mask& seams, const Mending& plan, const DitherKernels& kernels);

} // namespace epaper::picture
