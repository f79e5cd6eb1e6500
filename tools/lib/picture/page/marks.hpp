// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>

#include "picture/page/layout.hpp"

namespace epaper::picture {

/// Connected strokes: a letter or a few, an icon, or lines.
struct Mark {
    enum class Kind {
        letter,
        line,  ///< Long and thin, so it may cross fills and change its colour.
        faint, ///< A pale rule, or noise.
        blur,  ///< It has no edge to redraw.
    };

    Kind kind = Kind::letter;
    Region region;
    int fill = no_fill; ///< Under most of it.
    Rgb colour;         ///< Where it covers the fill wholly.
    bool is_thick = false;
};

/// Letters that stand together on one fill.
struct Label {
    Rect box;
    int fill = no_fill;
    int letters = 0;
    int lightness = 0; ///< Positive if they are mostly lighter than the fill.
};

class Marks {
public:
    static constexpr int whole_cover = 256;

    explicit Marks(const Layout& layout);

    const std::vector<Mark>& all() const { return marks_; }
    const std::vector<Label>& labels() const { return labels_; }

    /// How much of a mark's pixel its stroke covers, up to `whole_cover`.
    int cover(int x, int y) const { return covers_.at(x, y); }
    /// The same with thin strokes and thin gaps made stronger, so that a threshold keeps both.
    int sharpened_cover(int x, int y) const;
    /// Whether the pixel is on a straight line that is too pale to be drawn solid.
    bool is_on_rule(int x, int y) const;
    /// The colour of a line where it passes a pixel.
    Rgb colour_near(int x, int y) const;

private:
    Point strongest_near(int x, int y, int radius) const;
    int measure_cover(int x, int y) const;
    Mark describe(Region region) const;
    void find_labels();

    const Layout& layout_;
    Plane<std::uint8_t> strengths_; ///< Each mark's contrast with its ground.
    Plane<std::uint16_t> depths_;   ///< The same in `tones_`, where overshoot is small.
    Plane<std::int16_t> covers_;
    std::array<int, 256> tones_{}; ///< In which strokes were blended with their ground.
    std::vector<Mark> marks_;
    std::vector<Label> labels_;
};

} // namespace epaper::picture
