// SPDX-License-Identifier: MIT
// Our files through the real engine, into the simulator, which shares no code with either.
#include "driver_property.hpp"
#include "helpers.hpp"
#include "kernel_parser.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/generate/generate.hpp"
#include "waveform/model/drive.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

/// Those that some panel with this chip can show.
std::vector<Style> shown_styles(Chip chip)
{
    std::vector<Style> styles = playable_styles(chip);
    std::erase_if(styles, [&](Style style) {
        const Panel* panel = panel_for(chip, style == Style::three_ink);
        return panel == nullptr || style == Style::grey ||
               (style == Style::three_ink && panel->accent == Accent::none);
    });
    return styles;
}

/// Between two of these, every transition occurs.
InkImage stripes(InkImage image, std::size_t inks, int width)
{
    for (int x = 0; x < 9; ++x)
        image.at(x, 3) = static_cast<Ink>(x / width % inks);
    return image;
}

} // namespace

TEST_CASE("the simulator agrees on each generated waveform's glass, duration and VCOM")
{
    for (const Chip chip : table_chips()) {
        for (const Style style : shown_styles(chip)) {
            const Waveforms waveforms = generate(with_every_voltage(chip, style));
            CAPTURE(format_source(waveforms));
            Bench bench = bench_for(*panel_for(chip, style == Style::three_ink), chip);
            REQUIRE(bench.load(to_firmware(waveforms)) == "");
            for (const int width : {1, 3}) {
                const InkImage image = stripes(bench.blank(), waveforms[0].inks().size(), width);
                bench.draw(image, style == Style::fast ? EPAPER_MODE_FAST : EPAPER_MODE_FULL);
                CHECK((bench.bus.chip.glass() == image));
            }
            // Some chips add two idle frames.
            const double late = std::chrono::duration<double>(bench.last().duration).count() -
                                seconds_of(waveforms[0]);
            CHECK(late > -0.001);
            CHECK(late < 0.041);
            CHECK(bench.last().register_waveform);
            CHECK(bench.last().flashing == (style != Style::fast));
            if (waveforms[0].volts.contains(Rail::vcom))
                CHECK(bench.last().vcom_millivolts == -1500);
            CHECK(bench.findings() == "");
        }
    }
}

TEST_CASE("no accepted file makes the driver send a forbidden opcode or an out-of-range voltage")
{
    Dice dice(4);
    for (const Chip chip : table_chips()) {
        const std::vector<Style> styles = shown_styles(chip);
        for (int played = 0, round = 0; played < 3 && !styles.empty(); ++round) {
            REQUIRE(round < 1000);
            Bytes file =
                to_firmware(generate(with_every_voltage(chip, styles[round % styles.size()])));
            // A code of the entry, and a byte of its tables.
            file.at(dice.between(20, 26)) = static_cast<std::uint8_t>(dice.between(0, 0x50));
            file.at(dice.between(32, 60)) = static_cast<std::uint8_t>(dice.between(0, 255));
            file = resealed(file);
            if (!refusal(file, easy_target(chip)).empty())
                continue;
            const Verdict verdict = play_on_driver(chip, file);
            CHECK_MESSAGE(verdict.harm.empty(), (verdict.harm + hex(file)));
            played += verdict.played;
        }
    }
}

TEST_CASE("the judge of that property knows harm when it sees it")
{
    CHECK(is_forbidden(Chip::ssd1681, {0x30}));
    CHECK(is_forbidden(Chip::uc8159c, {0x65, 0x01}));
    CHECK(is_out_of_range(Chip::ssd1681, {0x04, 0x42, 0xa8, 0x32}));
    CHECK(is_out_of_range(Chip::jd79651, {0x01, 0x03, 0x00, 0x2b, 0x2c, 0x06}));
    CHECK(is_out_of_range(Chip::uc8253, {0x82, 0x1e}));
}
