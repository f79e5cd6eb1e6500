// SPDX-License-Identifier: MIT
// From TOML to registers. The expected bytes are worked out from the datasheets' layouts.
#include "helpers.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/format.h"
#include "waveform/model/drive.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

constexpr std::string_view shaken =
    R"(black_to_white = [{ repeat = 3, phases = [["positive", 4], ["negative", 5]] }, ["negative", 15]])";

std::string compile_error(const std::string& text)
{
    return error_of([&] { encode(parse_source(text, "w.toml")[0]); });
}

Table random_table(Dice& dice, int last_level)
{
    Table table;
    table.groups.resize(dice.between(0, 3));
    for (Group& group : table.groups) {
        group.repeat = dice.between(1, 3);
        group.runs.resize(dice.between(0, 2));
        for (Run& run : group.runs) {
            run.repeat = dice.between(1, 2);
            run.phases.resize(dice.between(0, 3));
            for (Phase& phase : run.phases)
                phase = {static_cast<Level>(dice.between(0, last_level)),
                         dice.between(0, 9) == 0 ? 300 : dice.between(0, 4)};
        }
    }
    return table;
}

} // namespace

TEST_CASE("7-byte groups count n times")
{
    const Registers registers = encode(source("uc8253", shaken)[0]);
    CHECK(hex(registers.at(0x22)) == "03 44 85 00 00 01 01 01 8f 00 00 00 01 01");
    CHECK(hex(registers.at(0x20)) == "03 04 05 00 00 01 01 01 0f 00 00 00 01 01");
    CHECK(registers.at(0x21) == Bytes(42));
    CHECK(registers.at(0x30) == Bytes{0x09});
    CHECK(!registers.contains(0x01));
}

TEST_CASE("6-byte groups have their levels first and their count last")
{
    const Registers registers = encode(source("uc8171c", shaken)[0]);
    CHECK(hex(registers.at(0x22)) == "60 04 05 00 00 03 80 0f 00 00 00 01");
    CHECK(registers.at(0x30) == Bytes{0x04});
}

TEST_CASE("the SSD1681 counts n + 1 times, and its second row is black to white")
{
    const Bytes table = encode(source("ssd1681", shaken)[0]).at(0x32);
    REQUIRE(table.size() == 153);
    CHECK(hex(std::span(table).first(60)) == "00 00 00 00 00 00 00 00 00 00 00 00 60 80");
    CHECK(hex(std::span(table).subspan(60, 84)) == "04 05 00 00 00 00 02 0f");
    CHECK(hex(std::span(table).last(9)) == "22 22 22 22 22 22");
}

TEST_CASE("the UC8159c has states of eight phases, and scans its gates throughout")
{
    const Registers registers = encode(source(
        "uc8159c",
        R"(to_white = [{ repeat = 2, phases = [["positive", 9], ["ground", 1], ["negative", 200]] }])",
        "full")[0]);
    CHECK(hex(registers.at(0x22)) == "02 10 20 00 00 09 01 c8");
    CHECK(hex(registers.at(0x20)) == "02 00 00 09 01 c8");
    CHECK(hex(registers.at(0x29)) == "02 ff 09 01 c8");
    CHECK(registers.at(0x21).size() == 260);
    CHECK(registers.at(0x30) == Bytes{0x3c});
}

TEST_CASE("the older Solomon chips have five rows of levels, then five bytes for each group")
{
    const Bytes seven = encode(source("ssd1675a", shaken)[0]).at(0x32);
    CHECK(seven.size() == 70);
    CHECK(hex(std::span(seven).subspan(7, 7)) == "60 80");
    CHECK(hex(std::span(seven).subspan(35)) == "04 05 00 00 02 0f");
    const Bytes ten = encode(source("ssd1677", shaken)[0]).at(0x32);
    CHECK(hex(std::span(ten).subspan(10, 10)) == "60 80");
    CHECK(hex(std::span(ten).subspan(50, 50)) == "04 05 00 00 02 0f");
    CHECK(hex(std::span(ten).subspan(100)) == "22 22 22 22 22");
    CHECK(encode(source("ssd1675b", shaken)[0]).at(0x32) == Bytes(ten.begin(), ten.begin() + 100));
}

