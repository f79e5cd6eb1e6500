// SPDX-License-Identifier: MIT
// Pixels are sorted by the shapes that they form:
//  - paper is a patch of one ink, or a fill of exactly one colour;
//  - a picture is a patch, 9 pixels square at least, with neither paper nor ink in it;
//  - a mark is anything else near paper: a stroke, its soft edge, or ringing.
// Each mark then becomes either a stroke in a pure ink or the paper that it lies on.
#include "picture/lettering.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>

namespace epaper::picture {
namespace {

constexpr int paper_reach = 12;
/// The size of a JPEG block, less one.
constexpr int ringing_spread = 7;
constexpr int picture_radius = 4;

/// Contrasts with the paper, from 0 to 255.
constexpr int faintest_rule = 16;
constexpr int faintest_stroke = 44;
constexpr int faintest_stroke_on_dark = 72;

int luma(Rgb colour)
{
    return (77 * colour.r + 150 * colour.g + 29 * colour.b) >> 8;
}

/// JPEG keeps luma better than colour, so colour counts half.
int contrast(Rgb a, Rgb b)
{
    const int channel = std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
    return std::max(std::abs(luma(a) - luma(b)), channel / 2);
}

bool looks_like_accent(Rgb colour, Accent accent)
{
    const int strength = accent == Accent::red ? colour.r - std::max(colour.g, colour.b)
                                               : std::min(colour.r, colour.g) - colour.b;
    return accent != Accent::none && strength >= 96;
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
    const Mask fills = grown(shrunk(survey.flat, 2), 2);
    Mask paper = spread_vertically(ink_paper | fills, survey.as_above);
    if (paper.empty())
        return std::nullopt;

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
    }

    /// What the mark at `x`, `y` should become.
    Rgb redraw(int x, int y) const
    {
        const Rgb colour = canvas_.at(x, y);
        const std::optional<Rgb> paper = paper_near(x, y);
        if (!paper)
            return colour;
        const int own = contrast(colour, *paper);
        if (own < faintest_rule)
            return *paper;
        const bool near_edge = shapes_.near_edge.at(x, y);
        if (shapes_.near_picture.at(x, y))
            return near_edge && own < faintest_stroke && is_ink(*paper) ? *paper : colour;

        const int peak = peak_contrast(x, y, 2, *paper);
        if (own < (luma(*paper) < 64 ? faintest_stroke_on_dark : faintest_stroke)) {
            // Dots would leave a pale rule in tatters, or lose it altogether.
            if (own == peak && is_on_rule(x, y))
                return (x + y) % 2 == 0 ? stroke_colour(x, y, *paper) : *paper;
            return near_edge ? *paper : colour;
        }
        const bool stroke = 3 * own >= peak && 2 * own > peak_contrast(x, y, 1, *paper);
        return stroke ? stroke_colour(x, y, *paper) : *paper;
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

    Rgb as_ink(Rgb colour) const { return colour_of(nearest_ink(colour, accent_), accent_); }
    bool is_ink(Rgb colour) const { return colour == as_ink(colour); }

    std::optional<Rgb> paper_near(int x, int y) const
    {
        constexpr std::array<std::array<int, 2>, 8> directions{
            {{0, -1}, {0, 1}, {-1, 0}, {1, 0}, {-1, -1}, {1, 1}, {1, -1}, {-1, 1}}};
        for (int distance = 1; distance <= paper_reach; ++distance) {
            for (const auto& [dx, dy] : directions) {
                const int u = x + dx * distance;
                const int v = y + dy * distance;
                if (inside(u, v) && shapes_.paper.at(u, v))
                    return survey_.pure.at(u, v) ? as_ink(canvas_.at(u, v)) : canvas_.at(u, v);
            }
        }
        return std::nullopt;
    }

    int peak_contrast(int x, int y, int radius, Rgb paper) const
    {
        int peak = 0;
        for (int dy = -radius; dy <= radius; ++dy)
            for (int dx = -radius; dx <= radius; ++dx)
                peak = std::max(peak, contrast(clamped(x + dx, y + dy), paper));
        return peak;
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
        if (looks_like_accent({full(paper.r, r), full(paper.g, g), full(paper.b, b)}, accent_) &&
            !looks_like_accent(paper, accent_))
            return colour_of(Ink::accent, accent_);
        return colour_of(luma(canvas_.at(x, y)) > luma(paper) ? Ink::white : Ink::black, accent_);
    }

    const Canvas& canvas_;
    Accent accent_;
    const Survey& survey_;
    const Shapes& shapes_;
};

} // namespace

Ink nearest_ink(Rgb colour, Accent accent)
{
    if (looks_like_accent(colour, accent))
        return Ink::accent;
    return luma(colour) >= 128 ? Ink::white : Ink::black;
}

void firm_up_lettering(Canvas& canvas, Accent accent, const Kernels& kernels)
{
    const Survey survey = kernels.survey(canvas, accent);
    const std::optional<Shapes> shapes = find_shapes(survey);
    if (!shapes)
        return;
    const MarkReader reader(canvas, accent, survey, *shapes);
    std::vector<Rgb> redrawn;
    shapes->marks.for_each([&](int x, int y) { redrawn.push_back(reader.redraw(x, y)); });
    auto next = redrawn.begin();
    shapes->marks.for_each([&](int x, int y) { canvas.set(x, y, *next++); });
}

} // namespace epaper::picture
