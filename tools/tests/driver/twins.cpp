// SPDX-License-Identifier: MIT
// Every panel in every mode, against the trace of the driver that it follows.
#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "core/differences.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "driver/comparison.hpp"
#include "support/test.hpp"
#include "waveform/compile/built_in.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/generate/generate.hpp"
#include "waveform/import/import.hpp"

using namespace epaper;
using namespace epaper::test;
namespace fs = std::filesystem;

namespace {

using Differences = std::set<std::string>;

/// Takes a row through its modes, from each state that a mode can start in.
class Twin {
public:
    Twin(const fs::path& traces, const epaper_panel& row)
        : traces_(traces), panel_(find_panel(row.name)), bench_(row.name), image_(bench_.blank())
    {
        bench_.board.panel = &row;
        // As the overlay wires a HAT.
        bench_.bus.switches_supply = row.wiring == EPAPER_WIRING_WAVESHARE;
        bench_.board.reset_us = bench_.bus.switches_supply && row.pauses.pulse == 0
                                    ? 2000
                                    : epaper_usual_reset_us(&row);
        bench_.bus.chip.keep_drives();
        // The first reset follows power-up, and waits longer.
        epaper_engine_sense(&bench_.engine);
        bench_.bus.records = true;
    }

    Differences run()
    {
        const std::size_t inks = ink_list(panel_).size();
        draw(RefreshMode::full, inks);
        sleep(RefreshMode::full);
        // Only here can the old picture count.
        if (inks == 2 && !panel_.coding)
            draw(RefreshMode::full, inks);
        if (panel_.factory_fast) {
            draw_fast();
            sleep(RefreshMode::fast);
            draw_fast();
        }
        if (panel_.greys) {
            draw(RefreshMode::grey, 4);
            draw(RefreshMode::full, inks);
        }
        if (bench_.board.panel->drive->quick.script != nullptr) {
            bench_.request.policy.quick_full = 1;
            draw(RefreshMode::quick, inks);
            if (panel_.factory_fast)
                draw_fast();
        }
        return found_;
    }

    std::string findings() const { return bench_.findings(); }

private:
    /// Every kind of pixel is in a small patch, so that a window can hold them all.
    void repaint(std::size_t inks)
    {
        const InkImage patch = noise({16, 16}, inks, ++seed_);
        for (int y = 0; y < patch.height(); ++y)
            std::ranges::copy(patch.row(y), image_.row(y + 8).begin() + 8);
    }

    void judge(RefreshMode mode)
    {
        if (!vendors_.contains(mode))
            vendors_[mode] = vendors_recording(traces_, panel_, mode);
        found_.merge(compare(recording_of(bench_, panel_), vendors_[mode], panel_, mode));
    }

    void draw(RefreshMode mode, std::size_t inks)
    {
        repaint(inks);
        const bool is_fast = mode == RefreshMode::fast;
        REQUIRE(bench_.draw(image_, is_fast ? EPAPER_MODE_FAST : EPAPER_MODE_FULL) ==
                EPAPER_FAULT_NONE);
        // The oldest chips need a full refresh after deep sleep.
        if (is_fast == (bench_.engine.last_kind == EPAPER_KIND_FAST))
            judge(mode);
    }

    void draw_fast()
    {
        draw(RefreshMode::fast, 2);
        draw(RefreshMode::fast, 2);
    }

    void sleep(RefreshMode after)
    {
        epaper_engine_sleep(&bench_.engine);
        epaper_engine_release(&bench_.engine);
        judge(after);
    }

    const fs::path& traces_;
    const Panel& panel_;
    Bench bench_;
    InkImage image_;
    unsigned seed_ = 0;
    std::map<RefreshMode, Recording> vendors_;
    Differences found_;
};

/// What the comparison finds that the table does not list, and the other way round.
std::string surprises(const Differences& found, const Panel& panel)
{
    Differences listed;
    for (const Difference& each : differences_of(panel))
        listed.emplace(each.what);
    std::string text;
    for (const std::string& each : found)
        text += listed.erase(each) == 0 ? each + '\n' : "";
    for (const std::string& each : listed)
        text += "no longer: " + each + '\n';
    return text;
}

/// A copy of a row, to put a fault into.
struct Spoilt {
    explicit Spoilt(std::string_view name) : row(panel_row(name)), drive(*row.drive)
    {
        row.drive = &drive;
    }

    /// Leaves `opcode` out of `steps`, and puts `first` before them.
    void rewrite(const epaper_step*& steps, int opcode, std::vector<epaper_step> first = {})
    {
        script = std::move(first);
        for (const epaper_step* step = steps; step->kind != EPAPER_STEP_END; ++step) {
            if (step->kind != EPAPER_STEP_COMMAND || step->bytes[0] != opcode)
                script.push_back(*step);
        }
        script.push_back({EPAPER_STEP_END});
        steps = script.data();
    }

    void play(const waveform::Waveform& other)
    {
        const Panel& panel = find_panel(row.name);
        waveform::Waveforms waveforms = waveform::built_in_waveforms(panel, panel.chip);
        *std::ranges::find(waveforms, other.kind, &waveform::Waveform::kind) = other;
        file = waveform::to_firmware(waveforms);
        compiled = {"", file.data(), static_cast<unsigned>(file.size())};
        row.waveforms[0] = &compiled;
    }

    /// Our balanced waveform in place of the vendor's.
    void generate(waveform::Style style)
    {
        const Panel& panel = find_panel(row.name);
        play(waveform::generate({.chip = panel.chip, .styles = {style}, .panel = &panel}).at(0));
    }

