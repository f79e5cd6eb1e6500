// SPDX-License-Identifier: MIT
// Colours as their author meant them: light ones, a theme's, and the other panel's accent.
#include <cmath>
#include <random>

#include "picture/inks/gamut.hpp"
#include "picture/inks/palette.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

using namespace picture;

constexpr Rgb theme{25, 118, 210};
const PictureOptions theme_to_red{.colour_map = {{{25, 118, 210}, Pigment::red}}};

Rgb blend(Rgb ground, Rgb colour, double share)
{
    const auto channel = [share](int from, int to) {
        return static_cast<std::uint8_t>(std::lround(from + share * (to - from)));
    };
    return {channel(ground.r, colour.r), channel(ground.g, colour.g), channel(ground.b, colour.b)};
}

/// A ring with soft edges in the middle of 48x48 pixels, drawn at `times` that size.
Canvas ring(Rgb ground, Rgb colour, double thickness, int times = 1)
{
    return painted({48 * times, 48 * times}, [&](int x, int y) {
        const double off = std::abs(std::hypot(x - 23.7 * times, y - 24.1 * times) - 13 * times);
        return blend(ground, colour, std::clamp(thickness * times / 2 + 0.5 - off, 0.0, 1.0));
    });
}

TEST_CASE("a light colour stays light, a dark one dark, and sky blue is more blue than green")
{
    for (const char* name : {"spectra6", "acep"}) {
        Panel panel = bw_panel();
        panel.colours = named_inks(name);
        const Palette palette(panel, {});
        const Gamut gamut(palette.lights());
        const auto share_of = [&](Pigment pigment, Rgb colour) {
            const Shares shares = gamut.shares_of(gamut.nearest(xyz_from_srgb(colour)));
            return shares[static_cast<std::size_t>(*named_inks(name).find(pigment))];
        };
        for (const Rgb colour : {Rgb{255, 105, 180},
                                 {238, 130, 238},
                                 {144, 238, 144},
                                 {0, 191, 255},
                                 {64, 224, 208},
                                 {0, 0, 128}}) {
            INFO(std::string(name), " ", +colour.r, ",", +colour.g, ",", +colour.b);
            const Lab mix = lab_from_xyz(gamut.nearest(xyz_from_srgb(colour)));
            CHECK(std::abs(mix.l - lab_from_srgb(colour).l) < 12);
        }
        for (const Rgb sky : {Rgb{135, 206, 235}, {135, 206, 250}, {0, 191, 255}})
            CHECK(share_of(Pigment::blue, sky) > 2 * share_of(Pigment::green, sky));
    }
}

TEST_CASE("a mapped colour is solid ink, soft edges and all, however thin and on any ground")
{
    for (const auto& [ground, ink] : {std::pair{white, Ink::white}, {black, Ink::black}}) {
        for (const double thickness : {1.0, 1.5, 3.0, 9.0}) {
            for (const int times : {1, 2}) {
                INFO("ground ", +ground.r, ", ", thickness, " thick, ", times, " times the size");
                const Canvas canvas = ring(ground, theme, thickness, times);
                const InkImage image = convert_picture(RgbPixels{canvas.bytes(), canvas.size()},
                                                       red_panel(), {48, 48}, theme_to_red);
                const Rect all{0, 0, 48, 48};
                CHECK(count(image, Ink::accent, all) + count(image, ink, all) == 48 * 48);
                CHECK(std::abs(count(image, Ink::accent, all) / 81.7 - thickness) < 0.8);
            }
        }
    }
}

TEST_CASE("a map leaves paler fills, darker strokes and black text alone")
{
    for (const Canvas& canvas : {ring(white, blend(white, theme, 0.6), 9), ring(white, black, 1.5),
                                 ring(white, {13, 71, 161}, 1.5)})
        CHECK(convert(canvas, red_panel(), theme_to_red) == convert(canvas, red_panel()));
    const PictureOptions grey_to_red{.colour_map = {{{136, 136, 136}}}};
    CHECK(share(convert(ring(white, black, 1.5), red_panel(), grey_to_red), Ink::accent) == 0);
    CHECK(share(convert(ring(white, grey(136), 1.5), red_panel(), grey_to_red), Ink::black) == 0);
}

TEST_CASE("a map names the file's colour, whatever else is done to it")
{
    PictureOptions options = theme_to_red;
    options.invert = true;
    options.brightness = 30;
    options.saturation = -40;
    CHECK(share(convert(flat({9, 9}, theme), red_panel(), options), Ink::accent) == 1);
    CHECK(error_of([] {
              convert(flat({9, 9}, theme), yellow_panel(), theme_to_red);
          }) == "there is no red ink to map a colour to");
}

TEST_CASE("a layout for a red panel gets a yellow one's accent, and the reverse")
{
    std::minstd_rand random(1);
    InkImage layout = label({96, 64}, Accent::red);
    for (int y = 40; y < 60; ++y)
        for (int x = 60; x < 90; ++x)
            layout.at(x, y) = static_cast<Ink>(random() % 3);
    for (const Dither how : every_dither) {
        CHECK(convert(canvas_of(layout, Accent::red), yellow_panel(), {.dither = how}) == layout);
        CHECK(convert(canvas_of(layout, Accent::yellow), red_panel(), {.dither = how}) == layout);
    }
    const InkImage soft = convert(ring(white, red, 3), yellow_panel());
    CHECK(share(soft, Ink::black) == 0);
    CHECK(share(soft, Ink::accent) > 0.09);
}

TEST_CASE("red among other colours, or in a photograph, is no accent")
{
    const Rect bar{8, 8, 16, 32};
    for (const Rgb other : {Rgb{255, 255, 0}, Rgb{0, 160, 0}}) {
        Canvas chart({64, 48});
        paste(chart, flat({16, 32}, red), 8, 8);
        paste(chart, flat({16, 32}, other), 36, 8);
        CHECK(count(convert(chart, yellow_panel()), Ink::accent, bar) < 16 * 32 * 3 / 4);
    }
    Canvas poppy = painted({64, 48}, [](int x, int y) {
        return blend(red, {90, 0, 0}, 0.3 + (x + y) / 200.0);
    });
    paste(poppy, flat({16, 32}, red), 8, 8);
    CHECK(count(convert(poppy, yellow_panel()), Ink::accent, bar) < 16 * 32 * 3 / 4);
}

TEST_CASE("a blurred background fills the bars, and leaves the picture and the margins")
{
    const Canvas picture = painted({20, 60}, [](int, int y) { return y < 30 ? theme : grey(40); });
    const PictureOptions plain{.margins = {2, 2, 2, 2}};
    PictureOptions blurred = plain;
    blurred.blur_background = true;
    const Canvas canvas = fitted(ppm_file(picture), {104, 64}, blurred);
    const Canvas bare = fitted(ppm_file(picture), {104, 64}, plain);
    for (int y = 0; y < 64; ++y)
        for (const int x : {0, 1, 42, 61, 102, 103})
            CHECK(canvas.at(x, y) == bare.at(x, y));
    for (const int x : {2, 41, 62, 101}) {
        CHECK(canvas.at(x, 2) == theme);
        CHECK(canvas.at(x, 61) == grey(40));
        for (int y = 2; y < 61; ++y)
            CHECK(std::abs(canvas.at(x, y).b - canvas.at(x, y + 1).b) < 30);
    }
    for (const Size size : {Size{1, 200}, {200, 1}, {1, 1}})
        CHECK(fitted(ppm_file(flat(size, theme)), {104, 64}, blurred).at(2, 2) == theme);
}

} // namespace
} // namespace epaper::test
