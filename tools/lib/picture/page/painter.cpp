// SPDX-License-Identifier: MIT
#include "picture/page/painter.hpp"

#include <cstring>

#include "picture/page/contrast.hpp"
#include "picture/page/inking.hpp"

namespace epaper::picture {
namespace {

/// Why a pixel is repainted, as the colour that explains it.
namespace role {
constexpr Rgb paper{255, 255, 200};
constexpr Rgb solid_fill{0, 160, 255};
constexpr Rgb margin{255, 160, 0};
constexpr Rgb outline{255, 0, 255};
constexpr Rgb stroke{0, 0, 0};
constexpr Rgb weak_stroke{0, 170, 0};
} // namespace role

/// Adds what is within `radius` pixels, without a square's corners.
Mask rounded(const Mask& mask, int radius)
{
    const Mask square = grown(mask, radius - 1);
    return square | neighbours_of(square);
}

/// Around dark strokes, and around light ones.
using Margins = std::array<Mask, 2>;

class Painter {
public:
    Painter(const Grounds& grounds, const Strokes& strokes, const Palette& palette, Canvas page,
            bool explain)
        : grounds_(grounds), strokes_(strokes), palette_(palette), source_(grounds.canvas),
          explain_(explain), page_(std::move(page))
    {
    }

    Canvas paint(std::span<const Word> words)
    {
        for (const Fill& fill : grounds_.fills)
            if (fill.ink)
                paint_fill(fill, *fill.ink);
        grounds_.fringe.for_each([this](int x, int y) {
            if (const std::optional<Ink> ink = look_at(x, y).ink)
                put(x, y, *ink, role_of(fill_at(x, y)));
        });
        find_margins(words);
        (grown(redrawn_, figures::soft_edge) & grounds_.marked & ~strokes_.inked &
         ~(grown(strokes_.inked & ~redrawn_, 1) & ~grown(redrawn_, 1)))
            .for_each([this](int x, int y) { clear_soft_edge(x, y); });
        const Mask free = ~(grounds_.texture | (strokes_.inked & ~redrawn_));
        for (const bool is_light : {false, true})
            (margins_[is_light] & free).for_each([&](int x, int y) {
                if (grounds_.owner.at(x, y) != 0 && !fill_at(x, y).ink)
                    put(x, y, ink_under(x, y, is_light), role::margin);
            });
        grounds_.fringe.for_each([this](int x, int y) {
            part_fills(x, y, x - 1, y);
            part_fills(x, y, x, y - 1);
        });
        for (const Word& word : words)
            for (const Piece* letter : word.letters)
                if (letter->fill == 0)
                    word.drawn == Drawn::tone ? outline(*letter) : paint_stroke(word, *letter);
        return std::move(page_);
    }

private:
    /// Whoever drew a pixel in an ink meant that ink, unless it is only the scaler's overshoot.
    void put(int x, int y, Rgb colour, Rgb why)
    {
        if (explain_)
            return page_.set(x, y, why);
        if (page_.at(x, y) == colour)
            return;
        const auto own = source_.was_shrunk ? std::nullopt : palette_.pinned(source_.at(x, y));
        if (!own || palette_.tolerance(*own) == 0)
            page_.set(x, y, colour);
    }

    void put(int x, int y, Ink ink, Rgb why) { put(x, y, palette_.spelling(ink), why); }

    const Fill& fill_at(int x, int y) const { return grounds_.fills[grounds_.owner.at(x, y)]; }
    static Rgb role_of(const Fill& fill) { return fill.is_paper ? role::paper : role::solid_fill; }

    /// Shadows go with paper, the less the darker it is. Only noise and smears go with other fills.
    int shadow_on(const Fill& fill) const
    {
        if (!fill.is_paper)
            return (source_.may_ring && fill.is_even ? 12 : 4) * grounds_.kind.noise;
        return std::max(figures::shadow - (255 - fill.colour.g) / 2, 4 * grounds_.kind.noise);
    }

