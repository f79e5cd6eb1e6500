// SPDX-License-Identifier: MIT
// Standard error. A log may be full or closed, and that must never stop a drawing.
#pragma once

#include <string_view>

namespace epaper::cli {

/// Writes `text` as it is, if it can.
void say(std::string_view text) noexcept;

/// A line that starts with "epaper: note: ".
void note(std::string_view text);

/// Puts a stand-in in the place of each standard stream that is closed. Otherwise the next file
/// to be opened, which may be the panel, would get its number.
void reserve_standard_streams();

} // namespace epaper::cli
