// SPDX-License-Identifier: MIT
// The generator, the balance check, the plots, the ink model and tuning.
#include <algorithm>

#include "core/text.hpp"
#include "helpers.hpp"
#include "kernel_parser.hpp"
#include "waveform/check/check.hpp"
#include "waveform/generate/tune.hpp"
#include "waveform/model/drive.hpp"
#include "waveform/preview/ink_model.hpp"
#include "waveform/preview/plot.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

Waveforms push_and_pull(int to_white, int to_black, std::string_view more = "")
{
    return source("uc8253", fmt::format("black_to_white = [[\"negative\", {}]]\n"
                                        "white_to_black = [[\"positive\", {}]]\n{}",
                                        to_white, to_black, more));
}

/// One pixel for each ink.
InkImage row_of(std::initializer_list<Ink> inks)
{
    InkImage image({static_cast<int>(inks.size()), 1});
    std::copy(inks.begin(), inks.end(), image.pixels().begin());
    return image;
}

/// Keeps each pixel's net drive, and a log of what was asked.
class RecordingPanel : public TuningPanel {
public:
    Size size() const override { return glass.size(); }
    void use_factory() override { active_.reset(); }
    void restore() override { log += "restore"; }

    void use(const Waveforms& waveforms) override
    {
        if (refuses)
            throw Error("refused");
        active_ = waveforms.at(0);
    }

    void show(const InkImage& image, Mode mode) override
    {
        CHECK(active_.has_value() == (mode == Mode::fast));
        log += active_ ? fmt::format("{:.2f} ", seconds_of(*active_)) : "full ";
        for (std::size_t i = 0; active_ && i < net.size(); ++i) {
            if (glass.pixels()[i] != image.pixels()[i])
                net[i] += net_drive(*active_, glass.pixels()[i], image.pixels()[i]);
        }
        glass = image;
    }

    bool is_clean() const
    {
        return glass == InkImage(size()) &&
               std::all_of(net.begin(), net.end(), [](double each) { return each == 0; });
    }

    InkImage glass{{122, 70}, Ink::black};
    std::vector<double> net = std::vector<double>(glass.pixels().size());
    std::string log;
    bool refuses = false;

private:
    std::optional<Waveform> active_;
};

} // namespace

TEST_CASE("a round trip may be one frame out at 50 Hz, but not two")
{
    CHECK(find_imbalances(push_and_pull(15, 16)).empty());
    CHECK(find_imbalances(push_and_pull(15, 17)) ==
          std::vector<std::string>{
              "w.toml:9: black to white and back nets +0.60 V·s, but at most ±0.5 "
              "is safe: change phase 1 of white_to_black, [\"positive\", 17], to 15 frames"});
}

TEST_CASE("the balance weighs volts, a driven VCOM and unchanged pixels")
{
    const std::string_view uneven = "[waveform.volts]\npositive = 10\nnegative = -15";
    CHECK_CONTAINS(find_imbalances(push_and_pull(15, 15, uneven)).at(0), "nets -1.50 V·s");
    CHECK(find_imbalances(push_and_pull(10, 15, uneven)).empty());
    CHECK_CONTAINS(find_imbalances(push_and_pull(15, 15, R"(vcom = [["positive", 2]])")).at(0),
                   "unchanged black nets -0.60 V·s");
    CHECK_CONTAINS(
        find_imbalances(push_and_pull(15, 15, R"(white_to_white = [["negative", 4]])")).at(0),
        R"(add ["positive", 4] at the start of white_to_white)");
}

TEST_CASE("a change that is not driven, or driven the wrong way, is named")
{
    const auto misdrives = [](std::string_view tables, std::string_view kind = "fast") {
        return join(find_misdrives(source("ssd1681", tables, kind)));
    };
    CHECK(find_misdrives(push_and_pull(1, 1)).empty());
    CHECK_CONTAINS(misdrives(R"(black_to_black = [["ground", 15]])"),
                   "w.toml:3: black to white is not driven");
    CHECK_CONTAINS(join(find_misdrives(push_and_pull(15, 0))),
                   "w.toml:9: white to black is not driven");
    CHECK_CONTAINS(misdrives(R"(black_to_white = [["positive", 15]])"),
                   "w.toml:8: black to white is driven the wrong way");
    CHECK_CONTAINS(misdrives(R"(to_black = [["positive", 15], ["negative", 15]])"),
                   "to black is driven the wrong way");
    CHECK_CONTAINS(join(find_misdrives(push_and_pull(
                       15, 15, R"(white_to_white = [["negative", 9], ["positive", 9]])"))),
                   "white to white is driven the wrong way");
    CHECK_CONTAINS(misdrives(R"(to_accent = [["negative", 15]])", "full"),
                   "to accent is not driven");
}

