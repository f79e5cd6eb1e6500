// SPDX-License-Identifier: MIT
#include "epaper/picture.hpp"

#include <fmt/core.h>

#include "picture/dither/dither.hpp"
#include "picture/fit/fit.hpp"
#include "picture/inks/saturate.hpp"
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
    check_range("saturation", options.saturation, -100, 100);
    return {panel, options};
}

InkImage convert(Decoder& decoder, const Palette& palette, Size size, const PictureOptions& options,
                 const PictureProgress& progress)
{
    const Dither how = options.threshold ? Dither::none : options.dither;
    Canvas canvas = fit_picture(decoder, size, options);
    saturate(canvas, options.saturation);
    if (how != Dither::none)
        firm_up_lettering(canvas, palette, options.content);
    return dither(canvas, palette, how, progress);
}

} // namespace
} // namespace picture

InkImage convert_picture(const std::filesystem::path& file, const Panel& panel, Size size,
                         const PictureOptions& options, const PictureProgress& progress)
{
    const picture::Palette palette = picture::prepare(panel, size, options);
    return picture::with_decoder(file, [&](picture::Decoder& decoder) {
        return picture::convert(decoder, palette, size, options, progress);
    });
}

InkImage convert_picture(RgbPixels pixels, const Panel& panel, Size size,
                         const PictureOptions& options, const PictureProgress& progress)
{
    const picture::Palette palette = picture::prepare(panel, size, options);
    return picture::convert(*picture::open_pixels(pixels), palette, size, options, progress);
}

} // namespace epaper
