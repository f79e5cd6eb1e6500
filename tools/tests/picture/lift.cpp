// SPDX-License-Identifier: MIT
// Dark photographs that can be seen.
#include "picture/fit/lift.hpp"

#include "epaper/picture_series.hpp"
#include "page_samples.hpp"

namespace epaper::test {
namespace {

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

TEST_CASE("a dark photograph is lifted however smooth it is, and a page with a large one is not")
{
    // Nearly flat, with a few sharp edges.
    Canvas smooth = clouds({240, 160}, 80, 20, 70);
    paint(smooth, {100, 60, 16, 12}, grey(120));
    CHECK(picture::lift_for(smooth, Content::guess) > 50);

    Canvas page = flat({200, 200}, grey(45));
    paste(page, clouds({200, 164}, 4, 20, 70), 0, 0);
    const Text caption{8, 176, "22:10", 2};
    caption.write(page, grey(220));
    CHECK(picture::lift_for(page, Content::guess) == 0);
    CHECK(caption.wrong_pixels(convert(page, bw_panel(), {.lift_dark = true}), Ink::white,
                               Ink::black) == 0);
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
