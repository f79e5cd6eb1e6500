// SPDX-License-Identifier: MIT
// The real controller code, judged by the simulator under every reading.
#include <random>

#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace std::chrono_literals;
using Bytes = std::vector<std::uint8_t>;

namespace {

InkImage with_square(InkImage image, int at)
{
    fill(image, {at, at, 16, 16}, Ink::black);
    return image;
}

void scribble(InkImage& image, std::mt19937& random, int inks)
{
    const auto below = [&](int limit) { return static_cast<int>(random() % unsigned(limit)); };
    const int reach = below(4) == 0 ? image.width() : 20;
    fill(image,
         {below(image.width() + 10) - 10, below(image.height() + 10) - 10, 11 + below(reach),
          11 + below(reach)},
         static_cast<Ink>(below(inks)));
}

void wander(Bench& bench, std::mt19937& random, int steps)
{
    InkImage image = bench.blank();
    for (int step = 0; step < steps; ++step) {
        scribble(image, random, step > steps / 2 ? bench.board.panel->palette->count : 2);
        bench.request.reading_is_stale = random() % 4 == 0;
        bench.request.temperature = random() % 5 == 0 ? 21000 : EPAPER_NO_TEMPERATURE;
        const auto mode = random() % 3 == 0 ? epaper_mode(random() % 3) : EPAPER_MODE_AUTO;
        CAPTURE(step);
        REQUIRE(bench.draw(image, mode) == EPAPER_FAULT_NONE);
        REQUIRE(bench.findings() == "");
        REQUIRE(bench.bus.chip.glass() == image);
        REQUIRE(bench.bus.chip.border() == Ink::white);
        REQUIRE_FALSE(bench.bus.chip.state().rails_on);
        REQUIRE(bench.last().flashing == (bench.engine.last_kind != EPAPER_KIND_FAST));

        constexpr std::array between{epaper_engine_sleep, epaper_engine_sense, epaper_engine_check};
        if (const std::size_t which = random() % 12; which < between.size())
            REQUIRE(between[which](&bench.engine) == EPAPER_FAULT_NONE);
    }
    epaper_engine_sleep(&bench.engine);
    bench.bus.chip.finish(bench.bus.now);
    CHECK(bench.findings() == "");
    CHECK(bench.bus.chip.state().asleep == bench.board.has_reset);
}

} // namespace

TEST_CASE("random changes, modes and sleeps reach the glass on every panel and reading")
{
    std::mt19937 random(2);
    for (const Panel& panel : one_of_each()) {
        for (const sim::Reading& reading : sim::readings(panel)) {
            for (std::string options : {"", "fast read vcom", "fast no-reset controller"}) {
                // Only a reset ends that BUSY, so the driver insists on the line.
                if (reading.busy_stays && contains(options, "no-reset"))
                    continue;
                options += reading.vendor_init ? " vendor-init" : "";
                options += reading.tricolour_otp ? " tricolour-otp" : "";
                INFO(std::string(panel.name), ", ", reading.name, ", ", options);
                Bench bench(panel.name, options, reading.name);
                wander(bench, random, panel.size.width > 400 ? 4 : 12);
            }
        }
    }
}

TEST_CASE("a small change to an awake panel costs at most 300 bytes")
{
    for (const std::string name : {"hink-e0154a79", "hink-e037a39", "gdey0154d67"}) {
        Bench bench(name, "read");
        InkImage image = bench.blank();
        bench.draw(image);
        bench.request.reading_is_stale = true;
        for (const int at : {3, 61, 133}) {
            image = with_square(image, at);
            bench.draw(image);
            CAPTURE(name);
            CHECK(bench.last().wire_bytes <= 300);
            CHECK_FALSE(bench.last().border_driven);
        }
    }
}

TEST_CASE("held rails stay up between flash-free updates, and fall at rest, sleep and any fault")
{
    Bench bench("gdey0154d67");
    bench.request.hold_rails = true;
    bench.draw(bench.blank());
    CHECK_FALSE(bench.bus.chip.state().rails_on);
    for (const int at : {3, 61}) {
        bench.draw(with_square(bench.blank(), at));
        CHECK(bench.bus.chip.state().rails_on);
        CHECK(epaper_engine_holds_rails(&bench.engine));
    }
    SUBCASE("rest")
    {
        epaper_engine_rest(&bench.engine);
    }
    SUBCASE("sleep")
    {
        epaper_engine_sleep(&bench.engine);
    }
    SUBCASE("a full refresh")
    {
        bench.draw(bench.blank(), EPAPER_MODE_FULL);
    }
    SUBCASE("a fault")
    {
        bench.bus.failing_transfer = bench.bus.transfers + 3;
        CHECK(bench.draw(bench.blank()) == EPAPER_FAULT_BUS);
    }
    CHECK_FALSE(bench.bus.chip.state().rails_on);
    CHECK(bench.findings() == "");
}

