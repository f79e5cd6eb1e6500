// SPDX-License-Identifier: MIT
// The fills that become one ink. All others keep their tone.
#pragma once

#include "picture/inks/palette.hpp"
#include "picture/page/words.hpp"

namespace epaper::picture {

/// The page's own ground, cards like it, and fills that are nearly an ink.
void find_paper(Grounds& grounds, const Palette& palette);

/// Letters that are thick enough to be fills. A symbol that would lose its colour stays in dots.
void ink_bold_words(Grounds& grounds, std::span<Word> words, const Palette& palette);

/// Fills that are hardly larger than their text, if they then stand out from what is around them.
void ink_chips(Grounds& grounds, std::span<const Word> words, const Palette& palette);

} // namespace epaper::picture
