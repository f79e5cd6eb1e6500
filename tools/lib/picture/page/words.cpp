// SPDX-License-Identifier: MIT
#include "picture/page/words.hpp"

#include <map>

#include "picture/page/contrast.hpp"

namespace epaper::picture {
namespace {

/// A bent stroke, as most letters are and no bar, dot, slice or tile with holes.
bool is_glyph(const Piece& piece)
{
    return !piece.is_rim && piece.winding >= figures::least_winding &&
           static_cast<float>(piece.region.area) >= figures::slender * piece.width * piece.width &&
           short_side(piece.region.box) >= figures::smallest_text &&
           (piece.fill == 0 ||
            !reaches(piece.region.area, figures::even, area_of(piece.region.box)));
}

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
            ++carried[arounds[i] = grounds.around(grounds.fills[i])];
    for (int i = 1; i < std::ssize(grounds.fills); ++i) {
        const Fill& fill = grounds.fills[i];
        const Rect box = fill.region.box;
        const int ground = arounds[i];
        if (ground == 0 || fill.ink || carried[i] > 2 || !fill.is_even ||
            overlap(box, grounds.fills[ground].region.box) != box)
            continue;
        const float width = stroke_width(fill.region);
        // Its region lacks its soft edge, and its first row and column.
        Piece piece{fill.region,
                    i,
                    ground,
                    0,
                    {},
                    fill.colour,
                    grounds.fills[ground].colour,
                    width + 1.5F,
                    winding_of(fill.region, width)};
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

/// Whether strokes that have room for dots are surely a word or a symbol, and no chart's shapes.
bool is_bold_text(const Word& word, bool pale)
{
    std::int64_t balance = 0;
    float widest = 0;
    for (const Piece* letter : word.letters) {
        balance +=
            !letter->is_crowded && is_glyph(*letter) ? letter->region.area : -letter->region.area;
        widest = std::max(widest, letter->width);
    }
    // A highlight in a dark picture is far weaker on the whole than at its peak.
    const bool is_even = word.lean.strength() >= figures::pale ||
                         reaches(word.lean.mean(), figures::even, word.lean.strength());
    const bool is_slender = is_even && word.width < figures::ground_side &&
                            widest < 2 * figures::ground_side &&
                            static_cast<float>(long_side(word.letters[0]->region.box)) <
                                figures::tallest_letter * widest;
    return (balance > 0 && ((is_slender && !pale) || word.is_type)) || is_segmented(word);
}

Drawn choose(const Word& word, const Grounds& grounds)
{
    const Fill& ground = grounds.fills[word.ground];
    const int strength = word.lean.strength();
    const bool pale = is_pale(word.colour, ground.colour);
    const bool is_rooted =
        std::ranges::all_of(word.letters, [](const Piece* letter) { return letter->root != 0; });
    const bool is_in_picture =
        !word.is_type &&
        (grounds.kind.is_photograph || (!ground.is_paper && !ground.is_even) ||
         (strength < figures::pale && !word.is_line && word.letters[0]->is_crowded));
    if (is_rooted || is_in_picture || (strength < figures::legible && !ground.ink) ||
        (word.width >= figures::thin &&
         (word.is_line || !is_bold_text(word, pale && !is_lighter(word.colour, ground.colour)))))
        return Drawn::tone;
    if (strength < 2 * grounds.visible && !word.is_line && grounds.canvas.may_ring)
        return Drawn::not_at_all;
    const bool is_weak =
        word.is_line ? pale : strength < (word.is_type ? figures::legible : figures::plain_speck);
    if (is_weak && !ground.ink)
        return std::abs(luma_of(word.colour) - luma_of(ground.colour)) < figures::plain_speck
                   ? Drawn::tone
                   : Drawn::solid;
    return is_weak ? Drawn::half_dots : Drawn::solid;
}

/// A chart's line is cut where others cross it. All its pieces keep their tone, if most do.
void match_series(std::span<Word> words)
{
    constexpr std::size_t most_series = 32;
    std::vector<Word> series;
    const auto series_of = [&](const Word& word) {
        return std::ranges::find_if(series, [&](const Word& each) {
            return contrast(each.colour, word.colour) < figures::shadow;
        });
    };
    for (const Word& word : words) {
        if (word.drawn != Drawn::tone || share_hue(word.colour, {}))
            continue;
        if (const auto found = series_of(word); found != series.end())
            found->area += word.area;
        else if (series.size() < most_series)
            series.push_back({.area = word.area, .colour = word.colour});
    }
    for (Word& word : words)
        if (const auto found = series_of(word);
            found != series.end() && found->area >= word.area &&
            (!word.is_type || (word.width >= figures::thin && !is_segmented(word) &&
                               2 * letters_in_line(word) < std::ssize(word.letters))) &&
            (word.width >= figures::hairline || word.letters[0]->is_crowded))
            word.drawn = Drawn::tone;
}

/// Far paler words beside strong ones of their size are unlit, or greyed out.
void weaken(std::span<Word> words)
{
    const auto is_rival = [](const Word& word) {
        return word.drawn == Drawn::solid && word.is_text;
    };
    std::map<int, int> strongest;
    for (const Word& word : words)
        if (is_rival(word))
            strongest[word.size] = std::max(strongest[word.size], word.lean.strength());
    for (Word& word : words)
        for (const auto& [size, strength] : strongest)
            if (is_rival(word) && word.size >= figures::smallest_dotted_word &&
                2 * size >= word.size && size < 2 * word.size &&
                !reaches(word.lean.strength(), figures::weak_percent, strength))
                word.drawn = Drawn::half_dots;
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
        word.is_text |= word.width >= figures::thin && is_segmented(word);
        word.is_type =
            word.is_text && (letters_in_line(word) >= (is_drawn ? 2 : 3) || is_segmented(word));
        // A legend's key, or what is left of a coloured line between two crossings.
        word.is_line |=
            !word.is_type && (!word.is_text || word.letters[0]->is_crowded) &&
            !share_hue(word.colour, {}) &&
            static_cast<float>(long_side(word.box)) >= 2 * figures::slender * word.width;
        word.is_text &= !word.is_line;
        word.drawn = choose(word, grounds);
    }
    match_series(words);
    weaken(words);
    return words;
}

} // namespace epaper::picture
