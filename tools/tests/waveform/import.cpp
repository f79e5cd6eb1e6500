// SPDX-License-Identifier: MIT
#include "waveform/import/import.hpp"

#include "core/text.hpp"
#include "helpers.hpp"
#include "trace/trace.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/compile/fields.hpp"
#include "waveform/import/arrays.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/model/drive.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

std::string import_error(std::string_view text, const ImportOptions& options)
{
    return error_of([&] { import_tables(text, "in", options); });
}

struct Published {
    std::string_view name;
    Chip chip;
    Kind kind;
    std::array<int, 4> net_frames; ///< In the order of the chip's tables.
    bool is_sound;
};

constexpr std::array<Published, 11> published{{
    {"ssd1681-full", Chip::ssd1681, Kind::full, {0, 0, 0, 0}, true},
    {"ssd1681-partial", Chip::ssd1681, Kind::fast, {1, -16, 16, -1}, true},
    {"ssd1680-full", Chip::ssd1681, Kind::full, {-20, 8, -20, 8}, false},
    {"ssd1680-partial", Chip::ssd1681, Kind::fast, {1, -21, 21, -1}, true},
    {"ssd1680-grey4", Chip::ssd1681, Kind::grey, {0, 0, 0, 0}, true},
    {"uc8151-full", Chip::uc8151, Kind::full, {0, 0, 0, 0}, true},
    {"uc8151-partial", Chip::uc8151, Kind::fast, {0, -25, 25, 0}, true},
    {"uc8176-grey4", Chip::uc8151, Kind::grey, {0, 0, 0, 0}, true},
    {"uc8253-full", Chip::uc8253, Kind::full, {0, -15, 15, 0}, true},
    {"uc8253-partial", Chip::uc8253, Kind::fast, {0, -15, 15, 0}, true},
    {"uc8253-red-quick", Chip::uc8253, Kind::fast, {-10, 10, 0, 12}, false},
}};

std::array<int, 4> net_frames(const Waveform& waveform)
{
    std::array<int, 4> frames{};
    for (std::size_t i = 0; i < frames.size(); ++i) {
        const Transition each = transitions(waveform).at(i);
        const double net = net_drive(waveform, each.from, each.to);
        frames.at(i) = static_cast<int>(std::lround(net / 15 * waveform.frame_rate.value));
    }
    if (waveform.chip != Chip::ssd1681)
        std::swap(frames[0], frames[3]);
    return frames;
}

Registers random_tables(Dice& dice, Chip chip, bool three_inks)
{
    const epaper_lut_layout& layout = layout_of(chip, Kind::full, three_inks);
    Bytes bytes(epaper_lut_size(&layout));
    const int density = dice.between(1, 10);
    for (std::uint8_t& byte : bytes)
        byte = static_cast<std::uint8_t>(dice.between(1, 10) <= density ? dice.between(0, 255) : 0);
    // Leave out the forbidden levels and rates, which are refused.
    for (unsigned i = 0; i < layout.groups; ++i) {
        write_rate(bytes, layout, static_cast<int>(i), dice.between(1, 3));
        for (const epaper_lut_row& row : rows_of(layout)) {
            epaper_lut_group group{};
            epaper_lut_read(&group, bytes.data(), &row, i);
            for (std::uint8_t& code : group.codes)
                code = row.levels[code] == EPAPER_LEVEL_FORBIDDEN ? 0 : code;
            write_group(bytes, row, static_cast<int>(i), group);
        }
    }
    Registers registers;
    auto next = bytes.begin();
    for (const epaper_lut_register& each : registers_of(layout)) {
        Bytes& sent = registers[each.command] = Bytes(next, next + each.size);
        next += each.size;
        sent.resize(each.size + dice.between(facts_of(chip).solomon ? 0 : -9, 6));
    }
    return registers;
}

} // namespace

