// SPDX-License-Identifier: MIT
// Pages that can be read, and dark photographs that can be seen.
#include <cmath>
#include <random>

#include "epaper/draw.hpp"
#include "epaper/picture_series.hpp"
#include "picture/fit/lift.hpp"
#include "picture/page/lettering.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

constexpr Rgb blue{3, 150, 230};
constexpr Rgb green{67, 160, 71};
constexpr Rgb amber{255, 193, 7};
constexpr Rgb brick{220, 66, 55};

void paint(Canvas& canvas, Rect area, Rgb colour)
{
    paste(canvas, flat({area.width, area.height}, colour), area.x, area.y);
}

struct Text {
    int x = 0;
    int y = 0;
    std::string_view words = "Due today";
    int scale = 1;

    Rect box() const
    {
        const Size size = text_size(words, scale);
        return {x - 1, y - 1, size.width + 2, size.height + 2};
    }

    InkImage drawn(Size size, Ink ink, Ink paper) const
    {
        InkImage image(size, paper);
        draw_text(image, x, y, words, ink, scale);
        return image;
    }

    /// As a font renderer gives it: each stroke also covers a fifth of the pixel to its right.
    void write(Canvas& canvas, Rgb colour) const
    {
        const InkImage sharp = drawn(canvas.size(), Ink::black, Ink::white);
        canvas = painted(canvas.size(), [&](int u, int v) {
            const int fifths = (sharp.at(u, v) == Ink::black ? 4 : 0) +
                               (u > 0 && sharp.at(u - 1, v) == Ink::black ? 1 : 0);
            const auto blend = [fifths](int a, int b) {
                return static_cast<std::uint8_t>((a * fifths + b * (5 - fifths)) / 5);
            };
            const Rgb paper = canvas.at(u, v);
            return Rgb{blend(colour.r, paper.r), blend(colour.g, paper.g),
                       blend(colour.b, paper.b)};
        });
    }

    int wrong_pixels(const InkImage& image, Ink ink, Ink paper) const
    {
        const InkImage wanted = drawn(image.size(), ink, paper);
        const Rect area = box();
        int wrong = 0;
        for (int v = area.y; v < area.y + area.height; ++v)
            for (int u = area.x; u < area.x + area.width; ++u)
                wrong += image.at(u, v) != wanted.at(u, v) ? 1 : 0;
        return wrong;
    }
};

/// How many pixels of `area` the lettering changes.
int redrawn(const Canvas& canvas, Rect area)
{
    Canvas page = canvas.copy();
    firm_up_lettering(page, picture::Palette(bw_panel(), {}), Content::guess);
    int changed = 0;
    for (int y = area.y; y < area.y + area.height; ++y)
        for (int x = area.x; x < area.x + area.width; ++x)
            changed += page.at(x, y) != canvas.at(x, y) ? 1 : 0;
    return changed;
}

/// Grey clouds about `cell` pixels across, from `darkest` to `lightest` and clipped beyond white.
Canvas clouds(Size size, int cell, int darkest, int lightest)
{
    const auto corner = [&](int x, int y) {
        return darkest + static_cast<int>(std::mt19937(x * 1000 + y)() % (lightest - darkest));
    };
    std::vector<std::vector<int>> corners(size.height / cell + 2);
    for (int y = 0; y < std::ssize(corners); ++y)
        for (int x = 0; x < size.width / cell + 2; ++x)
            corners[y].push_back(corner(x, y));
    return painted(size, [&](int x, int y) {
        const auto across = [&](const std::vector<int>& row) {
            return row[x / cell] * (cell - x % cell) + row[x / cell + 1] * (x % cell);
        };
        return grey((across(corners[y / cell]) * (cell - y % cell) +
                     across(corners[y / cell + 1]) * (y % cell)) /
                    (cell * cell));
    });
}

Canvas doubled(const Canvas& canvas)
{
    return painted({2 * canvas.width(), 2 * canvas.height()},
                   [&](int x, int y) { return canvas.at(x / 2, y / 2); });
}

