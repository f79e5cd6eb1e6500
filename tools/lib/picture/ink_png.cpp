// SPDX-License-Identifier: MIT
#include "epaper/ink_png.hpp"

#include <fmt/core.h>
#include <png.h>

#include "picture/srgb_reader.hpp"

namespace epaper {
namespace {

using picture::Canvas;
using picture::colour_of;
using picture::Rgb;

Ink ink_at(const Canvas& canvas, int x, int y)
{
    const Rgb colour = canvas.at(x, y);
    for (const Ink ink : {Ink::black, Ink::white, Ink::accent})
        if (colour == colour_of(ink, Accent::red) || colour == colour_of(ink, Accent::yellow))
            return ink;
    throw Error(fmt::format("not an ink picture: the pixel at {},{} is #{:02x}{:02x}{:02x}", x, y,
                            colour.r, colour.g, colour.b));
}

} // namespace

std::vector<std::uint8_t> encode_png(const InkImage& image, Accent accent)
{
    Canvas canvas(image.size());
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            canvas.set(x, y, colour_of(image.at(x, y), accent));
    return encode_png(canvas.bytes(), canvas.size());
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

InkImage read_ink_png(const std::filesystem::path& file)
{
    return picture::with_decoder(file, [](picture::Decoder& decoder) {
        const Canvas canvas = picture::read_canvas(decoder);
        InkImage image(canvas.size());
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                image.at(x, y) = ink_at(canvas, x, y);
        return image;
    });
}

} // namespace epaper
