// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <vector>

#include "picture/inks/palette.hpp"
#include "picture/mask.hpp"

namespace epaper::picture {

/// Where the search goes to mend seams, and how often.
struct Mending {
    std::vector<Rect> parts;
    int passes = 0;
};

/// As thorough as half the work of showing a fresh picture allows, or with `is_unhurried` in full.
/// Empty if that is too little for one pass.
std::optional<Mending> plan_mending(const Mask& seams, const Palette& palette, bool is_unhurried);

} // namespace epaper::picture
