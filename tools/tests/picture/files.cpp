// SPDX-License-Identifier: MIT
// Decoding, orientation and scaling.
#include <random>

#include "core/file.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

using namespace std::string_literals;
using Bytes = std::vector<std::uint8_t>;

Bytes with_alpha(const Canvas& canvas, std::uint8_t alpha)
{
    Bytes rgba;
    for (std::size_t i = 0; i < canvas.bytes().size(); ++i) {
        rgba.push_back(canvas.bytes()[i]);
        if (i % 3 == 2)
            rgba.push_back(alpha);
    }
    return rgba;
}

/// The same picture in each format that loses nothing.
std::vector<std::string> lossless_files(const InkImage& image)
{
    const Canvas canvas = canvas_of(image, Accent::red);
    return {png_file(canvas.bytes(), canvas.size()),
            png_file(canvas.bytes(), canvas.size(), {.interlaced = true}),
            webp_file(with_alpha(canvas, 255), canvas.size()),
            gif_file(image, false),
            gif_file(image, true),
            bmp_file(canvas),
            ppm_file(canvas)};
}

std::string complaint(const std::string& file)
{
    return error_of([&] { fitted(file, {16, 16}); });
}

Rgb only_pixel(const std::string& file)
{
    return fitted(file, {1, 1}).at(0, 0);
}

/// Rows of '#' for black, '.' for white and 'r' for red.
Canvas drawn(const std::vector<std::string>& rows)
{
    return painted({static_cast<int>(rows[0].size()), static_cast<int>(rows.size())},
                   [&](int x, int y) {
                       return rows[y][x] == '#' ? black : rows[y][x] == 'r' ? red : white;
                   });
}

bool gives(const std::string& file, const std::vector<std::string>& rows,
           const PictureOptions& options = {})
{
    const Canvas wanted = drawn(rows);
    return difference(fitted(file, wanted.size(), options), wanted) == 0;
}

TEST_CASE("every lossless format gives the same pixels")
{
    const InkImage image = label({61, 45}, Accent::red);
    for (const std::string& file : lossless_files(image))
        CHECK(convert_file(file, red_panel(), image.size()) == image);
}

TEST_CASE("JPEG: baseline, progressive, grey and CMYK")
{
    const Canvas colour = flat({24, 24}, {200, 90, 40});
    for (const JpegKind& kind : {JpegKind{}, {.progressive = true}, {.channels = 4}})
        CHECK(difference(fitted(jpeg_file(colour, kind), {24, 24}), colour) <= 2);
    CHECK(only_pixel(jpeg_file(colour, {.channels = 1})) == grey(200));
}

TEST_CASE("PNM: bitmaps, text, any depth and transparency")
{
    CHECK(gives("P1\r\n# comment\r\n3 1\r\n1 0 1\r\n", {"#.#"}));
    CHECK(gives("P4 3 2\n\xa0\x40", {"#.#", ".#."}));
    CHECK(gives("P3 2 1 7  7 0 0  7 7 7\n", {"r."}));
    CHECK(gives("P2 2 1 7 0 7", {"#."}));
    CHECK(only_pixel("P5 1 1 65535\n\x80\x01") == grey(128));
    CHECK(gives(
        "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\0\0\0\xff"s,
        {".#"}));
}

TEST_CASE("BMP: run lengths, and OS/2's header")
{
    const auto packed = [](char depth, char compression, const std::string& runs) {
        return "BM\0\0\0\0\0\0\0\0\x42\0\0\0\x28\0\0\0\5\0\0\0\2\0\0\0\1\0"s + depth + '\0' +
               compression + std::string(15, '\0') + '\3' + std::string(7, '\0') +
               "\0\0\0\0\xff\xff\xff\0\0\0\xff\0"s + runs;
    };
    CHECK(gives(packed(8, 1, "\5\1\0\0\0\3\2\1\2\0\1\0\1\1\0\1"s), {"r.r#.", "....."}));
    CHECK(contains(complaint(packed(8, 1, "\5\1\0\0\0\2\4\0\1\1\0\1"s)), "not supported"));
    CHECK(gives(packed(4, 2, "\5\x12\0\0\0\5\x21\x02\x10\0\0\1"s), {"r.#r.", ".r.r."}));
    CHECK(contains(complaint(packed(8, 1, "\5\1\0\0"s)), "cut short"));
    CHECK(gives(
        "BM\0\0\0\0\0\0\0\0\x20\0\0\0\x0c\0\0\0\3\0\1\0\1\0\1\0\0\0\xff\xff\xff\xff\x40\0\0\0"s,
        {"r.r"}));
}

TEST_CASE("whatever is transparent becomes white")
{
    const Bytes clear = with_alpha(flat({1, 1}, {10, 200, 30}), 0);
    CHECK(only_pixel(png_file(clear, {1, 1}, {.channels = 4})) == white);
    CHECK(only_pixel(webp_file(clear, {1, 1})) == white);
    CHECK(only_pixel(png_file(Bytes{0, 0}, {1, 1}, {.channels = 2})) == white);
    CHECK(only_pixel(png_file(Bytes{0, 0, 0, 0}, {1, 1}, {.channels = 2, .depth = 16})) == white);
    CHECK(only_pixel(png_file(Bytes{0, 128}, {1, 1}, {.channels = 2})) == grey(127));
    CHECK(only_pixel(gif_file(InkImage({1, 1}, Ink::accent), false, true)) == white);
}

