// SPDX-License-Identifier: MIT
// What the chips draw and answer. Expected values come from the datasheets.
#include "epaper/ink_png.hpp"
#include "script.hpp"

namespace epaper::test {
namespace {

using Kind = sim::Refresh::Kind;

double seconds(const Host& host)
{
    return std::chrono::duration<double>(host.refreshes().back().duration).count();
}

TEST_CASE("every published driver's trace gives its picture, with no error")
{
    const auto folder = shared_data("traces");
    if (!folder)
        return;
    int count = 0;
    for (const auto& entry : std::filesystem::recursive_directory_iterator{*folder}) {
        std::filesystem::path path = entry.path();
        if (path.extension() != ".trace")
            continue;
        INFO(path.string());
        const trace::Trace trace = trace::load(path);
        sim::Simulator simulator{find_panel(trace.panel)};
        simulator.finish(sim::replay(trace, simulator));
        for (const sim::Finding& finding : simulator.findings())
            CHECK_MESSAGE(finding.severity == sim::Severity::warning, sim::describe(finding));
        CHECK(simulator.glass() == read_ink_png(path.replace_extension(".png")));
        ++count;
    }
    CHECK(count >= 12);
}

TEST_CASE("the glass changes when BUSY ends, which Timing brings forward")
{
    Host host{"hink-e027a16", "default", {.scale = 0.01, .shortest_busy = 20ms}};
    host.run(e027_start + "04");
    CHECK(host.next_busy_change() == host.now - 2us + 20ms);
    host.run("wait 1; 12; delay 399");
    CHECK_FALSE(host.busy_level());
    CHECK(host.all(Ink::white));
    host.run("delay 1");
    CHECK(host.busy_level());
    CHECK(host.all(Ink::black));
    CHECK(host.state().rails_on);
    const sim::Refresh& refresh = host.refreshes().back();
    CHECK((refresh.completed && refresh.flashing && refresh.after_reset));
    CHECK(refresh.duration == 40s);
    CHECK(refresh.wire_bytes == 8 + 2 * 5809 + 2);
}

TEST_CASE("scan directions and start positions move the picture")
{
    const auto corner = [](std::string_view setting) {
        Host host{"hink-e037a39"};
        host.run(e037_start + fmt::format("13 80; {};", setting) + uc_refresh);
        const auto at = std::ranges::find(host.glass().pixels(), Ink::accent);
        const auto index = at - host.glass().pixels().begin();
        return fmt::format("{},{}", index % 240, index / 240);
    };
    CHECK(corner("00 0f") == "0,0");
    CHECK(corner("00 0b") == "239,0");
    CHECK(corner("00 07") == "0,415");
    CHECK(corner("65 20 01 00") == "32,256");
}

TEST_CASE("the SSD1681 follows its entry mode, RAM options and pattern fill")
{
    Host host{"hink-e0154a79"};
    host.run(ssd_start + "11 07; 45 00 00 01 00; 26 80 80 80;" + ssd_refresh);
    CHECK(host.count(Ink::accent) == 3);
    CHECK(host.glass().at(0, 1) == Ink::accent);
    CHECK(host.glass().at(8, 0) == Ink::accent);
    CHECK(host.ask("11 03; 4e 00; 4f 01 00; 41 01; 27", 3) == "00 80 00");
    CHECK(host.run("21 48;" + ssd_refresh).all(Ink::white));
    CHECK(host.run("21 00; 46 f7; wait 0;" + ssd_refresh).all(Ink::accent));
    CHECK(host.broken().empty());
}

TEST_CASE("a window refresh leaves the rest of the glass alone")
{
    Host host{"hink-e037a39"};
    host.run(e037_start + "91; 90 08 17 00 ff 01 00 01;" + uc_refresh);
    CHECK(host.count(Ink::black) == 32);
    CHECK(host.glass().at(8, 255) == Ink::black);
    CHECK(host.glass().at(23, 256) == Ink::black);
    CHECK(host.refreshes().back().kind == Kind::window);
}

TEST_CASE("a differential refresh shows a stale old plane")
{
    for (const std::string& waveform : {std::string{"22 ff;"}, ssd_push_lut + "22 cf;"}) {
        Host host{"gdey0154d67"};
        host.run(ssd_start).run("26 ff*2500").run(waveform).run("20; wait 0");
        CHECK(host.count(Ink::black) == 20000);
        CHECK(host.refreshes().back().kind == Kind::differential);
        CHECK_FALSE(host.refreshes().back().flashing);
    }
    Host host{"gdey037t03"};
    host.run("00 1f; 10 ff*30 00*12450; 13 00*12480; e0 02; e5 6e;" + uc_refresh);
    CHECK(host.count(Ink::black) == 240);
    CHECK_FALSE(host.refreshes().back().border_driven);
}

TEST_CASE("the SSD1681 plays its table with repeats of n + 1")
{
    Host host{"hink-e0154a79"};
    // Black: 2 x (3 x (10 white, 10 black) + 5 rest). Red: the same time on the colour rail.
    host.run(ssd_start + "26 ff*25; 32 90 00*11 00*12 f0 00*11 00*24 0a 0a 02 05 00 00 01 00*77 "
                         "22*6; 22 c7; 20; wait 0");
    CHECK(seconds(host) == doctest::Approx(130 / 50.0));
    CHECK(host.count(Ink::accent) == 200);
    CHECK(host.count(Ink::black) == 39800);
    CHECK(host.refreshes().back().register_waveform);
}

TEST_CASE("ink moves with the voltage between source and VCOM, given time")
{
    const auto turns_black = [](const std::string& change) {
        Host host{"hink-e0213a167"};
        host.run(e0213_start + "10 ff*4000; 00 ff;" + uc_push_lut + change + uc_refresh);
        return host.all(Ink::black);
    };
    CHECK(turns_black(""));
    CHECK_FALSE(turns_black("23 01 44;"));
    CHECK_FALSE(turns_black("30 1f;"));
    CHECK_FALSE(turns_black("01 03 10 00;"));
    CHECK_FALSE(turns_black("20 01 4f;"));
    CHECK_FALSE(turns_black("20 01 cf;"));
    CHECK(turns_black("20 01 8f; 23 01 0f;"));
}

TEST_CASE("the same table means different things to a UC8253 and a UC8171c")
{
    std::string script = e037_start + "00 2f;";
    for (const char* opcode : {"20", "22", "23", "24"})
        script += fmt::format("{} 02 32 00 00 00 01 01;", opcode);
    CHECK(seconds(Host{"hink-e037a39"}.run(script + uc_refresh)) == doctest::Approx(2.04));
    CHECK(seconds(Host{"hink-e037a39", "uc8171c"}.run(script + uc_refresh)) ==
          doctest::Approx(1.04));
}

TEST_CASE("the UC8159c plays register tables unless it is flash-only")
{
    const std::string script = e075_start +
                               "00 ef; 20 02 00 00 0a 14; 21 02 21 00 00 00 0a 14;"
                               "22 00; 29 02 ff 0a 14;" +
                               uc_refresh;
    Host host{"hink-e075a12"};
    CHECK(seconds(host.run(script)) == doctest::Approx(1.2));
    CHECK(host.all(Ink::black));
    CHECK(host.broken().empty());
    CHECK(seconds(Host{"hink-e075a12", "flash-only"}.run(script)) == doctest::Approx(4.27));
}

TEST_CASE("the border follows its register")
{
    const auto border = [](std::string_view panel, std::string_view reading,
                           const std::string& script) {
        return Host{panel, reading}.run(script).border();
    };
    CHECK(border("hink-e0154a79", "", ssd_start + "3c 04;" + ssd_refresh) == Ink::black);
    CHECK(border("hink-e0154a79", "", ssd_start + "3c 06;" + ssd_refresh) == Ink::accent);
    CHECK(border("hink-e0154a79", "", ssd_start + "3c 02;" + ssd_refresh) == Ink::white);
    CHECK(border("hink-e075a12", "", e075_start + "50 17;" + uc_refresh) == Ink::black);
    CHECK(border("hink-e027a16", "", e027_start + "50 97;" + uc_refresh) == Ink::accent);
    CHECK(border("hink-e0213a167", "", e0213_start + "50 57;" + uc_refresh) == Ink::black);
    CHECK(border("hink-e037a39", "", e037_start + "50 17;" + uc_refresh) == Ink::black);
    CHECK(border("hink-e037a39", "uc8171c", e037_start + "50 21;" + uc_refresh) == Ink::accent);
}

TEST_CASE("readings change what a careless trace draws")
{
    const auto differs = [](std::string_view panel, std::string_view reading,
                            const std::string& script) {
        return Host{panel}.run(script).glass() != Host{panel, reading}.run(script).glass();
    };
    CHECK(differs("hink-e037a39", "uc8171c", e037_start + "50 31 07;" + uc_refresh));
    CHECK(differs("hink-e027a16", "printed-size", "00 8f; 10 00*5808; 13 00*5808;" + uc_refresh));
    CHECK(differs("hink-e0213a167", "two-byte-size", e0213_start + "61 80 00 fa;" + uc_refresh));
    CHECK(differs("hink-e0213a167", "short-window",
                  e0213_start + "91; 90 00 0f 00 00 00 0f 01;" + uc_refresh));
    CHECK(differs("hink-e0213a167", "swap", e0213_start + uc_refresh + "13 ff*4000;" + uc_refresh));
    CHECK(differs("gdey0154d67", "swap", ssd_start + "26 ff*5000; 22 ff; 20; wait 0; 20; wait 0"));
}

TEST_CASE("the cautious sequences work under every reading")
{
    const std::array<std::pair<std::string_view, std::string>, 5> scripts{{
        {"hink-e075a12", e075_start + uc_refresh},
        {"hink-e0154a79", ssd_start + ssd_refresh},
        {"hink-e027a16", e027_start + uc_refresh},
        {"hink-e0213a167", e0213_start + uc_refresh},
        {"hink-e037a39", e037_start + uc_refresh},
    }};
    for (const auto& [panel, script] : scripts) {
        for (const sim::Reading& reading : sim::readings(find_panel(panel))) {
            INFO(panel, " ", reading.name);
            Host host{panel, reading.name};
            CHECK(host.run(script).all(Ink::black) != reading.needs_option());
            CHECK(host.broken().empty() != reading.needs_option());
        }
    }
    CHECK(contains(error_of([] {
                       Host{"hink-e0154a79", "swap+uc8171c"};
                   }),
                   "no reading 'uc8171c'; it has default, swap, reset-loses-ram"));
}

TEST_CASE("reads")
{
    const auto ask = [](std::string_view panel, const std::string& script, std::size_t count,
                        const sim::Faults& faults = {}) {
        Host host{panel};
        host.set_faults({}, faults);
        const std::string answer = host.ask(script, count);
        return answer + host.broken();
    };
    const sim::Faults cold{.low_supply = true, .broken_glass = true, .celsius = -24.5};
    const std::string supply_check = "22 c0; 20; wait 0; 15 06; wait 0; 2f";
    CHECK(ask("hink-e0154a79", "18 80; 22 b1; 20; wait 0; 1b", 2, cold) == "e7 80");
    CHECK(ask("hink-e0154a79", supply_check, 1) == "01");
    CHECK(ask("hink-e0154a79", supply_check, 1, cold) == "11");
    CHECK(ask("hink-e0154a79", "2d", 2) == "00 44");
    CHECK(ask("hink-e075a12", "40; wait 1", 2, cold) == "e7 80");
    CHECK(ask("hink-e075a12", "71", 1) == "03");
    CHECK(ask("hink-e027a16", "04; wait 1; 40; wait 1", 2, {.celsius = 25.25}) == "19 40");
    CHECK(ask("hink-e027a16", "40; wait 1", 2) == "00 00not-listening");
    CHECK(ask("hink-e037a39", "71", 1) == "13");
    CHECK(ask("hink-e037a39", "70", 2) == "ff 09");
    CHECK(ask("hink-e037a39", "51; wait 1", 1) == "01");
    CHECK(ask("hink-e037a39", "51; wait 1", 1, cold) == "00");
    CHECK(ask("hink-e037a39", "44; delay 1", 1, cold) == "00");
    CHECK(ask("hink-e037a39", "70", 2, {.reads = sim::Faults::Reads::zeros}) == "00 00");
    CHECK(ask("hink-e037a39", "70", 2, {.reads = sim::Faults::Reads::ones}) == "ff ff");
    CHECK(Host{"hink-e037a39", "uc8171c"}.ask("70", 2) == "01 0c");
}

TEST_CASE("faults strike, blame nobody, and clear")
{
    Host host{"hink-e0213a167"};
    SUBCASE("a hung refresh")
    {
        host.set_faults({}, {.busy = sim::Faults::Busy::stuck_from_refresh});
        host.run(e0213_start + "04; wait 1; 12; delay 60000; 02");
        CHECK((host.busy() && host.state().rails_on && !host.next_busy_change()));
        host.run("reset");
        CHECK((host.busy() && !host.state().rails_on && !host.refreshes().back().completed));
        CHECK((host.count(Ink::black) > 0 && host.count(Ink::white) > 0));
    }
    SUBCASE("no panel")
    {
        host.set_faults({}, {.no_panel = true});
        CHECK_FALSE(host.run(e0213_start + "04; 12").busy());
        CHECK(host.ask("71", 1) == "ff");
    }
    SUBCASE("a slow refresh")
    {
        host.set_faults({}, {.refresh_time = 25s});
        CHECK(host.run(e0213_start + uc_refresh).now > 25s);
    }
    SUBCASE("an unseen reset")
    {
        host.run(e0213_start + "04; wait 1").unseen_reset(host.now);
        CHECK(host.run("12; wait 1").all(Ink::white));
    }
    host.set_faults(host.now, {});
    CHECK(host.run(e0213_start + uc_refresh).all(Ink::black));
    CHECK(host.broken().empty());
    CHECK(host.run("12").broken() == "no-power");
}

} // namespace
} // namespace epaper::test