TEST_CASE("a fast and a full waveform that do not cancel get a caution")
{
    Waveforms both = generate({.styles = {Style::fast, Style::full}});
    CHECK(find_cautions(both).empty());
    both[0] = generate({.drive_ms = 400})[0];
    CHECK_CONTAINS(find_cautions(both).at(0), "nets -1.50 V·s");
}

TEST_CASE("every generated waveform is balanced, and draws each ink")
{
    Dice dice(3);
    for (int round = 0; round < 210; ++round) {
        const Chip chip = table_chips()[round % table_chips().size()];
        const std::vector<Style> styles = playable_styles(chip);
        Recipe recipe = with_every_voltage(chip, styles[round % styles.size()]);
        recipe.accent_ms = dice.between(3000, 6000);
        recipe.accent_volts = dice.between(15, 40) * 0.2;
        // The three oldest layouts have little room.
        if (facts_of(chip).grey != nullptr || facts_of(chip).fast == nullptr) {
            recipe.drive_ms = dice.between(*recipe.volts < 15 ? 500 : 300, 900);
            recipe.shakes = dice.between(0, 4);
        }
        if (facts_of(chip).grey != nullptr) {
            recipe.slowdown = dice.between(10, 15) / 10.0;
            recipe.min_celsius = dice.between(0, 20);
            recipe.frame_rate = rate_scale(chip).nearest(50 * dice.between(1, 2)).value;
        }
        const Waveforms waveforms = parse_source(format_source(generate(recipe)), "w.toml");
        CAPTURE(format_source(waveforms));
        CHECK(find_faults(waveforms).empty());
        CHECK(find_imbalances(waveforms).empty());
        CHECK(find_misdrives(waveforms).empty());

        const Waveform& first = waveforms[0];
        const Ink third = first.inks().back();
        const Playback playback{row_of({Ink::black, Ink::white, third, Ink::black}),
                                row_of({Ink::white, Ink::black, Ink::white, third}), true, 2};
        if (round % 10 == 0 && first.kind != Kind::grey)
            CHECK(simulate(first, {Accent::red}, playback).ghost < 0.07);
    }
}

TEST_CASE("a grey waveform gives four greys in their order, from either side")
{
    const InkImage greys = row_of({Ink::black, dark_grey, light_grey, Ink::white});
    for (const int dark_ms : {80, -40}) {
        const Waveform waveform = generate({.styles = {Style::grey}, .dark_ms = dark_ms})[0];
        CHECK(simulate(waveform, {}, {InkImage({4, 1}), greys}).ghost < 0.1);
        CHECK(find_cautions({waveform}).empty());
    }
    const Waveforms alike = generate({.styles = {Style::grey}, .dark_ms = 40, .light_ms = 40});
    CHECK_CONTAINS(join(find_cautions(alike)), "cannot tell the greys");

    Waveforms edited = generate({.styles = {Style::grey}});
    edited[0].tables.at(Role::to_dark).groups.push_back({1, {{1, {{Level::positive, 3}}}}});
    CHECK_CONTAINS(find_imbalances(edited).at(0), "unchanged dark nets +0.90");
}

TEST_CASE("the drive grows in the cold, band by band")
{
    const Waveforms bands = generate({.slowdown = 2, .min_celsius = -10, .max_celsius = 30});
    std::string found;
    for (const Waveform& each : bands) {
        found += fmt::format("{}..{}: {:.1f} s, ", each.min_celsius, each.max_celsius,
                             driven_seconds(each, Role::black_to_white));
    }
    CHECK(found == "-10..-1: 2.4 s, 0..9: 1.2 s, 10..19: 0.6 s, 20..30: 0.3 s, ");
}

TEST_CASE("a recipe that cannot work is a wrong call")
{
    const std::vector<Recipe> wrong{{Chip::uc8159c, {Style::fast}},
                                    {Chip::jd79651, {Style::three_ink}},
                                    {Chip::uc8253, {Style::full, Style::three_ink}},
                                    {.drive_ms = 0},
                                    {.drive_ms = 20000, .shakes = 100},
                                    {.min_celsius = 50},
                                    {.frame_rate = 60},
                                    {.volts = 16},
                                    {.vcom = -3.5}};
    for (const Recipe& recipe : wrong)
        CHECK_THROWS_AS(generate(recipe), UsageError);
}

