// SPDX-License-Identifier: MIT
// The sources in waveforms/, the data that is compiled from them, and what the driver makes of it.
#include <set>

#include "core/text.hpp"
#include "driver_property.hpp"
#include "helpers.hpp"
#include "waveform/compile/built_in.hpp"
#include "waveform/compile/export.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;
namespace fs = std::filesystem;

namespace {

const fs::path sources = EPAPER_SOURCE_DIR "/waveforms";

/// Each frame of each row, and VCOM, in a refresh of this kind.
std::pair<std::set<std::string>, int> played(Bench& bench, Kind kind)
{
    bench.bus.chip.keep_drives();
    InkImage image = bench.blank();
    if (kind == Kind::fast)
        bench.draw(image, EPAPER_MODE_FULL);
    image.at(0, 0) = kind == Kind::grey ? dark_grey : Ink::black;
    REQUIRE(bench.draw(image, kind == Kind::fast ? EPAPER_MODE_FAST : EPAPER_MODE_FULL) ==
            EPAPER_FAULT_NONE);
    CHECK(bench.findings() == "");
    return {{bench.last().rows.begin(), bench.last().rows.end()}, bench.last().vcom_millivolts};
}

} // namespace

TEST_CASE("the driver's data is compiled from waveforms/; if not, run 'make waveforms'")
{
    std::set<fs::path> used;
    for (const Panel& panel : panels()) {
        for (const epaper_compiled* each : panel_row(panel.name).waveforms) {
            if (each == nullptr)
                continue;
            const fs::path source = sources / fmt::format("{}.toml", each->name);
            INFO(source.string());
            if (used.insert(source).second)
                CHECK((to_firmware(read_source(source)) ==
                       Bytes(each->file, each->file + each->size)));
        }
    }
    for (const fs::directory_entry& each : fs::directory_iterator(sources)) {
        INFO(each.path().string());
        CHECK(used.contains(each.path()));
        const std::string text = read_file(each.path());
        CHECK((contains(text, "# The figures are those of ") || contains(text, "epaper lut new")));
        CHECK_FALSE(contains(text, "[waveform.extra]"));
    }
}

TEST_CASE("the HINK panels' fast waveforms are the generator's")
{
    struct Case {
        std::string_view name;
        Chip chip;
        std::size_t frames;
    };
    for (const auto& [name, chip, frames] : {Case{"hink-e0154a79", Chip::ssd1681, 31},
                                             {"hink-e027a16", Chip::jd79651, 31},
                                             {"hink-e0213a167", Chip::uc8252c, 15},
                                             {"hink-e037a39", Chip::uc8253, 31},
                                             {"hink-e037a39", Chip::uc8171c, 35}}) {
        INFO(std::string(name));
        const Panel& panel = find_panel(name);
        const Waveforms own = built_in_waveforms(panel, chip);
        REQUIRE(own.size() == 1);
        CHECK((to_firmware(own) == to_firmware(generate({.chip = chip, .panel = &panel}))));
        CHECK(frames_of(own[0], Ink::black, Ink::white).size() == frames);
    }
}

TEST_CASE("a panel's built-in waveforms, loaded as a user's file, play as they did")
{
    std::array<int, kind_names.size()> counts{};
    std::vector<std::string> unlike;
    for (const Panel& panel : panels()) {
        const std::string text = built_in_waveform(panel);
        if (panel.follows.empty() || text.empty())
            continue;
        INFO(std::string(panel.name));
        const Waveforms waveforms = parse_source(text, "w.toml");
        for (const Waveform& each : waveforms) {
            ++counts.at(static_cast<std::size_t>(each.kind));
            Bench usual(panel.name);
            Bench loaded(panel.name);
            REQUIRE(loaded.load(to_firmware(waveforms)) == "");
            const auto drive = played(usual, each.kind);
            // No file may have the yellow Inkys' rail, and their VCOM table is in doubt without.
            if (contains(text, "code 07")) {
                loaded.draw(loaded.blank());
                CHECK(hex(loaded.sent(0x04).value()) == "41 ac 32");
                CHECK(hex(usual.sent(0x04).value()) == "07 ac 32");
            } else if (played(loaded, each.kind) != drive) {
                unlike.push_back(fmt::format("{} {}", panel.name, word(each.kind)));
            }
        }
    }
    CHECK(counts == std::array{38, 47, 24});
    // Their driver has OTP loaded over its table, which a user's is spared.
    CHECK(join(unlike) == "depg0150bn fast, depg0213bn fast, depg0266bn fast");
}

TEST_CASE("a vendor's imbalance is reported as it is")
{
    const auto imbalances = [](std::string_view name) {
        return join(find_imbalances(parse_source(built_in_waveform(find_panel(name)), "w.toml")));
    };
    CHECK_CONTAINS(imbalances("inky-phat-red"), "unchanged accent nets");
    CHECK(imbalances("epd3in52") == "");
    CHECK(built_in_waveform(find_panel("epd7in3e")) == "");
}

TEST_CASE("a built-in waveform draws each border, and builds up no charge there by a round trip")
{
    for (const Panel& panel : panels()) {
        if ((panel_row(panel.name).drive->full.flags & EPAPER_METHOD_TABLES) == 0)
            continue;
        INFO(std::string(panel.name));
        Bench bench(panel.name);
        for (int ink = bench.board.panel->palette->count - 1; ink >= 0; --ink) {
            if (!epaper_has_border(&bench.board, bench.board.chip, ink))
                continue;
            bench.request.policy.border = ink;
            bench.draw(bench.blank(), EPAPER_MODE_FULL);
            CHECK(bench.bus.chip.border() == static_cast<Ink>(ink));
        }
    }
    // Its black to white nets -4.5 volt-seconds.
    Bench bench("epd3in52");
    for (const bool is_first : {true, false}) {
        bench.draw(bench.blank(), EPAPER_MODE_FULL);
        CHECK(bench.last().border_driven == is_first);
    }
}
