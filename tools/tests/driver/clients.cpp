// SPDX-License-Identifier: MIT
// What the driver makes of a client's frames: which inks, and when.
#include <algorithm>
#include <cmath>
#include <random>

#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

extern "C" {
#include "epaper_settle.h"

unsigned long epaper_reschedules;
}

using namespace epaper;
using namespace epaper::test;

namespace {

epaper_panel tile(const epaper_palette& palette) noexcept
{
    return {.width = 16,
            .height = 16,
            .palette = &palette,
            .flags = static_cast<u16>(&palette == &epaper_bw_palette ? EPAPER_PANEL_GREYS : 0)};
}

const epaper_panel bw = tile(epaper_bw_palette);
const epaper_panel bwr = tile(epaper_bwr_palette);
const epaper_panel bwy = tile(epaper_bwy_palette);
const epaper_panel bwry = tile(epaper_bwry_palette);
const epaper_panel spectra6 = tile(epaper_spectra6_palette);
const epaper_panel acep = tile(epaper_acep_palette);
constexpr epaper_rect whole{0, 0, 16, 16};

/// Every row is `row`.
InkImage convert_rows(epaper_format format, const void* row, const epaper_conversion& how)
{
    const epaper_source source{format, static_cast<const u8*>(row), 0, whole};
    OwnedFrame frame(*how.panel);
    epaper_frame_convert(&frame.frame, &source, &whole, &how);
    return frame.image();
}

InkImage convert_flat(std::uint32_t colour, const epaper_conversion& how)
{
    return convert_rows(EPAPER_FORMAT_XRGB8888, std::vector(16, colour).data(), how);
}

double share(const InkImage& image, Ink ink)
{
    return static_cast<double>(std::ranges::count(image.pixels(), ink)) / 256;
}

double light_of(std::uint32_t srgb)
{
    return std::pow((srgb / 255.0 + 0.055) / 1.055, 2.4);
}

std::vector<int> first_inks(const InkImage& image, std::size_t count)
{
    std::vector<int> inks;
    for (const Ink ink : image.row(0).first(count))
        inks.push_back(static_cast<int>(ink));
    return inks;
}

/// The worker's use of the rule, with the default limit and an engine that is never busy.
class Settler {
public:
    explicit Settler(bool flash_free) : flash_free_(flash_free) {}

    void present(s64 now, epaper_stage stage, bool blank) { note(now, {stage, blank}); }
    void write(s64 now, unsigned y1, unsigned y2)
    {
        note(now, {EPAPER_STAGE_LIVE, false, flash_free_, y1, y2, 200});
    }

    /// When each refresh starts.
    std::vector<s64> refreshes()
    {
        draw_by(1'000'000);
        return starts_;
    }

private:
    void draw_by(s64 now)
    {
        const s64 due = std::max(epaper_settle_due(&settling_, 5000), settling_.last_ms);
        if (!waits_ || due > now)
            return;
        starts_.push_back(due);
        epaper_settle_end(&settling_);
        waits_ = false;
    }

    void note(s64 now, const epaper_arrival& arrival)
    {
        draw_by(now);
        epaper_settle_note(&settling_, &arrival, now);
        waits_ = true;
    }

    bool flash_free_;
    bool waits_ = false;
    epaper_settling settling_{};
    std::vector<s64> starts_;
};

using Times = std::vector<s64>;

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
        const epaper_source source{EPAPER_FORMAT_R1, packed.data(), (client.x2 + 7) / 8, client};
        const epaper_conversion how{&panel, each.mounting};
        OwnedFrame frame(panel);
        epaper_frame_convert(&frame.frame, &source, &client, &how);

        InkImage expected({122, 250});
        expected.at(each.x, each.y) = Ink::black;
        CAPTURE(each.mounting.rotation);
        CHECK(frame.image() == expected);
        CHECK(std::count(frame.frame.inks + 122, frame.frame.inks + 128, EPAPER_INK_WHITE) == 6);

        InkImage again(picture.size(), Ink::accent);
        auto* const inks = reinterpret_cast<u8*>(again.pixels().data());
        CHECK(epaper_frame_read(&frame.frame, &each.mounting, inks, 0, 77) == 77);
        CHECK(epaper_frame_read(&frame.frame, &each.mounting, inks + 77, 77, 99999) ==
              122 * 250 - 77);
        CHECK(again == picture);
    }
}

