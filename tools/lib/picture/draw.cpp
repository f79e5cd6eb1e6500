// SPDX-License-Identifier: MIT
#include "epaper/draw.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

constexpr int glyph_width = 5;
constexpr int glyph_height = 8;
constexpr int advance = 6;
constexpr int line_pitch = 10;
constexpr int glyphs_per_strip = 16;
constexpr int strip_pitch = glyphs_per_strip * advance;
constexpr int box_glyph = 95;

// ASCII from the space on, in strips of sixteen. The box stands in for anything else.
constexpr std::string_view font = R"(
..... ..#.. .#.#. .#.#. ..#.. ##..# .#... ..#.. ...#. .#... ..... ..... ..... ..... ..... ....#
..... ..#.. .#.#. .#.#. .#### ##..# #.#.. ..#.. ..#.. ..#.. #.#.# ..#.. ..... ..... ..... ....#
..... ..#.. ..... ##### #.#.. ...#. #.#.. ..... .#... ...#. .###. ..#.. ..... ..... ..... ...#.
..... ..#.. ..... .#.#. .###. ..#.. .#..# ..... .#... ...#. ..#.. ##### ..... .###. ..... ..#..
..... ..#.. ..... ##### ..#.# .#... #.#.# ..... .#... ...#. .###. ..#.. ..... ..... ..... .#...
..... ..... ..... .#.#. ####. #..## #..#. ..... ..#.. ..#.. #.#.# ..#.. ..... ..... ..... #....
..... ..#.. ..... .#.#. ..#.. #..## .##.# ..... ...#. .#... ..... ..... ..#.. ..... ..#.. #....
..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... .#... ..... ..... .....

.###. ..#.. .###. ####. #..#. ##### .###. ##### .###. .###. ..... ..... ..... ..... ..... .###.
#...# .##.. #...# ....# #..#. #.... #.... ....# #...# #...# ..... ..... ...#. ..... .#... #...#
#...# #.#.. ....# ....# #..#. ####. #.... ...#. #...# #...# ..#.. ..#.. ..#.. ##### ..#.. ....#
#.#.# ..#.. ..##. .###. #..#. ....# ####. ...#. .###. .#### ..... ..... .#... ..... ...#. ..##.
#...# ..#.. .#... ....# ##### ....# #...# ..#.. #...# ....# ..... ..... ..#.. ##### ..#.. ..#..
#...# ..#.. #.... ....# ...#. ....# #...# ..#.. #...# ....# ..#.. ..#.. ...#. ..... .#... .....
.###. ##### ##### ####. ...#. ####. .###. ..#.. .###. .###. ..... ..#.. ..... ..... ..... ..#..
..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... .#... ..... ..... ..... .....

.###. ..#.. ####. .#### ####. ##### ##### .#### #...# .###. ....# #...# #.... #...# #...# .###.
#...# .#.#. #...# #.... #...# #.... #.... #.... #...# ..#.. ....# #..#. #.... ##.## ##..# #...#
#.### #...# #...# #.... #...# #.... #.... #.... #...# ..#.. ....# #.#.. #.... #.#.# ##..# #...#
#.#.# #...# ####. #.... #...# ####. ####. #..## ##### ..#.. ....# ###.. #.... #.#.# #.#.# #...#
#.### ##### #...# #.... #...# #.... #.... #...# #...# ..#.. ....# #..#. #.... #...# #..## #...#
#.... #...# #...# #.... #...# #.... #.... #...# #...# ..#.. #...# #...# #.... #...# #..## #...#
.#### #...# ####. .#### ####. ##### #.... .#### #...# .###. .###. #...# ##### #...# #...# .###.
..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... .....

####. .###. ####. .#### ##### #...# #...# #...# #...# #...# ##### .###. #.... .###. ..#.. .....
#...# #...# #...# #.... ..#.. #...# #...# #...# #...# #...# ....# .#... #.... ...#. .#.#. .....
#...# #...# #...# #.... ..#.. #...# #...# #...# .#.#. .#.#. ...#. .#... .#... ...#. #...# .....
####. #...# ####. .###. ..#.. #...# .#.#. #.#.# ..#.. ..#.. ..#.. .#... ..#.. ...#. ..... .....
#.... #...# #..#. ....# ..#.. #...# .#.#. #.#.# .#.#. ..#.. .#... .#... ...#. ...#. ..... .....
#.... #.#.# #...# ....# ..#.. #...# ..#.. ##.## #...# ..#.. #.... .#... ....# ...#. ..... .....
#.... .###. #...# ####. ..#.. .###. ..#.. #...# #...# ..#.. ##### .###. ....# .###. ..... .....
..... ...## ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... ..... #####

