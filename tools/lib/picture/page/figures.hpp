// SPDX-License-Identifier: MIT
// The figures that the page step decides by. A contrast is from 0 to 255, as contrast() gives it,
// a light is linear and from 0 to 1, and a length is in the panel's pixels.
#pragma once

namespace epaper::picture::figures {

// Whether there is a page at all, in percent of the picture that is flat.
constexpr int least_drawn = 2;          // Photographs with blown highlights stay below it.
constexpr int least_page = 25;          // With less, it is a photograph with a caption.
constexpr int fewest_edges = 8;         // In pixels, beside what is flat.
constexpr int smallest_photograph = 64; // In pixels, between bars.

// Noise, as the step in any channel between neighbours that are alike.
constexpr int clean_noise = 3; // Scalers and browsers' gradients make so much.
constexpr int jpeg_noise = 8;  // At a quality of 85.
constexpr int scan_noise = 24; // The most that `Content::page` allows for.

// Contrasts.
constexpr int visible = 13;      // Less is the ground itself.
constexpr int jpeg_visible = 28; // Ringing stays below it.
constexpr int legible = 40;      // Less is a rule or a shadow, and is never drawn solid.
constexpr int plain_speck = 64;  // Nor is a dot or a dash that has less.
constexpr int like_paper = 20;   // A card hardly differs from its page.
constexpr int shadow = 24;       // So much shade on a solid fill goes with it,
constexpr int deep_shade = 56;   // and from here on all of the tone is kept.
constexpr int near_ink = 24;     // In any channel: a fill so close to a coloured ink means it.
constexpr int pale = 110;        // In luma: paler lines are dotted, so that two series differ.
constexpr int other_hue = 80;    // In r - g or b - g: more than fringes and JPEG shift a stroke's.
constexpr int weak_percent = 34; // Of the strongest words of their size: unlit, or greyed out.

// Paper, in CIELAB.
constexpr double light_paper = 89;  // L*. With less, a fifth of it is dots.
constexpr double dark_paper = 20;   // L*. With more, dots are more than specks.
constexpr double black_paper = 14;  // L*, below which twice the chroma does not show.
constexpr double paper_chroma = 12; // More is a colour, and no tint.
constexpr int corner_part = 5;      // It comes within this part of its width to three corners.
constexpr int paper_percent = 20;   // Of the picture, that a page's own ground spans.

// Lengths.
constexpr int ground_side = 8;      // What holds such a square is a fill, and no stroke.
constexpr int largest_chip = 48;    // Across. A larger fill is a tile.
constexpr int reach = 32;           // A stroke is no further from a fill.
constexpr int photo_side = 41;      // Such a square without any fill is part of a photograph.
constexpr int texture_side = 17;    // Such a square without any ground is part of a photograph.
constexpr int widest_seam = 10;     // Between two fills, in a picture that was enlarged.
constexpr int soft_edge = 2;        // From a stroke's faintest pixel to its strongest.
constexpr int softest_edge = 5;     // A stroke that takes longer to set in is a blur.
constexpr float hairline = 1.8F;    // A narrower stroke is solid even in a dotted series.
constexpr float thin = 2.75F;       // A narrower stroke has no room for dots.
constexpr int shortest_line = 32;   // A shorter piece may be a letter.
constexpr int smallest_text = 4;    // Across.
constexpr int largest_letter = 320; // Two thirds of a 7.5" panel.
constexpr int smallest_dotted_word = 10; // Smaller letters cannot be read in half dots.
constexpr int sparse_dots = 4;           // From one white dot of a faint line to the next.
constexpr int word_gap = 6;              // A margin bridges twice this.
constexpr int word_margin = 5;           // With 4, Tesseract takes dots for punctuation.
constexpr int symbol_margin = 2;         // A lone bent stroke may be a bird.
constexpr int line_margin = 1;           // More would eat a map.

// Shapes, in percent.
constexpr int box_like = 80;   // Of its box, that a fill's outline takes up.
constexpr int chip_rest = 25;  // Of its box, that a chip's text leaves.
constexpr int chip_text = 50;  // Of a chip, that its text and margin take up.
constexpr int line_cover = 25; // Of its box, the most that a winding line fills.
constexpr int even = 75;       // Of a fill that a program drew, that has its very colour.
constexpr int mixed = 4;       // Of a line, that has another hue if it is really several.
constexpr int surrounded = 80; // Of a chip's or a large letter's edge, that one fill lies along.

// The threshold between a stroke and its soft edge, which Tesseract chose.
constexpr int bolder = 12; // In 255ths of a pixel.
constexpr int ridge = 50;  // Percent of the height of a hairline over its two sides.
constexpr int valley = 30; // The same for a gap.

// Winding: the length of a stroke, in diagonals of its box.
constexpr float least_winding = 1.2F;  // A dash or an arc has about 1, and an L 1.4.
constexpr float slender = 4.F;         // In its own widths. Dots that run together have less.
constexpr float tallest_letter = 20.F; // In its own widths.
constexpr float joined_winding = 2.4F; // More than an O has.
constexpr float most_winding = 4.F;    // No letter has more, but a ragged patch does.

// Lights.
constexpr double dark_ink = 0.33;    // Below it, an ink carries light text.
constexpr double alike = 0.13;       // Dots cannot part two fills that are closer,
constexpr double alike_black = 0.09; // nor a fill from black,
constexpr double alike_white = 0.30; // nor a fill from white: its edge falls between the dots.
constexpr double line_apart = 0.5;   // A line that is so far from its ground needs no margin.

// In L* on the glass, between a coloured ink and the ground that it is read on.
constexpr double thin_apart = 25;  // Small yellow text on white has less.
constexpr double thick_apart = 12; // Large red digits on black have more.

} // namespace epaper::picture::figures