TEST_CASE("a buffer shows in its area, from its offset, on white, and only within the clip")
{
    std::mt19937 random(1);
    const auto rectangle = [&] {
        const unsigned x = random() % 16;
        const unsigned y = random() % 16;
        return epaper_rect{x, y, x + 1 + unsigned(random() % (16 - x)),
                           y + 1 + unsigned(random() % (16 - y))};
    };
    const auto holds = [](const epaper_rect& rect, unsigned x, unsigned y) {
        return x >= rect.x1 && x < rect.x2 && y >= rect.y1 && y < rect.y2;
    };
    for (int round = 0; round < 300; ++round) {
        const epaper_rect area = rectangle();
        const epaper_rect clip = rectangle();
        // No larger than it has to be, so that the sanitizer sees an overrun.
        const unsigned pitch = 3 + area.x2 - area.x1;
        std::vector<u8> pixels(std::size_t{pitch} * (2 + area.y2 - area.y1));
        std::ranges::generate(pixels, [&] { return round % 3 == 0 ? 0 : random() % 6; });
        const epaper_source source{EPAPER_FORMAT_C8, pixels.data(), pitch, area, 3, 2};
        const epaper_conversion how{&acep};
        InkImage expected({16, 16}, Ink{6});
        OwnedFrame frame(acep);
        frame.paint(expected);

        for (unsigned y = clip.y1; y < clip.y2; ++y) {
            for (unsigned x = clip.x1; x < clip.x2; ++x) {
                Ink& ink = expected.at(int(x), int(y)) = Ink::white;
                if (holds(area, x, y))
                    ink = Ink{pixels[(2 + y - area.y1) * pitch + 3 + x - area.x1]};
            }
        }
        epaper_frame_convert(&frame.frame, &source, &clip, &how);
        CHECK(frame.image() == expected);
    }
}

TEST_CASE("a pixel's ink depends on its colour and place alone, in runs and at any offset")
{
    std::mt19937 random(2);
    for (int round = 0; round < 200; ++round) {
        epaper_panel panel = *std::array{&bw, &bwr, &bwy, &bwry, &spectra6, &acep}[round % 6];
        panel.width = panel.height = 45;
        const epaper_conversion how{.panel = &panel,
                                    .mounting = {90 * unsigned(random() % 4)},
                                    .threshold = random() % 4 == 0,
                                    .greys = round % 12 == 0};
        const bool narrow = random() % 2 == 0;
        const unsigned size = narrow ? 2 : 4;
        const unsigned left = random() % 20;
        const epaper_rect area{left, 3, 45 - unsigned(random() % 9), 6};
        const unsigned pitch = 1 + size * (area.x2 - left);
        // Runs of one colour, with a rare byte that differs.
        std::vector<u8> pixels(3 * pitch - 1);
        for (std::size_t i = 0; i < pixels.size(); ++i)
            pixels[i] = i < size || random() % 40 == 0 ? random() : pixels[i - size];
        const epaper_source source{narrow ? EPAPER_FORMAT_RGB565 : EPAPER_FORMAT_XRGB8888,
                                   pixels.data(), pitch, area};

        OwnedFrame at_once(panel);
        OwnedFrame singly(panel);
        epaper_frame_convert(&at_once.frame, &source, &area, &how);
        for (unsigned x = area.x1; x < area.x2; ++x) {
            const epaper_rect column{x, area.y1, x + 1, area.y2};
            epaper_frame_convert(&singly.frame, &source, &column, &how);
        }
        CAPTURE(round);
        CHECK(at_once.image() == singly.image());
    }
}

TEST_CASE("other tasks may run between the rows of a conversion")
{
    const unsigned long before = epaper_reschedules;
    convert_flat(0x123456, {&spectra6});
    CHECK(epaper_reschedules - before == 16);
}

TEST_CASE("each ink's own colour passes through both rules, whatever the X byte holds")
{
    for (const bool threshold : {false, true}) {
        for (const epaper_panel* panel : {&bw, &bwr, &bwy, &bwry, &spectra6, &acep}) {
            const epaper_conversion how{
                .panel = panel, .threshold = threshold, .greys = panel == &bw};
            const InkList& inks = how.greys ? grey_inks() : named_inks(panel->palette->name);
            for (std::uint8_t ink = 0; const Swatch& swatch : inks.swatches) {
                const auto [r, g, b] = code_of(swatch.pigment);
                CAPTURE(name_of(swatch.pigment));
                CHECK(share(convert_flat(0x80000000 | r << 16 | g << 8 | b, how), Ink{ink++}) == 1);
            }
        }
        CHECK(share(convert_flat(0xff0000, {.panel = &bwy, .threshold = threshold}), Ink::accent) ==
              0);
    }
    CHECK(share(convert_flat(0xffff00, {.panel = &bwy, .accent_as_black = true}), Ink::black) == 1);
    CHECK(share(convert_flat(0x0000ff, {.panel = &acep, .accent_as_black = true}), Ink::black) ==
          1);
    CHECK(share(convert_flat(0x555555, {.panel = &bw, .accent_as_black = true, .greys = true}),
                Ink{2}) == 1);
}

