// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <cmath>
#include <random>

#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;

namespace {

const epaper_panel tile{.width = 16, .height = 16};

InkImage convert_flat(std::uint32_t colour, const epaper_conversion& how)
{
    const std::vector<std::uint32_t> pixels(256, colour);
    const epaper_source source{EPAPER_FORMAT_XRGB8888, reinterpret_cast<const u8*>(pixels.data()),
                               64};
    const epaper_rect whole{0, 0, 16, 16};
    OwnedFrame frame(tile);
    epaper_frame_convert(&frame.frame, &source, &whole, &how);
    return frame.image();
}

double share(const InkImage& image, Ink ink)
{
    return static_cast<double>(std::count(image.pixels().begin(), image.pixels().end(), ink)) /
           static_cast<double>(image.pixels().size());
}

} // namespace

TEST_CASE("a client's pixel lands where the mounting says, on the 122-pixel panel")
{
    struct Case {
        epaper_mounting mounting;
        int x, y;
    };
    // Where the client's (3, 1) is on glass of 122 by 250.
    for (const Case& each :
         {Case{{0}, 3, 1}, Case{{90}, 120, 3}, Case{{180}, 118, 248}, Case{{270}, 1, 246},
          Case{{0, true}, 118, 1}, Case{{0, false, true}, 3, 248}, Case{{90, true}, 120, 246},
          Case{{90, false, true}, 1, 3}, Case{{180, true, true}, 3, 1}, Case{{270, true}, 1, 3}}) {
        const epaper_panel& panel = panel_row("hink-e0213a167");
        const epaper_rect client = epaper_client_rect(&panel, &each.mounting);
        InkImage picture({static_cast<int>(client.x2), static_cast<int>(client.y2)});
        picture.at(3, 1) = Ink::black;
        const std::vector<std::uint8_t> packed = pack_r1(picture);
        const epaper_source source{EPAPER_FORMAT_R1, packed.data(), (client.x2 + 7) / 8};
        const epaper_conversion how{each.mounting};
        OwnedFrame frame(panel);
        epaper_frame_convert(&frame.frame, &source, &client, &how);

        InkImage expected({122, 250});
        expected.at(each.x, each.y) = Ink::black;
        CAPTURE(each.mounting.rotation);
        CHECK(frame.image() == expected);
        CHECK(std::count(frame.frame.inks + 122, frame.frame.inks + 128, EPAPER_INK_WHITE) == 6);
    }
}

TEST_CASE("pure inks pass through both rules, whatever the X byte holds")
{
    for (const bool threshold : {false, true}) {
        epaper_conversion how{.accent = EPAPER_ACCENT_RED, .threshold = threshold};
        CHECK(share(convert_flat(0xff000000, how), Ink::black) == 1);
        CHECK(share(convert_flat(0x00ffffff, how), Ink::white) == 1);
        CHECK(share(convert_flat(0x80ff0000, how), Ink::accent) == 1);
        how.accent = EPAPER_ACCENT_YELLOW;
        CHECK(share(convert_flat(0xffff00, how), Ink::accent) == 1);
        CHECK(share(convert_flat(0xff0000, how), Ink::accent) == 0);
        how.accent_as_black = true;
        CHECK(share(convert_flat(0xffff00, how), Ink::black) == 1);
    }
}

TEST_CASE("greys are mixed in linear light and get no accent, even with a slight tint")
{
    for (const epaper_accent accent : {EPAPER_ACCENT_RED, EPAPER_ACCENT_YELLOW}) {
        for (std::uint32_t grey = 0; grey < 256; ++grey) {
            const double light = std::pow((grey / 255.0 + 0.055) / 1.055, 2.4);
            const InkImage image = convert_flat(grey * 0x010101, {.accent = accent});
            CAPTURE(grey);
            CHECK(std::abs(share(image, Ink::white) - light) < 0.015);
            CHECK_FALSE(image.has_accent());
            CHECK(share(convert_flat(grey * 0x010101, {.accent = accent, .threshold = true}),
                        Ink::white) == (grey < 128 ? 0 : 1));
        }
        CHECK_FALSE(convert_flat(0xf0e8e0, {.accent = accent}).has_accent());
    }
}

TEST_CASE("red is dark on black and white glass, and pink is a mix on red glass")
{
    CHECK(share(convert_flat(0xff0000, {}), Ink::black) > 0.75);
    CHECK(share(convert_flat(0xff0000, {.threshold = true}), Ink::black) == 1);
    const InkImage pink = convert_flat(0xffbcbc, {.accent = EPAPER_ACCENT_RED});
    CHECK(share(pink, Ink::accent) == 0.5);
    CHECK(share(pink, Ink::white) == 0.5);
}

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
