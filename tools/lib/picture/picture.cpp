// SPDX-License-Identifier: MIT
#include "epaper/picture.hpp"

#include <fmt/core.h>

#include "picture/dither.hpp"
#include "picture/fit/fit.hpp"
#include "picture/page/lettering.hpp"

namespace epaper {
namespace picture {
namespace {

constexpr int longest_panel_side = 8192;

void check_range(std::string_view name, int value, int least, int most)
{
    if (value < least || value > most)
        throw UsageError(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
}

/// Checks the call before any picture is read.
Palette prepare(const Panel& panel, Size size, const PictureOptions& options)
{
    check_range("the width", size.width, 1, longest_panel_side);
    check_range("the height", size.height, 1, longest_panel_side);
    check_range("brightness", options.brightness, -100, 100);
    check_range("contrast", options.contrast, -100, 100);
    check_range("sharpen", options.sharpen, 0, 100);
    return make_palette(panel.accent, inks_of(panel, options));
}

InkImage convert(Decoder& decoder, const Palette& palette, Size size, const PictureOptions& options)
{
    Canvas canvas = fit_picture(decoder, size, options);
    return choose_inks(canvas, palette, options.dither, fastest_kernels());
}

InkImage nearest_inks(const Canvas& canvas, Accent accent)
{
    InkImage image(canvas.size());
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            image.at(x, y) = nearest_ink(canvas.at(x, y), accent);
    return image;
}

} // namespace

InkImage choose_inks(Canvas& canvas, const Palette& palette, Dither dither, const Kernels& kernels)
{
    if (dither == Dither::none)
        return nearest_inks(canvas, palette.accent);
    firm_up_lettering(canvas, palette.accent, kernels);
    if (dither == Dither::ordered)
        return dither_ordered(kernels.mix(canvas, palette), canvas.size(), palette);
    InkImage image = kernels.diffuse(canvas, palette);
    if (dither == Dither::best)
        improve_by_search(image, canvas, palette, kernels);
    return image;
}

} // namespace picture

InkImage convert_picture(const std::filesystem::path& file, const Panel& panel, Size size,
                         const PictureOptions& options)
{
    const picture::Palette palette = picture::prepare(panel, size, options);
    return picture::with_decoder(file, [&](picture::Decoder& decoder) {
        return picture::convert(decoder, palette, size, options);
    });
}

InkImage convert_picture(RgbPixels pixels, const Panel& panel, Size size,
                         const PictureOptions& options)
{
    const picture::Palette palette = picture::prepare(panel, size, options);
    return picture::convert(*picture::open_pixels(pixels), palette, size, options);
}

} // namespace epaper