TEST_CASE("accent ink that leaves the glass gets the colour waveform too")
{
    Bench bench("hink-e0154a79", "fast");
    InkImage red = bench.blank();
    fill(red, {8, 8, 16, 16}, Ink::accent);
    bench.draw(red);
    bench.draw(bench.blank(), EPAPER_MODE_FAST);
    CHECK_FALSE(bench.last().register_waveform);
    CHECK(bench.bus.chip.glass() == bench.blank());
}

TEST_CASE("waking from deep sleep and drawing takes few fixed delays")
{
    for (const Panel& panel : one_of_each()) {
        Bench bench(panel.name, "read fast vcom");
        bench.draw(bench.blank());
        for (const epaper_mode mode : {EPAPER_MODE_FULL, EPAPER_MODE_FAST}) {
            epaper_engine_sleep(&bench.engine);
            bench.bus.slept = {};
            bench.draw(with_square(bench.blank(), mode), mode);
            CAPTURE(std::string(panel.name));
            CHECK(bench.bus.slept <= allowed_delays(panel));
        }
    }
}

TEST_CASE("each border is drawn, on both chips of the 3.7-inch panel too")
{
    for (const Panel& panel : one_of_each()) {
        for (const sim::Reading& reading : sim::readings(panel)) {
            if (reading.name != "default" && reading.name != "uc8171c")
                continue;
            Bench bench(panel.name, "controller", reading.name);
            for (int index = 0; index < bench.board.panel->palette->count; ++index) {
                const auto ink = static_cast<Ink>(index);
                if (!epaper_has_border(&bench.board, bench.board.chip, index))
                    continue;
                bench.request.policy.border = index;
                bench.draw(bench.blank(), EPAPER_MODE_FULL);
                CAPTURE(std::string(panel.name));
                CHECK(bench.bus.chip.border() == ink);
            }
        }
    }
}

TEST_CASE("the owner's VCOM is what the glass gets, whichever chip has to encode it")
{
    for (const Panel& panel : one_of_each()) {
        for (const sim::Reading& reading : sim::readings(panel)) {
            if (reading.name != "default" && reading.name != "uc8171c")
                continue;
            Bench bench(panel.name, "read fast vcom", reading.name);
            // The IL0376F's ends at -1 V.
            if (bench.board.vcom_mv == 0 || panel.chip == Chip::il0376f)
                continue;
            bench.draw(bench.blank());
            bench.draw(with_square(bench.blank(), 0));
            CAPTURE(std::string(panel.name));
            // Under a factory waveform, the simulator does not say what these chips make of it.
            const epaper_chip_id id = bench.engine.chip.id;
            const u8 fine_code = id == EPAPER_CHIP_UC8159C ? 0x24 : 0x22;
            const bool in_tenths = id == EPAPER_CHIP_UC8253 || id == EPAPER_CHIP_UC8276;
            if (bench.last().vcom_millivolts == 0 && !bench.last().register_waveform)
                CHECK(bench.sent(0x82) == Bytes{in_tenths ? u8{0x11} : fine_code});
            else
                CHECK(bench.last().vcom_millivolts == -1800);
        }
    }
}

TEST_CASE("a temperature from outside reaches the chip, within the panel's rated range")
{
    Bench ssd("hink-e0154a79");
    ssd.request.temperature = 7500;
    ssd.draw(ssd.blank());
    CHECK(ssd.sent(0x1a) == Bytes{7, 0});
    CHECK(ssd.sent(0x22) == Bytes{0xd7});

    Bench uc("hink-e037a39");
    uc.request.temperature = 85000;
    uc.draw(uc.blank());
    CHECK(uc.sent(0xe5) == Bytes{40});
    uc.request.temperature = EPAPER_NO_TEMPERATURE;
    uc.draw(with_square(uc.blank(), 0));
    CHECK(uc.sent(0xe0) == Bytes{0});
}