    void paint_fill(const Fill& fill, Ink ink)
    {
        // Most of a fill has its very colour, and is painted so many pixels at a time.
        constexpr int stride = 16;
        std::array<Rgb, stride> plain;
        std::array<Rgb, stride> painted;
        plain.fill(fill.colour);
        painted.fill(explain_ ? role_of(fill) : palette_.spelling(ink));
        for (const auto [y, begin, end] : fill.region.runs) {
            for (int x = begin; x < end; ++x) {
                if (x + stride <= end &&
                    std::memcmp(source_.row(y) + 3 * x, plain.data(), sizeof plain) == 0) {
                    std::memcpy(page_.row(y) + 3 * x, painted.data(), sizeof painted);
                    x += stride - 1;
                    continue;
                }
                // Deeper shades keep their tone, and there is no step on the way to them.
                constexpr int range = figures::deep_shade - figures::shadow;
                const Rgb own = source_.at(x, y);
                if (const int shade = std::max(distance(own, fill.colour) - shadow_on(fill), 0);
                    shade < range)
                    put(x, y, blend(palette_.spelling(ink), own, shade, range), role_of(fill));
            }
        }
    }

    void add_margin(const Word& word, const Piece& letter, Margins& margins) const
    {
        letter.region.for_each([&](int x, int y) {
            if (fill_at(x, y).ink)
                return;
            const Rgb ground = grounds_.under(x, y);
            const bool is_light = is_lighter(word.colour, ground);
            if (word.is_text ||
                std::abs(xyz_from_srgb(ground).y - (is_light ? 1 : 0)) < figures::line_apart)
                margins[is_light].set(x, y, true);
        });
    }

    void find_margins(std::span<const Word> words)
    {
        Margins lines = margins_;
        Margins symbols = margins_;
        for (const Word& word : words) {
            for (const Piece* letter : word.letters) {
                if (word.drawn == Drawn::tone || letter->fill != 0)
                    continue;
                letter->region.add_to(redrawn_);
                if (word.drawn == Drawn::solid && !word.is_line)
                    letter->region.add_to(lettered_);
                if (word.drawn == Drawn::solid && (word.is_type || !letter->is_rim))
                    add_margin(word, *letter,
                               word.is_type ? margins_ : (word.is_text ? symbols : lines));
            }
        }
        lettered_ = grown(lettered_, 2);
        for (const bool is_light : {false, true})
            margins_[is_light] =
                rounded(shrunk(grown(margins_[is_light], figures::word_gap), figures::word_gap),
                        figures::word_margin) |
                rounded(symbols[is_light], figures::symbol_margin) |
                rounded(lines[is_light], figures::line_margin);
    }

    /// The ink that a stroke has around it.
    Ink ink_under(int x, int y, bool is_light) const
    {
        const Fill& fill = fill_at(x, y);
        return fill.ink ? *fill.ink : ground_ink(palette_, fill.colour, is_light);
    }

    /// Four greys can show how much of a pixel a stroke covers.
    Ink softened(int x, int y, Ink ground, Ink stroke) const
    {
        return palette_.nearest(blend(palette_.spelling(ground), palette_.spelling(stroke),
                                      strokes_.covers.at(x, y), Strokes::whole_cover));
    }

    void clear_soft_edge(int x, int y)
    {
        const Fill& fill = fill_at(x, y);
        if (!fill.ink)
            put(x, y, grounds_.under(x, y), role::margin);
        else if (palette_.has_greys() && lettered_.at(x, y))
            put(x, y, softened(x, y, *fill.ink, ink_against(light_of(palette_, *fill.ink))),
                role_of(fill));
        else
            put(x, y, *fill.ink, role_of(fill));
    }

    /// White dots on black are far brighter than black ones on white are dark, and may be sparse.
    static bool is_gap(int x, int y, bool is_sparse)
    {
        return (x + y) % (is_sparse ? figures::sparse_dots : 2) != 0;
    }

    /// In dots, or with greys in the next grey.
    Ink weakened(Ink stroke, Ink ground, bool in_gap) const
    {
        if (palette_.has_greys())
            return palette_.nearest(
                blend(palette_.spelling(ground), palette_.spelling(stroke), 1, 3));
        return in_gap ? ground : stroke;
    }

    /// Draws the edge of `shape` at a pixel, if it differed from `ground` and no longer would.
    void draw_edge(int x, int y, Look shape, Look ground)
    {
        const int step = contrast(shape.colour, ground.colour);
        if (step < (ground.ink ? grounds_.visible : figures::legible) || lettered_.at(x, y) ||
            grounds_.beside_texture.at(x, y) || !look_alike(palette_, shape, ground))
            return;
        const double light = light_of(palette_, ground);
        const Ink ink = ink_against(light);
        const bool is_weak = light < figures::alike || (ground.ink && step < figures::plain_speck);
        const bool in_gap = is_gap(x, y, ground.ink && ink == Ink::white);
        put(x, y, is_weak ? weakened(ink, ground.ink.value_or(Ink::black), in_gap) : ink,
            role::outline);
    }

