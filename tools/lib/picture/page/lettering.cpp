// SPDX-License-Identifier: MIT
// Pixels are sorted by the shapes that they form:
//  - paper is a patch of one ink, or a fill of exactly one colour;
//  - a picture is a patch, 11 pixels square at least, with neither paper nor ink in it;
//  - a mark is anything else near paper: a stroke, its soft edge, or ringing.
// Each mark then becomes either a stroke in a pure ink or the paper that it lies on.
#include "picture/page/lettering.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>

namespace epaper::picture {
namespace {

constexpr int paper_reach = 16;
/// The size of a JPEG block, less one.
constexpr int ringing_spread = 7;
constexpr int picture_radius = 5;
constexpr int fill_radius = 4;

/// Contrasts with the paper, from 0 to 255.
constexpr int faintest_rule = 16;
constexpr int faintest_stroke = 40;
constexpr int faintest_stroke_on_dark = 52;
constexpr int bold_stroke = 100;

/// Strengths of accent, from 0 to 255. JPEG takes much of a thin stroke's colour away.
constexpr int clear_accent = 112;
constexpr int smeared_accent = 72;

constexpr std::array<std::array<int, 2>, 4> directions{{{0, 1}, {1, 0}, {1, 1}, {1, -1}}};

bool is_grey(Rgb colour)
{
    return colour.r == colour.g && colour.g == colour.b;
}

int luma(Rgb colour)
{
    return (77 * colour.r + 150 * colour.g + 29 * colour.b) >> 8;
}

/// From 0 to 255. JPEG keeps luma better than colour, so colour counts half.
int difference(Rgb a, Rgb b)
{
    const int channel = std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
    return std::max(std::abs(luma(a) - luma(b)), channel / 2);
}

int accent_strength(Rgb colour, Accent accent)
{
    if (accent == Accent::red)
        return colour.r - std::max(colour.g, colour.b);
    return accent == Accent::yellow ? std::min(colour.r, colour.g) - colour.b : 0;
}

Ink nearest_ink(Rgb colour, Accent accent)
{
    if (accent_strength(colour, accent) >= clear_accent)
        return Ink::accent;
    return luma(colour) >= 128 ? Ink::white : Ink::black;
}

struct Shapes {
    Mask paper;
    Mask near_edge;
    Mask near_picture;
    Mask marks;
};

std::optional<Shapes> find_shapes(const Survey& survey)
{
    const Mask inky = survey.pure | survey.ringing;
    const Mask ink_paper = shrunk(inky & ~survey.edge, 1) & survey.pure;
    const Mask fills = shrunk(survey.as_left & survey.as_above, fill_radius);
    Mask paper = spread_vertically(ink_paper | fills, survey.as_above);
    if (paper.empty())
        return std::nullopt;
    paper = spread_vertically(spread_sideways(std::move(paper), survey.as_left), survey.as_above);

    Mask near_edge = grown(survey.edge, ringing_spread);
    const Mask settled = paper | survey.pure;
    const Mask pictures =
        grown(~grown(settled | (survey.ringing & near_edge), picture_radius), picture_radius);
    Mask marks = ~(settled | pictures) & grown(ink_paper | (paper & near_edge), paper_reach);
    return Shapes{std::move(paper), std::move(near_edge), grown(pictures, 3), std::move(marks)};
}

class MarkReader {
public:
    MarkReader(const Canvas& canvas, Accent accent, const Survey& survey, const Shapes& shapes)
        : canvas_(canvas), accent_(accent), survey_(survey), shapes_(shapes)
    {
        // Shrinking in linear light leaves dark strokes paler than a font renderer would.
        for (int value = 0; value < 256; ++value) {
            const auto linear = static_cast<int>(std::lround(255 * linear_from_srgb()[value]));
            tones_[value] = canvas.was_shrunk ? (value + 2 * linear) / 3 : value;
        }
    }

    /// What the mark at `x`, `y` should become.
    Rgb redraw(int x, int y) const
    {
        const Rgb colour = canvas_.at(x, y);
        const Rgb ink = as_ink(colour);
        const int impurity = contrast(colour, ink);
        const bool near_edge = shapes_.near_edge.at(x, y);
        if (impurity < faintest_rule)
            return ink;
        if (shapes_.near_picture.at(x, y))
            return near_edge && impurity < faintest_stroke ? ink : colour;

        const Rgb paper = paper_near(x, y);
        const int own = contrast(colour, paper);
        if (own < faintest_rule)
            return paper;
        const auto peak = [&] { return peak_contrast(x, y, 2, paper); };
        if (own < faintest_stroke || (luma(paper) < 64 && own < faintest_stroke_on_dark &&
                                      peak() < faintest_stroke_on_dark)) {
            // Dots would leave a pale rule in tatters, or lose it altogether.
            if (is_on_rule(x, y) && own == peak())
                return (x + y) % 2 == 0 ? stroke_colour(x, y, paper) : paper;
            return near_edge ? paper : colour;
        }
        const int strongest = peak();
        if (is_outshone(x, y, paper, own, strongest))
            return paper;
        return strongest >= bold_stroke || is_thin(x, y, paper) ? stroke_colour(x, y, paper)
                                                                : colour;
    }

private:
    bool inside(int x, int y) const
    {
        return x >= 0 && y >= 0 && x < canvas_.width() && y < canvas_.height();
    }

