// SPDX-License-Identifier: MIT
// A large letter is as flat as a chart's bar. It is told by its shape: it bends, is thin for its
// size, and stands alone on one colour. A dash or a full stop goes with the letters beside it.
#include <optional>

#include "picture/page/layout.hpp"

namespace epaper::picture {
namespace {

/// Dots cannot show the tone of anything thinner.
constexpr int thinnest_fill = 6;

/// The one colour that nearly all of the fill's border meets, if it can be read on it.
bool stands_alone(const Layout& layout, const Fill& fill)
{
    std::vector<Rgb> met;
    std::vector<Rgb> passed;
    int sides = 0;
    fill.region.for_each_side([&](int x, int y, Point way) {
        ++sides;
        for (int length = 1; length <= 5; ++length) {
            const auto [u, v] = Point{x + length * way.x, y + length * way.y};
            if (length == 1 && is_inside(layout.size, u, v))
                passed.push_back(layout.canvas.at(u, v));
            if (layout.fill_at(u, v) == no_fill)
                continue;
            if (contrast(layout.ground.at(u, v), fill.colour) >= visible_contrast)
                met.push_back(layout.ground.at(u, v));
            break;
        }
    });
    if (3 * std::ssize(met) < sides)
        return false;
    std::ranges::stable_sort(met, {}, luma);
    const Rgb ground = met[met.size() / 2];
    const auto same = std::ranges::count_if(
        met, [ground](Rgb colour) { return contrast(colour, ground) < 2 * visible_contrast; });
    const auto blends = std::ranges::count_if(
        passed, [&](Rgb colour) { return lies_between(colour, ground, fill.colour); });
    return 10 * same >= 9 * std::ssize(met) && 20 * blends >= 17 * std::ssize(passed) &&
           contrast(ground, fill.colour) >= legible_contrast;
}

/// A card or a chip, with the holes that its contents leave.
bool is_container(const Region& region, const Shape& shape)
{
    constexpr int most_in_a_letter = 4;
    const bool is_box = 100 * shape.outline >= 95 * region.box.width * region.box.height;
    const bool is_round = 100 * shape.outline >= 88 * shape.hull;
    return 100 * region.area < 97 * shape.outline &&
           (is_box || (is_round && shape.most_pieces > most_in_a_letter));
}

bool is_stroke(const Layout& layout, const Fill& fill, const Shape& shape)
{
    const Region& region = fill.region;
    if (short_side(region.box) < thinnest_fill)
        return true;
    if (100 * region.area > 86 * shape.hull || is_container(region, shape))
        return false;
    if (2 * shape.thickness <= thinnest_fill && shape.most_pieces <= 4)
        return true;
    if (shape.stands_on_base && long_side(region.box) >= 96)
        return false;
    return 3 * shape.thickness <= long_side(region.box) &&
           (shape.most_pieces <= 8 || shape.thickness < thinnest_fill) &&
           stands_alone(layout, fill);
}

struct Candidate {
    Fill* fill;
    Shape shape;
    int size; ///< Of its letters: a full stop takes that of the digit that it follows.
};

bool is_in_word_of(const Candidate& letter, const Candidate& other)
{
    const Rect own = letter.fill->region.box;
    const Rect next = other.fill->region.box;
    return contrast(letter.fill->colour, other.fill->colour) < visible_contrast &&
           short_side(own) * 8 >= long_side(own) && 2 * long_side(next) <= 3 * letter.size &&
           2 * other.shape.thickness <= 3 * letter.shape.thickness + 2 &&
           short_side(overlap(padded(own, letter.size * 2 / 3), next)) > 0;
}

/// The page itself, or a band across it.
bool reaches_across(const Region& region, Size size)
{
    return region.box.width == size.width || region.box.height == size.height;
}

} // namespace

void find_strokes(Layout& layout)
{
    std::vector<Candidate> strokes;
    std::vector<Candidate> others;
    for (Fill& fill : layout.fills) {
        if (fill.region.area == 0 || (reaches_across(fill.region, layout.size) &&
                                      short_side(fill.region.box) >= thinnest_fill))
            continue;
        const Shape shape = shape_of(fill.region);
        (is_stroke(layout, fill, shape) ? strokes : others)
            .push_back({&fill, shape, long_side(fill.region.box)});
    }
    for (std::size_t i = 0; i < strokes.size(); ++i) {
        const Candidate letter = strokes[i];
        std::erase_if(others, [&](const Candidate& other) {
            const bool follows = is_in_word_of(letter, other);
            if (follows)
                strokes.push_back({other.fill, other.shape, letter.size});
            return follows;
        });
    }
    for (const Candidate& stroke : strokes) {
        stroke.fill->region.add_to(layout.strokes);
        stroke.fill->region.for_each([&](int x, int y) { layout.bare.clear(x, y); });
    }
}

} // namespace epaper::picture
