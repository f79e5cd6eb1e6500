// SPDX-License-Identifier: MIT
#include "epaper/picture.hpp"

#include <fmt/core.h>

#include "core/file.hpp"
#include "epaper/ink_png.hpp"
#include "epaper/picture_export.hpp"
#include "epaper/picture_series.hpp"
#include "picture/dither/redither.hpp"
#include "picture/fit/adjust.hpp"
#include "picture/fit/fit.hpp"
#include "picture/inks/recolour.hpp"
#include "picture/inks/saturate.hpp"
#include "picture/last_picture.hpp"
#include "picture/page/touch_up.hpp"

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
    Palette palette(panel, options);
    recolourings_for(options.colour_map, palette);
    return palette;
}

/// What the options have made of one of the file's colours.
Rgb as_adjusted(Rgb colour, int lift, const PictureOptions& options)
{
    Canvas pixel({1, 1});
    pixel.set(0, 0, colour);
    adjust(pixel, lift != 0 ? lift : options.brightness, options);
    if (options.invert)
        invert(pixel);
    saturate(pixel, options.saturation);
    return pixel.at(0, 0);
}

void map_colours(Canvas& canvas, const Palette& palette, int lift, const PictureOptions& options)
{
    std::vector<Recolouring> changes = recolourings_for(options.colour_map, palette);
    for (Recolouring& change : changes)
        change.from = as_adjusted(change.from, lift, options);
    recolour(canvas, changes);
    if (!changes.empty() || options.content == Content::photo)
        return;
    if (const std::optional<Recolouring> swap = accent_swap(canvas, palette))
        recolour(canvas, {&*swap, 1});
}

std::string recipe_of(const Palette& palette, Dither how)
{
    std::string recipe = fmt::format("{} {}", static_cast<int>(how), palette.dot_gain());
    for (int i = 0; i < palette.size(); ++i) {
        const auto [x, y, z] = palette.lights()[i];
        recipe +=
            fmt::format(" {} {} {} {}", name_of(palette.pigment(static_cast<Ink>(i))), x, y, z);
    }
    return recipe;
}

/// Whether the dots of `last` can stand beside new ones, and would otherwise move.
bool can_keep(const LastPicture& last, Size size, const Palette& palette, Dither how)
{
    const auto is_ink = [&](Ink ink) { return static_cast<int>(ink) < palette.size(); };
    return (how == Dither::diffusion || how == Dither::best) && last.dots.size() == size &&
           last.recipe == recipe_of(palette, how) &&
           std::ranges::all_of(last.dots.pixels(), is_ink);
}

/// The stages before the page step. `last` may be null.
Canvas adjusted_picture(Decoder& decoder, const Palette& palette, Size size,
                        const PictureOptions& options, const LastPicture* last, Lift& lift)
{
    Canvas canvas = fit_picture(decoder, size, options, [&](const Canvas& picture, int wanted) {
        lift = Lift::settled(picture, wanted, last != nullptr ? &last->lift : nullptr);
        return lift.amount;
    });
    saturate(canvas, options.saturation);
    map_colours(canvas, palette, lift.amount, options);
    return canvas;
}

/// Every stage in turn. `last` may be null.
LastPicture convert(Decoder& decoder, const Palette& palette, Size size,
                    const PictureOptions& options, const PictureProgress& progress,
                    const LastPicture* last)
{
    const Dither how = options.threshold ? Dither::none : options.dither;
    Lift lift;
    Canvas canvas = adjusted_picture(decoder, palette, size, options, last, lift);
    if (how != Dither::none)
        touch_up_page(canvas, palette, options.content);
    InkImage dots;
    if (options.threshold)
        dots = cut_at_threshold(canvas, palette, *options.threshold);
    else if (last != nullptr && can_keep(*last, size, palette, how))
        dots = redither(canvas, last->canvas, last->dots, palette, how, progress);
    else
        dots = dither(canvas, palette, how, progress);
    return {recipe_of(palette, how), std::move(lift), std::move(canvas), std::move(dots)};
}

LastPicture convert(const std::filesystem::path& file, const Panel& panel, Size size,
                    const PictureOptions& options, const PictureProgress& progress,
                    const LastPicture* last)
{
    const Palette palette = prepare(panel, size, options);
    return with_decoder(file, [&](Decoder& decoder) {
        LastPicture picture = convert(decoder, palette, size, options, progress, last);
        for (const std::string& omission : decoder.omissions)
            if (options.note)
                options.note(fmt::format("{}: left out {}", name_of_input(file), omission));
        return picture;
    });
}

LastPicture convert(RgbPixels pixels, const Panel& panel, Size size, const PictureOptions& options,
                    const PictureProgress& progress, const LastPicture* last)
{
    const Palette palette = prepare(panel, size, options);
    return convert(*open_pixels(pixels), palette, size, options, progress, last);
}

} // namespace
} // namespace picture

InkImage convert_picture(const std::filesystem::path& file, const Panel& panel, Size size,
                         const PictureOptions& options, const PictureProgress& progress)
{
    return picture::convert(file, panel, size, options, progress, nullptr).dots;
}

InkImage convert_picture(RgbPixels pixels, const Panel& panel, Size size,
                         const PictureOptions& options, const PictureProgress& progress)
{
    return picture::convert(pixels, panel, size, options, progress, nullptr).dots;
}

std::vector<std::uint8_t> encode_decisions(const std::filesystem::path& file, const Panel& panel,
                                           Size size, const PictureOptions& options)
{
    const picture::Palette palette = picture::prepare(panel, size, options);
    const bool is_dithered = !options.threshold && options.dither != Dither::none;
    return picture::with_decoder(file, [&](picture::Decoder& decoder) {
        picture::Lift lift;
        const picture::Canvas page =
            picture::adjusted_picture(decoder, palette, size, options, nullptr, lift);
        return encode_png(
            explain_page(page, palette, is_dithered ? options.content : Content::photo).bytes(),
            size);
    });
}

PictureSeries::PictureSeries() = default;
PictureSeries::PictureSeries(PictureSeries&& other) noexcept = default;
PictureSeries& PictureSeries::operator=(PictureSeries&& other) noexcept = default;
PictureSeries::~PictureSeries() = default;

InkImage PictureSeries::convert(const std::filesystem::path& file, const Panel& panel, Size size,
                                const PictureOptions& options, const PictureProgress& progress)
{
    last_ = std::make_unique<picture::LastPicture>(
        picture::convert(file, panel, size, options, progress, last_.get()));
    return last_->dots;
}

InkImage PictureSeries::convert(RgbPixels pixels, const Panel& panel, Size size,
                                const PictureOptions& options, const PictureProgress& progress)
{
    last_ = std::make_unique<picture::LastPicture>(
        picture::convert(pixels, panel, size, options, progress, last_.get()));
    return last_->dots;
}

const InkImage& PictureSeries::last() const
{
    static const InkImage none;
    return last_ ? last_->dots : none;
}

void PictureSeries::save(const std::filesystem::path& file) const
{
    if (last_)
        last_->save(file);
    else
        write_file(file, "");
}

PictureSeries PictureSeries::load(const std::filesystem::path& file)
{
    PictureSeries series;
    series.last_ = picture::LastPicture::load(file);
    return series;
}

} // namespace epaper
