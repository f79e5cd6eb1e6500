// SPDX-License-Identifier: MIT
// Just enough drawing for a clock or a status line. Whatever falls outside the image is left out.
#pragma once

#include <string_view>

#include "epaper/ink_image.hpp"

namespace epaper {

void fill(InkImage& image, Rect area, Ink ink);

/// Draws in a 5x8 font, each dot `scale` pixels square, with the top left corner at `x`, `y`.
/// A newline starts a new line; any other UTF-8 character but printable ASCII is drawn as a box.
/// Throws UsageError unless `scale` is from 1 to 1000.
void draw_text(InkImage& image, int x, int y, std::string_view text, Ink ink, int scale = 1);

/// The room that draw_text() takes: characters are 6 dots apart, and lines 10.
Size text_size(std::string_view text, int scale = 1);

} // namespace epaper
