// SPDX-License-Identifier: MIT
// Every row of the table, through the engine and into the simulator.
#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace std::chrono_literals;
namespace fs = std::filesystem;

namespace {

/// Collects our traces, each with the vendor's that it must equal.
class Twins {
public:
    explicit Twins(std::optional<fs::path> shared) : shared_(std::move(shared)) {}

    /// Against the first of `modes` that the panel's vendor has.
    void add(const Panel& panel, Bench& bench, std::initializer_list<std::string_view> modes,
             std::string_view when = "")
    {
        if (!shared_ || panel.follows.empty())
            return;
        const fs::path ours =
            folder_ / fmt::format("{} {}{}.trace", panel.name, *modes.begin(), when);
        write_file(ours, bench.bus.outline.text());
        for (const std::string_view mode : modes) {
            const fs::path theirs =
                *shared_ / "panels" / source(panel, mode) / fmt::format("{}.trace.gz", mode);
            if (fs::exists(theirs)) {
                pairs_ += fmt::format("{}\t{}\n", ours.string(), theirs.string());
                return;
            }
        }
        FAIL("no trace to compare with");
    }

    std::string differences() const
    {
        write_file(folder_ / "pairs", pairs_);
        setenv("TWINS", folder_.path().c_str(), 1);
        setenv("TWIN_CHECK", (*shared_ / "tools/twin-check").c_str(), 1);
        setenv("SOURCE", EPAPER_SOURCE_DIR, 1);
        const char* const command = R"(python3 "$SOURCE/tools/tests/driver/twins.py" )"
                                    R"("$TWIN_CHECK" "$TWINS/pairs" >"$TWINS/out")";
        REQUIRE(std::system(command) == 0); // NOLINT(bugprone-command-processor): it is a constant.
        return read_file(folder_ / "out");
    }

private:
    /// GxEPD2's classes for these two lack a table that Waveshare's own drivers have.
    static std::string_view source(const Panel& panel, std::string_view mode)
    {
        if (panel.name == "epd1in54-v2" && mode == "partial")
            return "waveshare/epd1in54_V2";
        return panel.name == "epd2in9-v2" && mode == "grey4" ? "waveshare/epd2in9_V2"
                                                             : panel.follows;
    }

