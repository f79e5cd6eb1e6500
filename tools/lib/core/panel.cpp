// SPDX-License-Identifier: MIT
#include "epaper/panel.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "core/rows.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

static_assert(static_cast<int>(Chip::uc8159c) == EPAPER_CHIP_UC8159C &&
              static_cast<int>(Chip::el133uf1) == EPAPER_CHIP_COUNT - 1 &&
              static_cast<int>(Grade::own_waveform) == EPAPER_GRADE_OWN_WAVEFORM &&
              static_cast<int>(BoardWiring::inky) == EPAPER_WIRING_INKY);

std::string_view or_empty(const char* text)
{
    return text != nullptr ? text : "";
}

void set_inks(Panel& panel, const InkList& list)
{
    const auto colour = [&](Ink ink) { return list[ink].colour.value_or(Lab{}); };
    if (list.size() > 2)
        panel.accent = list[Ink::accent].pigment == Pigment::red ? Accent::red : Accent::yellow;
    if (list[Ink::white].colour)
        panel.inks = {colour(Ink::black), colour(Ink::white),
                      list.size() > 2 ? colour(Ink::accent) : Lab{}};
    if (list.size() > 3)
        panel.colours = list;
}

Panel panel_of(const epaper_panel& row)
{
    const auto has = [&](unsigned flag) { return (row.flags & flag) != 0; };
    Panel panel{.vendor = row.vendor,
                .name = row.name,
                .chip = static_cast<Chip>(row.chip),
                .size = {row.width, row.height},
                .size_mm = {row.width_mm, row.height_mm},
                .refresh_time = std::chrono::milliseconds(row.refresh_ms),
                .refresh_limit = std::chrono::milliseconds(row.timeout_ms),
                .min_celsius = row.min_celsius,
                .max_celsius = row.max_celsius,
                .factory_fast = row.drive->fast.script != nullptr,
                .greys = has(EPAPER_PANEL_GREYS),
                .chip_selects = row.drive->ram.pairing == EPAPER_PAIR_BY_LINE ? 2 : 1,
                .product = row.product,
                .inches = row.diagonal / 100.0,
                .ribbon = or_empty(row.ribbon),
                .versions = or_empty(row.versions),
                .follows = or_empty(row.follows),
                .grade = static_cast<Grade>(row.grade),
                .wiring = static_cast<BoardWiring>(row.wiring)};
    if (has(EPAPER_PANEL_MAYBE_UC8171C))
        panel.other_chip = Chip::uc8171c;
    set_inks(panel, from_row(*row.palette));
    if (row.coding != nullptr)
        panel.coding = {row.coding->bits, std::to_array(row.coding->codes)};
    for (const int variant : row.eeprom_variants) {
        if (variant != 0)
            panel.eeprom_variants.push_back(variant);
    }
    return panel;
}

} // namespace

InkList ink_list(const Panel& panel)
{
    if (panel.colours)
        return *panel.colours;
    InkList list = named_inks(panel.accent);
    if (panel.inks) {
        const std::array colours{panel.inks->black, panel.inks->white, panel.inks->accent};
        for (std::size_t i = 0; i < list.size(); ++i)
            list.swatches[i].colour = colours.at(i);
    }
    return list;
}

std::span<const Panel> panels()
{
    static const std::vector<Panel> table = [] {
        std::vector<Panel> all(epaper_panel_count);
        std::transform(epaper_panels, epaper_panels + epaper_panel_count, all.begin(), panel_of);
        return all;
    }();
    return table;
}

const epaper_panel& row_of(const Panel& panel)
{
    return epaper_panels[&find_panel(panel.name) - panels().data()];
}

std::string_view name_of(Chip chip)
{
    return epaper_chip_name(static_cast<epaper_chip_id>(chip));
}

std::string_view name_of(Accent accent)
{
    constexpr std::array<std::string_view, 3> names{"none", "red", "yellow"};
    return names.at(static_cast<std::size_t>(accent));
}

Chip find_chip(std::string_view name)
{
    const std::string wanted = lower_case(trim(name));
    if (wanted == "uc8151d")
        return Chip::uc8151;
    std::vector<std::string_view> chip_names;
    for (int id = 1; id < EPAPER_CHIP_COUNT; ++id) {
        if (wanted == chip_names.emplace_back(name_of(static_cast<Chip>(id))))
            return static_cast<Chip>(id);
    }
    throw UsageError(
        fmt::format("unknown controller '{}'; known controllers: {}", name, join(chip_names)));
}

} // namespace epaper