TEST_CASE("a plot shows each level for its time, however short")
{
    const Waveform waveform =
        source("uc8171c", R"(to_white = [["positive", 1], ["ground", 127], ["negative", 128]])")[0];
    std::string half;
    for (int i = 0; i < 32; ++i)
        half += "█";
    CHECK_CONTAINS(plot_text(waveform), "to white: net -38.10 V·s\n   +15 V ┤█\n");
    CHECK_CONTAINS(plot_text(waveform), "-15 V ┤" + std::string(32, ' ') + half + "\n");
    // 632 pixels wide from x = 64, and 40 each way from the second row's zero at y = 218.
    CHECK_CONTAINS(plot_svg(waveform), "M64 218.0V178.0H66.5V218.0H380.0V258.0H696.0V218.0");
}

TEST_CASE("too short a drive leaves a ghost, and an imbalance builds up with each round trip")
{
    const InkImage a = row_of({Ink::black, Ink::white});
    const InkImage b = row_of({Ink::white, Ink::white});
    CHECK(simulate(push_and_pull(15, 15)[0], {}, {a, b}).ghost == doctest::Approx(0.02));
    CHECK(simulate(push_and_pull(15, 15)[0], {.celsius = 0}, {a, b}).ghost > 0.1);
    const Outcome weak = simulate(push_and_pull(5, 5)[0], {}, {a, b});
    CHECK(hex(weak.glass.rgb) == "ba ba ba ff ff ff");
    CHECK(weak.worst_imbalance == 0);

    const Outcome drifted = simulate(push_and_pull(15, 20)[0], {}, {a, b, true, 100});
    CHECK(drifted.worst_imbalance == doctest::Approx(50 * 1.5));
    CHECK(hex(drifted.imbalance.rgb) == "ff 00 00 ff ff ff");
    CHECK(drifted.glass.rgb[0] < 5);
    CHECK(simulate(push_and_pull(15, 20)[0], {}, {a, b, false, 100}).worst_imbalance ==
          doctest::Approx(0.75));
}

TEST_CASE("drive times are whole frames, and all different")
{
    CHECK(spread_drive_times({}, 100, 250, 3) == std::vector{100, 180, 260});
    CHECK_THROWS_AS(spread_drive_times({}, 100, 140, 6), UsageError);
    CHECK_THROWS_AS(spread_drive_times({}, 600, 100, 6), UsageError);
}

TEST_CASE("tuning leaves the glass white and balanced, wherever it is stopped")
{
    const std::array<std::string_view, 4> logs{"full full restore", "full 0.12 0.12 full restore",
                                               "full 0.12 0.32 0.32 0.12 full restore",
                                               "full 0.12 0.32 judge 0.32 0.12 full restore"};
    for (std::size_t stop_at = 0; stop_at < logs.size(); ++stop_at) {
        RecordingPanel panel;
        std::size_t passed = 0;
        const auto checkpoint = [&] {
            if (passed++ == stop_at)
                throw Error("interrupted");
        };
        const std::string error = error_of([&] {
            try_drive_times(panel, {}, std::array{100, 300}, checkpoint,
                            [&] { panel.log += "judge "; });
        });
        CHECK(error == (stop_at < 3 ? "interrupted" : ""));
        CHECK(panel.log == logs.at(stop_at));
        CHECK(panel.is_clean());
    }
}

TEST_CASE("greys are tuned by short pushes, which are undone, and keep their sides")
{
    const Recipe recipe{.styles = {Style::grey}, .dark_ms = -60};
    const TuningRange range = usual_range(recipe);
    CHECK(spread_drive_times(recipe, range.from_ms, range.to_ms, range.count).back() == 200);

    RecordingPanel panel;
    try_drive_times(
        panel, recipe, std::array{20, 60}, [] {},
        [&] {
            const auto [least, most] = std::minmax_element(panel.net.begin(), panel.net.end());
            CHECK(*least == doctest::Approx(-0.9));
            CHECK(*most == doctest::Approx(0.9));
        });
    CHECK(panel.log == "full 0.04 0.08 0.08 0.04 full restore");
    CHECK(panel.is_clean());

    const Figures tuned = figures_of(with_grey_times(recipe, 60, 100), Style::grey);
    CHECK(tuned.light == 3);
    CHECK(tuned.dark == -5);
}

TEST_CASE("tuning draws nothing if the driver refuses the waveform")
{
    RecordingPanel panel;
    panel.refuses = true;
    CHECK(error_of([&] {
              try_drive_times(
                  panel, {}, std::array{100, 300}, [] {}, [] {});
          }) == "refused");
    CHECK(panel.log.empty());
}