    std::optional<fs::path> shared_;
    TempDir folder_;
    std::string pairs_;
};

void show(Bench& bench, const InkImage& image, epaper_mode mode, epaper_kind kind)
{
    REQUIRE(bench.draw(image, mode) == EPAPER_FAULT_NONE);
    CHECK(bench.findings() == "");
    CHECK(bench.bus.chip.glass() == image);
    CHECK(bench.engine.last_kind == kind);
    CHECK_FALSE(bench.bus.chip.state().rails_on);
}

void invert(InkImage& image, Rect rect)
{
    for (int y = rect.y; y < rect.y + rect.height; ++y)
        for (int x = rect.x; x < rect.x + rect.width; ++x)
            image.at(x, y) = image.at(x, y) == Ink::black ? Ink::white : Ink::black;
}

/// Of the planes that the chip needs for one picture.
std::size_t plane_bytes(const Panel& panel)
{
    const epaper_panel& row = panel_row(panel.name);
    int bits = panel.coding ? panel.coding->bits : 2;
    if (const epaper_coding* planes = epaper_models[row.chip].planes)
        bits = planes[0].bits + planes[1].bits;
    return std::size_t{epaper_ram_chips(&row)} * epaper_ram_sources(&row) * row.height * bits / 8;
}

void check_full(const Panel& panel, Bench& bench, const InkImage& image)
{
    bench.bus.slept = {};
    const std::size_t before = bench.bus.bytes;
    show(bench, image, EPAPER_MODE_FULL, EPAPER_KIND_FULL);
    const std::size_t planes = plane_bytes(panel);
    const std::size_t tables = bench.last().register_waveform ? 300 : 0;
    CHECK(bench.bus.bytes - before <= planes + tables + std::max<std::size_t>(planes / 100, 300));
    CHECK(bench.bus.slept <= allowed_delays(panel));
}

void check_fast(const Panel& panel, Bench& bench, InkImage& image)
{
    const Size size = panel.size;
    const epaper_panel& row = panel_row(panel.name);
    // Across the middle, where two chips meet; over it again; and in the last corner.
    for (const Rect rect :
         {Rect{size.width / 2 - 7, 3, 16, 16}, Rect{size.width / 2 - 3, 9, 16, 16},
          Rect{size.width - 1, size.height - 1, 1, 1}}) {
        invert(image, rect);
        show(bench, image, EPAPER_MODE_AUTO, EPAPER_KIND_FAST);
        CHECK_FALSE(bench.last().flashing);
        CHECK_FALSE(bench.last().border_driven);
        if ((row.flags & EPAPER_PANEL_WINDOW) != 0)
            CHECK(bench.last().wire_bytes <=
                  (epaper_models[row.chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE && rect.y == 3
                       ? plane_bytes(panel)
                       : 0) +
                      600);
    }
}

void check_panel(const Panel& panel, Twins& twins)
{
    const epaper_panel& row = panel_row(panel.name);
    Bench bench(panel.name);
    // The first reset follows power-up, and waits longer.
    epaper_engine_sense(&bench.engine);
    InkImage image = noise(panel.size, ink_list(panel).size(), 1);
    check_full(panel, bench, image);
    twins.add(panel, bench, {"full"});

    if (panel.factory_fast) {
        check_fast(panel, bench, image);
        twins.add(panel, bench, {"partial"});
        epaper_engine_sleep(&bench.engine);
        invert(image, {0, 0, 9, 9});
        const bool forgets = (epaper_models[row.chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE) != 0;
        show(bench, image, EPAPER_MODE_AUTO, forgets ? EPAPER_KIND_FULL : EPAPER_KIND_FAST);
        if (!forgets)
            twins.add(panel, bench, {"partial"}, " after sleep");
    }
    if (panel.greys) {
        show(bench, noise(panel.size, 4, 2), EPAPER_MODE_FAST, EPAPER_KIND_FULL);
        twins.add(panel, bench, {"grey4"});
        show(bench, image, EPAPER_MODE_FAST, EPAPER_KIND_FULL);
    }
    if (row.drive->quick.script != nullptr) {
        const sim::Time usual = bench.bus.chip.refreshes().front().duration;
        bench.request.policy.quick_full = 1;
        invert(image, {8, 8, 9, 9});
        show(bench, image, EPAPER_MODE_FULL, EPAPER_KIND_FULL);
        CHECK(bench.last().duration < usual);
        twins.add(panel, bench, {"fastfull", "full-fast", "full"});
    }
    if (panel.factory_fast && (panel.greys || bench.request.policy.quick_full != 0)) {
        check_fast(panel, bench, image);
        twins.add(panel, bench, {"partial"}, " after another mode");
    }
    epaper_engine_sleep(&bench.engine);
    bench.bus.chip.finish(bench.bus.now);
    CHECK(bench.findings() == "");
}

std::vector<const epaper_step*> scripts_of(const epaper_drive& drive)
{
    return {drive.start,       drive.full.script, drive.quick.script, drive.fast.script,
            drive.grey.script, drive.ending,      drive.vendor_init};
}

} // namespace

TEST_CASE("every panel shows noise exactly in each of its modes, and is set up as its vendor does")
{
    const auto shared = shared_data("");
    Twins twins(shared);
    for (const Panel& panel : panels()) {
        INFO(std::string(panel.name));
        check_panel(panel, twins);
    }
    // That driver feigns this temperature too, but then reads the sensor again by mistake.
    if (shared)
        CHECK(twins.differences() == "epd3in97 fastfull: ours adds 1a 6a\n");
}

TEST_CASE("no row holds an opcode that its chip bans, or opens a waveform flash")
{
    for (const Panel& panel : panels()) {
        INFO(std::string(panel.name));
        const epaper_panel& row = panel_row(panel.name);
        const std::span banned{epaper_models[row.chip].banned.list,
                               epaper_models[row.chip].banned.count};
        for (const epaper_step* step : scripts_of(*row.drive)) {
            for (; step != nullptr && step->kind != EPAPER_STEP_END; ++step) {
                if (step->kind != EPAPER_STEP_COMMAND)
                    continue;
                CHECK(std::ranges::count(banned, step->bytes[0]) == 0);
                CHECK_FALSE(
                    (panel.chip == Chip::uc8159c && step->bytes[0] == 0x65 && step->bytes[1] != 0));
            }
        }
        CHECK(panel.greys == (row.drive->grey.script != nullptr));
    }
}

TEST_CASE("the driver refuses every opcode that the simulator takes for programming")
{
    for (const Panel& panel : one_of_each()) {
        Bench bench(panel.name);
        for (int opcode = 0; opcode < 256; ++opcode) {
            bench.engine.chip.fault = EPAPER_FAULT_NONE;
            epaper_chip_write(&bench.engine.chip, opcode, nullptr, 0);
        }
        INFO(std::string(panel.name));
        CHECK_FALSE(contains(bench.findings(), "[programming]"));
    }
}

TEST_CASE("under the name of a panel of the other family, no byte goes out")
{
    for (const auto& [named, wired] :
         {std::pair{"epd2in13-v4", "epd2in13g"}, {"epd2in13g", "epd2in13-v4"}}) {
        for (const std::string_view options : {"read", "no-reset"}) {
            Bench bench(named, options);
            bench.bus.chip = sim::Simulator(find_panel(wired));
            CHECK(epaper_engine_check(&bench.engine) == EPAPER_FAULT_BUSY_STUCK);
            CHECK(bench.draw(bench.blank()) == EPAPER_FAULT_BUSY_STUCK);
            epaper_engine_sleep(&bench.engine);
            CHECK(bench.bus.transfers == 0);
        }
    }
}

TEST_CASE("the table has the names, sizes, inks and modes of the list that it was made from")
{
    const auto list = shared_data("panels/names.tsv");
    if (!list)
        return;
    const std::string text = read_file(*list);
    for (const std::string_view line :
         split(std::string_view{text}.substr(text.find('\n') + 1), '\n')) {
        const std::vector<std::string_view> fields = split(line, '\t');
        if (fields.size() < 7)
            continue;
        const Panel& panel = find_panel(fields[0]);
        INFO(std::string(panel.name));
        CHECK(fmt::format("{}x{}", panel.size.width, panel.size.height) == fields[1]);
        CHECK(ink_list(panel).name == fields[2]);
        CHECK(panel.follows == fields[4]);
        CHECK(panel.factory_fast == (fields[5] != "-"));
        CHECK(panel.greys == (fields[6] != "-"));
    }
}