TEST_CASE("the oldest have a byte of levels for each phase")
{
    const Bytes nibbles = encode(source("ssd1608", shaken)[0]).at(0x32);
    CHECK(hex(std::span(nibbles).first(20)) == "04 08 04 08 04 08 08");
    CHECK(hex(std::span(nibbles).subspan(20)) == "54 54 f4 05");
    const Bytes split =
        encode(source("il3895", replaced(std::string(shaken), "= 3", "= 12"))[0]).at(0x32);
    CHECK(hex(std::span(split).first(16)) == "04 08 08");
    CHECK(hex(std::span(split).subspan(16)) == "64 25 0f");
}

TEST_CASE("the SSD1683 has 7-byte groups in one register, and black to white comes fourth")
{
    const Bytes table = encode(source("ssd1683", shaken)[0]).at(0x32);
    CHECK(hex(std::span(table).subspan(126, 42)) == "03 44 85 00 00 01 01 01 8f 00 00 00 01 01");
    CHECK(hex(std::span(table).subspan(224)) == "02");
}

TEST_CASE("VCOM's two bytes of options come last, or on the IL91874 first")
{
    const Bytes last = encode(source("uc8176", shaken)[0]).at(0x20);
    CHECK(last.size() == 44);
    CHECK(hex(last) == "00 04 05 00 00 03 00 0f 00 00 00 01");
    const Registers first = encode(source("il91874", shaken)[0]);
    CHECK(hex(first.at(0x20)) == "00 00 " + hex(last));
    CHECK(first.at(0x30) == Bytes{0x90});
}

TEST_CASE("each grey has the row of its two plane bits")
{
    const Registers registers = encode(source("uc8176", R"(to_black = [["positive", 1]]
to_dark = [["positive", 2]]
to_light = [["positive", 3]]
to_white = [["positive", 4]])",
                                              "grey")[0]);
    constexpr std::array<std::uint8_t, 4> by_planes{0x24, 0x22, 0x23, 0x21};
    for (const auto& [ink, frames] : {std::pair{0, 1}, {1, 4}, {2, 2}, {3, 3}})
        CHECK(registers.at(by_planes.at(2 * EPAPER_GREY_OLD(ink) + EPAPER_GREY_NEW(ink)))[1] ==
              frames);
}

TEST_CASE("a name that once meant the UC8151D still does, where the file needs its rails")
{
    const auto chip_at = [](int volts) {
        return source("il0373",
                      fmt::format("[waveform.volts]\npositive = {0}\nnegative = -{0}", volts))[0]
            .chip;
    };
    CHECK(chip_at(11) == Chip::uc8151c);
    CHECK(chip_at(15) == Chip::uc8151);
}

TEST_CASE("the same volts have other codes on each chip")
{
    const auto registers = [](std::string_view chip) {
        return encode(source(chip, "[waveform.volts]\npositive = 15\nnegative = -15\naccent = 5\n"
                                   "gate = 20\nvcom = -1.5")[0]);
    };
    CHECK(hex(registers("ssd1681").at(0x04)) == "41 a8 32");
    CHECK(hex(registers("ssd1681").at(0x03)) == "17");
    CHECK(hex(registers("ssd1681").at(0x2c)) == "3c");
    CHECK(hex(registers("jd79651").at(0x01)) == "03 00 2b 2b 0d");
    CHECK(hex(registers("jd79651").at(0x82)) == "1c");
    CHECK(hex(registers("uc8252c").at(0x01)) == "03 00 3f 3f 0d");
    CHECK(hex(registers("uc8253").at(0x01)) == "03 10 3f 3f 0d");
    CHECK(hex(registers("uc8253").at(0x82)) == "0e");
    CHECK(hex(registers("uc8171c").at(0x01)) == "07 07 3f 3f 0d");
    CHECK(hex(registers("uc8171c").at(0x82)) == "1c");
    CHECK(hex(registers("uc8179").at(0x01)) == "07 17 3f 3f 0d");
    CHECK(hex(registers("uc8151").at(0x01)) == "03 00 2b 2b 0d");
    CHECK(hex(registers("uc8276").at(0x82)) == "0e");
    CHECK(hex(encode(source("jd79653", "[waveform.volts]\npositive = 12\nnegative = -12\n"
                                       "accent = 5\ngate = 20")[0])
                  .at(0x01)) == "03 0a 2a 2a 0d");
    CHECK(hex(encode(source("uc8176", "[waveform.volts]\npositive = 11\nnegative = -11")[0])
                  .at(0x01)) == "03 00 2b 2b 03");
}

