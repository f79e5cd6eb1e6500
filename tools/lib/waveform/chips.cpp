// SPDX-License-Identifier: MIT
#include "waveform/chips.hpp"

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace epaper::waveform {
namespace {

/// Codes from `first` to `last`; the first gives `value`, and each later one `step` more.
struct Range {
    int first;
    int last;
    double value;
    double step = 0;
    int stride = 1;
};

Scale make_scale(std::uint8_t mask, std::uint8_t default_code, std::initializer_list<Range> ranges)
{
    Scale scale{{}, mask, default_code};
    for (const Range& range : ranges) {
        for (int i = 0; range.first + i * range.stride <= range.last; ++i) {
            scale.steps.push_back({static_cast<std::uint8_t>(range.first + i * range.stride),
                                   std::round((range.value + i * range.step) * 1000) / 1000});
        }
    }
    return scale;
}

/// In the order of Rail. The scales run past our limits, so that an import can show the excess.
using Rails = std::array<Scale, rail_names.size()>;

Rails rails_of(Chip chip)
{
    const Scale uc_positive = make_scale(0x3f, 0x3f, {{0x00, 0x3f, 2.4, 0.2}});
    const Scale uc_negative = make_scale(0x3f, 0x3f, {{0x00, 0x3f, -2.4, -0.2}});
    const Scale uc_accent = make_scale(0xff, 0x0d, {{0x00, 0x3f, 2.4, 0.2}});
    const Scale jd_positive = make_scale(0x3f, 0x26, {{0x00, 0x3f, 6.4, 0.2}});
    const Scale jd_negative = make_scale(0x3f, 0x26, {{0x00, 0x3f, -6.4, -0.2}});
    const Scale fine_vcom = make_scale(0x3f, 0x00, {{0x00, 0x3f, -0.1, -0.05}});
    const Scale coarse_vcom = make_scale(0x7f, 0x00, {{0x00, 0x7f, -0.1, -0.1}});
    const Range ssd_low{0x8e, 0xce, 2.4, 0.1};
    const Range ssd_high{0x23, 0x4b, 9, 0.2};

    switch (chip) {
    case Chip::uc8159c:
        return {make_scale(0xff, 0, {{0, 0, 15}}), make_scale(0xff, 0, {{0, 0, -15}}),
                make_scale(0x3f, 0x05, {{0x00, 0x3c, 3, 0.2}}),
                make_scale(0x03, 0x00, {{0, 3, 20, -1}}),
                make_scale(0x7f, 0x1e, {{0x02, 0x50, -0.1, -0.05}})};
    case Chip::ssd1681:
        return {make_scale(0xff, 0x41, {ssd_low, ssd_high}),
                make_scale(0xff, 0x32, {{0x0a, 0x3a, -5, -0.5, 2}}),
                make_scale(0xff, 0xa8, {ssd_low, ssd_high}),
                make_scale(0x1f, 0x17, {{0x03, 0x17, 10, 0.5}, {0, 0, 20}}),
                make_scale(0xff, 0x00, {{0x08, 0xff, -0.2, -0.025}})};
    case Chip::jd79651:
        return {jd_positive, jd_negative,
                make_scale(0xff, 0x06, {{0x00, 0x3f, 2.4, 0.2}, {0x80, 0xfe, 2.4, 0.1}}),
                make_scale(0x83, 0x00, {{0, 3, 20, -1}, {0x80, 0x81, 16, -1}}), fine_vcom};
    case Chip::uc8252c:
        return {uc_positive, uc_negative, uc_accent, make_scale(0x0f, 0x00, {{0, 7, 20, -1}}),
                coarse_vcom};
    case Chip::uc8253:
        return {uc_positive, uc_negative, uc_accent, make_scale(0x0f, 0x10, {{0x10, 0x17, 20, -1}}),
                coarse_vcom};
    case Chip::uc8171c:
        return {uc_positive, uc_negative, uc_accent,
                make_scale(0x07, 0x07, {{0, 3, 9, 1}, {4, 7, 17, 1}}), fine_vcom};
    default:
        return {jd_positive, jd_negative, make_scale(0x3f, 0x03, {{0x00, 0x2b, 2.4, 0.2}}), Scale{},
                fine_vcom};
    }
}

/// 200 M / 7 N Hz, with M in bits 5:3 and N in bits 2:0.
Scale divider_rates(bool has_150_hz)
{
    Scale scale{{}, 0x3f, 0x3c};
    for (int m = 7; m >= 1; --m) {
        for (int n = 1; n <= 7; ++n) {
            const double hertz = has_150_hz && m == 5 && n == 1 ? 150 : 200.0 * m / (7 * n);
            scale.steps.push_back(
                {static_cast<std::uint8_t>(m << 3 | n), std::round(hertz * 100) / 100});
        }
    }
    return scale;
}

Scale rates_of(Chip chip)
{
    switch (chip) {
    case Chip::ssd1681:
        // Its datasheet says only "25 to 200 Hz". Codes 1 to 5 are the SSD1683's.
        return make_scale(0x0f, 2, {{1, 6, 25, 25}, {7, 7, 200}, {0, 0, 12.5}});
    case Chip::uc8252c:
    case Chip::uc8253:
        return make_scale(0x1f, 0x09, {{0x00, 0x17, 5, 5}, {0x18, 0x1f, 130, 10}});
    case Chip::uc8171c:
        return make_scale(0x0f, 0x04, {{0x00, 0x0e, 10, 10}, {0x0f, 0x0f, 200}});
    default:
        return divider_rates(chip != Chip::uc8159c);
    }
}

struct Scales {
    Rails rails;
    Scale rate;
};

const Scales& scales_of(Chip chip)
{
    static const std::map<Chip, Scales> all = [] {
        std::map<Chip, Scales> made;
        for (const Chip each : {Chip::uc8159c, Chip::ssd1681, Chip::jd79651, Chip::uc8252c,
                                Chip::uc8253, Chip::uc8171c, Chip::uc8151})
            made[each] = {rails_of(each), rates_of(each)};
        return made;
    }();
    return all.at(chip);
}

bool has_six_byte_groups(Chip chip)
{
    return chip == Chip::uc8171c || chip == Chip::uc8151;
}

} // namespace

std::optional<double> Scale::value_of(unsigned code) const
{
    for (const Step& step : steps) {
        if (((step.code ^ code) & mask) == 0)
            return step.value;
    }
    return std::nullopt;
}

const Scale::Step& Scale::nearest(double value) const
{
    const double bounded = std::clamp(value, -1000.0, 1000.0);
    return *std::min_element(steps.begin(), steps.end(), [bounded](const Step& a, const Step& b) {
        return std::abs(a.value - bounded) < std::abs(b.value - bounded);
    });
}

const Scale& rail_scale(Chip chip, Rail rail)
{
    return scales_of(chip).rails.at(static_cast<std::size_t>(rail));
}

const Scale& rate_scale(Chip chip)
{
    return scales_of(chip).rate;
}

double unrounded_rate(Chip chip, double hertz)
{
    const double nearest = rate_scale(chip).nearest(hertz).value;
    return std::abs(nearest - hertz) <= 0.5 ? nearest : hertz;
}

Shape shape_of(Chip chip, bool three_inks)
{
    if (chip == Chip::ssd1681)
        return {ssd::groups, 4, 255, 256, true};
    if (chip == Chip::uc8159c)
        return {20, 8, 255, 255, false};
    if (has_six_byte_groups(chip))
        return {three_inks ? 10U : 7U, 4, 255, 255, false};
    return {three_inks ? 8U : 6U, 4, 63, 255, true};
}

std::vector<TableRegister> table_registers(Chip chip, bool three_inks)
{
    if (chip == Chip::uc8159c)
        return {{0x20, Role::vcom, 11}, {0x21, Role::to_black, 13}, {0x22, Role::to_white, 13}};
    const std::size_t size = has_six_byte_groups(chip) ? 6 : 7;
    if (three_inks) {
        return {{0x20, Role::vcom, size},
                {0x22, Role::to_accent, size},
                {0x23, Role::to_white, size},
                {0x24, Role::to_black, size}};
    }
    return {{0x20, Role::vcom, size},
            {0x21, Role::white_to_white, size},
            {0x22, Role::black_to_white, size},
            {0x23, Role::white_to_black, size},
            {0x24, Role::black_to_black, size}};
}

std::vector<RegisterName> register_names(Chip chip, bool three_inks)
{
    if (chip == Chip::ssd1681) {
        return {{ssd::table, "table"},
                {ssd::ending, "ending"},
                {ssd::gate, "gate"},
                {ssd::source, "source"},
                {ssd::vcom, "vcom_level"}};
    }
    std::vector<RegisterName> names{
        {uc::power, "power"}, {uc::rate, "rate"}, {uc::vcom, "vcom_level"}};
    const std::vector<TableRegister> tables = table_registers(chip, three_inks);
    for (std::uint8_t opcode = uc::vcom_table; is_table_register(chip, opcode); ++opcode) {
        names.push_back({opcode, opcode == uc::gate_table ? "gates" : "other"});
        for (const TableRegister& table : tables) {
            if (table.opcode == opcode)
                names.back().name = word(table.role);
        }
    }
    return names;
}

bool is_table_register(Chip chip, std::uint8_t opcode)
{
    if (chip == Chip::ssd1681)
        return opcode == ssd::table;
    return opcode >= uc::vcom_table && opcode <= (chip == Chip::uc8159c ? uc::gate_table : 0x25);
}

std::vector<std::optional<Level>> level_codes(Chip chip, Role role)
{
    std::vector<std::optional<Level>> codes{Level::ground, Level::positive, Level::negative,
                                            Level::accent};
    if (role == Role::vcom && chip == Chip::ssd1681)
        codes.back().reset();
    else if (role == Role::vcom)
        codes.back() = Level::floating;
    else if (chip == Chip::uc8159c)
        codes.insert(codes.end(), {Level::negative_accent, {}, {}, Level::floating});
    return codes;
}

Chip find_chip_or_relative(std::string_view name)
{
    static const std::map<std::string, Chip> relatives{
        {"ek79651", Chip::jd79651}, {"il0371", Chip::uc8159c},  {"il0373", Chip::uc8151},
        {"il0398", Chip::uc8151},   {"ssd1680", Chip::ssd1681}, {"uc8151d", Chip::uc8151},
        {"uc8159", Chip::uc8159c},  {"uc8171", Chip::uc8171c},  {"uc8176", Chip::uc8151},
        {"uc8252", Chip::uc8252c}};
    const auto found = relatives.find(lower_case(trim(name)));
    return found == relatives.end() ? find_chip(name) : found->second;
}

} // namespace epaper::waveform
