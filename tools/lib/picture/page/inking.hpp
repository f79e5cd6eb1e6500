// SPDX-License-Identifier: MIT
// Which ink a page's fills and marks get.
#pragma once

#include <optional>

#include "picture/inks/palette.hpp"
#include "picture/page/marks.hpp"

namespace epaper::picture {

/// Whether white shows better on the ink than black does.
bool is_dark(const Palette& palette, Ink ink);

/// The ink that is most like `fill`, of those on which lighter, or darker, text can be read.
Ink ground_ink(const Palette& palette, Rgb fill, bool under_light_text);

/// The ink that is most like `colour`, of those that can be read on `ground`.
Ink mark_ink(const Palette& palette, const Layout& layout, Rgb colour, bool is_thick, Ink ground);

/// For each fill its solid ink, or nothing if it keeps its tone.
std::vector<std::optional<Ink>> fill_inks(const Palette& palette, const Layout& layout,
                                          const std::vector<Label>& labels);

} // namespace epaper::picture