TEST_CASE("a target ink's table serves both of its transitions")
{
    const Registers registers = encode(source("uc8253", R"(to_white = [["negative", 2]])")[0]);
    CHECK(hex(registers.at(0x21)) == "01 82 00 00 00 01 01");
    CHECK(registers.at(0x22) == registers.at(0x21));
}

TEST_CASE("a phase too long for a group is split, with repeats where they save room")
{
    const Registers registers =
        encode(source("uc8253", R"(black_to_white = [["negative", 2000]])")[0]);
    const Waveform played = decode(registers, Chip::uc8253, false, "");
    CHECK(net_drive(played, Ink::black, Ink::white) == doctest::Approx(-600));
    CHECK(played.table(Role::black_to_white).groups.size() == 1);
}

TEST_CASE("whatever compiles plays frame for frame what was written")
{
    Dice dice(1);
    int compiled = 0;
    for (int round = 0; round < 460; ++round) {
        Waveform written;
        written.chip = table_chips()[round % table_chips().size()];
        written.frame_rate.value = rate_scale(written.chip).nearest(50).value;
        const epaper_lut_chip& facts = facts_of(written.chip);
        const int last_level =
            facts.full != nullptr && facts.rails[EPAPER_CODE_ACCENT] != nullptr ? 3 : 2;
        written.tables = {{Role::to_black, random_table(dice, last_level)},
                          {Role::to_white, random_table(dice, last_level)}};
        if (facts.full == nullptr)
            written.tables[Role::then_accent] = random_table(dice, 0);
        Registers registers;
        const std::string error = error_of([&] { registers = encode(written); });
        if (!error.empty()) {
            CHECK_CONTAINS(error, "not fit");
            continue;
        }
        ++compiled;
        const Waveform played = decode(registers, written.chip, written.has_accent(), "");
        const Waveform reread = parse_source(format_source({written}), "")[0];
        for (const Ink to : {Ink::black, Ink::white}) {
            CHECK(frames_of(played, Ink::white, to) == frames_of(written, Ink::white, to));
            CHECK(frames_of(reread, Ink::black, to) == frames_of(written, Ink::black, to));
        }
    }
    CHECK(compiled > 250);
}

TEST_CASE("what does not fit a chip is an error with its line and the reason")
{
    std::string many = "black_to_white = [";
    for (int i = 1; i <= 25; ++i)
        many += fmt::format(R"(["{}", {}],)", i % 2 == 0 ? "positive" : "negative", i);
    CHECK(compile_error(source_text("uc8253", many + "]")) ==
          "w.toml:8: black_to_white does not fit the uc8253, which has 6 groups of 4 phases, of up "
          "to 63 frames");
    CHECK(compile_error(source_text("uc8171c", many + "]")).empty());

    const std::array<std::array<std::string_view, 3>, 11> cases{{
        {"ssd1608", R"(vcom = [["positive", 1]])", ":8: the ssd1608 has no table vcom"},
        {"ssd1608", R"(to_accent = [])", ":3: the ssd1608 plays only black and white"},
        {"il0376f", R"(to_accent = [])", ":8: the il0376f has no table to_accent"},
        {"uc8253", R"(to_dark = [])", R"(:8: to_dark needs kind = "grey")"},
        {"ssd1681", R"(vcom = [["floating", 1]])",
         ":8: the ssd1681 has no level 'floating' for vcom"},
        {"ssd1681", R"(vcom = [["accent", 1]])", ":8: the ssd1681 has no level 'accent' for vcom"},
        {"uc8253", R"(to_white = [{ frame_rate = 25, phases = [] }])",
         ":8: a group with its own frame_rate"},
        {"uc8159c", R"(black_to_white = [])", ":8: the uc8159c keeps no old picture"},
        {"uc8253", "[waveform.volts]\nvcom = -1.53",
         ":9: the uc8253 has no vcom voltage of -1.53 V; the nearest is -1.5"},
        {"uc8159c", "[waveform.volts]\npositive = 12\nnegative = -12",
         ":9: the uc8159c has no positive voltage of 12 V"},
        {"uc8253", R"(to_white = [{ repeat = 99999, phases = [["ground", 1]] }])",
         ":8: to_white plays 99999 phases"},
    }};
    for (const auto& [chip, tables, message] : cases)
        CHECK_CONTAINS(compile_error(source_text(chip, tables, "full")), message);
    CHECK_CONTAINS(compile_error(replaced(source_text("uc8171c", ""), "= 50", "= 55")),
                   ":6: the uc8171c has no frame rate of 55 Hz");
}

