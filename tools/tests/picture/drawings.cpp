// SPDX-License-Identifier: MIT
// Charts, icons and drawings that the page step must not spoil.
#include <numbers>

#include "page_samples.hpp"
#include "picture/mask.hpp"

namespace epaper::test {
namespace {

using picture::Mask;

constexpr Rgb orange{255, 140, 10};
constexpr Size chart_size{200, 140};

/// Draws charts and shapes in colours that are neither paper nor nearly an ink.
class Artist {
public:
    explicit Artist(unsigned seed) : random_(seed)
    {
        constexpr std::array papers{white, Rgb{246, 246, 246}, Rgb{20, 20, 24}, Rgb{150, 190, 220}};
        paper = papers.at(seed / 4 % papers.size());
        canvas = flat(chart_size, paper);
        constexpr std::array kinds{&Artist::pie, &Artist::stacked_bars, &Artist::areas,
                                   &Artist::icon};
        (this->*kinds.at(seed % kinds.size()))();
    }

    Rgb paper;
    Canvas canvas{chart_size};
    std::vector<std::pair<Text, bool>> labels; ///< And whether each is white.

private:
    int between(int least, int most)
    {
        return least + static_cast<int>(random_() % (most - least + 1));
    }

    Rgb any_colour()
    {
        const auto value = [this] { return static_cast<std::uint8_t>(between(60, 205)); };
        return {value(), value(), value()};
    }

    void label(int x, int y)
    {
        const bool is_white = picture::luma_of(canvas.at(x, y)) < 140;
        labels.emplace_back(Text{x - 8, y - 3, "38%"}, is_white);
        labels.back().first.write(canvas, is_white ? white : black);
    }

    void pie()
    {
        constexpr double half_turn = std::numbers::pi;
        std::vector<double> middles;
        for (double from = -half_turn; from < half_turn;) {
            const double to = std::min(from + between(5, 25) / 10.0, half_turn);
            paint_shape(canvas, any_colour(), [&](double x, double y) {
                const double angle = std::atan2(y - 70, x - 100);
                return std::hypot(x - 100, y - 70) < 66 && angle >= from && angle < to;
            });
            if (to - from > 1.2)
                middles.push_back((from + to) / 2);
            from = to;
        }
        for (const double angle : middles)
            label(100 + static_cast<int>(42 * std::cos(angle)),
                  70 + static_cast<int>(42 * std::sin(angle)));
    }

    void stacked_bars()
    {
        const std::array series{any_colour(), any_colour(), any_colour()};
        for (int x = 10; x < 160; x += 62) {
            int y = 134;
            for (const Rgb colour : series) {
                const int height = between(24, 42);
                y -= height;
                paint(canvas, {x, y, 52, height}, colour);
                label(x + 26, y + height / 2);
            }
        }
    }

    void areas()
    {
        for (const int top : {25, 60, 95}) {
            const double pace = between(12, 40);
            paint_shape(canvas, any_colour(), [&](double x, double y) {
                return x > 8 && x < 192 && y < 134 && y > top + 8 * std::sin(x / pace);
            });
        }
        label(between(30, 170), 120);
    }

    /// Discs with thin rims, and strokes across them.
    void icon()
    {
        for (int i = 0; i < 4; ++i) {
            const int left = between(45, 155);
            const int top = between(45, 95);
            const int radius = between(20, 40);
            for (const int inset : {0, between(0, 2)})
                paint_shape(canvas, any_colour(), [&](double x, double y) {
                    return std::hypot(x - left, y - top) < radius - inset;
                });
        }
        for (int i = 0; i < 3; ++i)
            paint_line(canvas, i == 0 ? white : any_colour(),
                       {between(40, 160), between(40, 100), between(5, 30), between(-30, 30)},
                       between(1, 4));
    }

