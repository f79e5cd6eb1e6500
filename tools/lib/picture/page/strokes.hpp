// SPDX-License-Identifier: MIT
// What stands on a page's grounds, in pieces of one colour.
#pragma once

#include <array>

#include "picture/page/grounds.hpp"

namespace epaper::picture {

/// The way that pixels lean from their ground. A sum sees through both JPEG's smeared colour and
/// the fringes of subpixel text.
class Lean {
public:
    void add(Rgb colour, Rgb ground);
    void add(const Lean& other);

    /// The contrast of the strongest pixel.
    int strength() const { return strength_; }
    /// That of the pixels' mean.
    int mean() const { return static_cast<int>(total() / count_); }
    /// The colour that lies this way from their ground, at that contrast.
    Rgb colour(int strength) const;
    /// The stroke's own. Where it crosses several grounds, no one pixel may decide.
    Rgb colour() const { return colour(std::min(strength_, 5 * mean() / 3)); }

private:
    std::int64_t total() const;

    std::array<std::int64_t, 3> sums_{};
    std::array<std::int64_t, 3> grounds_{};
    int count_ = 0;
    int strength_ = 0;
};

/// How a piece is drawn.
enum class Drawn : std::uint8_t { tone, solid, half_dots, not_at_all };

/// A letter, a line or a small shape. Large letters are fills too.
struct Piece {
    Region region;
    int fill = 0;   ///< The one that it is, if any.
    int ground = 0; ///< The fill that most of it stands on.
    int root = 0;   ///< A fill of its own colour that it grows from, if any.
    Lean lean;
    Rgb colour;
    Rgb under; ///< The colour of its ground there.
    float width = 0;
    float winding = 0;
    bool is_crowded = false; ///< It touches a piece of another colour, or a photograph.
    bool is_rim = false;     ///< It runs between its ground and another fill.
    bool is_mixed = false;   ///< It has several hues, as lines that cross have.
    bool is_line = false;
};

/// A bent stroke, as most letters are and no bar, dot, slice or tile with holes.
inline bool is_glyph(const Piece& piece)
{
    return !piece.is_rim && piece.winding >= figures::least_winding &&
           static_cast<float>(piece.region.area) >= figures::slender * piece.width * piece.width &&
           short_side(piece.region.box) >= figures::smallest_text &&
           (piece.fill == 0 ||
            !reaches(piece.region.area, figures::even, area_of(piece.region.box)));
}

class Strokes {
public:
    static constexpr int whole_cover = 255;

    explicit Strokes(const Grounds& grounds);

    /// How much of each marked pixel its stroke covers.
    Plane<std::uint8_t> covers;
    /// For each marked pixel, the colour of the strongest nearby.
    Canvas peaks;
    /// The pieces' pixels. The other marked ones are their soft edges.
    Mask inked;
    std::vector<Piece> pieces;

private:
    void measure_covers();
    bool is_inked(int x, int y) const;
    bool share_colour(int x, int y, int u, int v) const;
    std::vector<Run> runs_of_one_colour() const;
    bool is_blur(const Piece& piece) const;
    bool has_several_hues(const Piece& piece) const;
    void find_neighbours(Piece& piece) const;
    void describe(const Region& region);

    const Grounds& grounds_;
    /// How far each pixel is from its ground: negative if darker.
    Plane<std::int16_t> depths_;
    Regions regions_;
};

} // namespace epaper::picture