TEST_CASE("published tables come back byte for byte, and are judged by their net frames")
{
    const auto folder = shared_data("waveforms");
    if (!folder)
        return;
    for (const Published& each : published) {
        CAPTURE(each.name);
        const std::string text = read_file(*folder / fmt::format("{}.txt", each.name));
        for (const bool three_inks : {false, true}) {
            const Waveform waveform = imported(text, {each.chip, three_inks});
            CHECK(registers_in(to_trace(waveform)) == registers_in(text));
            CHECK(to_trace(imported(to_c(waveform, "lut"), {each.chip, three_inks})) ==
                  to_trace(waveform));
        }
        const Waveform waveform = imported(text, {each.chip});
        CHECK(waveform.kind == each.kind);
        CHECK(net_frames(waveform) == each.net_frames);
        CHECK(find_faults({waveform}).empty());
        CHECK(find_imbalances({waveform}).empty() == each.is_sound);
    }
    CHECK_CONTAINS(import_error(read_file(*folder / "ssd1675-red-full.txt"), {Chip::ssd1681}),
                   "70 bytes is too short");
}

TEST_CASE("any table bytes come back")
{
    Dice dice(2);
    for (int round = 0; round < 138; ++round) {
        const Chip chip = table_chips()[round % table_chips().size()];
        const bool three_inks = facts_of(chip).full == nullptr ||
                                (round % 2 == 1 && facts_of(chip).three_inks != nullptr);
        const Registers registers = random_tables(dice, chip, three_inks);
        trace::Writer writer;
        for (const auto& [opcode, bytes] : registers)
            writer.command(opcode, bytes);
        CAPTURE(writer.text());
        CHECK(registers_in(to_trace(imported(writer.text(), {chip, three_inks}))) == registers);
    }
}

TEST_CASE("a phase without frames keeps its level, ready to be tuned")
{
    const Waveform waveform = imported("cmd 22\ndata 48 00 00 19 00 01\n", {Chip::uc8151});
    CHECK_CONTAINS(format_source({waveform}),
                   R"([["positive", 0], ["ground", 0], ["negative", 25]])");
}

TEST_CASE("an edit wins over the imported bytes")
{
    // The second group's count of 0 ends the table, and hides the third.
    Waveform waveform =
        imported("cmd 22\ndata 01 8a 00 00 00 01 00  00 42 00 00 00 01 01  01 45 00 00 00 01 01\n",
                 {Chip::uc8253});
    std::vector<Group>& groups = waveform.tables.at(Role::black_to_white).groups;
    REQUIRE(groups.size() == 1);
    groups[0].runs[0].phases[0].frames = 11;
    CHECK(hex(encode_with_extras(waveform).at(0x22)) ==
          "01 8b 00 00 00 01 00 00 42 00 00 00 01 01 01 45 00 00 00 01 01");
    groups.push_back(groups[0]);
    CHECK(hex(encode_with_extras(waveform).at(0x22)) ==
          "01 8b 00 00 00 01 01 01 8b 00 00 00 01 01");

    CHECK(!encode_with_extras(waveform).contains(0x30));
    waveform.frame_rate.value = 100;
    CHECK(encode_with_extras(waveform).at(0x30) == Bytes{0x13});
}

TEST_CASE("a trace gives the last waveform that it plays, or the one asked for")
{
    const std::string text =
        "reset\ncmd 30\ndata 09\ncmd 22\ndata 01 81 00 00 00 01 01\ncmd 12\ncmd 12\n"
        "cmd 22\ndata 01 82 00\ndata 00 00 01 01\ncmd 82\ndata 07\ncmd 12\n"
        "cmd 82\ndata 00\nreset\n";
    const Import last = import_tables(text, "in", {Chip::uc8253});
    CHECK(seconds_of(last.waveform) == doctest::Approx(0.04));
    CHECK(volts_of(last.waveform, Rail::vcom) == -0.8);
    CHECK_CONTAINS(last.notes.at(0), "number 2 of 2");
    CHECK(seconds_of(imported(text + "cmd 22\ndata 01 83 00 00 00 01 01\n", {Chip::uc8253})) ==
          doctest::Approx(0.04));
    CHECK(seconds_of(imported(text, {.chip = Chip::uc8253, .nth = 1})) == doctest::Approx(0.02));
    CHECK_CONTAINS(import_error(text, {.chip = Chip::uc8253, .nth = 3}), "from 1 to 2");
    CHECK_CONTAINS(import_error(text, {Chip::ssd1681}), "writes no waveform table");
}

