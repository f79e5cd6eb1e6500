// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string_view>

#include "epaper/geometry.hpp"

namespace epaper {

/// A controller. Compiled waveforms store these numbers.
enum class Chip { uc8159c = 1, ssd1681, jd79651, uc8252c, uc8253, uc8171c, uc8151 };

/// The third ink.
enum class Accent { none, red, yellow };

/// A colour in CIELAB.
struct Lab {
    double l = 0;
    double a = 0;
    double b = 0;
};

/// What a panel's inks really look like. `accent` means nothing on black and white glass.
struct InkColours {
    Lab black;
    Lab white;
    Lab accent;
};

/// One row of the table that the driver uses too.
struct Panel {
    std::string_view vendor; ///< The compatible string is "vendor,name".
    std::string_view name;
    Chip chip = Chip::ssd1681;
    Size size; ///< Unrotated: sources wide, gates high.
    Size size_mm;
    Accent accent = Accent::none;
    std::optional<InkColours> inks;            ///< Empty where no datasheet gives them.
    std::chrono::milliseconds refresh_time{};  ///< Typical, for a full refresh.
    std::chrono::milliseconds refresh_limit{}; ///< The driver gives up after this.
    int min_celsius = 0;
    int max_celsius = 0;
    bool factory_fast = false;        ///< Updates without flashing by default.
    std::optional<Chip> other_chip{}; ///< Some of these panels are sold with it in place of `chip`.

    bool may_have(Chip wanted) const { return chip == wanted || other_chip == wanted; }
};

/// Every supported panel.
std::span<const Panel> panels();

/// Ignores case, and takes a compatible string too. Throws a UsageError that lists the known names.
const Panel& find_panel(std::string_view name);

/// Lower case, such as "ssd1681".
std::string_view name_of(Chip chip);

/// "none", "red" or "yellow".
std::string_view name_of(Accent accent);

/// Ignores case. Throws a UsageError that lists the known names.
Chip find_chip(std::string_view name);

} // namespace epaper