TEST_CASE("text on a tight highlight can be read, at any scale of the screenshot")
{
    for (const Rgb fill :
         {Rgb{255, 255, 0}, amber, Rgb{255, 152, 0}, Rgb{0, 229, 255}, grey(204)}) {
        Canvas canvas = flat({90, 40}, white);
        paint(canvas, {11, 12, 62, 14}, fill);
        const Text text{15, 15};
        text.write(canvas, black);
        CAPTURE(int{fill.g});
        CHECK(text.wrong_pixels(convert(canvas, bw_panel()), Ink::black, Ink::white) == 0);
        // Scaling fills in some corners of this font's diagonals: 4% of the box at most.
        CHECK(text.wrong_pixels(convert_file(ppm_file(doubled(canvas)), bw_panel(), canvas.size()),
                                Ink::black, Ink::white) <= 20);
    }
}

TEST_CASE("a chip takes the ink that is most like it, of those that its text can be read on")
{
    const Panel& spectra = find_panel("epd7in3e");
    const auto ink = [&](Pigment pigment) { return *ink_list(spectra).find(pigment); };
    struct Case {
        const Panel& panel;
        Rgb fill, text;
        Ink fill_ink, text_ink;
    };
    for (const Case& each : {Case{bw_panel(), blue, white, Ink::black, Ink::white},
                             {bw_panel(), blue, black, Ink::white, Ink::black},
                             {red_panel(), brick, white, Ink::accent, Ink::white},
                             {red_panel(), green, white, Ink::black, Ink::white},
                             {yellow_panel(), amber, grey(30), Ink::accent, Ink::black},
                             {spectra, blue, white, ink(Pigment::blue), Ink::white},
                             {spectra, green, white, ink(Pigment::green), Ink::white},
                             {spectra, {254, 226, 226}, brick, Ink::white, ink(Pigment::red)}}) {
        Canvas canvas = flat({100, 64}, grey(245));
        Text{12, 50, "Tasks"}.write(canvas, grey(30));
        paint(canvas, {12, 12, 70, 20}, each.fill);
        const Text text{20, 18};
        text.write(canvas, each.text);
        INFO(std::string(each.panel.name), " ", int{each.fill.r}, " ", int{each.text.r});
        for (const InkImage& image :
             {convert(canvas, each.panel),
              convert_file(jpeg_file(canvas, {.quality = 95}), each.panel, canvas.size())}) {
            CHECK(text.wrong_pixels(image, each.text_ink, each.fill_ink) <= 2);
            CHECK(count(image, Ink::white, {0, 0, 100, 9}) == 900);
        }
    }
}

TEST_CASE("a dark page is black and an off-white one white, with solid digits of any size")
{
    const Text small{6, 5, "Humidity"};
    const Text large{6, 30, "-1.8", 9};
    for (const auto& [page, paper, ink] :
         {std::tuple{grey(28), Ink::black, Ink::white}, {grey(245), Ink::white, Ink::black}}) {
        Canvas canvas = flat({230, 110}, page);
        small.write(canvas, grey(140));
        large.write(canvas, brick);
        InkImage wanted = large.drawn(canvas.size(), ink, paper);
        draw_text(wanted, small.x, small.y, small.words, ink);
        CHECK(convert(canvas, bw_panel(), {.lift_dark = true}) == wanted);
        CHECK(large.wrong_pixels(convert(canvas, red_panel()), Ink::accent, paper) == 0);
    }
}

TEST_CASE("a chart's fills keep their tones, and only their labels get a clear margin")
{
    Canvas canvas = flat({260, 130}, grey(245));
    const std::array series{brick, green, amber, grey(222)};
    for (int i = 0; i < 4; ++i) {
        paint(canvas, {10 + 60 * i, 10, 60, 40}, series[i]);
        paint(canvas, {10 + 30 * i, 60 + 10 * i, 20, 60 - 10 * i}, series[i]);
    }
    for (int x = 0; x < 110; ++x) {
        const int height = 10 + std::abs(x % 70 - 35);
        paint(canvas, {140 + x, 120 - height, 1, height}, blue);
    }
    const Text label{76, 26, "38%"};
    label.write(canvas, white);
    CHECK(redrawn(canvas, {13, 13, 54, 34}) == 0);
    CHECK(redrawn(canvas, {104, 13, 24, 34}) == 0);
    CHECK(redrawn(canvas, {193, 13, 54, 34}) == 0);
    for (int i = 0; i < 4; ++i)
        CHECK(redrawn(canvas, {11 + 30 * i, 91, 18, 28}) == 0);
    CHECK(redrawn(canvas, {141, 111, 108, 8}) == 0);
    const InkImage image = convert(canvas, bw_panel());
    CHECK(label.wrong_pixels(image, Ink::white, Ink::black) == 0);
    CHECK(count(image, Ink::white, {0, 52, 260, 6}) == 260 * 6);
}