    Rgb clamped(int x, int y) const
    {
        return canvas_.at(std::clamp(x, 0, canvas_.width() - 1),
                          std::clamp(y, 0, canvas_.height() - 1));
    }

    int contrast(Rgb a, Rgb b) const
    {
        return difference({tones_[a.r], tones_[a.g], tones_[a.b]},
                          {tones_[b.r], tones_[b.g], tones_[b.b]});
    }

    Rgb as_ink(Rgb colour) const { return colour_of(nearest_ink(colour, accent_), accent_); }

    Rgb paper_near(int x, int y) const
    {
        const auto [u, v] = shapes_.paper.nearest(x, y, paper_reach);
        return survey_.pure.at(u, v) ? as_ink(canvas_.at(u, v)) : canvas_.at(u, v);
    }

    int peak_contrast(int x, int y, int radius, Rgb paper) const
    {
        const int right = std::min(x + radius, canvas_.width() - 1);
        const int bottom = std::min(y + radius, canvas_.height() - 1);
        int peak = 0;
        for (int v = std::max(y - radius, 0); v <= bottom; ++v)
            for (int u = std::max(x - radius, 0); u <= right; ++u)
                peak = std::max(peak, contrast(canvas_.at(u, v), paper));
        return peak;
    }

    /// A soft edge is weak beside its stroke, and ringing is weaker still but further out.
    bool is_outshone(int x, int y, Rgb paper, int own, int peak) const
    {
        return 5 * own < 2 * peak ||
               (2 * own <= peak && 2 * own <= peak_contrast(x, y, 1, paper)) ||
               (10 * own < 3 * 255 && 10 * own < 3 * peak_contrast(x, y, 5, paper));
    }

    /// Tells a pale stroke from the rim of a pale fill: it has paper on both sides.
    bool is_thin(int x, int y, Rgb paper) const
    {
        const int own = contrast(canvas_.at(x, y), paper);
        const auto paper_towards = [&](int dx, int dy) {
            return 2 * contrast(clamped(x + dx, y + dy), paper) < own ||
                   2 * contrast(clamped(x + 2 * dx, y + 2 * dy), paper) < own;
        };
        return std::ranges::any_of(directions, [&](const auto& way) {
            return paper_towards(way[0], way[1]) && paper_towards(-way[0], -way[1]);
        });
    }

    /// Longer than a JPEG block, within which ringing can be straight too.
    bool is_on_rule(int x, int y) const
    {
        constexpr int shortest = 10;
        const auto run = [&](int dx, int dy) {
            int length = 1;
            while (length < shortest && inside(x + dx * length, y + dy * length) &&
                   canvas_.at(x + dx * length, y + dy * length) == canvas_.at(x, y))
                ++length;
            return length;
        };
        return run(1, 0) + run(-1, 0) > shortest || run(0, 1) + run(0, -1) > shortest;
    }

    /// Follows the way that the neighbourhood leans from the paper, to full strength. A sum sees
    /// through both JPEG's smeared colour and the fringes of subpixel text.
    Rgb stroke_colour(int x, int y, Rgb paper) const
    {
        const Rgb own = canvas_.at(x, y);
        if (accent_strength(paper, accent_) >= clear_accent)
            return colour_of(own.b - paper.b > paper.r - own.r ? Ink::white : Ink::black, accent_);
        int r = 0;
        int g = 0;
        int b = 0;
        for (int dy = -1; dy <= 1; ++dy) {
            for (int dx = -2; dx <= 2; ++dx) {
                const Rgb colour = clamped(x + dx, y + dy);
                r += colour.r - paper.r;
                g += colour.g - paper.g;
                b += colour.b - paper.b;
            }
        }
        const int most = std::max({std::abs(r), std::abs(g), std::abs(b), 1});
        const auto full = [most](int from, int lean) {
            return static_cast<std::uint8_t>(std::clamp(from + lean * 255 / most, 0, 255));
        };
        if (accent_strength({full(paper.r, r), full(paper.g, g), full(paper.b, b)}, accent_) >=
            smeared_accent)
            return colour_of(Ink::accent, accent_);
        return colour_of(luma(own) > luma(paper) ? Ink::white : Ink::black, accent_);
    }

    const Canvas& canvas_;
    Accent accent_;
    const Survey& survey_;
    const Shapes& shapes_;
    std::array<std::uint8_t, 256> tones_{};
};

} // namespace

void firm_up_lettering(Canvas& canvas, const Palette& palette, Content content,
                       const Kernels& kernels)
{
    if (content == Content::photo || palette.size() > 3)
        return;
    Accent accent = Accent::none;
    if (palette.size() == 3)
        accent = palette.pigment(Ink::accent) == Pigment::red ? Accent::red : Accent::yellow;
    const Survey survey = kernels.survey(canvas, accent);
    const std::optional<Shapes> shapes = find_shapes(survey);
    if (!shapes)
        return;
    const MarkReader reader(canvas, accent, survey, *shapes);
    std::vector<Rgb> redrawn;
    shapes->marks.for_each([&](int x, int y) {
        const Rgb colour = reader.redraw(x, y);
        const bool tints_grey = is_grey(canvas.at(x, y)) && !is_grey(colour);
        redrawn.push_back(tints_grey ? canvas.at(x, y) : colour);
    });
    auto next = redrawn.begin();
    shapes->marks.for_each([&](int x, int y) { canvas.set(x, y, *next++); });
}

} // namespace epaper::picture
