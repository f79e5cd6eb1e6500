// SPDX-License-Identifier: MIT
// What the dithers promise, for labels and for photographs.
#include <cmath>
#include <random>

#include "epaper/draw.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

using picture::colour_of;

constexpr Size label_size{96, 112};

/// Pixels that differ from `wanted`, of those whose neighbours all have their ink.
int strays(const InkImage& image, const InkImage& wanted, Rect ignored = {})
{
    int found = 0;
    for (int y = 1; y < image.height() - 1; ++y) {
        for (int x = 1; x < image.width() - 1; ++x) {
            const bool is_ignored = x >= ignored.x && x < ignored.x + ignored.width &&
                                    y >= ignored.y && y < ignored.y + ignored.height;
            if (!is_ignored && image.at(x, y) != wanted.at(x, y))
                found += count(wanted, wanted.at(x, y), {x - 1, y - 1, 3, 3}) == 9 ? 1 : 0;
        }
    }
    return found;
}

InkImage word()
{
    InkImage image({80, 30});
    draw_text(image, 5, 11, "Hamburgers", Ink::black);
    return image;
}

/// As a font renderer gives it: each stroke also covers a fifth of the pixel to its right.
Canvas soft_word(Rgb ink, Rgb paper)
{
    const InkImage sharp = word();
    return painted(sharp.size(), [&](int x, int y) {
        const int fifths = (sharp.at(x, y) == Ink::black ? 4 : 0) +
                           (x > 0 && sharp.at(x - 1, y) == Ink::black ? 1 : 0);
        const auto blend = [fifths](int a, int b) {
            return static_cast<std::uint8_t>((a * fifths + b * (5 - fifths)) / 5);
        };
        return Rgb{blend(ink.r, paper.r), blend(ink.g, paper.g), blend(ink.b, paper.b)};
    });
}

InkImage word_in(Ink ink, Ink paper)
{
    InkImage image = word();
    for (Ink& pixel : image.pixels())
        pixel = pixel == Ink::black ? ink : paper;
    return image;
}

TEST_CASE("an ink picture passes through every dither unchanged")
{
    std::minstd_rand random(1);
    for (const Panel& panel : three_panels()) {
        InkImage noise({67, 35});
        for (Ink& ink : noise.pixels())
            ink = static_cast<Ink>(random() % (panel.accent == Accent::none ? 2 : 3));
        for (const InkImage& image : {noise, label(label_size, panel.accent), InkImage({20, 20}),
                                      InkImage({20, 20}, Ink::black)})
            for (const Dither dither : every_dither)
                CHECK(convert(canvas_of(image, panel.accent), panel, {.dither = dither}) == image);
    }
}

TEST_CASE("pure pixels keep their ink among any others, with any measured inks")
{
    for (unsigned seed = 1; seed <= 12; ++seed) {
        const Panel panel = three_panels()[seed % 3];
        const Canvas canvas = patchwork({60, 40}, seed);
        PictureOptions options{.dither = every_dither[seed % 4]};
        if (seed > 6)
            options = {.dither = options.dither,
                       .white_ink = Lab{80, -2, 5},
                       .accent_ink = Lab{45, 30, 50}};
        const InkImage image = convert(canvas, panel, options);
        int changed = 0;
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                for (const Rgb pure : {black, white, colour_of(Ink::accent, panel.accent)})
                    changed +=
                        canvas.at(x, y) == pure && colour_of(image.at(x, y), panel.accent) != pure;
        CHECK(changed == 0);
        CHECK((panel.accent != Accent::none || !image.has_accent()));
    }
}

