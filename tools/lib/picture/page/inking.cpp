// SPDX-License-Identifier: MIT
// A fill that is there to carry text becomes solid. One that stands for something, as in a chart,
// keeps its tone.
#include "picture/page/inking.hpp"

#include <cmath>

namespace epaper::picture {
namespace {

/// How far a fill may be from black or white and be meant as plain paper.
constexpr int tinted_paper = 40;
constexpr int tinted_dark_paper = 68;

struct Contents {
    int words = 0;
    int letters = 0;
    int lightness = 0;
    int labelled_area = 0;
    Rect box;

    /// More than a chart puts on one of its parts.
    bool is_wordy() const { return words >= 2 || (words == 1 && letters >= 14); }
};

std::optional<Ink> paper_ink(Rgb colour)
{
    if (contrast(colour, {255, 255, 255}) <= tinted_paper)
        return Ink::white;
    if (contrast(colour, {0, 0, 0}) <= tinted_dark_paper &&
        std::max({colour.r, colour.g, colour.b}) - std::min({colour.r, colour.g, colour.b}) < 56)
        return Ink::black;
    return std::nullopt;
}

/// As the page does, a header or a side bar.
bool spans_page(Rect box, Size size)
{
    const int sides = (box.x == 0 ? 1 : 0) + (box.y == 0 ? 1 : 0) +
                      (box.x + box.width == size.width ? 1 : 0) +
                      (box.y + box.height == size.height ? 1 : 0);
    return sides >= 2 || 10 * box.width >= 9 * size.width;
}

/// As a stacked bar's parts do, or a heat map's cells.
bool stands_in_row(const Layout& layout, const Fill& fill)
{
    const Rect box = fill.region.box;
    return std::ranges::any_of(layout.fills, [&](const Fill& other) {
        const Rect next = other.region.box;
        const Rect shared = overlap(padded(box, 3), next);
        const bool lines_up =
            (std::abs(next.height - box.height) <= 2 && shared.height >= box.height - 2) ||
            (std::abs(next.width - box.width) <= 2 && shared.width >= box.width - 2);
        return lines_up && short_side(shared) > 0 && short_side(shared) <= 4 &&
               !paper_ink(other.colour) && contrast(other.colour, fill.colour) >= visible_contrast;
    });
}

bool carries_text(const Layout& layout, const Fill& fill, const Contents& contents)
{
    const Rect box = fill.region.box;
    // A wallpaper keeps its gradient, but uneven light on a scan does not.
    const bool is_backdrop = 4 * area_of({box.width, box.height}) > area_of(layout.size);
    if (is_backdrop && fill.range > 64 && layout.noise == clean_noise)
        return false;
    if (contents.is_wordy() || (contents.words == 1 && spans_page(box, layout.size)))
        return true;
    // A chip is made to fit its text, and a short bar only happens to.
    const Rect text = contents.box;
    const int off_centre = std::max(std::abs(2 * (text.x - box.x) + text.width - box.width),
                                    std::abs(2 * (text.y - box.y) + text.height - box.height));
    const int least_percent = off_centre <= 8 ? 25 : 55;
    return contents.labelled_area > box.width * box.height / 100 * least_percent &&
           !stands_in_row(layout, fill);
}

bool is_paper(const Layout& layout, const Fill& fill, const Contents& contents)
{
    const Rect box = fill.region.box;
    if (contents.labelled_area > 0)
        return contents.is_wordy() || spans_page(box, layout.size) || !stands_in_row(layout, fill);
    const Shape shape = shape_of(fill.region);
    return 100 * std::int64_t{fill.region.area} <
           std::int64_t{97} * (spans_page(box, layout.size) ? shape.hull : shape.outline);
}

/// JPEG smears the colour of thin strokes into their ground, but keeps their luma.
std::optional<Ink> smeared_ink(const Palette& palette, Rgb colour, Ink ground)
{
    for (int i = 0; i < palette.size(); ++i) {
        const auto ink = static_cast<Ink>(i);
        if (ink != ground && (palette.has_colour(ink) || palette.has_colour(ground)) &&
            std::abs(luma(colour) - luma(palette.spelling(ink))) < 2 * visible_contrast &&
            lies_between(colour, palette.spelling(ink), palette.spelling(ground)))
            return ink;
    }
    return std::nullopt;
}

} // namespace

bool is_dark(const Palette& palette, Ink ink)
{
    return palette.lights()[static_cast<std::size_t>(ink)].y < 0.33;
}

Ink ground_ink(const Palette& palette, Rgb fill, bool under_light_text)
{
    if (const std::optional<Ink> ink = palette.pinned(fill))
        return *ink;
    const Ink nearest = palette.nearest(fill);
    if (is_dark(palette, nearest) == under_light_text)
        return nearest;
    return under_light_text ? Ink::black : Ink::white;
}

Ink mark_ink(const Palette& palette, const Layout& layout, Rgb colour, bool is_thick, Ink ground)
{
    if (const auto ink = layout.has_ringing ? smeared_ink(palette, colour, ground) : std::nullopt)
        return *ink;
    const Ink nearest = palette.nearest(colour);
    if (nearest != ground && palette.has_colour(nearest)) {
        // In L*, on the glass.
        const double apart = std::abs(palette.measured(nearest).l - palette.measured(ground).l);
        const bool is_meant = is_near(colour, palette.spelling(nearest), 2 * colour_tolerance);
        if (is_meant || apart >= (is_thick && !palette.has_colour(ground) ? 12 : 25))
            return nearest;
    }
    if (const std::optional<Ink> ink = palette.pinned(colour);
        ink && ink != ground && (ink == Ink::black || ink == Ink::white))
        return *ink;
    return is_dark(palette, ground) ? Ink::white : Ink::black;
}

std::vector<std::optional<Ink>> fill_inks(const Palette& palette, const Layout& layout,
                                          const std::vector<Label>& labels)
{
    std::vector<Contents> contents(layout.fills.size());
    for (const Label& label : labels) {
        const Rect area = padded(label.box, 3);
        contents[label.fill].words += label.letters >= 3 ? 1 : 0;
        contents[label.fill].letters += label.letters;
        contents[label.fill].box = joined(contents[label.fill].box, label.box);
        contents[label.fill].lightness += label.lightness;
        contents[label.fill].labelled_area += area.width * area.height;
    }
    std::vector<std::optional<Ink>> inks(layout.fills.size());
    std::vector<std::pair<Rgb, Ink>> papers;
    for (std::size_t i = 0; i < inks.size(); ++i) {
        const Fill& fill = layout.fills[i];
        if (fill.region.area == 0)
            continue;
        if (const auto own = palette.pinned(fill.colour); own && !fill.is_gradient) {
            inks[i] = own;
        } else if (paper_ink(fill.colour) && is_paper(layout, fill, contents[i])) {
            inks[i] = paper_ink(fill.colour);
            papers.emplace_back(fill.colour, *inks[i]);
        } else if (carries_text(layout, fill, contents[i])) {
            inks[i] = ground_ink(palette, fill.colour, contents[i].lightness > 0);
        }
    }
    // An empty card or row is paper like its fellows, and so is what could not be told from them.
    for (std::size_t i = 0; i < inks.size(); ++i) {
        const Fill& fill = layout.fills[i];
        for (const auto& [paper, ink] : papers)
            if (!inks[i] && fill.region.area != 0 && !fill.is_gradient &&
                contrast(paper, fill.colour) < visible_contrast)
                inks[i] = ink;
    }
    return inks;
}

} // namespace epaper::picture
