// SPDX-License-Identifier: MIT
// Our files through the real engine, into the simulator, which shares no code with either.
#include "driver_property.hpp"
#include "helpers.hpp"
#include "kernel_parser.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/generate/generate.hpp"
#include "waveform/generate/tune.hpp"
#include "waveform/model/drive.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

const Panel* panel_for(Chip chip, Style style)
{
    return test::panel_for(chip, kind_of(style), style == Style::three_ink);
}

/// Those that some panel with this chip can show.
std::vector<Style> shown_styles(Chip chip)
{
    std::vector<Style> styles = playable_styles(chip);
    std::erase_if(styles, [&](Style style) { return panel_for(chip, style) == nullptr; });
    return styles;
}

class BenchPanel : public TuningPanel {
public:
    explicit BenchPanel(std::string_view name) : bench(name) {}

    Size size() const override { return bench.blank().size(); }
    void use(const Waveforms& waveforms) override
    {
        REQUIRE(bench.load(to_firmware(waveforms)) == "");
    }
    void use_factory() override { epaper_engine_set_waveforms(&bench.engine, nullptr); }
    void restore() override { use_factory(); }
    void show(const InkImage& image, Mode mode) override
    {
        REQUIRE(bench.draw(image, mode == Mode::fast ? EPAPER_MODE_FAST : EPAPER_MODE_FULL) ==
                EPAPER_FAULT_NONE);
        if (bench.engine.last_kind == EPAPER_KIND_FAST)
            fast_times.push_back(bench.last().duration);
    }

    Bench bench;
    std::vector<sim::Time> fast_times;
};

} // namespace

TEST_CASE("the simulator agrees on each generated waveform's glass, duration and VCOM")
{
    for (const Chip chip : table_chips()) {
        for (const Style style : shown_styles(chip)) {
            const Waveform waveform = generate(with_every_voltage(chip, style)).at(0);
            CAPTURE(format_source({waveform}));
            Bench bench = bench_for(*panel_for(chip, style), chip);
            REQUIRE(bench.load(to_firmware({waveform})) == "");
            CHECK(mishaps_in_playing(bench, waveform) == "");
            CHECK(bench.last().flashing == (style != Style::fast));
            // The simulator gives this one a sibling's scales.
            if (chip == Chip::il0376f)
                continue;
            if (waveform.volts.contains(Rail::vcom))
                CHECK(bench.last().vcom_millivolts == -1500);
            if (has_fixed_rate(chip))
                continue;
            // Some chips add two idle frames, and the IL91874's rates are rounded.
            const double played = std::chrono::duration<double>(bench.last().duration).count();
            CHECK(played > seconds_of(waveform) - 0.001);
            CHECK(played < seconds_of(waveform) * (chip == Chip::il91874 ? 1.002 : 1) + 0.041);
        }
    }
}

TEST_CASE("what is made for a panel plays on it, and never at the VCOM of a reset")
{
    for (const Panel& panel : one_of_each()) {
        if (epaper_lut_find(static_cast<unsigned>(panel.chip)) == nullptr)
            continue;
        for (const Style style : playable_styles(panel.chip)) {
            if (!why_unsuited(panel, kind_of(style), style == Style::three_ink).empty())
                continue;
            INFO(fmt::format("{} {}", panel.name, style_names.at(static_cast<std::size_t>(style))));
            const Waveforms made = generate(
                for_panel({.chip = panel.chip, .styles = {style}, .accent_volts = 5}, panel));
            Bench bench(panel.name, "controller");
            if (const std::string reason = bench.load(to_firmware(made)); !reason.empty()) {
                CHECK_CONTAINS(reason, "VCOM is needed");
                CHECK(nearest_figures(own_figures(panel), Kind::full) == nullptr);
                continue;
            }
            CHECK(mishaps_in_playing(bench, made[0]) == "");
            // That one's vendor sets -0.1 V on purpose.
            CHECK((facts_of(panel.chip).solomon || panel.name == "se0420nq04" ||
                   bench.last().vcom_millivolts < -100));
        }
    }
}

TEST_CASE("seven-ink glass takes no waveform, though its chip would")
{
    const Recipe recipe = with_every_voltage(Chip::uc8159c, Style::full);
    CHECK(Bench("epd5in83").load(to_firmware(generate(recipe))) == "");
    CHECK_CONTAINS(Bench("epd5in65f").load(to_firmware(generate(recipe))), "more than three inks");
    CHECK_THROWS_AS(for_panel(recipe, find_panel("epd5in65f")), UsageError);
}

TEST_CASE("tuning plays each patch for its own time through the driver, and leaves white glass")
{
    for (const auto& [name, style] : {std::pair{"epd1in54", Style::fast},
                                      {"epd2in13-v2", Style::fast},
                                      {"epd2in13-v4", Style::fast},
                                      {"epd1in02", Style::fast},
                                      {"gdey0213b74", Style::grey},
                                      {"gdew0213i5f", Style::grey}}) {
        INFO(std::string(name));
        const Panel& panel = find_panel(name);
        const Recipe recipe = for_panel({.chip = panel.chip, .styles = {style}}, panel);
        const TuningRange range = usual_range(recipe);
        BenchPanel glass(name);
        try_drive_times(
            glass, recipe, spread_drive_times(recipe, range.from_ms, range.to_ms, 2), [] {}, [] {});
        const std::vector<sim::Time>& times = glass.fast_times;
        REQUIRE(times.size() == 4);
        CHECK((times[0] < times[1] && times[1] == times[2] && times[3] == times[0]));
        CHECK((glass.bench.bus.chip.glass() == glass.bench.blank()));
        CHECK(glass.bench.findings() == "");
    }
}

TEST_CASE("no accepted file makes the driver send a forbidden opcode or an out-of-range voltage")
{
    Dice dice(4);
    for (const Chip chip : table_chips()) {
        const std::vector<Style> styles = shown_styles(chip);
        for (int played = 0, round = 0; played < 4 && !styles.empty(); ++round) {
            REQUIRE(round < 1000);
            const Style style = styles[round % styles.size()];
            Bytes file = to_firmware(generate(with_every_voltage(chip, style)));
            // A code of the entry, and a byte of its tables.
            file.at(dice.between(20, 26)) = static_cast<std::uint8_t>(dice.between(0, 0x50));
            file.at(dice.between(32, 60)) = static_cast<std::uint8_t>(dice.between(0, 255));
            file = resealed(file);
            if (!refusal(file, easy_target(chip, style != Style::grey)).empty())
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