TEST_CASE("a JPEG label has no stray dot, even beside a photograph")
{
    constexpr Rect photo{101, 27, 45, 50};
    for (const Panel& panel : three_panels()) {
        InkImage wanted = label({160, 112}, panel.accent);
        fill(wanted, {92, 22, 68, 90}, Ink::white);
        Canvas canvas = canvas_of(wanted, panel.accent);
        paste(canvas, photograph({photo.width, photo.height}, 1), photo.x, photo.y);
        for (const Dither dither : tonal_dithers) {
            for (const int quality : {75, 90}) {
                INFO(std::string(panel.name), " dither ", static_cast<int>(dither), " quality ",
                     quality);
                const InkImage image = convert_file(jpeg_file(canvas, {.quality = quality}), panel,
                                                    canvas.size(), {.dither = dither});
                // JPEG smears the photograph's colour over the two pixels around it.
                CHECK(strays(image, wanted,
                             {photo.x - 2, photo.y - 2, photo.width + 4, photo.height + 4}) == 0);
            }
        }
    }
}

TEST_CASE("small soft text comes out solid")
{
    for (const Dither dither : tonal_dithers) {
        const PictureOptions options{.dither = dither};
        for (const Rgb ink : {black, grey(51), grey(136), Rgb{0, 0, 255}})
            CHECK(convert(soft_word(ink, white), red_panel(), options) == word());
        CHECK(convert(soft_word(white, black), red_panel(), options) ==
              word_in(Ink::white, Ink::black));
        CHECK(convert(soft_word(white, red), red_panel(), options) ==
              word_in(Ink::white, Ink::accent));
        CHECK(convert(soft_word({211, 47, 47}, white), red_panel(), options) ==
              word_in(Ink::accent, Ink::white));
    }
}

TEST_CASE("red text stays readable on black and white glass")
{
    CHECK(convert(soft_word(red, white), bw_panel()) == word());
    CHECK(convert(soft_word(red, black), bw_panel()) == word_in(Ink::white, Ink::black));
    CHECK(convert(soft_word(red, white), bw_panel(), {.dither = Dither::none}) == word());
}

TEST_CASE("a pale rule becomes a dotted line")
{
    const Canvas canvas = painted({60, 30}, [](int, int y) { return y == 15 ? grey(221) : white; });
    const InkImage image = convert(canvas, bw_panel());
    CHECK(count(image, Ink::black, {0, 15, 60, 1}) == 30);
    CHECK(count(image, Ink::black, {0, 0, 60, 30}) == 30);
}

TEST_CASE("greys get no accent, even beside red")
{
    std::minstd_rand random(1);
    Canvas canvas = painted({96, 48}, [&](int x, int y) {
        return grey(y < 24 ? x * 255 / 95 : static_cast<int>(random() % 256));
    });
    paste(canvas, flat({16, 48}, {220, 120, 20}), 0, 0);
    for (const Panel& panel : {red_panel(), yellow_panel()}) {
        for (const Dither dither : every_dither) {
            const InkImage image = convert(canvas, panel, {.dither = dither});
            CHECK(count(image, Ink::accent, {16, 0, 80, 48}) == 0);
            CHECK((dither == Dither::none || image.has_accent()));
        }
    }
}

TEST_CASE("the share of white dots is the grey's linear light")
{
    for (const Dither dither : tonal_dithers) {
        for (const auto& [value, light] :
             {std::pair{48, 0.0296}, {96, 0.117}, {128, 0.216}, {188, 0.503}, {240, 0.871}}) {
            const InkImage image =
                convert(flat({64, 64}, grey(value)), bw_panel(), {.dither = dither});
            INFO("dither ", static_cast<int>(dither), " grey ", value);
            CHECK(std::abs(share(image, Ink::white) - light) < 0.012);
        }
    }
}

TEST_CASE("a colour out of reach leaves no smear on the grey below it")
{
    for (const Rgb colour : {Rgb{0, 0, 255}, Rgb{0, 255, 0}, Rgb{255, 0, 255}, Rgb{255, 128, 0}}) {
        const Canvas canvas =
            painted({96, 72}, [&](int, int y) { return y < 48 ? colour : grey(188); });
        const InkImage image = convert(canvas, red_panel());
        CHECK(count(image, Ink::accent, {0, 48, 96, 24}) == 0);
        CHECK(count(image, Ink::white, {0, 48, 96, 4}) == doctest::Approx(192).epsilon(0.1));
    }
}