TEST_CASE("ICC profiles are honoured, with all 16 bits")
{
    const std::string rgb = linear_profile(false);
    const Canvas half = flat({16, 16}, grey(128));
    CHECK(only_pixel(png_file(half.bytes(), half.size(), {.profile = rgb})) == grey(188));
    CHECK(only_pixel(jpeg_file(half, {.profile = rgb})) == grey(188));
    CHECK(only_pixel(jpeg_file(half, {.channels = 1, .profile = linear_profile(true)})) ==
          grey(188));
    // Cut to 8 bits first, this light would be 0 or 13.
    CHECK(only_pixel(png_file(Bytes{0, 140, 0, 140, 0, 140}, {1, 1},
                              {.depth = 16, .profile = rgb})) == grey(7));
    CHECK(only_pixel(png_file(Bytes{9, 9, 9, 0}, {1, 1}, {.channels = 4, .profile = rgb})) ==
          white);
    CHECK(only_pixel(jpeg_file(half, {.profile = "not a profile"})) == grey(128));
}

TEST_CASE("all eight EXIF orientations come out upright, before scaling and cropping")
{
    const std::vector<std::vector<std::string>> stored{
        {"#r.", "..."},     {".r#", "..."},     {"...", ".r#"},     {"...", "#r."},
        {"#.", "r.", ".."}, {"..", "r.", "#."}, {"..", ".r", ".#"}, {".#", ".r", ".."}};
    for (int orientation = 1; orientation <= 8; ++orientation) {
        CAPTURE(orientation);
        const Canvas small = drawn(stored[orientation - 1]);
        const std::string png = png_file(small.bytes(), small.size(), {.orientation = orientation});
        CHECK(gives(png, {"#r.", "..."}));
        CHECK(gives(png, {"#r"},
                    {.fit = Fit::none, .horizontal = Align::start, .vertical = Align::start}));
        CHECK(gives(png, {".#", ".r", ".."}, {.rotation = Rotation::automatic}));
        const Canvas large = painted({small.width() * 64, small.height() * 64},
                                     [&](int x, int y) { return small.at(x / 64, y / 64); });
        const Canvas shrunk = fitted(jpeg_file(large, {.orientation = orientation}), {12, 8});
        CHECK(shrunk.at(1, 1).r < 30);
        CHECK(shrunk.at(6, 1).g < 60);
        CHECK(shrunk.at(10, 6).g > 240);
    }
}

TEST_CASE("fit, alignment and rotation")
{
    const std::string file = ppm_file(drawn({"#r", "r#", "##"}));
    CHECK(gives(file, {".#r.", ".r#.", ".##."}));
    CHECK(gives(file, {"..#r", "..r#", "..##"}, {.horizontal = Align::end}));
    CHECK(gives(file, {"rr##", "rr##"}, {.fit = Fit::cover}));
    CHECK(gives(file, {"##rr", "##rr"}, {.fit = Fit::cover, .vertical = Align::start}));
    CHECK(gives(file, {"##rr", "rr##", "####"}, {.fit = Fit::stretch}));
    CHECK(gives(file, {".r#."}, {.fit = Fit::none}));
    CHECK(gives(file, {"#r#", "##r"}, {.rotation = Rotation::quarter}));
    CHECK(gives(file, {"##", "#r", "r#"}, {.rotation = Rotation::half}));
    CHECK(gives(file, {"r##", "#r#"}, {.rotation = Rotation::three_quarters}));
    CHECK(gives(file, {"#r", "r#", "##"}, {.rotation = Rotation::automatic}));
}

TEST_CASE("scaling is in linear light")
{
    const Canvas checks =
        painted({64, 64}, [](int x, int y) { return (x + y) % 2 ? black : white; });
    CHECK(difference(fitted(ppm_file(checks), {8, 8}), flat({8, 8}, grey(188))) <= 1);
}

TEST_CASE("a picture of the panel's size is not resampled")
{
    const Canvas canvas = patchwork({50, 30}, 1);
    for (const Fit fit : {Fit::contain, Fit::cover, Fit::stretch, Fit::none})
        CHECK(difference(fitted(ppm_file(canvas), canvas.size(), {.fit = fit}), canvas) == 0);
}

TEST_CASE("a flat colour stays that colour from any size to any other")
{
    std::minstd_rand random(1);
    const auto side = [&] { return 1 + static_cast<int>(random() % (random() % 2 ? 4 : 90)); };
    for (int round = 0; round < 80; ++round) {
        const Size from{side(), side()};
        const Size to{side(), side()};
        const Rgb colour{static_cast<std::uint8_t>(random()), 255, 1};
        const PictureOptions options{.fit = round % 2 ? Fit::cover : Fit::stretch,
                                     .horizontal = static_cast<Align>(round % 3),
                                     .rotation = static_cast<Rotation>(round % 5)};
        CAPTURE(round);
        CHECK(difference(fitted(ppm_file(flat(from, colour)), to, options), flat(to, colour)) == 0);
    }
}