TEST_CASE("a mistake in the file is named with its line")
{
    const std::string good = source_text("uc8253", R"(black_to_white = [["negative", 15]])");
    const std::array<std::array<std::string_view, 3>, 16> cases{{
        {"version = 1", "version = 2", "w.toml:1: this release reads only version 1"},
        {"version = 1", "", "'version' is missing"},
        {"uc8253", "uc9999", "w.toml:2: unknown controller 'uc9999'"},
        {"fast", "quick", "w.toml:4: kind must be one of full, fast"},
        {"[10, 40]", "[40, 10]",
         "w.toml:5: the highest temperature must be a whole number from 40"},
        {"= 50", "= nan", "w.toml:6: frame_rate must be a number"},
        {"frame_rate", "framerate", "w.toml:6: unknown key 'framerate'"},
        {"black_to_white", "black_to_whte", "w.toml:8: unknown key 'black_to_whte'"},
        {"negative", "minus", "w.toml:8: a level must be one of"},
        {"15", "-1", "w.toml:8: frames must be a whole number"},
        {"15", "1.5", "w.toml:8: frames must be a whole number"},
        {"15", "15 16", "w.toml:8: "},
        {R"([["negative", 15]])", R"(["negative", 15])",
         "w.toml:8: a phase is a level and its frames"},
        {"15]]", "15]]\nto_white = []", "w.toml:8: black_to_white cannot stand beside to_white"},
        {"15]]", "15]]\n[waveform.volts]\nvcom = 1.5", "w.toml:10: vcom must be below 0 V"},
        {"15]]", "15]]\n[waveform.extra]\na0 = { length = 1 }",
         "w.toml:10: 'a0' is not a waveform register"},
    }};
    for (const auto& [from, to, message] : cases)
        CHECK_CONTAINS(compile_error(replaced(good, from, to)), message);

    std::string deep;
    for (int i = 0; i < 200000; ++i)
        deep += "a.";
    CHECK_CONTAINS(compile_error(deep + "a = 1"), "too many");
    CHECK_CONTAINS(compile_error(sample("version-1.bin")), "is a compiled waveform");
}

TEST_CASE("a file reads the same however it was saved or typed")
{
    const std::string plain = source_text("uc8253", shaken);
    const Registers wanted = encode(parse_source(plain, "")[0]);
    std::string windows;
    std::string utf16 = "\xff\xfe";
    for (const char each : plain)
        windows += each == '\n' ? std::string("\r\n") : std::string(1, each);
    for (const char each : windows)
        utf16 += {each, '\0'};
    for (const std::string& text :
         {windows, "\xef\xbb\xbf" + windows, utf16, replaced(plain, "uc8253", "UC8253"),
          replaced(plain, " = ", "\u00a0= "), replaced(plain, "negative", "Negative "),
          replaced(plain, "15", "15.0"), replaced(plain, "[[waveform]]", "[waveform]")})
        CHECK(encode(parse_source(text, "")[0]) == wanted);
}

TEST_CASE("a rate may be written as the datasheet rounds it")
{
    const std::string text = replaced(source_text("jd79651", ""), "= 50", "= 67");
    CHECK(encode(parse_source(text, "")[0]).at(0x30) == Bytes{0x3b});
}

TEST_CASE("a remark stays a comment")
{
    const std::array remarks{std::string("name\nversion = 9\r\xff")};
    CHECK(parse_source(format_source(source("uc8253", ""), remarks), "").size() == 1);
}
