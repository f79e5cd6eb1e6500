// SPDX-License-Identifier: MIT
// Our files through the real engine, into the simulator, which shares no code with either.
#include "driver_property.hpp"
#include "helpers.hpp"
#include "kernel_parser.hpp"
#include "waveform/drive.hpp"
#include "waveform/export.hpp"
#include "waveform/generate.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

Recipe with_every_voltage(Chip chip, Style style)
{
    return {.chip = chip, .styles = {style}, .volts = 15, .accent_volts = 5, .vcom = 1.5};
}

std::vector<Style> styles_of(Chip chip)
{
    if (chip == Chip::uc8159c)
        return {Style::full};
    if (chip == Chip::uc8252c)
        return {Style::fast, Style::full};
    return {Style::fast, Style::full, Style::three_ink};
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
    for (const Chip chip : driver_chips) {
        for (const Style style : styles_of(chip)) {
            const Waveforms waveforms = generate(with_every_voltage(chip, style));
            CAPTURE(format_source(waveforms));
            Bench bench = bench_for(chip);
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
            CHECK(bench.last().vcom_millivolts == -1500);
            CHECK(bench.findings() == "");
        }
    }
}

TEST_CASE("the default recipe needs no voltage but the JD79651's VCOM")
{
    for (const Chip chip : driver_chips) {
        CAPTURE(name_of(chip));
        const std::optional<double> vcom =
            chip == Chip::jd79651 ? std::optional(1.0) : std::nullopt;
        Bench bench = bench_for(chip);
        REQUIRE(bench.load(to_firmware(generate({.chip = chip, .vcom = vcom}))) == "");
        const InkImage image = stripes(bench.blank(), 2, 1);
        bench.draw(bench.blank(), EPAPER_MODE_FULL);
        bench.draw(image);
        CHECK(bench.last().register_waveform);
        CHECK((bench.bus.chip.glass() == image));
        CHECK(bench.findings() == "");
    }
}

TEST_CASE("no accepted file makes the driver send a forbidden opcode or an out-of-range voltage")
{
    Dice dice(4);
    for (const Chip chip : driver_chips) {
        const std::vector<Style> styles = styles_of(chip);
        for (int played = 0, round = 0; played < 6; ++round) {
            REQUIRE(round < 1000);
            Bytes file =
                to_firmware(generate(with_every_voltage(chip, styles[round % styles.size()])));
            // A code of the entry, and a byte of its tables.
            file.at(dice.between(20, 26)) = static_cast<std::uint8_t>(dice.between(0, 0x50));
            file.at(dice.between(32, 130)) = static_cast<std::uint8_t>(dice.between(0, 255));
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
