// SPDX-License-Identifier: MIT
#include "picture/dither/dither.hpp"

namespace epaper::picture {
namespace {

InkImage nearest_inks(const Canvas& canvas, const Palette& palette)
{
    InkImage image(canvas.size());
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            image.at(x, y) = palette.nearest(canvas.at(x, y));
    return image;
}

} // namespace

InkImage cut_at_threshold(const Canvas& canvas, const Palette& palette, int level)
{
    InkImage image = nearest_inks(canvas, palette);
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            if (!palette.has_colour(image.at(x, y)))
                image.at(x, y) = luma_of(canvas.at(x, y)) < level ? Ink::black : Ink::white;
    return image;
}

InkImage dither(const Canvas& canvas, const Palette& palette, Dither how,
                const PictureProgress& progress, const DitherKernels& kernels)
{
    if (how == Dither::none)
        return nearest_inks(canvas, palette);
    const std::optional<Triangle> triangle = triangle_of(palette);
    if (how == Dither::ordered)
        return triangle ? order_triangle(canvas, *triangle, kernels)
                        : order_table(canvas, MixTable::of(palette), kernels);
    InkImage image = triangle ? kernels.diffuse_triangle(canvas, *triangle)
                              : kernels.diffuse_table(canvas, MixTable::of(palette));
    if (how == Dither::best)
        improve_by_search(image, canvas, palette, ~Mask(canvas.size()), progress, kernels);
    return image;
}

} // namespace epaper::picture