TEST_CASE("a paler measured accent takes more of its dots")
{
    const Canvas pink = flat({64, 64}, {230, 150, 150});
    CHECK(share(convert(pink, red_panel(), {.accent_ink = Lab{40, 25, 12}}), Ink::accent) >
          share(convert(pink, red_panel()), Ink::accent) + 0.05);
}

TEST_CASE("with the ordered dither a change stays where it is")
{
    for (const Panel& panel : three_panels()) {
        Canvas canvas = photograph({100, 80}, 2);
        const InkImage before = convert(canvas, panel, {.dither = Dither::ordered});
        paste(canvas, flat({20, 15}, white), 30, 30);
        InkImage wanted = before;
        fill(wanted, {30, 30, 20, 15}, Ink::white);
        CHECK(convert(canvas, panel, {.dither = Dither::ordered}) == wanted);
    }
}

TEST_CASE("blue noise keeps sparse dots apart")
{
    const InkImage image =
        convert(flat({66, 66}, grey(64)), bw_panel(), {.dither = Dither::ordered});
    int touching = 0;
    for (int y = 1; y < 65; ++y)
        for (int x = 1; x < 65; ++x)
            touching +=
                image.at(x, y) == Ink::white && count(image, Ink::white, {x - 1, y - 1, 3, 3}) > 1;
    CHECK(touching == 0);
    CHECK(share(image, Ink::white) > 0.04);
}

TEST_CASE("the search comes closer to the picture than diffusion does")
{
    const Canvas ramp = painted({64, 48}, [](int x, int y) { return grey(50 + x + y); });
    const auto blurred_error = [&](Dither dither) {
        const InkImage image = convert(ramp, bw_panel(), {.dither = dither});
        constexpr std::array weights{1, 6, 15, 20, 15, 6, 1};
        double sum = 0;
        for (int y = 0; y < 42; ++y) {
            for (int x = 0; x < 58; ++x) {
                int light = 0;
                for (int i = 0; i < 49; ++i)
                    light += (image.at(x + i % 7, y + i / 7) == Ink::white) * weights[i % 7] *
                             weights[i / 7];
                sum += std::abs(std::cbrt(light / 4096.0) -
                                std::pow(((56 + x + y) / 255.0 + 0.055) / 1.055, 0.8));
            }
        }
        return sum;
    };
    CHECK(blurred_error(Dither::best) < blurred_error(Dither::diffusion));
}

TEST_CASE("without a dither each colour takes the nearest ink")
{
    const auto ink = [](Rgb colour, const Panel& panel) {
        return convert(flat({1, 1}, colour), panel, {.dither = Dither::none}).at(0, 0);
    };
    CHECK(ink(grey(110), red_panel()) == Ink::black);
    CHECK(ink(grey(140), red_panel()) == Ink::white);
    CHECK(ink({190, 30, 40}, red_panel()) == Ink::accent);
    CHECK(ink({255, 210, 210}, red_panel()) == Ink::white);
    CHECK(ink({240, 200, 30}, yellow_panel()) == Ink::accent);
    CHECK(ink({0, 0, 200}, yellow_panel()) == Ink::black);
}

TEST_CASE("wrong options are a wrong call")
{
    const Canvas canvas = flat({4, 4}, white);
    for (const PictureOptions& options :
         std::initializer_list<PictureOptions>{{.brightness = 101},
                                               {.contrast = -101},
                                               {.sharpen = -1},
                                               {.black_ink = Lab{NAN, 0, 0}},
                                               {.white_ink = Lab{5, 0, 0}},
                                               {.accent_ink = Lab{40, 0, 0}}})
        CHECK_THROWS_AS(convert(canvas, red_panel(), options), UsageError);
    CHECK_THROWS_AS(convert_picture(RgbPixels{canvas.bytes(), {5, 4}}, bw_panel(), {4, 4}),
                    UsageError);
    CHECK_THROWS_AS(convert_picture(RgbPixels{canvas.bytes(), {4, 4}}, bw_panel(), {0, 4}),
                    UsageError);
}

} // namespace
} // namespace epaper::test
