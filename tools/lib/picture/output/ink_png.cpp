// SPDX-License-Identifier: MIT
#include "epaper/ink_png.hpp"

#include <fmt/core.h>
#include <png.h>

#include "picture/decode/srgb_reader.hpp"

namespace epaper {
namespace {

using picture::Canvas;
using picture::Rgb;

struct Spelt {
    Rgb colour;
    Ink ink;
};

std::vector<Spelt> spell(const InkList& inks)
{
    std::vector<Spelt> spelt;
    for (const Swatch& swatch : inks.swatches) {
        const auto [r, g, b] = code_of(swatch.pigment);
        spelt.push_back({{r, g, b}, static_cast<Ink>(spelt.size())});
    }
    return spelt;
}

Ink ink_at(const Canvas& canvas, int x, int y, const std::vector<Spelt>& inks)
{
    const Rgb colour = canvas.at(x, y);
    for (const Spelt& each : inks)
        if (colour == each.colour)
            return each.ink;
    throw Error(fmt::format("not an ink picture: the pixel at {},{} is #{:02x}{:02x}{:02x}", x, y,
                            colour.r, colour.g, colour.b));
}

InkImage read_inks(const std::filesystem::path& file, const std::vector<Spelt>& inks)
{
    return picture::with_decoder(file, [&](picture::Decoder& decoder) {
        const Canvas canvas = picture::read_canvas(decoder);
        InkImage image(canvas.size());
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                image.at(x, y) = ink_at(canvas, x, y, inks);
        return image;
    });
}

} // namespace

std::vector<std::uint8_t> encode_png(const InkImage& image, const InkList& inks)
{
    const std::vector<Spelt> spelt = spell(inks);
    Canvas canvas(image.size());
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const auto index = static_cast<std::size_t>(image.at(x, y));
            canvas.set(x, y, index < spelt.size() ? spelt[index].colour : Rgb{});
        }
    }
    return encode_png(canvas.bytes(), canvas.size());
}

std::vector<std::uint8_t> encode_png(const InkImage& image, Accent accent)
{
    return encode_png(image, named_inks(accent));
}

std::vector<std::uint8_t> encode_png(std::span<const std::uint8_t> rgb, Size size)
{
    if (size.width < 1 || size.height < 1 ||
        rgb.size() != std::uint64_t{3} * size.width * size.height)
        throw Error(fmt::format("cannot make a PNG of {}x{} pixels from {} bytes", size.width,
                                size.height, rgb.size()));
    png_image png{};
    png.version = PNG_IMAGE_VERSION;
    png.width = size.width;
    png.height = size.height;
    png.format = PNG_FORMAT_RGB;
    png.flags = PNG_IMAGE_FLAG_FAST; // Filters do nothing for dots.

    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(png);
    std::vector<std::uint8_t> file(length);
    if (png_image_write_to_memory(&png, file.data(), &length, 0, rgb.data(), 0, nullptr) == 0)
        throw Error(fmt::format("cannot make a PNG: {}", static_cast<const char*>(png.message)));
    file.resize(length);
    return file;
}

InkImage read_ink_png(const std::filesystem::path& file, const InkList& inks)
{
    return read_inks(file, spell(inks));
}

InkImage read_ink_png(const std::filesystem::path& file)
{
    std::vector<Spelt> inks = spell(named_inks(Accent::red));
    inks.push_back(spell(named_inks(Accent::yellow)).back());
    return read_inks(file, inks);
}

} // namespace epaper