TEST_CASE("a line parts fills that would look alike")
{
    Canvas canvas = flat({100, 60}, white);
    paint(canvas, {10, 10, 50, 40}, brick);
    paint(canvas, {60, 10, 30, 40}, {40, 130, 60});
    CHECK(count(convert(canvas, bw_panel()), Ink::white, {60, 10, 1, 40}) == 40);

    // As between the slices of a pie, whose seam is darker than both.
    canvas = painted({100, 60}, [](int x, int y) {
        const int beyond_seam = x - 30 - y;
        return beyond_seam == 0 ? Rgb{120, 110, 190}
                                : (beyond_seam < 0 ? Rgb{87, 148, 242} : Rgb{184, 119, 217});
    });
    const InkImage image = convert(canvas, bw_panel());
    for (int y = 2; y < 58; ++y)
        CHECK((image.at(29 + y, y) == Ink::white || image.at(31 + y, y) == Ink::white));
}

TEST_CASE("a photograph on a page keeps its tones, even beside blown highlights or under a caption")
{
    constexpr Rect area{10, 10, 120, 80};
    const Text title{10, 100};
    for (const Rgb page : {white, grey(245), grey(18)}) {
        for (const Canvas& photo : {clouds({120, 80}, 4, 60, 340), clouds({120, 80}, 16, 110, 160),
                                    clouds({120, 80}, 10, 0, 90), photograph({120, 80}, 1)}) {
            Canvas canvas = flat({140, 120}, page);
            paste(canvas, photo, area.x, area.y);
            Text{16, 78}.write(canvas, white);
            title.write(canvas, grey(128));
            CAPTURE(int{page.g});
            // Its pixels of the page's very colour may go with the page.
            CHECK(redrawn(canvas, {10, 10, 120, 64}) < 120 * 64 / 50);
            CHECK(redrawn(canvas, {80, 74, 50, 16}) < 50);
            const auto [ink, paper] = page.g > 128 ? std::pair{Ink::black, Ink::white}
                                                   : std::pair{Ink::white, Ink::black};
            const InkImage image = convert(canvas, bw_panel());
            CHECK(title.wrong_pixels(image, ink, paper) == 0);
            CHECK(count(image, paper, {0, 91, 140, 6}) == 140 * 6);
        }
    }
}

TEST_CASE("with four greys text keeps its soft edges, on clean paper")
{
    Panel panel = bw_panel();
    panel.greys = true;
    Canvas canvas = flat({80, 30}, grey(240));
    const Text text{10, 10, "little", 2};
    text.write(canvas, grey(30));
    const InkImage image = convert(canvas, panel, {.greys = true});
    const InkImage sharp = text.drawn(canvas.size(), Ink::black, Ink::white);
    int soft = 0;
    for (int y = 0; y < 30; ++y) {
        for (int x = 1; x < 80; ++x) {
            const bool is_edge = sharp.at(x, y) != sharp.at(x - 1, y);
            soft += is_edge && image.at(x, y) > Ink::white ? 1 : 0;
            if (!is_edge)
                REQUIRE(image.at(x, y) == sharp.at(x, y));
        }
    }
    CHECK(soft > 100);
}

