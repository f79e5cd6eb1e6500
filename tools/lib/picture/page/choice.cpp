// SPDX-License-Identifier: MIT
// Which words go solid, which in half dots, and which keep their tone.
#include <map>

#include "picture/page/contrast.hpp"
#include "picture/page/words.hpp"

namespace epaper::picture {
namespace {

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
    return (balance > 0 && ((is_slender && !pale) || word.is_type)) || word.is_segmented;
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
            (!word.is_type || (word.width >= figures::thin && !word.is_segmented &&
                               2 * word.in_line < std::ssize(word.letters))) &&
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

void choose_how_to_draw(const Grounds& grounds, std::span<Word> words)
{
    for (Word& word : words)
        word.drawn = choose(word, grounds);
    match_series(words);
    weaken(words);
}

} // namespace epaper::picture