.#... ..... #.... ..... ....# ..... ..### ..... #.... ..#.. ...#. #.... .##.. ..... ..... .....
..#.. ..... #.... ..... ....# ..... .#... ..... #.... ..... ..... #.... ..#.. ..... ..... .....
..... .###. ####. .#### .#### .###. ####. .#### ####. .##.. ..##. #...# ..#.. ####. ####. .###.
..... ....# #...# #.... #...# #...# .#... #...# #...# ..#.. ...#. #..#. ..#.. #.#.# #...# #...#
..... .#### #...# #.... #...# ##### .#... #...# #...# ..#.. ...#. ###.. ..#.. #.#.# #...# #...#
..... #...# #...# #.... #...# #.... .#... .#### #...# ..#.. ...#. #..#. ..#.. #.#.# #...# #...#
..... .#### ####. .#### .#### .#### .#... ....# #...# .###. ...#. #...# ...## #.#.# #...# .###.
..... ..... ..... ..... ..... ..... ..... ####. ..... ..... ###.. ..... ..... ..... ..... .....

..... ..... ..... ..... .#... ..... ..... ..... ..... ..... ..... ...## ..#.. ##... ..... #####
..... ..... ..... ..... .#... ..... ..... ..... ..... ..... ..... ..#.. ..#.. ..#.. ..... #...#
####. .#### #.### .#### ####. #...# #...# #...# #...# #...# ##### ..#.. ..#.. ..#.. .#... #...#
#...# #...# ##... #.... .#... #...# #...# #.#.# .#.#. #...# ...#. ##... ..#.. ...## #.#.# #...#
#...# #...# #.... .###. .#... #...# .#.#. #.#.# ..#.. #...# ..#.. ..#.. ..#.. ..#.. ...#. #...#
####. .#### #.... ....# .#... #...# .#.#. #.#.# .#.#. .#### .#... ..#.. ..#.. ..#.. ..... #...#
#.... ....# #.... ####. ..### .#### ..#.. .#.#. #...# ....# ##### ...## ..#.. ##... ..... #####
#.... ....# ..... ..... ..... ..... ..... ..... ..... ####. ..... ..... ..#.. ..... ..... .....
)";
static_assert(font.size() == 6 * (glyph_height * strip_pitch + 1));

bool has_dot(int glyph, int x, int y)
{
    const int strip = 1 + glyph / glyphs_per_strip * (glyph_height * strip_pitch + 1);
    return font[strip + y * strip_pitch + glyph % glyphs_per_strip * advance + x] == '#';
}

std::vector<int> glyphs_of(std::string_view line)
{
    std::vector<int> glyphs;
    for (const unsigned char byte : line) {
        const bool continues_character = (byte & 0xc0) == 0x80;
        if (!continues_character)
            glyphs.push_back(byte >= ' ' && byte <= '~' ? byte - ' ' : box_glyph);
    }
    return glyphs;
}

// In 64 bits, so that no position or size can overflow.
void fill_clipped(InkImage& image, std::int64_t x, std::int64_t y, Size size, Ink ink)
{
    const auto clip = [](std::int64_t value, int limit) {
        return static_cast<int>(std::clamp<std::int64_t>(value, 0, limit));
    };
    const int left = clip(x, image.width());
    const int right = clip(x + size.width, image.width());
    const int bottom = clip(y + size.height, image.height());
    for (int row = clip(y, image.height()); row < bottom; ++row)
        std::fill_n(image.row(row).begin() + left, right - left, ink);
}

void draw_glyph(InkImage& image, std::int64_t left, std::int64_t top, int glyph, Ink ink, int scale)
{
    for (int y = 0; y < glyph_height; ++y)
        for (int x = 0; x < glyph_width; ++x)
            if (has_dot(glyph, x, y))
                fill_clipped(image, left + x * scale, top + y * scale, {scale, scale}, ink);
}

void check_scale(int scale)
{
    if (scale < 1 || scale > 1000)
        throw UsageError("the scale of text must be from 1 to 1000");
}

} // namespace

void fill(InkImage& image, Rect area, Ink ink)
{
    fill_clipped(image, area.x, area.y, {area.width, area.height}, ink);
}

void draw_text(InkImage& image, int x, int y, std::string_view text, Ink ink, int scale)
{
    check_scale(scale);
    std::int64_t top = y;
    for (const std::string_view line : split(text, '\n')) {
        std::int64_t left = x;
        for (const int glyph : glyphs_of(line)) {
            draw_glyph(image, left, top, glyph, ink, scale);
            left += advance * scale;
        }
        top += line_pitch * scale;
    }
}

Size text_size(std::string_view text, int scale)
{
    check_scale(scale);
    const auto extent = [scale](std::size_t count, int pitch, int last) {
        const std::int64_t dots = (static_cast<std::int64_t>(count) - 1) * pitch + last;
        return static_cast<int>(
            std::clamp<std::int64_t>(dots * scale, 0, std::numeric_limits<int>::max()));
    };
    const std::vector<std::string_view> lines = split(text, '\n');
    std::size_t longest = 0;
    for (const std::string_view line : lines)
        longest = std::max(longest, glyphs_of(line).size());
    return {extent(longest, advance, glyph_width), extent(lines.size(), line_pitch, glyph_height)};
}

} // namespace epaper