    /// All four of the vendor's rows, so that the planes decide which are played.
    void import_full()
    {
        const fs::path trace = shared_data("panels").value() / row.follows / "full.trace.gz";
        play(waveform::import_tables(read_file(trace), "", {find_panel(row.name).chip}).waveform);
    }

    epaper_panel row;
    epaper_drive drive;
    std::vector<epaper_step> script;
    waveform::Bytes file;
    epaper_compiled compiled{};
};

struct Fault {
    std::string_view panels;
    std::string_view expected;
    void (*make)(Spoilt&);
};

using waveform::Style;

// clang-format off
const std::array faults{
    Fault{"inky-phat-yellow", "full: white to yellow gets another drive",
          [](Spoilt& s) { s.row.waveforms[0] = panel_row("inky-phat-red").waveforms[0]; }},
    Fault{"inky-phat-yellow", "full: lacks 04 07 ac 32",
          [](Spoilt& s) { s.row.drive = panel_row("inky-phat-red").drive; }},
    Fault{"inky-phat-red inky-phat-red-ht", "full: white to red gets another drive",
          [](Spoilt& s) { s.generate(Style::three_ink); }},
    Fault{"epd1in54-v2", "fast: white to white gets another drive",
          [](Spoilt& s) { s.generate(Style::fast); }},
    Fault{"gdey0213b74", "grey: white to light-grey gets another drive",
          [](Spoilt& s) { s.generate(Style::grey); }},
    Fault{"gdew0154t8", "full: white to white gets another drive",
          [](Spoilt& s) { s.rewrite(s.drive.start, 0x30); }},
    Fault{"inky-impression-7in3-spectra6", "ends with 02 00; 07 a5, not 02 00; 00 4f 6e",
          [](Spoilt& s) { s.drive.ending = nullptr; }},
    Fault{"epd13in3e inky-impression-13in3-spectra6", "pauses less after power-on",
          [](Spoilt& s) { s.row.pauses.power_on = 0; }},
    Fault{"epd13in3e inky-impression-4in0-acep", "has a shorter reset pulse",
          [](Spoilt& s) { s.row.pauses.pulse = 0; }},
    Fault{"epd7in5-v2-old", "full: lacks 06 27 27 2f 17",
          [](Spoilt& s) { s.rewrite(s.drive.full.script, 0x06); }},
    Fault{"epd7in5-v2 gdew0213m21", "full: white to black gets another row of the waveform",
          [](Spoilt& s) { s.drive.old_plane = EPAPER_OLD_IS_NEW; }},
    Fault{"epd4in2", "full: white to black gets another drive",
          [](Spoilt& s) { s.import_full(); }},
    Fault{"epd5in83-v2", "full: white to black gets another row of the waveform",
          [](Spoilt& s) { s.drive.old_plane = EPAPER_OLD_IS_OPPOSITE; }},
    Fault{"epd7in5-v2 epd4in2 epd5in83-v2", "adds a soft reset", [](Spoilt& s) {
              s.rewrite(s.drive.fast.script, -1, {{EPAPER_STEP_COMMAND, 2, {0x00, 0x0e}}}); }},
    Fault{"epd2in13-v4", "pauses less after deep sleep",
          [](Spoilt& s) { s.row.wiring = EPAPER_WIRING_NONE; }},
    Fault{"gdey042t81", "full: lacks 21 40 00",
          [](Spoilt& s) { s.rewrite(s.drive.full.script, 0x21); }},
    Fault{"depg0213bn", "fast: 22 is load 38, draw 0f, not load 38, draw 0c",
          [](Spoilt& s) { s.drive.fast.trigger = 0xff; }},
    Fault{"epd2in13-v3", "fast: lacks 37",
          [](Spoilt& s) { s.rewrite(s.drive.fast.script, 0x37); }},
    Fault{"epd1in54-v2", "fast: lacks 3f 02",
          [](Spoilt& s) { s.rewrite(s.drive.fast.script, 0x3f); }},
};
// clang-format on

} // namespace

TEST_CASE("every panel gets what its vendor's driver gives it, but for the listed differences")
{
    const auto traces = shared_data("panels");
    if (!traces)
        return;
    for (const Panel& panel : panels()) {
        if (panel.follows.empty())
            continue;
        INFO(std::string(panel.name));
        Twin twin(*traces, panel_row(panel.name));
        CHECK(surprises(twin.run(), panel) == "");
        CHECK(twin.findings() == "");
        CHECK(panel.grade == Grade::sends_what_is_known);
    }
}

TEST_CASE("the comparison finds each kind of fault that is put into a row")
{
    const auto traces = shared_data("panels");
    if (!traces)
        return;
    for (const Fault& fault : faults) {
        for (const std::string_view name : split(fault.panels, ' ')) {
            Spoilt spoilt(name);
            fault.make(spoilt);
            const std::string found = surprises(Twin(*traces, spoilt.row).run(), find_panel(name));
            CHECK_MESSAGE(contains('\n' + found, fmt::format("\n{}", fault.expected)),
                          fmt::format("{}: '{}' is not in:\n{}", name, fault.expected, found));
        }
    }
}

TEST_CASE("the table of differences names only panels that follow a driver")
{
    for (const DifferenceGroup& group : known_differences()) {
        for (const DifferenceGroup::Case& each : group.cases) {
            for (const std::string_view name : split(each.panels, ' '))
                CHECK((find_panel(name).name == name && !find_panel(name).follows.empty()));
        }
    }
}
