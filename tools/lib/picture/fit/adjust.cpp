// SPDX-License-Identifier: MIT
#include "picture/fit/adjust.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace epaper::picture {
namespace {

/// From 1/4 at -100, through 1, to 4 at 100.
double gain_of(int setting)
{
    return (500.0 + 3 * setting) / (500.0 - 3 * setting);
}

void change_tones(Canvas& canvas, int brightness, int contrast)
{
    std::array<std::uint8_t, 256> table{};
    for (int value = 0; value < 256; ++value) {
        const double lifted = brightened(value / 255.0, brightness);
        const double spread = 0.5 + (lifted - 0.5) * gain_of(contrast);
        table[value] = static_cast<std::uint8_t>(std::lround(255 * std::clamp(spread, 0.0, 1.0)));
    }
    for (std::uint8_t& value : canvas.bytes())
        value = table[value];
}

/// An unsharp mask, which at 100 adds four times what a 3x3 blur takes away.
void sharpen(Canvas& canvas, int amount)
{
    const Canvas source = canvas.copy();
    const int length = canvas.width() * 3;
    for (int y = 0; y < canvas.height(); ++y) {
        const std::uint8_t* const above = source.row(std::max(y - 1, 0));
        const std::uint8_t* const row = source.row(y);
        const std::uint8_t* const below = source.row(std::min(y + 1, canvas.height() - 1));
        const auto column = [&](int i) { return above[i] + 2 * row[i] + below[i]; };
        for (int i = 0; i < length; ++i) {
            const int blurred =
                column(i < 3 ? i : i - 3) + 2 * column(i) + column(i + 3 < length ? i + 3 : i);
            const int sharp = row[i] + (16 * row[i] - blurred) * amount / 400;
            canvas.row(y)[i] = static_cast<std::uint8_t>(std::clamp(sharp, 0, 255));
        }
    }
}

} // namespace

double brightened(double tone, int brightness)
{
    const double gain = gain_of(brightness);
    return tone * gain / (1 + (gain - 1) * tone);
}

void adjust(Canvas& canvas, int brightness, const PictureOptions& options)
{
    if (brightness != 0 || options.contrast != 0)
        change_tones(canvas, brightness, options.contrast);
    if (options.sharpen != 0)
        sharpen(canvas, options.sharpen);
}

void invert(Canvas& canvas)
{
    const std::span<std::uint8_t> bytes = canvas.bytes();
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
        const std::span<std::uint8_t> pixel = bytes.subspan(i, 3);
        const auto [least, most] = std::ranges::minmax(pixel);
        for (std::uint8_t& value : pixel)
            value = static_cast<std::uint8_t>(value + 255 - most - least);
    }
}

} // namespace epaper::picture
