// SPDX-License-Identifier: MIT
// Pages that can be read.
#include "page_samples.hpp"

namespace epaper::test {
namespace {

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
            CHECK(text.wrong_pixels(image, each.text_ink, each.fill_ink) <= 3);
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
    CHECK(count(convert(canvas, bw_panel()), Ink::white, {60, 11, 1, 39}) == 39);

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
            // Pixels like the page may go with it: on a dark one, greys up to an L* of 20.
            const int slack = page.g < 128 ? 47 : 0;
            CHECK(redrawn(canvas, {10, 10, 120, 64}, slack) < 120 * 64 / 50);
            CHECK(redrawn(canvas, {80, 74, 50, 16}, slack) < 50);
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

TEST_CASE("any patchwork, of any size, is touched up without changing its pure pixels")
{
    for (unsigned seed = 1; seed <= 40; ++seed) {
        const Size size{1 + static_cast<int>(seed * 37 % 130),
                        1 + static_cast<int>(seed * 11 % 70)};
        Canvas canvas = patchwork(size, seed);
        Text{2, 2}.write(canvas, grey(static_cast<int>(seed * 6)));
        Canvas page = canvas.copy();
        const picture::Palette palette(seed % 2 == 0 ? red_panel() : find_panel("epd7in3e"), {});
        touch_up_page(page, palette, seed % 3 == 0 ? Content::guess : Content::page);
        int changed = 0;
        for (int y = 0; y < size.height; ++y)
            for (int x = 0; x < size.width; ++x)
                if (const auto ink = palette.pinned(canvas.at(x, y)))
                    changed += palette.pinned(page.at(x, y)) != ink ? 1 : 0;
        CAPTURE(seed);
        CHECK(changed == 0);
    }
}

TEST_CASE("unlit words are weaker than lit ones, and grey words alone are solid")
{
    const Text lit{8, 8, "PAST", 3};
    const Text unlit{8, 60, "HALF", 3};
    Canvas canvas = flat({120, 100}, black);
    unlit.write(canvas, grey(60));
    CHECK(unlit.wrong_pixels(convert(canvas, bw_panel()), Ink::white, Ink::black) == 0);
    lit.write(canvas, white);
    const InkImage image = convert(canvas, bw_panel());
    CHECK(lit.wrong_pixels(image, Ink::white, Ink::black) == 0);
    const double whole =
        count(unlit.drawn(canvas.size(), Ink::white, Ink::black), Ink::white, unlit.box());
    CHECK(count(image, Ink::white, unlit.box()) / whole == doctest::Approx(0.5).epsilon(0.1));
}

TEST_CASE("dim words on a dark page show in half dots")
{
    const Text dim{8, 10, "in 6 min", 2};
    Canvas canvas = flat({120, 60}, grey(23));
    dim.write(canvas, grey(58));
    const InkImage image = convert(canvas, bw_panel());
    const double whole =
        count(dim.drawn(canvas.size(), Ink::white, Ink::black), Ink::white, dim.box());
    CHECK(count(image, Ink::white, dim.box()) / whole > 0.4);
    CHECK(count(image, Ink::white, {0, 32, 120, 28}) == 0);
}

TEST_CASE("a letter that touches a swatch is solid like the others")
{
    const Text text{26, 12, "Mean", 2};
    Canvas canvas = flat({100, 40}, white);
    paint_shape(canvas, blue, [](double x, double y) { return std::hypot(x - 15, y - 19) < 10; });
    text.write(canvas, grey(100));
    CHECK(text.wrong_pixels(convert(canvas, bw_panel()), Ink::black, Ink::white) <= 2);
    CHECK(redrawn(canvas, {10, 14, 10, 10}) == 0);
}

TEST_CASE("a scaler's overshoot beside light text on a dark page is no stroke")
{
    const Text text{10, 10, "little", 2};
    Canvas canvas = flat({90, 40}, grey(40));
    const InkImage sharp = text.drawn(canvas.size(), Ink::white, Ink::black);
    for (int y = 0; y < 40; ++y)
        for (int x = 1; x < 90; ++x)
            if (sharp.at(x, y) == Ink::white || sharp.at(x - 1, y) == Ink::white)
                canvas.set(x, y, grey(sharp.at(x, y) == Ink::white ? 200 : 10));
    CHECK(convert(canvas, bw_panel()) == sharp);
}

TEST_CASE("the decisions show paper, strokes, margins and what keeps its tone")
{
    Canvas canvas = flat({160, 100}, grey(245));
    paint(canvas, {20, 20, 120, 60}, green);
    const Text text{40, 40, "Today"};
    text.write(canvas, white);
    const Canvas why = explain_page(canvas, picture::Palette(bw_panel(), {}), Content::guess);
    CHECK(why.at(5, 5) == Rgb{255, 255, 200});
    CHECK(why.at(42, 40) == black);
    CHECK(why.at(50, 37) == Rgb{255, 160, 0});
    CHECK(why.at(120, 70) == grey(96 + picture::luma_of(green) / 2));
}

} // namespace
} // namespace epaper::test
