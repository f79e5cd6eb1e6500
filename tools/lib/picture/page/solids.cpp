// SPDX-License-Identifier: MIT
#include "picture/page/solids.hpp"

#include "picture/page/contrast.hpp"
#include "picture/page/inking.hpp"

namespace epaper::picture {
namespace {

/// Black or white, for a colour that is nearly that. A scan's paper may be much duller.
std::optional<Ink> paper_ink(Rgb colour, bool is_scan)
{
    if (is_scan)
        return luma_of(colour) < 128 ? Ink::black : Ink::white;
    const Lab lab = lab_from_srgb(colour);
    const double chroma =
        lab.l < figures::black_paper ? 2 * figures::paper_chroma : figures::paper_chroma;
    if (lab.a * lab.a + lab.b * lab.b > chroma * chroma ||
        (lab.l < figures::light_paper && lab.l > figures::dark_paper))
        return std::nullopt;
    return lab.l < 50 ? Ink::black : Ink::white;
}

/// As a page's ground has, even where a chart or a photograph cuts deep into it, and no disc.
bool has_corners(const Region& region)
{
    const Rect box = region.box;
    const int slack = short_side(box) / figures::corner_part;
    unsigned corners = 0;
    for (const auto [y, begin, end] : region.runs)
        for (unsigned corner = 0; corner < 4; ++corner)
            if ((corner < 2 ? y - box.y : box.y + box.height - 1 - y) +
                    (corner % 2 == 0 ? begin - box.x : box.x + box.width - end) <=
                slack)
                corners |= 1U << corner;
    return std::popcount(corners) >= 3;
}

/// With the counters of its letters, which may be fills of their own.
void ink_chip(Grounds& grounds, const Fill& chip, Ink ink)
{
    const Rect box = chip.region.box;
    for (int y = box.y; y < box.y + box.height; ++y)
        for (int x = box.x; x < box.x + box.width; ++x)
            if (Fill& part = grounds.fills[grounds.owner.at(x, y)];
                !part.ink && part.is_even && overlap(part.region.box, box) == part.region.box &&
                contrast(part.colour, chip.colour) < grounds.visible)
                part.ink = ink;
}

} // namespace

void find_paper(Grounds& grounds, const Palette& palette)
{
    const std::span fills = std::span(grounds.fills).subspan(1);
    std::vector<Fill> papers;
    const auto paper_like = [&](const Fill& fill, int most) {
        const auto paper = std::ranges::find_if(
            papers, [&](const Fill& each) { return contrast(each.colour, fill.colour) <= most; });
        return paper == papers.end() ? std::nullopt : paper->ink;
    };
    const auto add_paper = [&](Fill& fill) {
        fill.ink = paper_ink(fill.colour, grounds.kind.is_scan);
        if (fill.ink && !paper_like(fill, figures::clean_noise))
            papers.push_back(fill);
    };

    const Rect whole{0, 0, grounds.canvas.width(), grounds.canvas.height()};
    for (Fill& fill : fills)
        if (reaches(area_of(fill.region.box), figures::paper_percent, area_of(whole)) &&
            has_corners(fill.region))
            add_paper(fill);
    // A card is like its page, or its opposite. It carries something, and a pale bar does not.
    for (Fill& fill : fills) {
        const auto& [runs, box, area] = fill.region;
        const std::uint8_t green = fill.colour.g;
        const bool is_grey = is_near(fill.colour, {green, green, green}, figures::visible / 2);
        if (!fill.ink && std::ssize(runs) > box.height + figures::ground_side &&
            long_side(box) >= 2 * figures::shortest_line &&
            (paper_like(fill, figures::like_paper) || (is_grey && !paper_like(fill, 127))) &&
            is_box_like(fill.region))
            add_paper(fill);
    }
    for (Fill& fill : fills) {
        fill.ink = fill.ink ? fill.ink : paper_like(fill, grounds.visible / 2);
        fill.is_paper = fill.ink.has_value();
        const Ink nearest = palette.nearest(fill.colour);
        const int slack = fill.is_even && palette.has_colour(nearest) ? figures::near_ink
                                                                      : palette.tolerance(nearest);
        if (!fill.ink && is_near(fill.colour, palette.spelling(nearest), slack))
            fill.ink = nearest;
    }
}

void ink_bold_words(Grounds& grounds, std::span<Word> words, const Palette& palette)
{
    for (Word& word : words) {
        if (word.width < figures::thin || word.letters[0]->is_mixed)
            continue;
        const Fill& ground = grounds.fills[word.ground];
        const Ink under =
            ground.ink.value_or(is_lighter(word.colour, ground.colour) ? Ink::black : Ink::white);
        const Ink ink = stroke_inks(palette, {word.colour, true}, under)[0];
        const int slack = grounds.canvas.may_ring ? 3 * figures::near_ink : figures::near_ink;
        if (ground.ink && palette.has_colour(ink) &&
            is_near(word.colour, palette.spelling(ink), slack))
            word.drawn = Drawn::solid;
        else if (!word.is_type && palette.has_colour(palette.nearest(word.colour)) &&
                 !palette.has_colour(ink))
            word.drawn = Drawn::tone;
        for (const Piece* letter : word.letters)
            if (letter->fill != 0 && word.drawn == Drawn::solid)
                grounds.fills[letter->fill].ink = ink;
    }
}

void ink_chips(Grounds& grounds, std::span<const Word> words, const Palette& palette)
{
    struct Text {
        Rect box;
        int lightness = 0;
    };
    std::vector<Text> texts(grounds.fills.size());
    for (const Word& word : words) {
        if (word.drawn != Drawn::solid || !word.is_text)
            continue;
        Text& text = texts[word.ground];
        text.box = joined(text.box, padded(word.box, figures::symbol_margin + 1));
        text.lightness +=
            is_lighter(word.colour, grounds.fills[word.ground].colour) ? word.area : -word.area;
    }
    for (std::size_t i = 1; i < texts.size(); ++i) {
        Fill& chip = grounds.fills[i];
        const Rect box = chip.region.box;
        if (chip.ink || !chip.is_even || texts[i].lightness == 0 ||
            short_side(box) > figures::largest_chip ||
            !reaches(area_of(overlap(texts[i].box, box)), figures::chip_text, area_of(box)) ||
            !is_box_like(chip.region))
            continue;
        const Fill& page = grounds.fills[grounds.around(chip)];
        const Ink ink = ground_ink(palette, chip.colour, texts[i].lightness > 0);
        // A margin would leave only scraps of a tight one, and an outline marks it better.
        const int room = (short_side(box) - short_side(texts[i].box)) / 2 + figures::symbol_margin;
        if (page.region.area > 0 &&
            (room <= figures::word_margin ||
             !look_alike(palette, {chip.colour, ink}, {page.colour, page.ink})))
            ink_chip(grounds, chip, ink);
    }
}

} // namespace epaper::picture
