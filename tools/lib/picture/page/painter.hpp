// SPDX-License-Identifier: MIT
#pragma once

#include "picture/inks/palette.hpp"
#include "picture/page/words.hpp"

namespace epaper::picture {

/// `page` with the solid fills, margins, outlines and strokes in their inks' spellings, or with
/// `explain` in a colour that stands for each.
Canvas paint(const Grounds& grounds, const Strokes& strokes, std::span<const Word> words,
             const Palette& palette, Canvas page, bool explain);

} // namespace epaper::picture
