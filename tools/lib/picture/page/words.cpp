// SPDX-License-Identifier: MIT
#include "picture/page/words.hpp"

#include "picture/page/contrast.hpp"

namespace epaper::picture {
namespace {

void add_large_letters(const Grounds& grounds, std::vector<Piece>& pieces)
{
    // A letter carries nothing but its counters, two at most, and none of them is bent.
    std::vector<int> carried(grounds.fills.size());
    for (const Piece& piece : pieces)
        if (piece.root == 0 && !piece.is_rim && piece.region.area > figures::ground_side)
            carried[piece.ground] += is_glyph(piece) ? 3 : 1;
    std::vector<int> arounds(grounds.fills.size());
    for (std::size_t i = 1; i < arounds.size(); ++i)
        if (long_side(grounds.fills[i].region.box) <= figures::largest_letter)
            arounds[i] = grounds.around(grounds.fills[i]);
    for (const int around : arounds)
        ++carried[around];
    for (int i = 1; i < std::ssize(grounds.fills); ++i) {
        const Fill& fill = grounds.fills[i];
        const Rect box = fill.region.box;
        const int ground = arounds[i];
        if (ground == 0 || fill.ink || carried[i] > 2 || !fill.is_even ||
            overlap(box, grounds.fills[ground].region.box) != box)
            continue;
        const float width = stroke_width(fill.region);
        // Its region lacks its soft edge, and its first row and column.
        Piece piece{.region = fill.region, .fill = i, .ground = ground, .colour = fill.colour};
        piece.under = grounds.fills[ground].colour;
        piece.width = width + 1.5F;
        piece.winding = winding_of(fill.region, width);
        piece.lean.add(piece.colour, piece.under);
        if (piece.winding <= figures::most_winding && piece.lean.strength() >= figures::legible)
            pieces.push_back(piece);
    }
}

bool stand_together(const Piece& a, const Piece& b)
{
    const Rect one = a.region.box;
    const Rect other = b.region.box;
    const Rect shared = overlap(one, other);
    // A space is narrower than the letters are high. A turned page's words run down.
    const int stroke = static_cast<int>(std::min(a.width, b.width) + 1);
    const auto follow = [&](int gap, int beside, int first, int second) {
        return 2 * beside >= std::min(first, second) &&
               4 * gap <= 3 * std::max({first, second, 6 * stroke});
    };
    if (short_side(shared) < -figures::soft_edge - 1 &&
        !follow(-shared.width, shared.height, one.height, other.height) &&
        !follow(-shared.height, shared.width, one.width, other.width))
        return false;
    if (b.root != 0 && b.root == a.fill)
        return 2 * contrast(a.colour, b.colour) < a.lean.strength();
    const auto [narrow, wide] = std::minmax(a.width, b.width);
    const auto [weak, strong] = std::minmax({a.lean.strength(), b.lean.strength()});
    // Thin strokes are paler than their ink.
    const int slack = wide < figures::thin ? strong / 2 : strong / 4;
    return a.ground == b.ground && wide <= 2 * narrow + 1 && share_hue(a.colour, b.colour) &&
           contrast(a.colour, b.colour) <= slack;
}

/// Each piece is compared only with those in the cells around it, so that time is linear.
Sets group(std::span<const Piece> pieces, Size size)
{
    constexpr int cell = 16;
    const int columns = size.width / cell + 1;
    std::vector<std::vector<int>> cells(area_of(Size{columns, size.height / cell + 1}));
    std::vector<int> compared(pieces.size(), -1);
    Sets sets(pieces.size());
    for (int i = 0; i < std::ssize(pieces); ++i) {
        const Rect box = pieces[i].region.box;
        if (pieces[i].is_line || long_side(box) > figures::largest_letter ||
            (pieces[i].is_rim && pieces[i].width >= figures::thin))
            continue;
        const int gap = std::min(long_side(box), 4 * short_side(box) + cell) / 2 +
                        2 * static_cast<int>(pieces[i].width + 1);
        const Rect near = overlap(padded(box, gap), {0, 0, size.width, size.height});
        for (int y = near.y / cell; y <= (near.y + near.height) / cell; ++y) {
            for (int x = near.x / cell; x <= (near.x + near.width) / cell; ++x) {
                for (const int other : cells[y * columns + x])
                    if (std::exchange(compared[other], i) != i &&
                        stand_together(pieces[i], pieces[other]))
                        sets.join(i, other);
                cells[y * columns + x].push_back(i);
            }
        }
    }
    return sets;
}

bool share_line(Rect a, Rect b)
{
    const auto level = [](int first, int first_size, int second, int second_size) {
        const int slack = std::max(first_size, second_size) / 20 + 1;
        return std::abs(first - second) <= slack ||
               std::abs(first + first_size - second - second_size) <= slack;
    };
    return level(a.y, a.height, b.y, b.height) || level(a.x, a.width, b.x, b.width);
}

/// The bent strokes on the line of the largest. Small letters that run together count for two.
int letters_in_line(const Word& word)
{
    const auto area = [](const Piece* letter) {
        return is_glyph(*letter) ? letter->region.area : 0;
    };
    const Rect largest = std::ranges::max(word.letters, {}, area)->region.box;
    int count = 0;
    for (const Piece* letter : word.letters)
        if (is_glyph(*letter) && share_line(letter->region.box, largest))
            count +=
                letter->winding >= figures::joined_winding && letter->width < figures::thin ? 2 : 1;
    return count;
}

/// As seven-segment digits and enlarged pixels are: bars of one width that lie both ways.
bool is_segmented(const Word& word)
{
    std::array<int, 2> bars{};
    for (const Piece* bar : word.letters)
        if (const Rect box = bar->region.box; long_side(box) >= 2 * short_side(box) &&
                                              4 * std::abs(bar->width - word.width) < word.width)
            ++bars[box.width > box.height];
    return std::min(bars[0], bars[1]) >= 3;
}

} // namespace

std::vector<Word> find_words(const Grounds& grounds, std::vector<Piece>& pieces)
{
    add_large_letters(grounds, pieces);
    Sets sets = group(pieces, grounds.canvas.size());
    std::vector<Word> words;
    std::vector<std::size_t> places(pieces.size());
    for (int i = 0; i < std::ssize(pieces); ++i) {
        if (sets.find(i) == i) {
            places[i] = words.size();
            words.push_back({.is_line = pieces[i].is_line});
        }
        words[places[sets.find(i)]].letters.push_back(&pieces[i]);
    }
    for (Word& word : words) {
        std::iter_swap(word.letters.begin(),
                       std::ranges::max_element(word.letters, {}, [](const Piece* letter) {
                           return letter->region.area;
                       }));
        word.ground = word.letters[0]->ground;
        for (const Piece* letter : word.letters) {
            const Rect box = letter->region.box;
            word.box = joined(word.box, box);
            word.lean.add(letter->lean);
            word.width += letter->width * static_cast<float>(letter->region.area);
            word.size = std::max(word.size, short_side(box));
            word.area += letter->region.area;
            word.is_text |= !word.is_line && is_glyph(*letter);
        }
        word.width /= static_cast<float>(word.area);
        const Fill& ground = grounds.fills[word.ground];
        word.colour = word.lean.colour();
        const bool is_drawn = ground.is_even || (ground.is_paper && !grounds.kind.is_photograph);
        word.is_segmented = word.width >= figures::thin && is_segmented(word);
        word.in_line = word.is_text ? letters_in_line(word) : 0;
        word.is_text |= word.is_segmented;
        word.is_type = word.in_line >= (is_drawn ? 2 : 3) || word.is_segmented;
        // A legend's key, or what is left of a coloured line between two crossings.
        word.is_line |=
            !word.is_type && (!word.is_text || word.letters[0]->is_crowded) &&
            !share_hue(word.colour, {}) &&
            static_cast<float>(long_side(word.box)) >= 2 * figures::slender * word.width;
        word.is_text &= !word.is_line;
    }
    return words;
}

} // namespace epaper::picture
