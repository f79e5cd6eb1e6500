// SPDX-License-Identifier: MIT
#include "waveform/model/chips.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "waveform/format.h"

namespace epaper::waveform {
namespace {

template <typename Ours>
constexpr bool same(Ours ours, int theirs)
{
    return static_cast<int>(ours) == theirs;
}

static_assert(same(Kind::grey, EPAPER_WAVEFORM_GREY) && same(Rail::vcom, EPAPER_CODE_VCOM) &&
              same(Level::floating, EPAPER_LEVEL_FLOATING) &&
              same(Role::then_vcom, EPAPER_ROLE_THEN_VCOM));

/// The items of a C array before the one that ends it.
template <typename Item, typename IsEnd>
std::span<const Item> until(const Item* first, IsEnd is_end)
{
    const Item* last = first;
    while (!is_end(*last))
        ++last;
    return {first, last};
}

/// `precision` is in thousandths, and `sign` that of the values.
Scale make_scale(const epaper_scale* codes, double precision, double sign)
{
    if (codes == nullptr)
        return {};
    Scale scale{{}, codes->mask, codes->usual};
    const auto add = [&](int code) {
        const unsigned value = epaper_scale_value(codes, code);
        if (value != 0 && std::none_of(scale.steps.begin(), scale.steps.end(),
                                       [&](const Scale::Step& step) { return step.code == code; }))
            scale.steps.push_back({static_cast<std::uint8_t>(code),
                                   sign * std::round(value / precision) * precision / 1000});
    };
    for (const epaper_range& range : codes->ranges) {
        for (int code = range.first; code <= range.last; ++code)
            add(code);
    }
    for (int code = codes->mask; code > 0; --code)
        add(code);
    return scale;
}

struct Scales {
    std::array<Scale, rail_names.size()> rails;
    Scale rate;
};

const Scales& scales_of(Chip chip)
{
    static const std::map<const epaper_lut_chip*, Scales> all = [] {
        std::map<const epaper_lut_chip*, Scales> made;
        for (const Chip each : table_chips()) {
            const epaper_lut_chip& facts = facts_of(each);
            Scales& scales = made[&facts];
            for (std::size_t i = 0; i < scales.rails.size(); ++i) {
                const bool below_zero = i == EPAPER_CODE_NEGATIVE || i == EPAPER_CODE_VCOM;
                scales.rails.at(i) = make_scale(facts.rails[i], 1, below_zero ? -1 : 1);
            }
            scales.rate = make_scale(facts.rate, 10, 1);
        }
        return made;
    }();
    return all.at(&facts_of(chip));
}

const epaper_lut_layout* find_layout(Chip chip, Kind kind, bool three_inks)
{
    return epaper_lut_select(&facts_of(chip), static_cast<unsigned>(kind), three_inks);
}

std::string_view table_name(const epaper_lut_layout& layout, Kind kind, std::uint8_t opcode)
{
    if (registers_of(layout).size() == 1)
        return "table";
    for (const epaper_lut_row& row : rows_of(layout)) {
        if (opcode_of(layout, row) != opcode)
            continue;
        if (const std::optional<Role> role = role_of(row, kind))
            return word(*role);
        if (row.levels[0] == EPAPER_LEVEL_ALL_GATES)
            return "gates";
    }
    return "other";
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

std::span<const Chip> table_chips()
{
    static const std::vector<Chip> all = [] {
        std::vector<Chip> found;
        for (unsigned id = 0; id <= UINT8_MAX; ++id) {
            if (epaper_lut_find(id) != nullptr)
                found.push_back(static_cast<Chip>(id));
        }
        return found;
    }();
    return all;
}

const epaper_lut_chip& facts_of(Chip chip)
{
    const auto* facts = epaper_lut_find(static_cast<unsigned>(chip));
    if (facts == nullptr) {
        throw UsageError(fmt::format("the {} plays only its factory's waveforms; no layout of its "
                                     "tables is published",
                                     name_of(chip)));
    }
    return *facts;
}

Chip find_table_chip(std::string_view name)
{
    static const std::map<std::string, std::string_view> other_names{
        {"ek79651", "jd79651"}, {"ek79652", "il91874"},  {"gd7965", "uc8179"},
        {"il0324", "uc8171c"},  {"il0371", "uc8159c"},   {"il0373", "uc8151c"},
        {"il0398", "uc8176"},   {"il3820", "ssd1608"},   {"il3829", "ssd1608"},
        {"il3897", "ssd1675a"}, {"ssd1607", "ssd1608"},  {"ssd1619a", "ssd1619"},
        {"ssd1673", "il3895"},  {"ssd1675", "ssd1675a"}, {"uc8159", "uc8159c"},
        {"uc8171", "uc8171c"},  {"uc8252", "uc8252c"},   {"jd79653a", "jd79653"},
        {"uc8276c", "uc8276"}};
    const auto found = other_names.find(lower_case(trim(name)));
    const Chip chip = find_chip(found == other_names.end() ? name : found->second);
    facts_of(chip);
    return chip;
}

bool play_alike(Chip a, Chip b)
{
    return &facts_of(a) == &facts_of(b);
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

bool has_fixed_rate(Chip chip)
{
    return facts_of(chip).line_us != nullptr;
}

std::string why_unplayable(Chip chip, Kind kind, bool three_inks)
{
    if (find_layout(chip, kind, three_inks) != nullptr)
        return {};
    std::string_view reason = "plays only waveforms with three inks";
    if (three_inks)
        reason = "plays only black and white waveforms";
    else if (kind == Kind::fast)
        reason = "keeps no old picture, so it has no fast waveform";
    else if (kind == Kind::grey)
        reason = "cannot pick a table by two planes, so it has no grey waveform";
    return fmt::format("the {} {}", name_of(chip), reason);
}

const epaper_lut_layout& layout_of(Chip chip, Kind kind, bool three_inks)
{
    const epaper_lut_layout* layout = find_layout(chip, kind, three_inks);
    if (layout == nullptr)
        throw Error(why_unplayable(chip, kind, three_inks));
    return *layout;
}

const epaper_lut_layout& layout_of(const Waveform& waveform)
{
    const std::string reason = why_unplayable(waveform.chip, waveform.kind, waveform.has_accent());
    if (!reason.empty())
        waveform.fail({}, reason);
    return layout_of(waveform.chip, waveform.kind, waveform.has_accent());
}

std::span<const epaper_lut_row> rows_of(const epaper_lut_layout& layout)
{
    return until(layout.rows, [](const epaper_lut_row& row) { return row.format == nullptr; });
}

std::span<const epaper_lut_register> registers_of(const epaper_lut_layout& layout)
{
    return until(layout.registers, [](const epaper_lut_register& each) { return each.size == 0; });
}

std::span<const epaper_lut_setting> settings_of(Chip chip)
{
    return until(facts_of(chip).settings,
                 [](const epaper_lut_setting& each) { return each.name == nullptr; });
}

std::uint8_t opcode_of(const epaper_lut_layout& layout, const epaper_lut_row& row)
{
    const epaper_lut_register* each = layout.registers;
    for (int at = row.at / 8; at >= each->size; ++each)
        at -= each->size;
    return each->command;
}

std::optional<Role> role_of(const epaper_lut_row& row, Kind kind)
{
    if (row.role == EPAPER_ROLE_IDLE)
        return std::nullopt;
    const bool is_grey = kind == Kind::grey && row.role < EPAPER_ROLE_TO_BLACK;
    return static_cast<Role>(row.role + (is_grey ? EPAPER_ROLE_TO_BLACK : 0));
}

std::optional<Role> source_of(const Waveform& waveform, const epaper_lut_row& row)
{
    const std::optional<Role> role = role_of(row, waveform.kind);
    if (role == Role::to_accent_on_white && !waveform.tables.contains(*role))
        return Role::to_accent;
    if (!role || *role >= Role::to_black)
        return role;
    return waveform.role_for(static_cast<Ink>(row.role / 2), static_cast<Ink>(row.role % 2));
}

bool has_row(const epaper_lut_layout& layout, Role role)
{
    const auto rows = rows_of(layout);
    return std::any_of(rows.begin(), rows.end(),
                       [&](const epaper_lut_row& row) { return same(role, row.role); });
}

std::vector<RegisterName> register_names(Chip chip, Kind kind, bool three_inks)
{
    const epaper_lut_layout& layout = layout_of(chip, kind, three_inks);
    std::vector<RegisterName> names;
    for (const epaper_lut_setting& setting : settings_of(chip))
        names.push_back({setting.command, setting.name});
    for (std::uint8_t opcode = layout.registers[0].command; is_table_register(chip, opcode);
         ++opcode) {
        names.insert(facts_of(chip).solomon ? names.begin() : names.end(),
                     {opcode, table_name(layout, kind, opcode)});
    }
    return names;
}

std::vector<RegisterName> register_names(const Waveform& waveform)
{
    layout_of(waveform);
    return register_names(waveform.chip, waveform.kind, waveform.has_accent());
}

bool is_table_register(Chip chip, std::uint8_t opcode)
{
    const epaper_lut_chip& facts = facts_of(chip);
    const epaper_lut_layout* layout = facts.full != nullptr ? facts.full : facts.three_inks;
    return opcode >= layout->registers[0].command && opcode <= facts.last_table;
}

} // namespace epaper::waveform
