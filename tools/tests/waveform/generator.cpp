// SPDX-License-Identifier: MIT
// The generator, as <epaper/waveform.hpp> offers it.
#include "core/text.hpp"
#include "epaper/waveform.hpp"
#include "helpers.hpp"
#include "waveform/check/check.hpp"
#include "waveform/generate/generate.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

Waveforms made(const WaveformRecipe& recipe)
{
    return parse_source(generate_waveform(recipe), "w.toml");
}

/// Runs of frames, such as "+3 -2", in which a pixel is driven towards black or white.
std::string runs_of(const Waveform& waveform, Ink from, Ink to)
{
    const std::vector<double> frames = frames_of(waveform, from, to);
    std::vector<std::string> runs;
    for (auto start = frames.begin(); start != frames.end();) {
        const auto end = std::find_if(start, frames.end(), [&](double v) { return v != *start; });
        runs.push_back(fmt::format("{}{}", *start > 0 ? "+" : *start < 0 ? "-" : "=", end - start));
        start = end;
    }
    return join(runs, " ");
}

} // namespace

TEST_CASE("a generated waveform has the stages that the manual gives")
{
    // At 50 Hz, 120 ms are 6 frames, and a shake is a third of that each way.
    const Waveforms all = made({.chip = Chip::ssd1681,
                                .styles = {Style::fast, Style::full, Style::grey},
                                .drive_ms = 120,
                                .shakes = 1,
                                .dark_ms = 60,
                                .light_ms = -20});
    REQUIRE(all.size() == 3);
    CHECK(runs_of(all[0], Ink::black, Ink::white) == "-2 +2 -6");
    CHECK(runs_of(all[0], Ink::white, Ink::white) == "");
    CHECK(runs_of(all[1], Ink::black, Ink::black) == "-6 +2 -2 +6");
    CHECK(runs_of(all[1], Ink::white, Ink::black) == "=6 +2 -2 +6");
    CHECK(runs_of(all[2], Ink::white, dark_grey) == "+3 =3 -2 +2 -6 +3");
    CHECK(runs_of(all[2], Ink::white, light_grey) == "-5 =1 +2 -2 +6 -1");
}

TEST_CASE("a generated waveform is slower in the cold, and compiles from a file")
{
    const WaveformRecipe recipe{
        .chip = Chip::uc8253, .drive_ms = 200, .slowdown = 2, .min_celsius = 0, .max_celsius = 29};
    const Waveforms bands = made(recipe);
    REQUIRE(bands.size() == 3);
    for (std::size_t i = 0; i < bands.size(); ++i)
        CHECK(frames_of(bands[i], Ink::black, Ink::white).size() == 40U >> i);

    const TempDir folder;
    write_file(folder / "w.toml", generate_waveform(recipe));
    CHECK(check_waveform(folder / "w.toml").is_sound());
    CHECK(compile_waveform(folder / "w.toml").size() == 16 + 3 * (16 + 5 * 42));
}

TEST_CASE("the generator refuses what a panel cannot show")
{
    const Panel& panel = find_panel("gdey037t03");
    CHECK_CONTAINS(error_of([&] {
                       generate_waveform(
                           {.chip = panel.chip, .styles = {Style::three_ink}, .panel = &panel});
                   }),
                   "only two inks");
    CHECK_THROWS_AS(generate_waveform({.chip = Chip::spd1657}), UsageError);
}

TEST_CASE("for each table that a vendor plays there is a sound balanced one, at its rails and rate")
{
    for (const Panel& panel : panels()) {
        const std::string text = built_in_waveform(panel);
        for (const Waveform& theirs : text.empty() ? Waveforms{} : parse_source(text, "w.toml")) {
            INFO(fmt::format("{} {}", panel.name, word(theirs.kind)));
            const Style style = theirs.has_accent()         ? Style::three_ink
                                : theirs.kind == Kind::fast ? Style::fast
                                : theirs.kind == Kind::grey ? Style::grey
                                                            : Style::full;
            const Waveforms ours = made({.chip = panel.chip, .styles = {style}, .panel = &panel});
            CHECK(join(find_faults(ours)) + join(find_imbalances(ours)) == "");
            CHECK(join(find_misdrives(ours)) == "");
            CHECK((style != Style::grey || tells_greys_apart(ours[0])));
            CHECK(ours[0].frame_rate.value == theirs.frame_rate.value);
            for (const Rail rail : {Rail::positive, Rail::negative})
                CHECK(volts_of(ours[0], rail) == volts_of(theirs, rail));
        }
    }
}
