// SPDX-License-Identifier: MIT
// The lines of a config.txt, as the firmware reads them. All views are into the caller's text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace epaper::system {

using Words = std::vector<std::string_view>;

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

struct Line {
    std::string_view bytes; ///< With the ending.
    std::string_view text;  ///< Without it, or any comment.
    std::string key;        ///< In lower case; a filter such as "[pi4]" is all key.
    std::string_view value; ///< Without quotes around it.
};

std::vector<Line> lines_of(std::string_view config);
std::string_view without_ending(std::string_view bytes);

/// The lines that the firmware may act on, on an ordinary boot of some model.
std::vector<std::size_t> live_lines(const std::vector<Line>& lines);

bool starts_overlay(const Line& line);
bool sets_parameters(const Line& line);
std::string_view overlay_name(const Line& line);
/// Each is NAME or NAME=VALUE.
Words parameters_on(const Line& line);

std::string_view name_in(std::string_view word);
std::string_view value_in(std::string_view word);
/// The value as C would read it, if it is a number.
std::optional<long> number_in(std::string_view word);
/// Whether a flag is switched on.
bool is_on(std::string_view word);

/// How many chip selects one of Raspberry Pi's own overlays leaves SPI0; nothing for other lines.
std::optional<std::size_t> selects_left_by(const Line& line);

} // namespace epaper::system
