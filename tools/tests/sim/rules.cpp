// SPDX-License-Identifier: MIT
// Each rule, tripped by a trace with one thing wrong.
#include "script.hpp"

namespace epaper::test {
namespace {

constexpr auto e075 = "hink-e075a12";
constexpr auto e0154 = "hink-e0154a79";
constexpr auto e027 = "hink-e027a16";
constexpr auto e0213 = "hink-e0213a167";
constexpr auto e037 = "hink-e037a39";
constexpr auto d67 = "gdey0154d67";

struct Case {
    std::string_view panel;
    std::string script;
    std::string_view rules;
    std::string_view reading = "default";
};

void check(std::initializer_list<Case> cases, std::optional<sim::Severity> worst)
{
    for (const Case& each : cases) {
        INFO(each.panel, " ", each.script);
        Host host{each.panel, each.reading};
        host.run(each.script).finish(host.now);
        CHECK(host.broken() == each.rules);
        std::optional<sim::Severity> found;
        for (const sim::Finding& finding : host.findings())
            found = std::max(found, std::optional{finding.severity});
        CHECK(found == worst);
    }
}

void errors(std::initializer_list<Case> cases)
{
    check(cases, sim::Severity::error);
}

void warnings(std::initializer_list<Case> cases)
{
    check(cases, sim::Severity::warning);
}

const std::string ssd_own = ssd_start + "24 ff*5000;" + ssd_push_lut;
const std::string ssd_play = "22 c7; 20; wait 0;";
const std::string e0213_own = e0213_start + "00 ff; 82 11;" + uc_push_lut;
const std::string e027_own = e027_start + "00 bf; 82 1c;" + uc_push_lut;

TEST_CASE("the IL0376F has only its three-ink tables, whatever the panel setting says")
{
    Host host{"epd1in54b", "default"};
    host.run("reset; delay 20; 00 3f; 04; wait 1; 12; wait 1; 02; wait 1;").finish(host.now);
    CHECK(host.refreshes().size() == 1);
}

TEST_CASE("sound traces break no rule")
{
    check({{e075, e075_start + uc_refresh + "07 a5", ""},
           {e0154, ssd_start + ssd_refresh + "10 01", ""},
           {e027, e027_start + uc_refresh + "07 a5", ""},
           {e0213, e0213_start + uc_refresh + "07 a5", ""},
           {e037, e037_start + "17 a5; 71; read 1; wait 1", ""},
           {d67, ssd_own + ssd_play, ""},
           {e0213, e0213_own + uc_refresh, ""},
           {e027, e027_own + uc_refresh, ""},
           // Neither the undefined plane nor the rail out of range has any effect.
           {d67, ssd_init + "24 00*5000;" + ssd_refresh, ""},
           {e0154, ssd_init + "24 00*5000; 21 40;" + ssd_refresh, ""},
           {d67, ssd_own + "04 41 00 32;" + ssd_play, ""},
           // Short and surplus parameters.
           {e037, e037_start + "01 03 10; 00 0f 8d 00; 02 17; wait 1;" + uc_refresh, ""}},
          std::nullopt);
}

TEST_CASE("rule: programming")
{
    for (const char* opcode : {"08", "2a", "30", "36", "39"})
        errors({{e0154, opcode, "programming"}, {d67, opcode, "programming"}});
    for (const char* opcode : {"a0", "a1"})
        for (const char* panel : {e027, e0213, e037, "gdey037t03"})
            errors({{panel, opcode, "programming"}});
    for (const char* opcode : {"90", "91"})
        for (const char* panel : {"epd2in13g", "epd7in3e", "epd7in3f", "epd13in3e"})
            errors({{panel, opcode, "programming"}});
    errors({{"epd4in2-v2", "17", "programming"},
            {"epd5in79", "b0", "programming"},
            {e027, "68 01", "programming"},
            {e027, "e1 01", "programming"},
            {e037, "07 a5; a0", "programming"},
            {e075, "65 01; 06; c7", "programming risky-command"}});
}

TEST_CASE("rules: lost-data, lost-refresh and cut-short")
{
    errors({{e0154, ssd_start + "10 01; 24 ff", "lost-data"},
            {e0154, ssd_start + "22 f7; 20; 26 ff", "lost-data"},
            {e0154, ssd_start + "22 f7; 10 01; 20", "lost-refresh"},
            {e0154, ssd_start + "22 f7; 20; 20", "lost-refresh"},
            {e037, e037_start + "07 a5; 13 00", "lost-data"},
            {e037, e037_start + "17 a7; delay 60000; 17 a5", "lost-refresh"},
            {e027, e027_start + "04; wait 1; 12; 10 00; wait 1; 02", "lost-data"},
            {e0213, e0213_start + "04; wait 1; 12; delay 100; 12; wait 1; 02", "lost-refresh"},
            {e075, "07 a5; 12", "lost-refresh"},
            {e0213, e0213_start + "04; wait 1; 12; delay 100; reset", "cut-short"},
            {e0154, ssd_start + "22 f7; 20; delay 100; 10 01", "cut-short while-busy"},
            {e0154, ssd_start + "22 f7; 20; delay 100; 12", "cut-short while-busy"}});
}

TEST_CASE("rule: no-power")
{
    errors({{e075, e075_start + "12", "no-power"},
            {e037, e037_start + uc_refresh + "12", "no-power"},
            {e037, e037_start + "00 0d;" + uc_refresh, "no-power"},
            {e027, e027_start + "01 00;" + uc_refresh, "no-power"},
            {e027, e027_start + uc_refresh, "no-power", "vendor-init"},
            {e0154, ssd_start + "22 b4; 20", "no-power"}});
}

TEST_CASE("rule: undefined-ram")
{
    errors({{e075, e075_init + "10 33*122879;" + uc_refresh, "undefined-ram"},
            {e0154, ssd_init + "24 ff*5000;" + ssd_refresh, "undefined-ram"},
            {e0154, ssd_start + "10 03;" + ssd_init + ssd_refresh, "undefined-ram"},
            {e0154, ssd_start + ssd_init + ssd_refresh, "undefined-ram", "reset-loses-ram"},
            {d67, ssd_init + "24 00*5000; 22 ff; 20", "undefined-ram"},
            {e037, e037_init + "10 ff*12480;" + uc_refresh, "undefined-ram"},
            {e037, e037_start + e037_init + uc_refresh, "undefined-ram"},
            {e0213, e0213_start + "00 de; delay 1; 00 df;" + uc_refresh, "undefined-ram",
             "reset-loses-ram"}});
}

TEST_CASE("rule: no-ink")
{
    const std::string start = "reset; delay 10; aa 49 55 20 08 09 18; 61 01 90 02 58;";
    const std::string refresh = "04; wait 1; 12 00; wait 1; 02 00; wait 1;";
    check({{"epd4in0e", start + "10 56*120000;" + refresh, ""}}, std::nullopt);
    for (const char* pixels : {"10 14", "10 71", "10 18"})
        errors(
            {{"epd4in0e", fmt::format("{}10 11*120000;{};{}", start, pixels, refresh), "no-ink"}});
}

TEST_CASE("rule: no-waveform")
{
    errors({{e0154, ssd_start + ssd_play, "no-waveform"},
            {d67, ssd_own + "32 00*60 ff*84;" + ssd_play, "no-waveform"},
            {e0213, e0213_start + "00 ff; 82 11; 20 00;" + uc_refresh, "no-waveform"},
            // A factory refresh overwrites the tables.
            {e0213, e0213_start + uc_push_lut + uc_refresh + "00 ff; 82 11; 20 00;" + uc_refresh,
             "no-waveform"},
            {e0213, e0213_start + uc_refresh, "no-waveform", "tricolour-otp"}});
}

TEST_CASE("rule: voltage")
{
    errors({{d67, ssd_own + "04 4c a8 32;" + ssd_play, "voltage"},
            {d67, ssd_own + "04 41 a8 3c;" + ssd_play, "voltage"},
            {d67, ssd_own + "2c 7c;" + ssd_play, "voltage"},
            {d67, ssd_own + "03 18;" + ssd_play, "voltage"},
            {d67, ssd_own + "32 c0; 04 41 00 32;" + ssd_play, "voltage"},
            {d67, ssd_own + "32 00*48 c0;" + ssd_play, "voltage"},
            {d67, ssd_start + "22 b1; 20; wait 0; 2c 00;" + ssd_play, "voltage"},
            {e027, e027_own + "01 03 00 3f 3f;" + uc_refresh, "voltage"},
            {e027, e027_start + "00 bf;" + uc_push_lut + uc_refresh, "voltage"},
            {e0213, e0213_start + "00 ff;" + uc_push_lut + uc_refresh, "voltage"},
            {e027, e027_own + "82 3b;" + uc_refresh, "voltage"},
            {e0213, e0213_own + "82 1e;" + uc_refresh, "voltage"},
            {e075, e075_start + "82 51;" + uc_refresh, "voltage"}});
}

TEST_CASE("rules about commands")
{
    warnings({{e0154, "3a 1a", "unknown-command"},
              {e037, "4d aa", "unknown-command"},
              {e075, "ab", "unknown-command"},
              {e075, "65 01; ab; 65 00; 06 c7", "risky-command"},
              {e027, "11", "risky-command"},
              {e0154, "38 00", "risky-command"},
              {e037, "04; 50 57; wait 1; 02", "while-busy"},
              {e0154, ssd_start + "22 f7; 20; 4e 00", "while-busy"},
              {e037, e037_start + "04; wait 1; 12; 02", "rails-left-on while-busy"},
              {e037, "07 a5; 50 57", "not-listening"},
              {e037, "data 00", "not-listening"},
              {e027, "41 00", "not-listening"},
              {e0213, "reset; 00 df", "too-soon"},
              {e027, "07 a5; reset; delay 1.2; 00 8f", "too-soon"},
              {e037, "04; wait 1", "rails-left-on"},
              {e037, "04; wait 1; 07 a5", "rails-left-on"},
              {d67, ssd_start + "22 fc; 20; wait 0", "rails-left-on"},
              {e0154, "10 01; wait 0", "endless-wait"},
              {e037, "wait 0", "endless-wait"},
              {e037, "40; read 2", "bad-read"},
              {e037, "44; read 1", "bad-read"},
              {e037, "82; read 1", "bad-read"},
              {e0154, "15 06; wait 0", "bad-read"}});
}

TEST_CASE("rule: geometry")
{
    warnings({{e0154, "4e 19; 24 00", "geometry"},
              {e0154, ssd_start + "01 63 00 00;" + ssd_refresh, "geometry"},
              {e027, e027_start + "10 00*5809", "geometry"},
              {e027, e027_start + "61 a0 01 08;" + uc_refresh, "geometry"},
              {e027, "4d aa; 91; 90 00 0f 00 00 00 0f 01", "geometry"},
              {e037, e037_init + "91; 90 00 07 00 00 00 0f 01; 10 00", "geometry"},
              {e037, e037_init + "91; 90 00 0f 01 90 01 a0 01; 10 00", "geometry"},
              {e075, "61 03 00 01 80; 10 00", "geometry"}});
}

TEST_CASE("rule: doubtful-drive")
{
    constexpr auto rule = "doubtful-drive";
    warnings({{e0154, ssd_start + "18 48;" + ssd_refresh, rule},
              {e0154, ssd_start + "22 ff; 20", rule},
              {e0154, ssd_start + "1a 64; 22 d7; 20", rule},
              {d67, ssd_own + "04 4b a8 32;" + ssd_play, rule},
              {e037, e037_start + "e0 02; e5 6e;" + uc_refresh, rule},
              {e037, e037_start + "00 1f;" + uc_refresh, rule},
              {e037, e037_start + "91; 90 00 0f 00 00 00 0f 01;" + uc_refresh, rule},
              {e0213, e0213_own + "01 03 07;" + uc_refresh, rule},
              {e0213, e0213_own + "24 01 0f 00 00 00 00;" + uc_refresh, rule},
              {e075, e075_start + "10 11;" + uc_refresh, rule},
              {e075, e075_start + "00 ef;" + uc_refresh, rule}});
}

TEST_CASE("rules that a trace cannot show")
{
    Host pulse{e037};
    pulse.set_reset(0us, true);
    pulse.set_reset(49us, false);
    CHECK(pulse.broken() == "too-soon");

    Host supply{e037};
    supply.set_power(0ms, false);
    CHECK(supply.run("50 57").broken() == "not-listening");
    supply.set_power(supply.now, true);
    CHECK(supply.run("delay 9; 50 57").broken() == "not-listening too-soon");

    Host clock{e037};
    clock.set_clock(4'000'000);
    CHECK(clock.run("71").broken().empty());
    CHECK(clock.run("read 1").broken() == "clock");

    Host fast{"gdey037t03"};
    fast.set_clock(5'880'000);
    CHECK(fast.run("50 97").broken().empty());
    fast.set_clock(5'900'000);
    CHECK(fast.run("50 97").broken() == "clock");

    Host held{e037};
    held.run("70").deselect(held.now);
    CHECK(held.ask("", 2) == "ff ff");
    CHECK(held.broken() == "bad-read");

    Host bytewise{"epd2in7"};
    bytewise.deselect(bytewise.now);
    CHECK(bytewise.run("06 07 07 17").broken() == "lost-data");

    Host select{e0154};
    select.run("2e").deselect(select.now);
    CHECK(select.ask("", 1) == "ff");
    CHECK(select.broken() == "bad-read");
}

TEST_CASE("a finding has its line, and warnings never crowd out an error")
{
    Host host{e0154};
    std::string script;
    for (int i = 0; i < 1500; ++i)
        script += "ee;";
    host.run(script + "30");
    REQUIRE(host.findings().size() == 1001);
    CHECK(host.findings().back().line == 1501);
    CHECK(sim::describe(host.findings().back()) ==
          "error: command 30 can alter the panel's OTP or flash [programming]");
}

} // namespace
} // namespace epaper::test