TEST_CASE("greys are mixed in linear light and get no colour, even with a slight tint")
{
    for (const epaper_panel* panel : {&bw, &bwr, &bwy, &bwry, &spectra6, &acep}) {
        for (std::uint32_t grey = 0; grey < 256; ++grey) {
            const InkImage image = convert_flat(grey * 0x010101, {panel});
            CAPTURE(grey);
            if (grey < 250)
                CHECK(std::abs(share(image, Ink::white) - light_of(grey)) < 0.015);
            else
                CHECK(share(image, Ink::white) == 1);
            CHECK(std::ranges::max(image.pixels()) <= Ink::white);
            CHECK(share(convert_flat(grey * 0x010101, {.panel = panel, .threshold = true}),
                        Ink::white) == (grey < 128 ? 0 : 1));
        }
        for (const std::uint32_t tinted : {0xf0e8e0, 0x607078, 0x707860})
            CHECK(std::ranges::max(convert_flat(tinted, {panel}).pixels()) <= Ink::white);
    }
}

TEST_CASE("with four greys, a grey is mixed from the two beside it")
{
    constexpr std::array rising{Ink::black, Ink{2}, Ink{3}, Ink::white};
    for (std::uint32_t grey = 0; grey < 250; ++grey) {
        const std::uint32_t step = grey / 85;
        const InkImage image = convert_flat(grey * 0x010101, {.panel = &bw, .greys = true});
        const double dark = share(image, rising[step]);
        const double light = share(image, rising[step + 1]);
        CAPTURE(grey);
        CHECK(dark + light == 1);
        CHECK(std::abs(dark * light_of(85 * step) + light * light_of(85 * step + 85) -
                       light_of(grey)) < 0.012);
        CHECK(share(convert_flat(grey * 0x010101, {.panel = &bw, .threshold = true, .greys = true}),
                    rising[(grey + 42) / 85]) == 1);
    }
}

TEST_CASE("a colour is mixed from the inks beside its hue, or is grey where there are none")
{
    const auto inks_in = [](std::uint32_t colour, const epaper_panel& panel) {
        const InkImage image = convert_flat(colour, {&panel});
        std::string names;
        for (std::uint8_t ink = 0; const Swatch& swatch : named_inks(panel.palette->name).swatches)
            if (share(image, Ink{ink++}) > 0)
                names += std::string(name_of(swatch.pigment)) + ' ';
        return names;
    };
    CHECK(share(convert_flat(0xff0000, {&bw}), Ink::black) > 0.75);
    CHECK(share(convert_flat(0xff0000, {.panel = &bw, .threshold = true}), Ink::black) == 1);
    CHECK(share(convert_flat(0xffbcbc, {&bwr}), Ink::accent) == 0.5);
    CHECK(inks_in(0xffbcbc, bwr) == "white red ");
    CHECK(inks_in(0xff8000, bwry) == "red yellow ");
    CHECK(inks_in(0x0000ff, bwry) == "black white ");
    CHECK(inks_in(0xff8000, spectra6) == "red yellow ");
    CHECK(inks_in(0xff00ff, spectra6) == "red blue ");
    CHECK(inks_in(0x00ffff, spectra6) == "white green blue ");
    CHECK(inks_in(0x000080, spectra6) == "black blue ");
    CHECK(inks_in(0xffc000, acep) == "yellow orange ");
    CHECK(inks_in(0xff4000, acep) == "red orange ");
}

TEST_CASE("the narrow formats mean what the manual says")
{
    const std::array<u8, 16> bytes{0x1b, 0x25, 0x67, 0x03};
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_R2, &bytes, {&bw}), 4) == std::vector{0, 2, 3, 1});
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_C2, &bytes, {&bwr}), 4) == std::vector{0, 1, 2, 2});
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_C2, &bytes, {&bwry}), 4) ==
          std::vector{0, 1, 2, 3});
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_C4, &bytes, {&spectra6}), 7) ==
          std::vector{1, 1, 2, 5, 1, 1, 0});
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_C4, &bytes, {&acep}), 7) ==
          std::vector{1, 1, 2, 5, 6, 1, 0});
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_C8, &bytes, {&bwry}), 5) ==
          std::vector{1, 1, 1, 3, 0});
    const std::array<u16, 16> words{0x0000, 0xffff, 0xf800, 0xffe0, 0x07e0, 0x001f, 0xfc00};
    CHECK(first_inks(convert_rows(EPAPER_FORMAT_RGB565, &words, {&acep}), 7) ==
          std::vector{0, 1, 2, 3, 4, 5, 6});
}

