// SPDX-License-Identifier: MIT
// Every row of the table, through the engine and into the simulator.
#include <algorithm>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace std::chrono_literals;

namespace {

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
        // The first may have to bring the old picture, where the last refresh left another there.
        const bool first_is_whole =
            (epaper_models[row.chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE) != 0 ||
            row.drive->old_plane != EPAPER_OLD_IS_NEW ||
            (row.drive->fast.flags & EPAPER_METHOD_RESTARTS) != 0;
        if ((row.flags & EPAPER_PANEL_WINDOW) != 0)
            CHECK(bench.last().wire_bytes <=
                  (first_is_whole && rect.y == 3 ? plane_bytes(panel) : 0) + 600);
    }
}

void check_panel(const Panel& panel)
{
    const epaper_panel& row = panel_row(panel.name);
    Bench bench(panel.name);
    // The first reset follows power-up, and waits longer.
    epaper_engine_sense(&bench.engine);
    InkImage image = noise(panel.size, ink_list(panel).size(), 1);
    check_full(panel, bench, image);

    if (panel.factory_fast) {
        check_fast(panel, bench, image);
        epaper_engine_sleep(&bench.engine);
        invert(image, {0, 0, 9, 9});
        const bool forgets = (epaper_models[row.chip].flags & EPAPER_MODEL_HIDDEN_OLD_PLANE) != 0;
        show(bench, image, EPAPER_MODE_AUTO, forgets ? EPAPER_KIND_FULL : EPAPER_KIND_FAST);
    }
    if (panel.greys) {
        show(bench, noise(panel.size, 4, 2), EPAPER_MODE_FAST, EPAPER_KIND_FULL);
        show(bench, image, EPAPER_MODE_FAST, EPAPER_KIND_FULL);
    }
    if (row.drive->quick.script != nullptr) {
        const sim::Time usual = bench.bus.chip.refreshes().front().duration;
        bench.request.policy.quick_full = 1;
        invert(image, {8, 8, 9, 9});
        show(bench, image, EPAPER_MODE_FULL, EPAPER_KIND_FULL);
        CHECK(bench.last().duration < usual);
    }
    if (panel.factory_fast && (panel.greys || bench.request.policy.quick_full != 0))
        check_fast(panel, bench, image);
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

TEST_CASE("every panel shows noise exactly in each of its modes")
{
    for (const Panel& panel : panels()) {
        INFO(std::string(panel.name));
        check_panel(panel);
    }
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

TEST_CASE("choosing a chip of a pair and asking a question pass the banned list too")
{
    for (const auto& [name, fault] :
         {std::pair{"gdey0579f51", EPAPER_FAULT_NONE}, {"gdey0420f51", EPAPER_FAULT_BUS}}) {
        Bench bench(name);
        epaper_chip_write(&bench.engine.chip, 0xa2, nullptr, 0);
        CHECK(bench.engine.chip.fault == fault);
    }
    // A pair of chips that ban a2 must not get it.
    Bench pair("gdey0579f51");
    pair.engine.chip.id = EPAPER_CHIP_JD7966X;
    CHECK(pair.draw(pair.blank()) == EPAPER_FAULT_BUS);
    CHECK_FALSE(pair.sent(0xa2));

    Bench solomon("gdey0154d67", "read");
    std::uint8_t answer = 0;
    epaper_chip_query(&solomon.engine.chip, 0x30, &answer, 1);
    CHECK(solomon.bus.transfers == 0);
}

TEST_CASE("only the two first yellow Inkys get code 07 for their positive rail")
{
    std::vector<std::string_view> found;
    for (const Panel& panel : panels()) {
        for (const epaper_step* step : scripts_of(*panel_row(panel.name).drive)) {
            for (; step != nullptr && step->kind != EPAPER_STEP_END; ++step) {
                if (step->kind == EPAPER_STEP_COMMAND && step->bytes[0] == 0x04 &&
                    step->bytes[1] == 0x07)
                    found.push_back(panel.name);
            }
        }
    }
    CHECK(join(found) == "inky-phat-yellow, inky-what-yellow");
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
        // The list gives this one GxEPD2's driver, which lacks Waveshare's booster setting.
        CHECK(panel.follows ==
              (panel.name == "epd7in5-v2-old" ? "waveshare/epd7in5_V2_old" : fields[4]));
        CHECK(panel.factory_fast == (fields[5] != "-"));
        CHECK(panel.greys == (fields[6] != "-"));
    }
}