TEST_CASE("brightness, contrast and sharpening leave the margin alone")
{
    const std::string file = "P2 4 1 255  0 100 200 255\n";
    const auto tones = [&](PictureOptions options) {
        options.fit = Fit::none;
        const Canvas canvas = fitted(file, {5, 1}, options);
        std::vector<int> values(5);
        for (int x = 0; x < 5; ++x)
            values[x] = canvas.at(x, 0).g;
        return values;
    };
    CHECK(tones({.brightness = 100}) == std::vector{0, 184, 239, 255, 255});
    CHECK(tones({.contrast = 50}) == std::vector{0, 76, 255, 255, 255});
    CHECK(tones({.contrast = -100}) == std::vector{96, 121, 146, 159, 255});
    CHECK(tones({.sharpen = 100}) == std::vector{0, 100, 245, 255, 255});
}

TEST_CASE("a file that is cut anywhere is refused")
{
    const InkImage image = label({40, 40}, Accent::red);
    std::vector<std::string> files = lossless_files(image);
    files.push_back(jpeg_file(canvas_of(image, Accent::red)));
    files.push_back(jpeg_file(canvas_of(image, Accent::red), {.progressive = true}));
    for (const std::string& file : files) {
        for (std::size_t length = 13; length < file.size() - 2; length += 1 + file.size() / 17) {
            const std::string message = complaint(file.substr(0, length));
            INFO(file.substr(1, 3), " at ", length, ": ", message);
            CHECK(contains(message, "sample: the "));
            CHECK(contains(message, "cut short"));
        }
    }
}

TEST_CASE("damage inside a PNG or a JPEG is refused")
{
    const Canvas canvas = photograph({64, 64}, 1);
    std::string png = png_file(canvas.bytes(), canvas.size());
    png[png.size() / 2] ^= 1;
    CHECK(contains(complaint(png), "PNG file is corrupt"));
    std::string jpeg = jpeg_file(canvas);
    CHECK(contains(complaint(jpeg.erase(jpeg.size() - 400, 300)), "JPEG file is corrupt"));
}

TEST_CASE("random damage gives a picture or an Error, and nothing worse")
{
    std::minstd_rand random(1);
    const InkImage image = label({24, 24}, Accent::red);
    std::vector<std::string> files = lossless_files(image);
    files.push_back(jpeg_file(canvas_of(image, Accent::red),
                              {.orientation = 6, .profile = linear_profile(false)}));
    for (int round = 0; round < 240; ++round) {
        std::string file = files[round % files.size()];
        file[random() % std::min<std::size_t>(file.size(), round % 3 ? 60 : 2000)] ^=
            1 << random() % 5;
        CHECK_NOTHROW(complaint(file));
    }
}

TEST_CASE("other formats and oversized pictures are named")
{
    CHECK(contains(complaint("\0\0\0\x18"s + "ftypqt  "), "video"));
    CHECK(contains(complaint("%!PS-Adobe"), "PostScript"));
    CHECK(contains(complaint("<!DOCTYPE html><svg/>"), "HTML"));
    CHECK(contains(complaint("Pears"), "not a picture"));
    CHECK(contains(complaint(""), "empty"));
    CHECK(contains(complaint("P5 30000 20000 255\n"), "30000x20000 pixels is too large"));
    std::string jpeg = jpeg_file(flat({8, 8}, red), {.progressive = true});
    jpeg.replace(jpeg.find("\xff\xc2") + 5, 4, "\x40\x01\x40\x01");
    CHECK(contains(complaint(jpeg), "progressive JPEG needs"));
}

TEST_CASE("PngSuite converts, and interlacing changes nothing")
{
    const auto folder = shared_data("pictures/pngsuite");
    if (!folder)
        return;
    for (const auto& entry : std::filesystem::directory_iterator(*folder)) {
        std::string name = entry.path().filename();
        if (!name.ends_with(".png"))
            continue;
        CAPTURE(name);
        const InkImage image = convert_picture(entry.path(), red_panel(), {32, 32});
        if (name.starts_with("basi"))
            CHECK(image ==
                  convert_picture(*folder / name.replace(3, 1, "n"), red_panel(), {32, 32}));
    }
}

TEST_CASE("the eight EXIF photographs come out the same way up")
{
    const auto folder = shared_data("pictures/exif");
    if (!folder)
        return;
    const auto thumbnail = [&](int number) {
        return fitted(read_file(*folder / ("Landscape_" + std::to_string(number) + ".jpg")),
                      {6, 4});
    };
    const Canvas upright = thumbnail(1);
    // Each has its own number written on it.
    for (int number = 2; number <= 8; ++number)
        CHECK(difference(thumbnail(number), upright) < 30);
}

} // namespace
} // namespace epaper::test
