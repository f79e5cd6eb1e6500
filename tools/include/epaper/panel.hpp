// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "epaper/geometry.hpp"
#include "epaper/inks.hpp"

namespace epaper {

/// A controller. Compiled waveforms store these numbers.
enum class Chip {
    uc8159c = 1,
    ssd1681,
    jd79651,
    uc8252c,
    uc8253,
    uc8171c,
    uc8151,
    ssd1608,
    il3895,
    ssd1675a,
    ssd1675b,
    ssd1619,
    ssd1677,
    ssd1680,
    ssd1683,
    ssd1685,
    uc8151c,
    uc8175,
    uc8176,
    uc8179,
    uc8276,
    il91874,
    il0376f,
    jd79653,
    jd79686,
    jd7966x,
    hx8717,
    ssd2677,
    spd1657,
    el133uf1,
};

/// How sure we are of a panel. None means that it was tried on glass.
enum class Grade { sends_what_is_known, datasheets_only, own_waveform };

/// The Raspberry Pi board that a name implies.
enum class BoardWiring { none, waveshare, inky };

/// How inks are written into a chip that has one plane, the leftmost pixel in the top bits.
struct PixelCoding {
    int bits = 0;
    std::array<std::uint8_t, max_inks> codes{}; ///< For each ink.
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
    /// All of the inks, where there are more than three. Use ink_list().
    std::optional<InkList> colours{};
    bool greys = false;                  ///< It can also show grey_inks().
    std::optional<PixelCoding> coding{}; ///< Empty where the chip has two planes of one bit.
    int chip_selects = 1;

    std::string_view product{};  ///< What it is sold as.
    double inches = 0;           ///< The diagonal, as sold.
    std::string_view ribbon{};   ///< Markings seen on its cable. Other panels may have them too.
    std::string_view versions{}; ///< How to tell it from panels sold under the same name.
    std::string_view follows{};  ///< The driver whose traffic it repeats, as "source/name".
    Grade grade = Grade::datasheets_only;
    BoardWiring wiring = BoardWiring::none;
    std::vector<int> eeprom_variants{}; ///< By which an Inky's ID EEPROM names it.

    bool may_have(Chip wanted) const { return chip == wanted || other_chip == wanted; }
};

/// The inks that a picture for `panel` indexes.
InkList ink_list(const Panel& panel);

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
