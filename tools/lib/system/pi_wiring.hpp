// SPDX-License-Identifier: MIT
// What a panel takes of a Raspberry Pi's header, and the lines of config.txt that say so.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "system/parameters.hpp"

namespace epaper::system {

/// The firmware ignores the rest of a longer line.
inline constexpr std::size_t config_line_limit = 98;

/// The pins of SPI0 that Raspberry Pi's own overlays can move or free.
struct Spi0 {
    std::vector<long> chip_selects{8, 7};
    bool has_miso = true;
};

/// Adds the board that the panel's name implies, unless another is named. A Waveshare name does
/// not imply its HAT beside pins of the owner's choice either.
Wiring with_implied_board(Wiring wiring);

/// Every pin that the overlay will take, by its parameter. Throws UsageError.
std::map<std::string_view, std::string> pins_of(const Wiring& wiring);

/// Throws UsageError if the panel cannot work beside this bus.
void check_bus(const Wiring& wiring, const Spi0& bus);

/// The dtoverlay line, and dtparam lines for what does not fit on it. Throws UsageError.
std::vector<std::string> config_lines(const Wiring& wiring);

} // namespace epaper::system