    std::minstd_rand random_;
};

Mask near_edges(const Canvas& canvas, int reach)
{
    return grown(~picture::fastest_kernels().survey(canvas, 0).level, reach);
}

std::vector<std::pair<Panel, PictureOptions>> every_glass()
{
    Panel grey_panel = bw_panel();
    grey_panel.greys = true;
    return {
        {bw_panel(), {}}, {red_panel(), {}}, {spectra_panel(), {}}, {grey_panel, {.greys = true}}};
}

TEST_CASE("in any chart or drawing, only paper changes far from an edge, and labels can be read")
{
    const auto glasses = every_glass();
    for (unsigned seed = 1; seed <= 48; ++seed) {
        CAPTURE(seed);
        const Artist artist(seed);
        const auto& [panel, options] = glasses[(seed + seed / 4 + seed / 16) % glasses.size()];
        Canvas page = artist.canvas.copy();
        touch_up_page(page, picture::Palette(panel, options), Content::guess);
        const bool is_paper = artist.paper.r == artist.paper.g;
        int harmed = 0;
        (~near_edges(artist.canvas, 7)).for_each([&](int x, int y) {
            const Rgb own = artist.canvas.at(x, y);
            harmed += page.at(x, y) != own && !(is_paper && own == artist.paper) ? 1 : 0;
        });
        CHECK(harmed == 0);

        const InkImage image = convert(artist.canvas, bw_panel());
        for (const auto& [text, is_white] : artist.labels)
            CHECK(text.wrong_pixels(image, is_white ? Ink::white : Ink::black,
                                    is_white ? Ink::black : Ink::white) <= 2);
    }
}

TEST_CASE("one new label changes nothing far from it")
{
    const picture::Palette palette(bw_panel(), {});
    for (unsigned seed = 1; seed <= 16; ++seed) {
        CAPTURE(seed);
        Canvas before = Artist(seed).canvas.copy();
        Canvas after = before.copy();
        Text{2, 2, "7"}.write(after, grey(90));
        touch_up_page(before, palette, Content::guess);
        touch_up_page(after, palette, Content::guess);
        paint(before, {0, 0, 24, 24}, white);
        paint(after, {0, 0, 24, 24}, white);
        CHECK(difference(before, after) == 0);
    }
}

TEST_CASE("thin bars of one colour look alike, and those of two colours differ")
{
    Canvas canvas = flat({200, 120}, white);
    const auto bar = [](int i) {
        return Rect{10 + 15 * i, 20 + i * 37 % 60, 3 + i / 2 % 5, 90 - i * 37 % 60};
    };
    for (int i = 0; i < 12; ++i)
        paint(canvas, bar(i), i % 2 == 0 ? orange : Rgb{30, 90, 190});
    const InkImage image = convert(canvas, bw_panel());
    for (int i = 0; i < 12; ++i) {
        CAPTURE(i);
        CHECK(std::abs(share_in(image, Ink::black, bar(i)) - (i % 2 == 0 ? 0.6 : 0.88)) < 0.11);
    }
}

TEST_CASE("lines that cross keep their own colours, as their keys do")
{
    Canvas canvas = flat({200, 120}, white);
    paint_line(canvas, {214, 39, 40}, {10, 10, 180, 80}, 2);
    paint_line(canvas, orange, {10, 90, 180, -80}, 2);
    paint_line(canvas, grey(30), {100, 5, 0, 90}, 2);
    paint_line(canvas, orange, {10, 110, 26, 0}, 2);
    const InkImage image = convert(canvas, spectra_panel());
    const Ink yellow = spectra_ink(Pigment::yellow);
    for (const Rect part : {Rect{10, 60, 60, 35}, {130, 5, 60, 35}, {10, 105, 26, 10}}) {
        CHECK(count(image, yellow, part) > part.width / 2);
        CHECK(count(image, spectra_ink(Pigment::red), part) > part.width / 2);
        CHECK(count(image, Ink::black, part) == 0);
    }
    CHECK(count(image, yellow, {10, 5, 60, 35}) == 0);
    CHECK(count(image, Ink::black, {95, 5, 10, 30}) == 60);
}

TEST_CASE("a pale or dim shape shows, by dots or an outline")
{
    Canvas canvas = flat({120, 80}, white);
    constexpr Rect ray{10, 10, 6, 40};
    constexpr Rect track{40, 10, 12, 60};
    paint(canvas, ray, {255, 255, 0});
    paint(canvas, track, grey(228));
    Text{70, 30, "33 %"}.write(canvas, grey(30));
    InkImage image = convert(canvas, bw_panel());
    CHECK(count(image, Ink::black, ray) >= 2 * ray.height);
    CHECK(share_in(image, Ink::black, track) > 0.2);

    canvas = flat({120, 80}, grey(22));
    constexpr Rect tile{40, 20, 34, 34};
    paint(canvas, tile, grey(54));
    Text{54, 33, "9"}.write(canvas, grey(200));
    image = convert(canvas, bw_panel());
    CHECK(count(image, Ink::white, {tile.x, tile.y, tile.width, 1}) >= tile.width / 4);
    CHECK(count(image, Ink::white, {0, 0, 120, tile.y}) == 0);
}

TEST_CASE("a dark disc with spots on it is no dark page")
{
    Canvas canvas = flat({120, 120}, white);
    paint_shape(canvas, grey(44),
                [](double x, double y) { return std::hypot(x - 60, y - 60) < 56; });
    paint(canvas, {40, 40, 12, 12}, grey(110));
    CHECK(redrawn(canvas, {60, 60, 30, 30}) == 0);
}

TEST_CASE("tiles with holes in a row, as dice are, are no large word")
{
    Canvas canvas = flat({280, 100}, grey(50));
    for (int die = 0; die < 3; ++die) {
        paint(canvas, {10 + 90 * die, 10, 80, 80}, grey(140));
        for (int spot = 0; spot < 2 + die; ++spot)
            paint(canvas, {22 + 90 * die + spot % 2 * 36, 22 + (spot + 1) / 2 % 2 * 36, 20, 20},
                  grey(50));
    }
    for (int die = 0; die < 3; ++die)
        CHECK(redrawn(canvas, {13 + 90 * die, 46, 74, 8}) == 0);
}

TEST_CASE("a narrow band between two fills is no soft edge, although its tone lies between theirs")
{
    Canvas canvas = flat({80, 60}, white);
    paint(canvas, {10, 20, 60, 30}, grey(60));
    paint(canvas, {10, 15, 60, 5}, grey(200));
    CHECK(share_in(convert(canvas, bw_panel()), Ink::black, {12, 16, 56, 4}) ==
          doctest::Approx(0.42).epsilon(0.1));

    paint(canvas, {10, 15, 60, 35}, black);
    paint(canvas, {10, 13, 60, 2}, {230, 40, 30});
    CHECK(count(convert(canvas, red_panel()), Ink::accent, {12, 13, 56, 2}) > 100);
}

TEST_CASE("a pattern with more fills than can be numbered keeps its tones")
{
    const Canvas canvas = painted(
        {1827, 1827}, [](int x, int y) { return (x / 7 + y / 7) % 2 == 0 ? brick : green; });
    Canvas page = canvas.copy();
    touch_up_page(page, picture::Palette(spectra_panel(), {}), Content::page);
    for (int y = 3; y < canvas.height(); y += 7)
        REQUIRE(page.at(y, y) == brick);
}

} // namespace
} // namespace epaper::test
