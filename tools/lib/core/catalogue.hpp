// SPDX-License-Identifier: MIT
// Finding one's panel among the rows, and describing it in words.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "epaper/panel.hpp"

namespace epaper {

/// The panels that every word of `query` fits, in the order of their names. A word is part of a
/// name, maker, product or ribbon marking; a size in inches or pixels; an ink; or a chip.
std::vector<const Panel*> search_panels(std::string_view query);

/// A few names for one that is not known, the likeliest first.
std::vector<std::string_view> nearest_names(std::string_view name);

/// The maker's others of this size and number of inks, if they come in versions.
std::vector<const Panel*> other_versions(const Panel& panel);

std::string compatible_of(const Panel& panel);

/// Such as "black, white, red".
std::string ink_names(const InkList& inks);

/// The same, but short enough for a column: "6 colours" where there are more than three.
std::string brief_inks(const Panel& panel);

/// "vendor-driver", "datasheet" or "own-waveform".
std::string_view name_of(Grade grade);

/// What the panel's grade means, to follow its name: "gets what the driver ... sends".
std::string explain_grade(const Panel& panel);

/// Such a chip's BUSY is low at rest, and every other's is high.
bool is_solomon_style(Chip chip);

} // namespace epaper