TEST_CASE("the content option overrules the guess")
{
    std::minstd_rand random(1);
    Canvas canvas = flat({100, 50}, grey(232));
    const Text text{10, 20};
    text.write(canvas, grey(40));
    const InkImage wanted = text.drawn(canvas.size(), Ink::black, Ink::white);
    CHECK(convert(canvas, bw_panel()) == wanted);
    CHECK(share(convert(canvas, bw_panel(), {.content = Content::photo}), Ink::black) > 0.18);

    const Canvas scan = painted(canvas.size(), [&](int x, int y) {
        return grey(canvas.at(x, y).g - x / 4 - static_cast<int>(random() % 11));
    });
    CHECK(share(convert(scan, bw_panel()), Ink::black) > 0.18);
    CHECK(convert(scan, bw_panel(), {.content = Content::page}) == wanted);
}

TEST_CASE("any patchwork, of any size, is lettered without touching its pure pixels")
{
    for (unsigned seed = 1; seed <= 40; ++seed) {
        const Size size{1 + static_cast<int>(seed * 37 % 130),
                        1 + static_cast<int>(seed * 11 % 70)};
        Canvas canvas = patchwork(size, seed);
        Text{2, 2}.write(canvas, grey(static_cast<int>(seed * 6)));
        Canvas page = canvas.copy();
        const picture::Palette palette(seed % 2 == 0 ? red_panel() : find_panel("epd7in3e"), {});
        firm_up_lettering(page, palette, seed % 3 == 0 ? Content::guess : Content::page);
        int changed = 0;
        for (int y = 0; y < size.height; ++y)
            for (int x = 0; x < size.width; ++x)
                if (const auto ink = palette.pinned(canvas.at(x, y)))
                    changed += palette.pinned(page.at(x, y)) != ink ? 1 : 0;
        CAPTURE(seed);
        CHECK(changed == 0);
    }
}

TEST_CASE("a dark photograph is lifted if that is asked for, and nothing else is")
{
    const auto is_lifted = [](const Canvas& canvas, PictureOptions options = {}) {
        const InkImage faithful = convert(canvas, bw_panel(), options);
        options.lift_dark = true;
        return convert(canvas, bw_panel(), options) != faithful;
    };
    const Canvas dusk = clouds({96, 64}, 8, 40, 120);
    CHECK(share(convert(dusk, bw_panel()), Ink::white) < 0.1);
    CHECK(share(convert(dusk, bw_panel(), {.lift_dark = true}), Ink::white) ==
          doctest::Approx(0.25).epsilon(0.03));
    CHECK(!is_lifted(dusk, {.brightness = 10}));
    CHECK(!is_lifted(dusk, {.content = Content::page}));
    CHECK(!is_lifted(dusk, {.dither = Dither::none}));
    CHECK(!is_lifted(clouds({96, 64}, 8, 60, 220)));
    CHECK(!is_lifted(flat({96, 64}, grey(60))));

    Canvas moon = flat({96, 96}, black);
    paste(moon, clouds({30, 30}, 4, 140, 230), 30, 30);
    CHECK(!is_lifted(moon, {.content = Content::photo}));

    Canvas page = flat({200, 100}, grey(30));
    paste(page, dusk, 100, 4);
    Text{6, 40}.write(page, grey(200));
    CHECK(!is_lifted(page));
    CHECK(is_lifted(page, {.content = Content::photo}));
}

TEST_CASE("a clock over a dark photograph does not change its lift, and so moves no distant dot")
{
    const PictureOptions options{.content = Content::photo, .lift_dark = true};
    Canvas dusk = clouds({96, 64}, 8, 40, 120);
    PictureSeries series;
    const auto next = [&] {
        return series.convert(RgbPixels{dusk.bytes(), dusk.size()}, bw_panel(), dusk.size(),
                              options);
    };
    const int lift = picture::lift_for(dusk, Content::photo);
    const InkImage first = next();
    paint(dusk, {0, 0, 24, 16}, grey(250));
    REQUIRE(picture::lift_for(dusk, Content::photo) != lift);
    const InkImage second = next();
    const std::size_t below_clock = std::size_t{20} * 96;
    CHECK(std::ranges::equal(first.pixels().subspan(below_clock),
                             second.pixels().subspan(below_clock)));
}

} // namespace
} // namespace epaper::test
