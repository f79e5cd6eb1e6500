// SPDX-License-Identifier: MIT
// The firmware file, as the tool writes it and the driver's own parser reads it.
#include "helpers.hpp"
#include "kernel_parser.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/generate/generate.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/model/drive.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;

namespace {

/// Offsets in a file's header and first entry.
enum At : std::size_t {
    version = 8,
    chip = 10,
    entries = 11,
    kind = 16,
    inks,
    min_celsius,
    max_celsius,
    flags,
    rate,
    gate,
    vsh,
    vsl,
    accent,
    vcom,
    reserved,
    table_size = 30,
    tables = 32
};

using Changes = std::vector<std::pair<std::size_t, int>>;

Bytes changed(Bytes file, const Changes& changes)
{
    for (const auto& [at, value] : changes)
        file.at(at) = static_cast<std::uint8_t>(value);
    return resealed(file);
}

Bytes usual_file(Chip of)
{
    return to_firmware(generate({of}));
}

std::string refusal_of(Chip of, const Changes& changes)
{
    return refusal(changed(usual_file(of), changes), easy_target(of));
}

/// The driver must take a code just if the tool's scale has it, within the limit.
void compare_codes(Chip of, Rail rail, std::size_t at, const Changes& context, double limit)
{
    const Bytes file = changed(usual_file(of), context);
    for (int code = 0; code < 256; ++code) {
        bool allowed = false;
        for (const Scale::Step& step : rail_scale(of, rail).steps)
            allowed = allowed || (step.code == code && std::abs(step.value) <= limit);
        const std::string reason = refusal(changed(file, {{at, code}}), easy_target(of));
        if (reason.empty() != allowed)
            FAIL_CHECK(fmt::format("{} {} {:02x}: '{}'", name_of(of), word(rail), code, reason));
    }
}

} // namespace

TEST_CASE("the driver sends the registers that the tool compiles")
{
    for (const Chip each : table_chips()) {
        for (const Style style : playable_styles(each)) {
            const Waveforms waveforms = generate(with_every_voltage(each, style));
            INFO(format_source(waveforms));
            const Bytes file = to_firmware(waveforms);
            const epaper_waveform_target target = easy_target(each, style == Style::three_ink);
            REQUIRE(refusal(file, target) == "");
            epaper_waveform_set set{};
            epaper_waveform_parse(&set, file.data(), file.size(), &target);
            Registers sent = registers_sent(set.waveforms[0]);
            for (const auto& [opcode, bytes] : encode(waveforms[0]))
                CHECK(hex(sent[opcode]) == hex(bytes));
        }
    }
}

TEST_CASE("files of version 1 still open")
{
    const std::string stored = sample("version-1.bin");
    const Bytes file(stored.begin(), stored.end());
    CHECK(to_firmware(parse_source(sample("version-1.toml"), "")) == file);

    epaper_waveform_set set{};
    const epaper_waveform_target target = easy_target(Chip::ssd1681);
    REQUIRE(epaper_waveform_parse(&set, file.data(), file.size(), &target) == nullptr);
    REQUIRE(set.count == 2);
    const epaper_waveform_entry& fast = set.waveforms[0].entry;
    const epaper_waveform_entry& full = set.waveforms[1].entry;
    CHECK(fast.kind == EPAPER_WAVEFORM_FAST);
    CHECK(fast.min_celsius == -5);
    CHECK(hex(Bytes{fast.flags, fast.rate, fast.vsh, fast.accent, fast.vsl}) == "00 07 41 a8 32");
    CHECK(hex(Bytes{full.inks, full.gate, full.accent, full.vcom}) == "03 17 a8 30");
    CHECK(hex({set.waveforms[1].tables + 60, 14}) == "14 00 00 04 04 02 00 05 1e 00 00 00 00 01");
}

TEST_CASE("a file that is cut, extended or has one bit flipped is refused")
{
    const Bytes file = to_firmware(generate({Chip::uc8253, {Style::fast, Style::full}}));
    const epaper_waveform_target target = easy_target(Chip::uc8253);
    REQUIRE(refusal(file, target).empty());
    for (std::size_t at = 0; at < file.size(); ++at) {
        const Bytes cut(file.begin(), file.begin() + static_cast<std::ptrdiff_t>(at));
        Bytes flipped = file;
        flipped[at] ^= 1U << at % 8;
        for (const Bytes& each : {cut, resealed(cut), flipped})
            CHECK(!refusal(each, target).empty());
    }
    Bytes longer = file;
    longer.push_back(0);
    CHECK_CONTAINS(refusal(longer, target), "length");
    CHECK_CONTAINS(refusal(resealed(longer), target), "after its last");
    CHECK_CONTAINS(
        refusal(changed(file,
                        {{kind, EPAPER_WAVEFORM_FULL}, {tables + 43, 0x41}, {tables + 169, 0x41}}),
                target),
        "share a temperature");
}

