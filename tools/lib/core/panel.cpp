// SPDX-License-Identifier: MIT
#include "epaper/panel.hpp"

#include <array>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper_panel.h"

namespace epaper {
namespace {

static_assert(static_cast<int>(Chip::uc8159c) == EPAPER_CHIP_UC8159C &&
              static_cast<int>(Chip::uc8151) == EPAPER_CHIP_UC8151 &&
              static_cast<int>(Accent::yellow) == EPAPER_ACCENT_YELLOW);

constexpr std::array<std::string_view, 7> chip_names{"uc8159c", "ssd1681", "jd79651", "uc8252c",
                                                     "uc8253",  "uc8171c", "uc8151"};

Lab from_tenths(epaper_lab ink)
{
    return {ink.l / 10.0, ink.a / 10.0, ink.b / 10.0};
}

Panel from_row(const epaper_panel& row)
{
    Panel panel{.vendor = row.vendor,
                .name = row.name,
                .chip = static_cast<Chip>(row.chip),
                .size = {row.width, row.height},
                .size_mm = {row.width_mm, row.height_mm},
                .accent = static_cast<Accent>(row.accent),
                .refresh_time = std::chrono::milliseconds(row.refresh_ms),
                .refresh_limit = std::chrono::milliseconds(row.timeout_ms),
                .min_celsius = row.min_celsius,
                .max_celsius = row.max_celsius,
                .factory_fast = (row.flags & EPAPER_PANEL_FACTORY_FAST) != 0};
    if ((row.flags & EPAPER_PANEL_MAYBE_UC8171C) != 0)
        panel.other_chip = Chip::uc8171c;
    if (row.inks[1].l != 0)
        panel.inks = {from_tenths(row.inks[0]), from_tenths(row.inks[1]), from_tenths(row.inks[2])};
    return panel;
}

} // namespace

std::span<const Panel> panels()
{
    static const std::array table{
#define EPAPER_PANEL(maker, model, ...) from_row({.vendor = (maker), .name = (model), __VA_ARGS__}),
#include "epaper_panels.def"
#undef EPAPER_PANEL
    };
    return table;
}

const Panel& find_panel(std::string_view name)
{
    const std::string wanted = lower_case(trim(name));
    std::vector<std::string_view> known;
    for (const Panel& panel : panels()) {
        if (wanted == panel.name || wanted == fmt::format("{},{}", panel.vendor, panel.name))
            return panel;
        known.push_back(panel.name);
    }
    throw UsageError(fmt::format("unknown panel '{}'; known panels: {}", name, join(known)));
}

std::string_view name_of(Chip chip)
{
    return chip_names.at(static_cast<std::size_t>(chip) - 1);
}

std::string_view name_of(Accent accent)
{
    constexpr std::array<std::string_view, 3> names{"none", "red", "yellow"};
    return names.at(static_cast<std::size_t>(accent));
}

Chip find_chip(std::string_view name)
{
    const std::string wanted = lower_case(trim(name));
    for (std::size_t i = 0; i < chip_names.size(); ++i) {
        if (wanted == chip_names[i])
            return static_cast<Chip>(i + 1);
    }
    throw UsageError(
        fmt::format("unknown controller '{}'; known controllers: {}", name, join(chip_names)));
}

} // namespace epaper