    Look look_at(int x, int y) const
    {
        const Rgb colour = grounds_.under(x, y);
        const Fill& fill = fill_at(x, y);
        return {colour, distance(colour, fill.colour) <= shadow_on(fill) ? fill.ink : std::nullopt};
    }

    /// The line goes on the smaller of two fills, or on the shade of a solid one.
    void part_fills(int x, int y, int u, int v)
    {
        if (!fill_at(u, v).is_even || !fill_at(x, y).is_even || grounds_.marked.at(u, v) ||
            contrast(grounds_.under(x, y), grounds_.under(u, v)) <
                (&fill_at(x, y) == &fill_at(u, v) ? figures::shadow : grounds_.visible))
            return;
        const auto rank = [this](int i, int j) {
            return std::pair(area_of(fill_at(i, j).region.box), look_at(i, j).ink.has_value());
        };
        if (rank(x, y) > rank(u, v))
            draw_edge(u, v, look_at(u, v), look_at(x, y));
        else
            draw_edge(x, y, look_at(x, y), look_at(u, v));
    }

    Rgb colour_at(int x, int y, const Piece& piece, Rgb plain) const
    {
        return piece.is_mixed ? strokes_.peaks.at(x, y) : plain;
    }

    void outline(const Piece& piece)
    {
        // The tip or the soft edge of a solid fill goes with it.
        const int off = contrast(grounds_.fills[piece.root].colour, piece.colour);
        const Fill& root = grounds_.fills[off < piece.lean.strength() ? piece.root : piece.ground];
        const bool is_solid = piece.root != 0 && root.ink &&
                              (off < figures::shadow || piece.width < figures::hairline);
        piece.region.for_each([&](int x, int y) {
            const Rgb colour = colour_at(x, y, piece, piece.colour);
            if (is_solid)
                put(x, y, *root.ink, role_of(root));
            else if (rim_.at(x, y) && fill_at(x, y).is_even &&
                     (piece.width >= figures::thin ||
                      (fill_at(x, y).ink && piece.region.area > figures::ground_side)))
                draw_edge(x, y, {colour, palette_.pinned(colour)},
                          {grounds_.under(x, y), fill_at(x, y).ink});
        });
    }

    void paint_stroke(const Word& word, const Piece& piece)
    {
        Pen pen{word.colour, word.width >= figures::thin, word.is_line, source_.may_ring};
        int owner = 0;
        Ink ground{};
        std::array<Ink, 2> inks{};
        bool is_weak = false;
        piece.region.for_each([&](int x, int y) {
            if (owner != grounds_.owner.at(x, y) ||
                pen.colour != colour_at(x, y, piece, word.colour)) {
                owner = grounds_.owner.at(x, y);
                pen.colour = colour_at(x, y, piece, word.colour);
                ground = ink_under(x, y, is_lighter(pen.colour, grounds_.under(x, y)));
                inks = stroke_inks(palette_, pen, ground);
                is_weak = piece.is_mixed ? is_pale(pen.colour, grounds_.under(x, y))
                                         : word.drawn == Drawn::half_dots;
                is_weak &= !word.is_line || !palette_.has_colour(inks[0]);
            }
            const bool is_sparse =
                !word.is_type && word.lean.strength() < figures::legible && inks[0] == Ink::white;
            if (word.drawn == Drawn::not_at_all)
                clear_soft_edge(x, y);
            else if (is_weak)
                put(x, y, weakened(inks[0], ground, is_gap(x, y, is_sparse) && joined_.at(x, y)),
                    role::weak_stroke);
            else
                put(x, y,
                    palette_.has_greys() ? softened(x, y, ground, inks[0]) : inks[(x + y) % 2],
                    role::stroke);
        });
    }

    const Grounds& grounds_;
    const Strokes& strokes_;
    const Palette& palette_;
    const Canvas& source_;
    bool explain_;
    Canvas page_;
    Mask redrawn_{source_.size()};
    Mask lettered_{source_.size()};
    Margins margins_{Mask(source_.size()), Mask(source_.size())};
    /// Pixels with a stroke's pixel on a side, and those without one on a side.
    Mask joined_ = neighbours_of(strokes_.inked);
    Mask rim_ = neighbours_of(~strokes_.inked);
};

} // namespace

Canvas paint(const Grounds& grounds, const Strokes& strokes, std::span<const Word> words,
             const Palette& palette, Canvas page, bool explain)
{
    return Painter(grounds, strokes, palette, std::move(page), explain).paint(words);
}

} // namespace epaper::picture