TEST_CASE("the chip's temperature is read around zero, and a silent chip gives none")
{
    for (const Panel& panel : one_of_each()) {
        Bench bench(panel.name, "read");
        CAPTURE(std::string(panel.name));
        if ((epaper_models[bench.board.chip].reads & EPAPER_READS_TEMPERATURE) == 0)
            continue;
        for (const int celsius : {-12, -1, 0, 31}) {
            bench.bus.chip.set_faults(bench.bus.now, {.celsius = double(celsius)});
            epaper_engine_sense(&bench.engine);
            CHECK(bench.engine.temperature == celsius * 1000);
        }
        for (const auto reads : {sim::Faults::Reads::zeros, sim::Faults::Reads::ones}) {
            bench.bus.chip.set_faults(bench.bus.now, {.reads = reads});
            CHECK(bench.draw(bench.blank(), EPAPER_MODE_FULL) == EPAPER_FAULT_NONE);
            epaper_engine_check(&bench.engine);
            CHECK(bench.engine.temperature == EPAPER_NO_TEMPERATURE);
            CHECK(bench.engine.chip.health.supply == EPAPER_VERDICT_UNKNOWN);
        }
    }
}

TEST_CASE("an SPI error at any transfer cuts no waveform short and leaves the chip asleep")
{
    for (const std::string name : {"gdey0154d67", "hink-e0213a167"}) {
        for (const bool heard : {false, true}) {
            for (int transfer = 0;; ++transfer) {
                Bench bench(name, "read fast");
                bench.bus.failing_transfer = transfer;
                bench.bus.failure_is_heard = heard;
                const InkImage image = with_square(bench.blank(), 5);
                epaper_fault fault = bench.draw(bench.blank());
                if (fault == EPAPER_FAULT_NONE)
                    fault = bench.draw(image);
                if (bench.bus.transfers <= transfer)
                    break;
                INFO(name, ", transfer ", transfer, ", heard ", heard);
                REQUIRE(fault == EPAPER_FAULT_BUS);
                REQUIRE(bench.bus.chip.state().asleep);
                for (const sim::Refresh& refresh : bench.bus.chip.refreshes())
                    REQUIRE(refresh.completed);
                REQUIRE(bench.draw(image) == EPAPER_FAULT_NONE);
                REQUIRE(bench.engine.last_kind == EPAPER_KIND_FULL);
                REQUIRE(bench.bus.chip.glass() == image);
                REQUIRE(bench.findings() == "");
            }
        }
    }
}

TEST_CASE("a refresh may take up to the panel's limit, and a hung one loses its rails")
{
    for (const Panel& panel : one_of_each()) {
        Bench bench(panel.name);
        CAPTURE(std::string(panel.name));
        bench.bus.chip.set_faults({}, {.refresh_time = panel.refresh_limit - 1s});
        CHECK(bench.draw(bench.blank()) == EPAPER_FAULT_NONE);

        bench.bus.chip.set_faults(bench.bus.now, {.busy = sim::Faults::Busy::stuck_from_refresh});
        const sim::Time start = bench.bus.now;
        CHECK(bench.draw(bench.blank(), EPAPER_MODE_FULL) == EPAPER_FAULT_BUSY_STUCK);
        CHECK(bench.bus.now - start < panel.refresh_limit + 4s);
        CHECK_FALSE(bench.bus.chip.state().rails_on);
    }
}

TEST_CASE("BUSY that sticks between two updates is reported at once, and nothing is drawn")
{
    for (const Panel& panel : one_of_each()) {
        Bench bench(panel.name);
        CAPTURE(std::string(panel.name));
        bench.draw(bench.blank());
        bench.bus.chip.set_faults(bench.bus.now, {.busy = sim::Faults::Busy::stuck});
        const sim::Time start = bench.bus.now;
        CHECK(bench.draw(with_square(bench.blank(), 0)) == EPAPER_FAULT_BUSY_STUCK);
        CHECK(bench.bus.now - start < 3s);
        CHECK(bench.bus.chip.glass() == bench.blank());
    }
}

TEST_CASE("with the BUSY wire off, retries start no more waveforms")
{
    for (const Panel& panel : one_of_each()) {
        Bench bench(panel.name);
        CAPTURE(std::string(panel.name));
        const InkImage image = with_square(bench.blank(), 9);
        bench.bus.busy_wire_off = true;
        for (int attempt = 0; attempt < 4; ++attempt)
            CHECK(bench.draw(image) == EPAPER_FAULT_NO_PANEL);
        CHECK(bench.bus.chip.refreshes().size() <= 1);
        CHECK_FALSE(bench.bus.chip.state().rails_on);

        bench.bus.busy_wire_off = false;
        CHECK(bench.draw(image) == EPAPER_FAULT_NONE);
        CHECK(bench.bus.chip.glass() == image);
    }
}
