// SPDX-License-Identifier: MIT
#include "samples.hpp"

#include <cstdio>
#include <fstream>
#include <random>

#define CMS_NO_REGISTER_KEYWORD
#include <fmt/core.h>
#include <gif_lib.h>
#include <jpeglib.h>
#include <lcms2.h>
#include <png.h>
#include <webp/encode.h>

#include "epaper/draw.hpp"
#include "picture/fit/fit.hpp"

namespace epaper::test {
namespace {

using namespace std::string_literals;

std::uint8_t byte_of(int value)
{
    return static_cast<std::uint8_t>(std::clamp(value, 0, 255));
}

std::uint8_t* bytes_of(const std::string& text)
{
    return reinterpret_cast<std::uint8_t*>(const_cast<char*>(text.data()));
}

std::string exif_block(int orientation)
{
    return "MM\0*\0\0\0\x08\0\1\x01\x12\0\3\0\0\0\1\0"s + static_cast<char>(orientation) +
           std::string(6, '\0');
}

std::string little_endian(std::size_t value, int size)
{
    std::string bytes;
    for (; size > 0; --size, value >>= 8)
        bytes += static_cast<char>(value);
    return bytes;
}

std::filesystem::path saved(const std::string& file)
{
    static const TempDir folder;
    std::ofstream(folder / "sample", std::ios::binary) << file;
    return folder / "sample";
}

std::vector<std::uint8_t> jpeg_row(const Canvas& canvas, int y, int channels)
{
    std::vector<std::uint8_t> row;
    for (int x = 0; x < canvas.width(); ++x) {
        const Rgb colour = canvas.at(x, y);
        const std::array<std::uint8_t, 4> samples{colour.r, colour.g, colour.b, 255};
        row.insert(row.end(), samples.begin(), samples.begin() + channels);
    }
    return row;
}

} // namespace

const Panel& bw_panel()
{
    return find_panel("hink-e075a12");
}

const Panel& red_panel()
{
    return find_panel("hink-e037a39");
}

const Panel& yellow_panel()
{
    return find_panel("hink-e027a16");
}

std::array<Panel, 3> three_panels()
{
    return {bw_panel(), red_panel(), yellow_panel()};
}

Rgb grey(int value)
{
    return {byte_of(value), byte_of(value), byte_of(value)};
}

Canvas painted(Size size, const std::function<Rgb(int x, int y)>& colour)
{
    Canvas canvas(size);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            canvas.set(x, y, colour(x, y));
    return canvas;
}

Canvas flat(Size size, Rgb colour)
{
    return painted(size, [colour](int, int) { return colour; });
}

Canvas canvas_of(const InkImage& image, Accent accent)
{
    return painted(image.size(),
                   [&](int x, int y) { return picture::colour_of(image.at(x, y), accent); });
}

void paste(Canvas& canvas, const Canvas& part, int left, int top)
{
    for (int y = 0; y < std::min(part.height(), canvas.height() - top); ++y)
        for (int x = 0; x < std::min(part.width(), canvas.width() - left); ++x)
            canvas.set(left + x, top + y, part.at(x, y));
}

Canvas photograph(Size size, unsigned seed)
{
    std::minstd_rand random(seed);
    const auto grainy = [&](int value) { return byte_of(value + static_cast<int>(random() % 9)); };
    return painted(size, [&](int x, int y) {
        return Rgb{grainy(60 + 170 * x / size.width), grainy(30 + 170 * y / size.height),
                   grainy(150 - 110 * x / size.width)};
    });
}

Canvas patchwork(Size size, unsigned seed)
{
    std::minstd_rand random(seed);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    Canvas canvas(size);
    for (int patch = 0; patch < 24; ++patch) {
        const std::array bases{black, white, red, Rgb{255, 255, 0},
                               Rgb{byte_of(below(256)), byte_of(below(256)), byte_of(below(256))}};
        const Rgb base = bases.at(below(5));
        const int noise = std::array{0, 0, 7, 18, 50, 255}.at(below(6));
        const auto near = [&](int value) { return byte_of(value - noise + below(2 * noise + 1)); };
        const Canvas part = painted({1 + below(size.width), 1 + below(size.height)}, [&](int, int) {
            return Rgb{near(base.r), near(base.g), near(base.b)};
        });
        const int left = below(size.width);
        paste(canvas, part, left, below(size.height));
    }
    return canvas;
}

InkImage label(Size size, Accent accent)
{
    const Ink third = accent == Accent::none ? Ink::black : Ink::accent;
    InkImage image(size);
    fill(image, {0, 0, size.width, 21}, Ink::black);
    draw_text(image, 3, 3, "Apples", Ink::white, 2);
    fill(image, {5, 27, size.width - 14, 25}, third);
    draw_text(image, 9, 32, "SALE", Ink::white, 2);
    draw_text(image, 2, 57, "Grown nearby,\n1.99 a kilo", Ink::black);
    draw_text(image, 4, 80, "-30%", third, 3);
    return image;
}

InkImage convert(const Canvas& canvas, const Panel& panel, const PictureOptions& options)
{
    return convert_picture(RgbPixels{canvas.bytes(), canvas.size()}, panel, canvas.size(), options);
}

int count(const InkImage& image, Ink ink, Rect area)
{
    int found = 0;
    for (int y = area.y; y < area.y + area.height; ++y)
        for (int x = area.x; x < area.x + area.width; ++x)
            found += image.at(x, y) == ink ? 1 : 0;
    return found;
}

double share(const InkImage& image, Ink ink)
{
    return 1.0 * count(image, ink, {0, 0, image.width(), image.height()}) /
           (image.width() * image.height());
}

std::string jpeg_file(const Canvas& canvas, const JpegKind& kind)
{
    jpeg_compress_struct jpeg{};
    jpeg_error_mgr errors{};
    jpeg.err = jpeg_std_error(&errors);
    jpeg_create_compress(&jpeg);
    unsigned char* bytes = nullptr;
    unsigned long size = 0;
    jpeg_mem_dest(&jpeg, &bytes, &size);
    jpeg.image_width = canvas.width();
    jpeg.image_height = canvas.height();
    jpeg.input_components = kind.channels;
    jpeg.in_color_space = kind.channels == 1   ? JCS_GRAYSCALE
                          : kind.channels == 4 ? JCS_CMYK
                                               : JCS_RGB;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, kind.quality, TRUE);
    if (kind.progressive)
        jpeg_simple_progression(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    if (const std::string exif = "Exif\0\0"s + exif_block(kind.orientation); kind.orientation != 0)
        jpeg_write_marker(&jpeg, JPEG_APP0 + 1, bytes_of(exif), exif.size());
    if (!kind.profile.empty())
        jpeg_write_icc_profile(&jpeg, bytes_of(kind.profile), kind.profile.size());
    for (int y = 0; y < canvas.height(); ++y) {
        std::vector<std::uint8_t> samples = jpeg_row(canvas, y, kind.channels);
        JSAMPROW row = samples.data();
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    std::string file(bytes, bytes + size);
    std::free(bytes);
    return file;
}

std::string png_file(std::span<const std::uint8_t> samples, Size size, const PngKind& kind)
{
    std::string file;
    png_struct* png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_info* info = png_create_info_struct(png);
    const auto append = [](png_struct* writer, png_byte* bytes, std::size_t length) {
        static_cast<std::string*>(png_get_io_ptr(writer))->append(bytes, bytes + length);
    };
    png_set_write_fn(png, &file, append, [](png_struct*) {});
    constexpr std::array types{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_RGB,
                               PNG_COLOR_TYPE_RGBA};
    png_set_IHDR(png, info, size.width, size.height, kind.depth, types.at(kind.channels - 1),
                 kind.interlaced ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE, 0, 0);
    if (const std::string exif = exif_block(kind.orientation); kind.orientation != 0)
        png_set_eXIf_1(png, info, exif.size(), bytes_of(exif));
    if (!kind.profile.empty())
        png_set_iCCP(png, info, "test", 0, bytes_of(kind.profile), kind.profile.size());
    png_write_info(png, info);
    for (int pass = png_set_interlace_handling(png); pass > 0; --pass)
        for (int y = 0; y < size.height; ++y)
            png_write_row(png, &samples[samples.size() / size.height * y]);
    png_write_end(png, nullptr);
    png_destroy_write_struct(&png, &info);
    return file;
}

std::string webp_file(std::span<const std::uint8_t> rgba, Size size)
{
    std::uint8_t* bytes = nullptr;
    const std::size_t length =
        WebPEncodeLosslessRGBA(rgba.data(), size.width, size.height, size.width * 4, &bytes);
    std::string file(bytes, bytes + length);
    WebPFree(bytes);
    return file;
}

std::string gif_file(const InkImage& image, bool interlaced, bool transparent)
{
    std::string file;
    const auto append = [](GifFileType* writer, const GifByteType* bytes, int length) {
        static_cast<std::string*>(writer->UserData)->append(bytes, bytes + length);
        return length;
    };
    GifFileType* const gif = EGifOpen(&file, append, nullptr);
    std::array<GifColorType, 4> colours{{{0, 0, 0}, {255, 255, 255}, {255, 0, 0}}};
    const ColorMapObject map{4, 2, false, colours.data()};
    EGifSetGifVersion(gif, true);
    EGifPutScreenDesc(gif, image.width(), image.height(), 2, 0, &map);
    if (transparent)
        EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, 4, "\1\0\0\2");
    EGifPutImageDesc(gif, 0, 0, image.width(), image.height(), interlaced, nullptr);
    using Passes = std::vector<std::pair<int, int>>;
    for (const auto& [first, step] :
         interlaced ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
        for (int y = first; y < image.height(); y += step) {
            std::vector<Ink> row(image.row(y).begin(), image.row(y).end());
            EGifPutLine(gif, reinterpret_cast<GifPixelType*>(row.data()), image.width());
        }
    }
    EGifCloseFile(gif, nullptr);
    return file;
}

std::string bmp_file(const Canvas& canvas)
{
    std::string file = "BM" + std::string(8, '\0') + little_endian(54, 4) + little_endian(40, 4) +
                       little_endian(canvas.width(), 4) + little_endian(canvas.height(), 4) +
                       "\1\0\x18"s + std::string(25, '\0');
    for (int y = canvas.height() - 1; y >= 0; --y) {
        for (int x = 0; x < canvas.width(); ++x) {
            const Rgb colour = canvas.at(x, y);
            file += little_endian(colour.r << 16 | colour.g << 8 | colour.b, 3);
        }
        file.append(canvas.width() % 4, '\0');
    }
    return file;
}

std::string ppm_file(const Canvas& canvas)
{
    return fmt::format("P6\n# made by hand\n{} {}\n255\n", canvas.width(), canvas.height()) +
           std::string(canvas.bytes().begin(), canvas.bytes().end());
}

std::string linear_profile(bool is_grey)
{
    const cmsCIExyY d65{0.3127, 0.3290, 1};
    const cmsCIExyYTRIPLE primaries{{0.64, 0.33, 1}, {0.30, 0.60, 1}, {0.15, 0.06, 1}};
    cmsToneCurve* const line = cmsBuildGamma(nullptr, 1);
    const std::array curves{line, line, line};
    cmsHPROFILE profile = is_grey ? cmsCreateGrayProfile(cmsD50_xyY(), line)
                                  : cmsCreateRGBProfile(&d65, &primaries, curves.data());
    cmsUInt32Number size = 0;
    cmsSaveProfileToMem(profile, nullptr, &size);
    std::string bytes(size, '\0');
    cmsSaveProfileToMem(profile, bytes.data(), &size);
    cmsCloseProfile(profile);
    cmsFreeToneCurve(line);
    return bytes;
}

Canvas fitted(const std::string& file, Size size, const PictureOptions& options)
{
    return picture::with_decoder(saved(file), [&](picture::Decoder& decoder) {
        return picture::fit_picture(decoder, size, options);
    });
}

InkImage convert_file(const std::string& file, const Panel& panel, Size size,
                      const PictureOptions& options)
{
    return convert_picture(saved(file), panel, size, options);
}

int difference(const Canvas& a, const Canvas& b)
{
    int most = a.size() == b.size() ? 0 : 255;
    for (std::size_t i = 0; most < 255 && i < a.bytes().size(); ++i)
        most = std::max(most, std::abs(a.bytes()[i] - b.bytes()[i]));
    return most;
}

} // namespace epaper::test
