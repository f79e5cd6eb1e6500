// SPDX-License-Identifier: MIT
#pragma once

#include "picture/page/strokes.hpp"

namespace epaper::picture {

/// Pieces of one colour that stand together, and so are drawn alike.
struct Word {
    std::vector<Piece*> letters; ///< The largest is first.
    Rect box;
    int area = 0;
    int ground = 0;
    Lean lean;
    Rgb colour;
    float width = 0; ///< Of its strokes.
    int size = 0;    ///< The short side of its largest letter.
    int in_line = 0; ///< The bent strokes on the line of its largest.
    Drawn drawn = Drawn::tone;
    bool is_line = false;
    bool is_segmented = false;
    bool is_type = false; ///< Its bent strokes stand on a line.
    bool is_text = false; ///< It has a bent stroke, and is no line.
};

/// Puts every piece into a word, a line being one of its own. Large letters' fills join `pieces`.
std::vector<Word> find_words(const Grounds& grounds, std::vector<Piece>& pieces);

void choose_how_to_draw(const Grounds& grounds, std::span<Word> words);

} // namespace epaper::picture