TEST_CASE("each refusal has its reason")
{
    struct Case {
        Chip of;
        Changes changes;
        std::string_view reason;
    };
    const std::vector<Case> cases{
        {Chip::uc8253, {{0, 'X'}}, "not a compiled waveform"},
        {Chip::uc8253, {{version, 2}}, "version"},
        {Chip::uc8253, {{chip, EPAPER_CHIP_UC8171C}}, "another controller"},
        {Chip::uc8253, {{entries, 0}}, "1 to 32"},
        {Chip::uc8253, {{entries, 33}}, "1 to 32"},
        {Chip::uc8253, {{kind, 3}}, "neither full nor fast"},
        {Chip::uc8253, {{kind, EPAPER_WAVEFORM_FULL}}, "must drive every pixel"},
        {Chip::uc8253, {{inks, 3}}, "a fast one two"},
        {Chip::uc8253, {{min_celsius, 41}}, "temperature"},
        {Chip::uc8253, {{min_celsius, -41}}, "temperature"},
        {Chip::uc8253, {{max_celsius, 86}}, "temperature"},
        {Chip::uc8253, {{flags, 0x10}}, "features"},
        {Chip::uc8253, {{reserved + 2, 1}}, "features"},
        {Chip::uc8253, {{vsh, 0x3f}}, "positive voltage"},
        {Chip::uc8253, {{table_size, 209}}, "wrong length"},
        {Chip::uc8253, {{tables + 5, 0}}, "count of 0"},
        {Chip::uc8253, {{tables + 41, 1}}, "past its end"},
        {Chip::uc8253, {{tables, 255}, {tables + 5, 255}}, "time-out"},
        {Chip::uc8171c, {{tables + 1, 255}, {tables + 5, 255}}, "time-out"},
        {Chip::jd79651, {{tables + 85, 0xcf}}, "accent voltage"},
        {Chip::ssd1681, {{rate, 0x23}}, "end option"},
        {Chip::ssd1681, {{tables + 48, 0xc0}}, "forbids"},
        {Chip::ssd1681, {{tables + 149, 0x28}}, "frame rate"},
        {Chip::ssd1681, {{tables + 152, 1}}, "all gates"},
        {Chip::ssd1681, {{tables + 60, 0}, {tables + 61, 0}}, "empty"},
        {Chip::ssd1681, {{tables + 62, 255}, {tables + 66, 255}}, "time-out"},
        {Chip::ssd1681, {{flags, 4}, {accent, 0xa8}}, "together"},
        {Chip::ssd1681, {{flags, 2}, {vsh, 0x41}, {vsl, 0x32}, {tables, 0xc0}}, "together"},
        {Chip::ssd1681,
         {{flags, 6}, {vsh, 0x23}, {vsl, 0x32}, {accent, 0x24}},
         "below the positive"},
        {Chip::ssd1683, {{tables + 226, 1}}, "all gates"},
        {Chip::ssd1683, {{tables + 210, 1}}, "past its end"},
        {Chip::ssd1683, {{tables + 224, 6}}, "frame rate"},
        {Chip::ssd1677, {{rate, 0x22}}, "end option"},
        {Chip::ssd1608, {{tables, 0xc0}}, "forbids"},
        {Chip::ssd1608, {{kind, EPAPER_WAVEFORM_FULL}, {inks, 3}}, "black and white"},
        {Chip::il3895, {{tables + 10, 1}}, "past its end"},
        {Chip::uc8176, {{tables + 42, 1}}, "all gates"},
        {Chip::uc8176, {{flags, 1}, {gate, 4}}, "gate voltage"},
        {Chip::il91874, {{tables + 1, 1}}, "all gates"},
        {Chip::il0376f, {{inks, 2}}, "three inks"},
        {Chip::uc8159c, {{kind, EPAPER_WAVEFORM_FAST}}, "no old picture"},
        {Chip::uc8159c, {{inks, 3}}, "black and white"},
        {Chip::uc8159c, {{tables + 221, 0x50}}, "forbids"},
        {Chip::uc8159c, {{tables + 221, 0x90}}, "forbids"},
        {Chip::uc8159c, {{tables + 741, 0x7f}}, "all gates"},
    };
    for (const Case& each : cases) {
        CAPTURE(each.reason);
        CHECK_CONTAINS(refusal_of(each.of, each.changes), each.reason);
    }
}

