// SPDX-License-Identifier: MIT
#include <algorithm>
#include <random>

#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;

TEST_CASE("a diff counts every changed pixel, in the least window that the chips take")
{
    std::mt19937 random(1);
    const epaper_drive drive{};
    const epaper_panel panel{.width = 42, .height = 20, .drive = &drive};
    const OwnedFrame white(panel);
    for (int round = 0; round < 500; ++round) {
        const unsigned x = random() % 42;
        const unsigned y = random() % 20;
        const unsigned width = 1 + random() % (42 - x);
        const unsigned height = 1 + random() % (20 - y);
        InkImage image({42, 20});
        fill(image, {int(x), int(y), int(width), int(height)},
             round % 2 == 0 ? Ink::black : Ink::accent);
        OwnedFrame changed(panel);
        changed.paint(image);

        const auto [pixels, bounds] = epaper_frame_diff(&white.frame, &changed.frame);
        epaper_rect window{};
        REQUIRE(epaper_ram_window(&panel, 0, &bounds, &window));
        const unsigned end = (x + width + 7) / 8;
        CHECK(pixels == width * height);
        CHECK((window.x1 <= x / 8 && window.x2 >= end && window.x2 <= 6));
        CHECK((window.y1 <= y && window.y2 >= y + height && window.y2 <= 20));
        CHECK(window.x2 - window.x1 == std::max(2U, end - x / 8));
        CHECK(window.y2 - window.y1 == std::max(2U, height));
    }
}
