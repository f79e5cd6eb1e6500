// SPDX-License-Identifier: MIT
// The dither on every list of inks. tests/cli/picture_arm64.sh runs the kernels suite for NEON.
#include <cmath>
#include <numbers>
#include <random>

#include "core/file.hpp"
#include "epaper/draw.hpp"
#include "epaper/picture_export.hpp"
#include "epaper/picture_series.hpp"
#include "picture/dither/blurred.hpp"
#include "picture/dither/dither.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

using namespace picture;

struct Glass {
    Panel panel;
    PictureOptions options;

    Palette palette() const { return {panel, options}; }

    InkImage convert(const Canvas& canvas, Dither how = Dither::diffusion) const
    {
        PictureOptions with = options;
        with.dither = how;
        return test::convert(canvas, panel, with);
    }

    InkImage convert(PictureSeries& series, const Canvas& canvas) const
    {
        return series.convert(RgbPixels{canvas.bytes(), canvas.size()}, panel, canvas.size(),
                              options);
    }
};

Glass glass_of(std::string_view inks, PictureOptions options = {})
{
    Glass glass{bw_panel(), std::move(options)};
    glass.panel.greys = glass.options.greys = inks == "grey4";
    if (!glass.options.greys)
        glass.panel.colours = named_inks(inks);
    return glass;
}

std::vector<Glass> every_glass()
{
    std::vector<Glass> all{glass_of("bw", {.dot_gain = 60}), glass_of("bwr", {.dot_gain = 200})};
    for (const char* inks : {"bw", "bwr", "bwy", "bwry", "spectra6", "acep", "grey4"})
        all.push_back(glass_of(inks));
    return all;
}

/// With measured inks at the limits, where 16 bits are most likely to overflow.
std::vector<Palette> every_palette()
{
    std::vector<Palette> all;
    for (const Glass& glass : every_glass())
        all.push_back(glass.palette());
    for (const Lab ink : {Lab{45, 13, 0}, Lab{100, 128, 128}, Lab{5, 90, -128}, Lab{50, -40, 0}}) {
        all.emplace_back(red_panel(), PictureOptions{.accent_ink = ink});
        all.push_back(
            glass_of("bwry", {.dot_gain = 200, .measured_inks = {{Pigment::red, ink}}}).palette());
    }
    return all;
}

Canvas spelt(const InkImage& image, const Palette& palette)
{
    return painted(image.size(), [&](int x, int y) { return palette.spelling(image.at(x, y)); });
}

Canvas noise(Size size, unsigned seed)
{
    std::minstd_rand random(seed);
    const auto level = [&] { return static_cast<std::uint8_t>(random() % 6 * 51 ^ random() % 8); };
    return painted(size, [&](int, int) { return Rgb{level(), level(), level()}; });
}