TEST_CASE("a file must suit the board")
{
    for (const Chip each : table_chips()) {
        INFO(std::string(name_of(each)));
        const epaper_waveform_target no_vcom{static_cast<epaper_chip_id>(each), true, false,
                                             120000};
        const bool is_solomon = name_of(each).starts_with("ssd") || each == Chip::il3895;
        CHECK(contains(refusal(usual_file(each), no_vcom), "VCOM is needed") == !is_solomon);
        if (!is_solomon)
            CHECK(refusal(to_firmware(generate({.chip = each, .vcom = 1.2})), no_vcom).empty());
    }
    CHECK_CONTAINS(
        refusal(to_firmware(generate({Chip::uc8253, {Style::grey}})), easy_target(Chip::uc8253)),
        "black and white glass");
    CHECK(refusal(usual_file(Chip::ssd1681), easy_target(Chip::ssd1680)).empty());
    CHECK_CONTAINS(refusal(usual_file(Chip::uc8151c), easy_target(Chip::uc8151)),
                   "another controller");
    CHECK_CONTAINS(refusal(usual_file(Chip::ssd1681), easy_target(Chip::jd7966x)),
                   "takes no waveform");
    // A rate that a file only claims does not shorten it.
    epaper_waveform_target slower{EPAPER_CHIP_SSD1675B, false, false, 1000};
    const Bytes hasty = to_firmware(generate({.chip = Chip::ssd1675b, .frame_rate = 200}));
    CHECK(refusal(hasty, slower).empty());
    slower.hertz = 50;
    CHECK_CONTAINS(refusal(hasty, slower), "time-out");
    CHECK_CONTAINS(refusal(to_firmware(generate({Chip::uc8253, {Style::three_ink}})),
                           {EPAPER_CHIP_UC8253, false, false, 30000}),
                   "black and white");
    // 16 frames at 50 Hz are 320 ms, nine tenths of 355.6.
    CHECK(refusal(usual_file(Chip::uc8253), {EPAPER_CHIP_UC8253, false, true, 356}).empty());
    CHECK_CONTAINS(refusal(usual_file(Chip::uc8253), {EPAPER_CHIP_UC8253, false, true, 355}),
                   "time-out");
}

TEST_CASE("the driver takes just the codes that are on a scale and within the limits")
{
    for (const Chip each : table_chips()) {
        if (facts_of(each).full == nullptr)
            continue;
        const Scale& positive = rail_scale(each, Rail::positive);
        const Changes rails{{flags, EPAPER_WAVEFORM_HAS_SOURCE},
                            {vsh, positive.nearest(15).code},
                            {vsl, rail_scale(each, Rail::negative).nearest(-15).code}};
        Changes with_accent = rails;
        with_accent[0].second |= EPAPER_WAVEFORM_HAS_ACCENT;
        compare_codes(each, Rail::gate, gate, {{flags, EPAPER_WAVEFORM_HAS_GATE}}, 20);
        compare_codes(each, Rail::positive, vsh, rails, 15);
        compare_codes(each, Rail::negative, vsl, rails, 15);
        compare_codes(each, Rail::accent, accent, with_accent, positive.nearest(15).value - 0.05);
        compare_codes(each, Rail::vcom, vcom, {{flags, EPAPER_WAVEFORM_HAS_VCOM}}, 3);

        const Bytes file = usual_file(each);
        const Scale& rates = rate_scale(each);
        for (int code = 0; code < 256 && !facts_of(each).solomon; ++code) {
            CHECK(refusal(changed(file, {{rate, code}}), easy_target(each)).empty() ==
                  (code <= rates.mask && rates.value_of(code).has_value()));
        }
    }
}

TEST_CASE("the tool names the line of what the driver would refuse")
{
    const std::string_view push =
        "to_black = [[\"positive\", 9]]\nto_white = [[\"negative\", 9]]\n";
    const std::array<std::array<std::string_view, 3>, 7> cases{{
        {"ssd1681", "[waveform.volts]\npositive = 17\nnegative = -15",
         "w.toml:11: the positive voltage, 17 V, is beyond"},
        {"uc8253", "[waveform.volts]\npositive = 15\nnegative = -40",
         "w.toml:12: the negative voltage, -40 V, is beyond"},
        {"uc8253", "[waveform.volts]\nvcom = -3.1",
         "w.toml:11: the vcom voltage, -3.1 V, is beyond the limit of -3 V"},
        {"ssd1681", "[waveform.volts]\naccent = 5", "set together"},
        {"jd79651", R"(to_accent = [["accent", 9]])", "needs the panel's accent voltage"},
        {"uc8253", R"(to_accent = [["ground", 9]])", "w.toml:10: to_accent drives nothing"},
        {"uc8252c", R"(vcom = [["ground", 1400]])",
         "lasts 28.0 s, but the driver allows under 27 s"},
    }};
    for (const auto& [name, more, message] : cases) {
        const Waveforms waveforms = source(name, fmt::format("{}{}", push, more), "full");
        CHECK_CONTAINS(error_of([&] { to_firmware(waveforms); }), message);
    }
    CHECK_CONTAINS(find_faults(source("uc8253", "")).at(0), "empty");
}