TEST_CASE("an imported voltage beyond the limits is a fault, and a meaningless code is named")
{
    const std::string table = "cmd 22\ndata 01 81 00 00 00 01 01\n";
    const Waveform high = imported(table + "cmd 01\ndata 03 00 3f 2b 06\n", {Chip::jd79651});
    CHECK_CONTAINS(find_faults({high}).at(0), "19 V, is beyond the limit of 15 V");
    CHECK_CONTAINS(import_error(table + "cmd 30\ndata 38\n", {Chip::jd79651}),
                   "no frame rate with the code 38");
    const Import unknown =
        import_tables(table + "cmd 01\ndata 03 00 3f 2b\n", "in", {Chip::uc8176});
    CHECK_CONTAINS(join(unknown.notes), "no positive voltage with the code 3f");
}

TEST_CASE("arrays are read as drivers write them")
{
    for (const std::string_view name : {"arduino.cpp.txt", "driver.py.txt"}) {
        CAPTURE(name);
        const Registers registers = encode(imported(sample(name), {Chip::uc8171c}));
        CHECK(hex(registers.at(0x22)) == "80 0c 02 00 00 01");
        CHECK(hex(registers.at(0x23)) == "40 0c 02 00 00 01");
        for (const std::uint8_t opcode : {0x20, 0x21, 0x24})
            CHECK(hex(registers.at(opcode)) == "00 0c 02 00 00 01");
    }
}

TEST_CASE("a pasted piece needs neither name nor brackets")
{
    for (const std::string_view text :
         {"0x80, 0x48, 64", "0x80 0x48\n0x40,\n", "{0x80, 0x48, 0x40};",
          "[128,\u00a072, 0o100] # end", "b'\\x80H@'", "const LUT: [u8; 3] = [0x80, 0x48, 0x40];",
          "x = (0x80, 0x48, 0x40)", "wb = (w + 7) / 8; n = (64); x = {0x80, 0x48, n};",
          "#define T 1\n#undef T\n#define T 64\nx = {0x80, 0x48, T}",
          "x = Uint8List.fromList([0x80, 0x48, 0x40]);",
          "uint8_t x[3][1] = {{0x80}, {0x48}, {0x40}};"}) {
        CAPTURE(text);
        const std::vector<Array> arrays = find_arrays(text);
        REQUIRE(arrays.size() == 1);
        CHECK(arrays[0].problem.empty());
        CHECK(hex(arrays[0].bytes) == "80 48 40");
    }
}

TEST_CASE("the SSD1681's 159 bytes end with its voltages")
{
    const Waveform waveform =
        imported("WF = [0x80] + [0] * 59 + [10] + [0] * 83 + [0x22] * 6 + [0] * 3 + "
                 "[0x22, 0x17, 0x41, 0x00, 0x32, 0x20]",
                 {Chip::ssd1681});
    CHECK(net_drive(waveform, Ink::black, Ink::black) == doctest::Approx(-3));
    CHECK(volts_of(waveform, Rail::vcom) == -0.8);
    CHECK(!waveform.volts.contains(Rail::accent));
}

TEST_CASE("the older Solomon chips' arrays may have a frame rate after them, or the command before")
{
    const Waveform with_tail =
        imported("lut = [0x80] + [0] * 34 + [10] + [0] * 34 + [0x15, 0x41, 0xa8, 0x32, 0x30, 0x0a]",
                 {Chip::ssd1675a});
    CHECK(volts_of(with_tail, Rail::gate) == 19);
    CHECK(!with_tail.volts.contains(Rail::vcom));
    const Waveform with_head =
        imported("lut = [0x32, 0x18] + [0] * 19 + [15] + [0] * 9", {Chip::ssd1608});
    CHECK(net_drive(with_head, Ink::black, Ink::white) == doctest::Approx(-4.5));
}