/// From afar.
Lab look_of(const InkImage& image, const Palette& palette)
{
    const DotGain glass(palette.lights(), palette.dot_gain());
    Xyz sum;
    for (int y = 8; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            sum = sum + xyz_from_light(glass.light_at(image, x, y));
    return lab_from_xyz(1.0 / (image.width() * (image.height() - 8)) * sum);
}

double hue_between(Lab a, Lab b)
{
    return std::abs(std::atan2(a.a * b.b - a.b * b.a, a.a * b.a + a.b * b.b)) * 180 /
           std::numbers::pi;
}

double distance(Lab a, Lab b)
{
    return std::hypot(a.l - b.l, a.a - b.a, a.b - b.b);
}

/// The mean CIELAB distance after the eye's blur.
double error_of_dots(const InkImage& image, const Canvas& canvas, const Palette& palette)
{
    const DotGain glass(palette.lights(), palette.dot_gain());
    const Rect inner{8, 8, image.width() - 16, image.height() - 16};
    Blurred shown(inner, 3, [&](int x, int y) { return glass.light_at(image, x, y); });
    Blurred wanted(inner, 3, [&](int x, int y) {
        const Xyz colour = xyz_from_srgb(canvas.at(x, y));
        return light_from_xyz(MixTable::of(palette).interpolate(colour));
    });
    const auto lab = [](Blurred& planes, int x, int y) {
        return lab_from_xyz({*planes.at(1, x, y), *planes.at(0, x, y), *planes.at(2, x, y)});
    };
    double sum = 0;
    for (int y = inner.y; y < inner.y + inner.height; ++y)
        for (int x = inner.x; x < inner.x + inner.width; ++x)
            sum += distance(lab(shown, x, y), lab(wanted, x, y));
    return sum / (inner.width * inner.height);
}

int dots_moved_outside(Rect area, const InkImage& before, InkImage after)
{
    InkImage blanked = before;
    fill(blanked, area, Ink::white);
    fill(after, area, Ink::white);
    int moved = 0;
    for (std::size_t i = 0; i < after.pixels().size(); ++i)
        moved += after.pixels()[i] != blanked.pixels()[i] ? 1 : 0;
    return moved;
}

TEST_SUITE_BEGIN("kernels");

TEST_CASE("every target dithers as the plain code does")
{
    const auto targets = usable_dither_kernels().first(usable_dither_kernels().size() - 1);
    if (targets.empty())
        return skip("this processor has no vector kernels");
    const auto level = [](int step) { return static_cast<std::uint8_t>(step * 255 / 31); };
    const Canvas cube = painted({1024, 32}, [&](int x, int y) {
        return Rgb{level(x / 32), level(x % 32), level(y)};
    });
    unsigned seed = 0;
    for (const Palette& palette : every_palette()) {
        const auto agree = [&](auto work) {
            const auto wanted = work(plain_dither_kernels);
            for (const DitherKernels* kernels : targets) {
                INFO(std::string(kernels->name), " seed ", seed);
                CHECK(work(*kernels) == wanted);
            }
        };
        const auto dither_alike = [&](const Canvas& canvas, Dither how) {
            agree([&](const auto& kernels) { return dither(canvas, palette, how, {}, kernels); });
        };
        // Sides around the widths of vectors and bands.
        for (const Size size : {Size{1, 1}, {1, 70}, {70, 1}, {7, 9}, {63, 32}, {65, 65}})
            dither_alike(patchwork(size, ++seed), Dither::diffusion);
        dither_alike(noise({31, 33}, seed), Dither::diffusion);
        dither_alike(noise({31, 33}, seed), Dither::ordered);
        dither_alike(photograph({13, 9}, seed), Dither::best);
        if (const std::optional<Triangle> triangle = triangle_of(palette))
            agree([&](const auto& kernels) { return kernels.blends_of(cube, *triangle); });
    }
}

TEST_SUITE_END();

TEST_CASE("the fixed-point sRGB curve is within a thousandth of the standard's")
{
    const std::vector<Blend> blends =
        plain_dither_kernels.blends_of(painted({250, 1}, [](int x, int) { return grey(x); }), {});
    for (int value = neutral_tolerance + 1; value < 250; ++value) {
        const double x = value / 255.0;
        const double light = x > 0.04045 ? std::pow((x + 0.055) / 1.055, 2.4) : x / 12.92;
        CHECK(std::abs(1.0 * blends[value].light / whole - light) < 0.001);
        CHECK(std::abs(linear_from_srgb()[value] - light) < 1e-6);
        CHECK(srgb_from_linear(static_cast<float>(light)) == value);
        CHECK((light < 0.009 || std::abs(lab_curve(light) - std::cbrt(light)) < 1e-5));
    }
}

TEST_CASE("every blend is one that the inks can make")
{
    for (const Palette& palette : every_palette()) {
        const std::optional<Triangle> triangle = triangle_of(palette);
        if (!triangle)
            continue;
        int outside = 0;
        for (const auto [light, accent] :
             plain_dither_kernels.blends_of(patchwork({128, 64}, 5), *triangle)) {
            const int whites = light - accent * triangle->accent_light / whole;
            outside += accent < 0 || whites < -1 || whites + accent > whole + 2 ? 1 : 0;
        }
        CHECK(outside == 0);
    }
}

TEST_CASE("any inks, even equal ones, give each colour a mix that they can make")
{
    std::minstd_rand random(1);
    const auto any = [&] { return static_cast<double>(random() % 1001) / 1000; };
    for (int round = 0; round < 60; ++round) {
        std::vector<Xyz> inks{{0, 0, 0}, {1, 1, 1}};
        while (std::ssize(inks) < 3 + round % 5)
            inks.push_back(round % 4 == 0 && inks.size() > 2 ? inks[2] : Xyz{any(), any(), any()});
        const Gamut gamut(inks);
        double worst = 0;
        for (int i = 0; i < 40; ++i) {
            const Xyz mix =
                gamut.nearest(any() * srgb_red + any() * srgb_green + any() * srgb_blue);
            const Shares shares = gamut.shares_of(mix);
            Xyz off = mix;
            double rest = 1;
            for (std::size_t ink = 0; ink < inks.size(); ++ink) {
                off = off - shares[ink] * inks[ink];
                rest -= shares[ink];
            }
            const double miss = std::hypot(off.x, off.y, off.z) + std::abs(rest);
            worst = miss <= worst ? worst : miss;
        }
        CHECK(worst < 1e-4);
    }
}

TEST_CASE("an ink picture passes through every dither, in any inks")
{
    std::minstd_rand random(1);
    for (const Glass& glass : every_glass()) {
        const Palette palette = glass.palette();
        InkImage image({67, 35});
        for (Ink& ink : image.pixels())
            ink = static_cast<Ink>(random() % palette.size());
        for (int i = 0; i < palette.size(); ++i)
            fill(image, {i * 9, 0, 9, 14}, static_cast<Ink>(i));
        for (const Dither how : every_dither)
            CHECK(glass.convert(spelt(image, palette), how) == image);
    }
}

TEST_CASE("a nearly pure colour is its ink, solid, even inside a photograph")
{
    for (const Glass& glass : {glass_of("bwry"), glass_of("spectra6"), glass_of("acep")}) {
        const Palette palette = glass.palette();
        for (int i = 2; i < palette.size(); ++i) {
            const auto ink = static_cast<Ink>(i);
            Rgb colour = palette.spelling(ink);
            colour.r ^= 12;
            Canvas canvas = photograph({24, 20}, i);
            paste(canvas, flat({12, 12}, colour), 6, 4);
            for (const Dither how : every_dither)
                CHECK(count(glass.convert(canvas, how), ink, {6, 4, 12, 12}) == 144);
        }
    }
}

TEST_CASE("mid blue, pink, skin and violet keep their hue")
{
    for (const Glass& glass : {glass_of("spectra6"), glass_of("acep")}) {
        for (const Rgb colour : {Rgb{100, 160, 230},
                                 {255, 192, 203},
                                 {255, 105, 180},
                                 {224, 172, 105},
                                 {255, 219, 172},
                                 {141, 85, 36},
                                 {238, 130, 238},
                                 {148, 0, 211}}) {
            for (const Dither how : tonal_dithers) {
                INFO(std::string(glass.panel.colours->name), " dither ", static_cast<int>(how), " ",
                     +colour.r, ",", +colour.g, ",", +colour.b);
                const Size size = how == Dither::best ? Size{28, 32} : Size{64, 72};
                const Lab look = look_of(glass.convert(flat(size, colour), how), glass.palette());
                CHECK(hue_between(look, lab_from_srgb(colour)) < 15);
                CHECK(std::hypot(look.a, look.b) > 5);
            }
        }
    }
}

TEST_CASE("a hue that the inks lack becomes grey, not another hue")
{
    for (const Rgb colour : {Rgb{135, 206, 235}, Rgb{20, 40, 200}}) {
        const InkImage image = glass_of("bwry").convert(flat({32, 32}, colour));
        CHECK(share(image, Ink::black) + share(image, Ink::white) == 1);
    }
}

TEST_CASE("a tone within reach comes out as it is, dot gain and all")
{
    for (const Glass& glass : every_glass()) {
        const Palette palette = glass.palette();
        std::vector colours{grey(60), grey(128), grey(225)};
        if (palette.size() > 3 && !palette.is_neutral())
            colours.insert(colours.end(), {{150, 110, 70}, {90, 60, 50}});
        for (const Rgb colour : colours) {
            for (const Dither how : {Dither::diffusion, Dither::ordered}) {
                INFO(palette.size(), " inks, dither ", static_cast<int>(how), " red ", +colour.r);
                const InkImage image = glass.convert(flat({64, 72}, colour), how);
                CHECK(distance(look_of(image, palette), lab_from_srgb(colour)) < 2.5);
            }
        }
    }
}

TEST_CASE("a colour out of reach leaves no smear, and greys get no colour")
{
    for (const Glass& glass : {glass_of("bwry"), glass_of("spectra6"), glass_of("acep")}) {
        for (const Rgb colour : {Rgb{0, 255, 255}, Rgb{255, 0, 255}, Rgb{90, 255, 60}}) {
            const InkImage image = glass.convert(
                painted({64, 136}, [&](int, int y) { return y < 120 ? colour : grey(188); }));
            const Rect below{0, 120, 64, 16};
            CHECK(count(image, Ink::black, below) + count(image, Ink::white, below) == 64 * 16);
            CHECK(count(image, Ink::white, {0, 120, 64, 4}) ==
                  doctest::Approx(count(image, Ink::white, {0, 132, 64, 4})).epsilon(0.15));
        }
    }
}

TEST_CASE("the search beats diffusion in any inks, and reports its progress")
{
    const Canvas canvas = photograph({44, 40}, 3);
    for (const Glass& glass : every_glass()) {
        const Palette palette = glass.palette();
        std::vector<double> done;
        const InkImage best =
            dither(canvas, palette, Dither::best, [&](double share) { done.push_back(share); });
        CHECK(error_of_dots(best, canvas, palette) <
              error_of_dots(dither(canvas, palette, Dither::diffusion), canvas, palette));
        CHECK((done.size() > 2 && std::ranges::is_sorted(done) && done.back() == 1));
    }
}

TEST_CASE("saturation moves colours towards grey and away from it")
{
    const auto look = [](int saturation) {
        const Glass glass = glass_of("spectra6", {.saturation = saturation});
        return look_of(glass.convert(flat({48, 48}, {150, 120, 100})), glass.palette());
    };
    const auto chroma = [](Lab colour) { return std::hypot(colour.a, colour.b); };
    CHECK(chroma(look(-100)) < 0.01);
    CHECK(chroma(look(50)) == doctest::Approx(1.5 * chroma(look(0))).epsilon(0.1));
    CHECK(hue_between(look(100), look(0)) < 5);
}

TEST_CASE("measured inks change the dots")
{
    const Canvas canvas = flat({48, 48}, {130, 140, 170});
    const Ink blue = *named_inks("spectra6").find(Pigment::blue);
    const Glass paler = glass_of("spectra6", {.measured_inks = {{Pigment::blue, Lab{40, 2, -22}}}});
    CHECK(share(paler.convert(canvas), blue) >
          share(glass_of("spectra6").convert(canvas), blue) + 0.05);

    const Glass darker =
        glass_of("grey4", {.measured_inks = {{Pigment::light_grey, Lab{40, 0, 0}}}});
    CHECK(share(darker.convert(flat({48, 48}, grey(171))), Ink::white) > 0.1);
}

TEST_CASE("without a dither each colour takes the ink that one would name")
{
    const auto named = [](std::string_view inks, Rgb colour) {
        const Palette palette = glass_of(inks).palette();
        return name_of(palette.pigment(palette.nearest(colour)));
    };
    CHECK(named("spectra6", {46, 125, 50}) == "green");
    CHECK(named("spectra6", {25, 118, 210}) == "blue");
    CHECK(named("spectra6", {211, 47, 47}) == "red");
    CHECK(named("spectra6", {251, 192, 45}) == "yellow");
    CHECK(named("spectra6", {220, 230, 250}) == "white");
    CHECK(named("acep", {245, 124, 0}) == "orange");
    CHECK(named("bwry", {25, 60, 210}) == "black");
    CHECK(named("grey4", grey(100)) == "dark-grey");
    CHECK(named("grey4", grey(200)) == "light-grey");
}

TEST_CASE("what a panel lacks is refused by name")
{
    const auto refusal = [](const Panel& panel, const PictureOptions& options) {
        return error_of([&] { convert(flat({4, 4}, white), panel, options); });
    };
    const Panel six = glass_of("spectra6").panel;
    CHECK(refusal(red_panel(), {.greys = true}) == "hink-e037a39 cannot show four greys");
    CHECK(contains(refusal(six, {.accent_ink = Lab{30, 40, 20}}), "no accent"));
    CHECK(contains(refusal(six, {.measured_inks = {{Pigment::orange, Lab{}}}}), "no orange ink"));
    CHECK(contains(refusal(six, {.measured_inks = {{Pigment::green, Lab{66, -4, 0}}}}), "green"));
    CHECK(contains(refusal(six, {.dot_gain = 201}), "dot gain"));
    CHECK(contains(refusal(six, {.saturation = 101}), "saturation"));
}

TEST_CASE("the preview shows dot gain")
{
    InkImage image({3, 3}, Ink::black);
    image.at(1, 1) = Ink::white;
    const auto centre = [&](const Glass& glass) {
        const std::vector<std::uint8_t> png = encode_preview(image, glass.panel, glass.options);
        return lab_from_srgb(fitted({png.begin(), png.end()}, image.size()).at(1, 1)).l;
    };
    CHECK(centre(glass_of("spectra6", {.dot_gain = 0})) == doctest::Approx(66.5).epsilon(0.01));
    // 49% of a Y of 0.360, and 51% of one of 0.014.
    CHECK(centre(glass_of("spectra6")) == doctest::Approx(49.9).epsilon(0.01));
}

TEST_CASE("planes hold the chip's codes, or two bits of grey")
{
    using Planes = std::vector<std::vector<std::uint8_t>>;
    InkImage image({7, 1});
    for (int x = 0; x < 7; ++x)
        image.at(x, 0) = static_cast<Ink>(x);
    Panel six = glass_of("spectra6").panel;
    six.coding = {4, {0, 1, 3, 2, 6, 5, 7}};
    CHECK(pack_planes(image, six) == Planes{{0x01, 0x32, 0x65, 0x01}});
    CHECK(
        contains(encode_c(image, six, "a"), "0 black, 1 white, 2 yellow, 3 red, 5 blue, 6 green"));
    const Glass greys = glass_of("grey4");
    CHECK(pack_planes(image, greys.panel, greys.options) == Planes{{0b00'11'01'10, 0b00'00'00'11}});
}

TEST_CASE("a threshold parts black from white, and leaves colours")
{
    const Canvas canvas = painted({4, 1}, [](int x, int) {
        return std::array{grey(199), grey(200), Rgb{220, 20, 30}, grey(90)}.at(x);
    });
    const InkImage image = glass_of("bwr", {.threshold = 200}).convert(canvas);
    CHECK(std::ranges::equal(image.pixels(),
                             std::array{Ink::black, Ink::white, Ink::accent, Ink::black}));
}

TEST_CASE("in greys, text keeps its soft edges and its paper stays clean")
{
    const Canvas canvas = painted({40, 40}, [](int x, int y) {
        const bool is_stem = y >= 10 && y < 30 && x >= 18 && x < 22;
        return grey(is_stem ? std::array{165, 0, 0, 90}.at(x - 18) : 255);
    });
    const InkImage image = glass_of("grey4").convert(canvas);
    CHECK(count(image, *grey_inks().find(Pigment::light_grey), {18, 10, 1, 20}) >= 18);
    CHECK(count(image, *grey_inks().find(Pigment::dark_grey), {21, 10, 1, 20}) >= 18);
    CHECK(count(image, Ink::white, {0, 0, 40, 40}) == 40 * 40 - 4 * 20);
}

TEST_CASE("in a series, only the dots at a change move")
{
    for (Glass glass : every_glass()) {
        for (const Dither how : {Dither::diffusion, Dither::best}) {
            INFO(glass.palette().size(), " inks, dither ", static_cast<int>(how));
            glass.options.dither = how;
            glass.options.content = Content::photo;
            PictureSeries series;
            Canvas canvas = photograph({36, 30}, 1);
            const InkImage first = glass.convert(series, canvas);
            CHECK(glass.convert(series, canvas) == first);
            paste(canvas, flat({10, 10}, grey(215)), 8, 8);
            paste(canvas, flat({2, 6}, black), 12, 10);
            const InkImage second = glass.convert(series, canvas);
            CHECK(dots_moved_outside({6, 6, 14, 14}, first, second) == 0);
            CHECK(count(second, Ink::black, {12, 10, 2, 6}) == 12);
            CHECK(count(second, Ink::black, {8, 8, 4, 10}) < 16);
        }
    }
}

TEST_CASE("a series starts afresh for another picture, size, dither or list of inks")
{
    PictureSeries series;
    const auto is_fresh = [&](const Glass& glass, const Canvas& canvas) {
        return glass.convert(series, canvas) == glass.convert(canvas, glass.options.dither);
    };
    CHECK(is_fresh(glass_of("bw"), photograph({30, 30}, 1)));
    const Canvas canvas = photograph({30, 30}, 2);
    CHECK(is_fresh(glass_of("bw"), canvas));
    CHECK(is_fresh(glass_of("bw", {.dither = Dither::best}), canvas));
    CHECK(is_fresh(glass_of("spectra6"), canvas));
    CHECK(is_fresh(glass_of("spectra6", {.dot_gain = 20}), canvas));
    CHECK(is_fresh(glass_of("bwr"), canvas));
    CHECK(is_fresh(glass_of("bwr", {.accent_ink = Lab{40, 30, 15}}), canvas));
    CHECK(is_fresh(glass_of("bwr", {.accent_ink = Lab{40, 30, 15}}), photograph({30, 31}, 2)));
}

TEST_CASE("changes far apart keep the dots between them, and changes all over start afresh")
{
    const Glass glass = glass_of("spectra6", {.content = Content::photo});
    Canvas canvas = photograph({260, 200}, 1);
    PictureSeries series;
    InkImage first = glass.convert(series, canvas);
    paste(canvas, flat({8, 8}, grey(90)), 4, 4);
    paste(canvas, flat({8, 8}, grey(90)), 240, 180);
    InkImage second = glass.convert(series, canvas);
    fill(first, {2, 2, 12, 12}, Ink::white);
    fill(second, {2, 2, 12, 12}, Ink::white);
    CHECK(dots_moved_outside({238, 178, 12, 12}, first, second) == 0);

    for (int y = 0; y < 200; y += 25)
        for (int x = 0; x < 250; x += 25)
            paste(canvas, flat({8, 8}, grey(160)), x, y);
    CHECK(glass.convert(series, canvas) == glass.convert(canvas));
}

TEST_CASE("a thousand small changes wear neither a picture's grain nor its tone")
{
    for (const auto& [inks, updates] : {std::pair{"bw", 1000}, {"spectra6", 60}}) {
        const Glass glass = glass_of(inks, {.content = Content::photo});
        const Canvas photo = photograph({40, 40}, 4);
        std::minstd_rand random(1);
        const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
        PictureSeries series;
        for (int update = 0; update < updates; ++update) {
            Canvas canvas = photo.copy();
            paste(canvas, flat({1 + below(20), 1 + below(20)}, grey(below(256))), below(40),
                  below(40));
            glass.convert(series, canvas);
        }
        const InkImage worn = glass.convert(series, photo);
        const InkImage fresh = glass.convert(photo);
        INFO(std::string(inks));
        CHECK(worn != fresh);
        CHECK(error_of_dots(worn, photo, glass.palette()) <
              1.15 * error_of_dots(fresh, photo, glass.palette()));
        CHECK(distance(look_of(worn, glass.palette()), look_of(fresh, glass.palette())) < 1);
    }
}

TEST_CASE("a series goes on from its file, and starts afresh from a damaged one")
{
    const TempDir folder;
    const Glass glass = glass_of("acep");
    Canvas canvas = photograph({64, 48}, 1);
    PictureSeries series;
    for (const int left : {5, 20, 35}) {
        PictureSeries loaded = PictureSeries::load(folder / "series");
        CHECK(loaded.last() == series.last());
        paste(canvas, flat({6, 6}, grey(90)), left, 9);
        CHECK(glass.convert(loaded, canvas) == glass.convert(series, canvas));
        loaded.save(folder / "series");
    }
    CHECK(contains(error_of([&] {
                       series.convert(folder / "none.png", glass.panel, {64, 48});
                   }),
                   "none.png"));
    CHECK(series.last() == PictureSeries::load(folder / "series").last());

    const std::string whole_file = read_file(folder / "series");
    CHECK(whole_file.starts_with("epaper last picture 1\n"));
    for (std::size_t at = 0; at < whole_file.size(); at += 1 + at / 2) {
        std::string damaged = whole_file;
        damaged[at] ^= 1;
        for (const std::string& bytes : {damaged, whole_file.substr(0, at)}) {
            write_file(folder / "damaged", bytes);
            CHECK(PictureSeries::load(folder / "damaged").last().pixels().empty());
        }
    }
}

} // namespace
} // namespace epaper::test