TEST_CASE("no bytes in any format give an ink that the panel lacks")
{
    std::mt19937 random(2);
    for (epaper_panel panel : {bw, bwr, bwy, bwry, spectra6, acep}) {
        panel.flags = 0;
        for (int round = 0; round < 700; ++round) {
            const auto format = static_cast<epaper_format>(round % (EPAPER_FORMAT_C8 + 1));
            if (!epaper_panel_takes(&panel, format))
                continue;
            std::array<u8, 64> row{};
            std::ranges::generate(row, std::ref(random));
            const InkImage image =
                convert_rows(format, &row, {.panel = &panel, .threshold = round % 2 == 0});
            CHECK(std::ranges::max(image.pixels()) < Ink{panel.palette->count});
        }
    }
}

TEST_CASE("a frame is blank if what shows of it is all black, or one dark grey")
{
    const auto is_blank = [](std::uint32_t colour, std::size_t odd_one,
                             epaper_format format = EPAPER_FORMAT_XRGB8888) {
        std::vector pixels(9, colour);
        pixels.at(odd_one) ^= 1;
        const epaper_source source{
            format, reinterpret_cast<const u8*>(pixels.data()), 12, {5, 5, 7, 7}, 1, 1};
        return epaper_source_is_blank(&source);
    };
    CHECK(is_blank(0xff000000, 0));
    CHECK(is_blank(0x3f3f3f, 6));
    CHECK_FALSE(is_blank(0, 8));
    CHECK_FALSE(is_blank(0x808080, 0));
    CHECK_FALSE(is_blank(0x0000ff, 0));
    CHECK_FALSE(is_blank(0, 0, EPAPER_FORMAT_R1));
}

TEST_CASE("a client's black frames wait for its first picture, or for the limit")
{
    Settler settler(true);
    settler.present(1000, EPAPER_STAGE_FIRST, true);
    settler.present(1100, EPAPER_STAGE_PRESENTED, true);
    settler.present(3000, EPAPER_STAGE_PRESENTED, false);
    settler.present(3100, EPAPER_STAGE_PRESENTED, true);
    settler.present(4000, EPAPER_STAGE_FIRST, false);
    // A program that crashes and starts again does not put the limit off.
    for (s64 now = 10000; now < 15000; now += 1000)
        settler.present(now, EPAPER_STAGE_FIRST, true);
    CHECK(settler.refreshes() == Times{3000, 3100, 4000, 15000});
}

TEST_CASE("fbdev written row by row is one refresh, on either kind of glass")
{
    for (const bool flash_free : {false, true}) {
        Settler settler(flash_free);
        for (const s64 start : {1000, 3000}) {
            // Mapped pages straddle rows.
            for (unsigned step = 0; step < 10; ++step)
                settler.write(start + 50L * step, 20 * step, std::min(20 * step + 21, 200U));
        }
        CHECK(settler.refreshes() == (flash_free ? Times{1450, 3450} : Times{1950, 3950}));
    }
}

TEST_CASE("a writer that is caught in its first page is still on its way down")
{
    Settler settler(true);
    settler.write(1000, 0, 6);
    settler.write(1050, 0, 100);
    settler.write(1100, 97, 200);
    CHECK(settler.refreshes() == Times{1100});
}

TEST_CASE("an fbdev client that never pauses gets a slow refresh at the limit")
{
    Settler settler(false);
    for (s64 now = 1000; now <= 12000; now += 100)
        settler.write(now, 50, 60);
    CHECK(settler.refreshes() == Times{6000, 11000, 12500});
}

TEST_CASE("flash-free updates through fbdev are not held, but for a first one at the very top")
{
    Settler settler(true);
    settler.write(1000, 0, 200);
    settler.write(1100, 0, 200);
    settler.write(1200, 50, 60);
    settler.write(1300, 60, 70);
    for (const s64 now : {2000, 3000, 4000})
        settler.write(now, 0, 20);
    CHECK(settler.refreshes() == Times{1000, 1100, 1200, 1300, 2250, 3000, 4000});

    Settler crawl(true);
    for (unsigned row = 0; row < 6; ++row)
        crawl.write(1000 + 100L * row, row, row + 1);
    CHECK(crawl.refreshes() == Times{1287, 1300, 1400, 1500});
}