TEST_CASE("a driver without a table is told from a damaged one")
{
    const std::string preamble(20, '\n');
    for (const std::string& text :
         {std::string("#include \"panel.h\"\n\nPanel::Panel(int pin) : Base(pin)\n{\n}"),
          preamble + "buf = [0xff] * (self.width // 8)\ninit = [0x01, 0x27]"}) {
        for (const Chip chip : {Chip::uc8253, Chip::ssd1681})
            CHECK_CONTAINS(import_error(text, {chip}), "in holds no waveform table");
    }
    CHECK_CONTAINS(import_error(preamble + "lut_full = [1, 2 3]", {Chip::ssd1681}),
                   "in:21: lut_full");
}

TEST_CASE("where arrays are ambiguous the user chooses, by wildcard or in order")
{
    std::string text;
    for (const int frames : {1, 2}) {
        for (int opcode = 20; opcode <= 24; ++opcode)
            text += fmt::format("lut_R{}_v{} = [0, {}, 0, 0, 0, 1]\n", opcode, frames, frames);
    }
    text += "a = [0x40, 3, 0, 0, 0, 1]\nb = [0, 3, 0, 0, 0, 1]\n";
    const auto with = [](std::vector<std::string> names) {
        return ImportOptions{.chip = Chip::uc8151, .arrays = std::move(names)};
    };
    CHECK_CONTAINS(import_error(text, with({})),
                   "in:6: lut_R20_v2 and lut_R20_v1 (line 1) are both");
    CHECK(seconds_of(imported(text, with({"*_v2"}))) == doctest::Approx(0.04));
    CHECK(hex(encode(imported(text, with({"b", "b", "b", "a", "b"}))).at(0x23)) ==
          "40 03 00 00 00 01");
    const Registers swapped =
        encode(imported(text, with({"lut_R2[0-3]_v1", "0x23=a", "24=lut_R23_v1"})));
    CHECK(hex(swapped.at(0x23)) == "40 03 00 00 00 01");
    CHECK(error_of([&] { imported(text, with({"29=a"})); }) ==
          "--array 29=a: the uc8151 has no table in register 29");
    CHECK_CONTAINS(import_error(text, with({"c"})), "has no array 'c'");
    CHECK_CONTAINS(import_error(text, with({"a"})), "no array for register 21");
}

TEST_CASE("a damaged array is refused with its line")
{
    const std::array<std::array<std::string_view, 2>, 10> cases{{
        {"#if A\n#define T 1\n#else\n#define T 2\n#endif\nx = {T}", "in:6: x: T is defined twice"},
        {"x = [1,\n2,\n256]", "in:3: x: 256 is not a byte"},
        {"x = [1,\n2\n3]", "in:3: x: '3' is not expected"},
        {"x = {1,\nT1}", "in:2: x: 'T1' is not expected"},
        {"x = {1, 2,", "the text ends inside the array"},
        {"x = {1,\n#ifdef A\n2,\n#endif\n}", "in:2: x: the array has an #if"},
        {"80 48 40", "in:1: '48' is not expected"},
        {"x = [0] * 99999", "more than 1024 bytes"},
        {"x = [1, 2, 3]", "x (3 bytes); the ssd1681 takes 153"},
        {"// nothing", "neither a trace nor an array"},
    }};
    for (const auto& [text, message] : cases)
        CHECK_CONTAINS(import_error(text, {Chip::ssd1681}), message);
    std::string lists;
    for (std::size_t i = 0; i <= max_arrays; ++i)
        lists += "[]";
    CHECK_CONTAINS(import_error(lists, {Chip::ssd1681}), "over 10000 arrays");
    CHECK_CONTAINS(import_error("x = " + std::string(100000, '['), {Chip::ssd1681}), "too deep");
}

TEST_CASE("a file's name becomes a plain identifier")
{
    CHECK(plain_stem("folder/my fast;x.toml", '_') == "my_fast_x");
    CHECK(plain_stem("2in13.v2.toml", '-') == "lut-2in13-v2");
}
