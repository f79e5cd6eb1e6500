// SPDX-License-Identifier: MIT
#include "picture/page/lettering.hpp"

#include <utility>

#include "picture/page/guess.hpp"
#include "picture/page/inking.hpp"

namespace epaper::picture {
namespace {

/// Photographs with blown highlights stay below this.
constexpr int least_drawn_percent = 2;

bool is_ink_picture(const Canvas& canvas, const Palette& palette)
{
    std::optional<Rgb> last;
    for (int y = 0; y < canvas.height(); ++y)
        for (int x = 0; x < canvas.width(); ++x)
            if (const Rgb colour = canvas.at(x, y);
                std::exchange(last, colour) != colour && !palette.pinned(colour))
                return false;
    return true;
}

/// A scan's paper is calm only by a looser measure than a screenshot's.
int noise_of(const Canvas& canvas, Content content, const Kernels& kernels)
{
    constexpr int most_noise = 24;
    int noise = clean_noise;
    if (content != Content::page || drawn_percent(canvas, kernels) >= least_page_percent)
        return noise;
    const int calmest = kernels.survey(canvas, most_noise).level.count();
    while (kernels.survey(canvas, noise).level.count() < calmest - calmest / 16)
        noise += clean_noise;
    return noise;
}

Layout take_apart(const Canvas& canvas, Content content, const Kernels& kernels)
{
    Layout layout(canvas);
    layout.noise = noise_of(canvas, content, kernels);
    const Survey survey = kernels.survey(canvas, layout.noise);
    find_fills(layout, with_next(survey.level), survey.edge);
    find_strokes(layout);
    find_grounds(layout);
    find_pictures(layout);
    if (find_noisy_fills(layout)) {
        find_strokes(layout);
        find_grounds(layout);
        find_pictures(layout);
    }
    return layout;
}

class Painter {
public:
    Painter(const Layout& layout, const Palette& palette)
        : layout_(layout), palette_(palette), marks_(layout),
          inks_(fill_inks(palette, layout, marks_.labels())), page_(layout.canvas.copy()),
          lettered_(layout.size)
    {
    }

    Canvas paint()
    {
        for (std::size_t i = 0; i < inks_.size(); ++i)
            if (inks_[i])
                paint_fill(layout_.fills[i], *inks_[i]);
        for (const Label& label : marks_.labels())
            clear_margin(label);
        for (std::size_t i = 0; i < inks_.size(); ++i)
            outline(static_cast<int>(i));
        for (const Mark& mark : marks_.all())
            if (mark.kind != Mark::Kind::blur)
                mark.region.for_each([&](int x, int y) { paint_mark(mark, x, y); });
        return std::move(page_);
    }

private:
    /// Whoever drew a pixel in an ink meant that ink, unless it is only the scaler's overshoot.
    void put(int x, int y, Rgb colour)
    {
        const Rgb own = layout_.canvas.at(x, y);
        const std::optional<Ink> ink =
            layout_.canvas.was_shrunk ? std::nullopt : palette_.pinned(own);
        if (ink && palette_.tolerance(*ink) > 0)
            return;
        page_.set(x, y, colour);
    }

    void put(int x, int y, Ink ink) { put(x, y, palette_.spelling(ink)); }

    void paint_fill(const Fill& fill, Ink ink)
    {
        const Rgb spelling = palette_.spelling(ink);
        const bool is_meant = !layout_.canvas.was_shrunk && palette_.pinned(fill.colour);
        fill.region.for_each([&](int x, int y) {
            const Rgb own = layout_.canvas.at(x, y);
            if (own == fill.colour && !is_meant)
                page_.set(x, y, spelling);
            else if (own != spelling && belongs_to(fill, x, y))
                put(x, y, spelling);
        });
    }

    /// Shadows go with the fill. Its deeper shades do not, nor do a picture's tones.
    bool belongs_to(const Fill& fill, int x, int y) const
    {
        if (layout_.pictures.at(x, y))
            return contrast(layout_.canvas.at(x, y), fill.colour) <=
                   (layout_.has_ringing ? layout_.noise : 0);
        return fill.is_gradient || contrast(layout_.ground.at(x, y), fill.colour) <
                                       std::max(legible_contrast, 4 * layout_.noise);
    }

    /// It goes on to the fill's edge where it would leave only a fringe of dots.
    Rect margin_of(const Label& label) const
    {
        constexpr int margin = 5;
        constexpr int fringe = 3;
        const Rect fill = layout_.fills[label.fill].region.box;
        const auto reach = [](int room) { return margin + (room <= margin + fringe ? fringe : 0); };
        const auto [x, y, width, height] = label.box;
        const int left = reach(x - fill.x);
        const int top = reach(y - fill.y);
        return {x - left, y - top, left + width + reach(fill.x + fill.width - x - width),
                top + height + reach(fill.y + fill.height - y - height)};
    }

    void clear_margin(const Label& label)
    {
        lettered_.set(padded(label.box, 1));
        crowded_.set(padded(label.box, 6));
        const bool is_light = label.lightness > 0;
        const std::optional<Ink> solid = inks_[label.fill];
        const Rgb colour = layout_.fills[label.fill].colour;
        if (solid && (is_dark(palette_, *solid) == is_light || palette_.pinned(colour)))
            return;
        if (long_side(label.box) < 6)
            return;
        const Ink ink = ground_ink(palette_, colour, is_light);
        for_each_in(margin_of(label), layout_.size, [&](int x, int y) {
            if (layout_.owner.at(x, y) == label.fill && !layout_.pictures.at(x, y)) {
                put(x, y, ink);
                margins_.at(x, y) = ink;
            }
        });
    }

    /// In linear light, as the glass will show the fill.
    double light_of(int fill) const
    {
        return inks_[fill] ? palette_.lights()[static_cast<std::size_t>(*inks_[fill])].y
                           : xyz_from_srgb(layout_.fills[fill].colour).y;
    }

    bool look_alike(int a, int b) const
    {
        const Ink first = inks_[a].value_or(palette_.nearest(layout_.fills[a].colour));
        const Ink second = inks_[b].value_or(palette_.nearest(layout_.fills[b].colour));
        if (first != second && (palette_.has_colour(first) || palette_.has_colour(second)))
            return false;
        return std::abs(light_of(a) - light_of(b)) < (inks_[a] || inks_[b] ? 0.05 : 0.12);
    }

    /// Where two shapes meet at a slant, the page shows faintly through the seam.
    int fill_beyond(int x, int y, Point way) const
    {
        for (int length = 1; length <= 3; ++length) {
            const auto [u, v] = Point{x + length * way.x, y + length * way.y};
            if (!is_inside(layout_.size, u, v) || layout_.bare.at(u, v) || marks_.cover(u, v) > 0)
                return layout_.fill_at(u, v);
        }
        return no_fill;
    }

    /// Draws a line where the fill would run into a larger one that it clearly differed from.
    void outline(int index)
    {
        const Fill& fill = layout_.fills[index];
        const Ink ink = light_of(index) < 0.33 ? Ink::white : Ink::black;
        std::vector<Point> sides;
        int known = index;
        bool is_lost = false;
        fill.region.for_each_side([&](int x, int y, Point way) {
            const int other = fill_beyond(x, y, way);
            if (other == no_fill || layout_.pictures.at(x, y))
                return;
            if (std::exchange(known, other) != other) {
                const Fill& next = layout_.fills[other];
                is_lost = next.region.area != 0 && other < index &&
                          contrast(next.colour, fill.colour) >= legible_contrast &&
                          look_alike(index, other);
            }
            if (is_lost)
                sides.push_back({x, y});
        });
        // A frame that crowds its text reads as more letters, so a highlight is only underlined.
        const bool is_tight =
            std::ranges::any_of(sides, [this](Point at) { return crowded_.at(at.x, at.y); });
        const Rect box = fill.region.box;
        const auto is_under = [box](Point at) {
            return box.width >= box.height ? at.y == box.y + box.height - 1
                                           : at.x == box.x + box.width - 1;
        };
        for (const Point at : sides)
            if (!is_tight || (is_under(at) && !lettered_.at(at.x, at.y)))
                put(at.x, at.y, ink);
    }

    void paint_mark(const Mark& mark, int x, int y)
    {
        const Rgb fill = layout_.ground.at(x, y);
        const std::optional<Ink> solid =
            margins_.at(x, y) ? margins_.at(x, y) : inks_[layout_.owner.at(x, y)];
        const int cover = marks_.cover(x, y);
        if (solid && (cover == 0 || mark.kind == Mark::Kind::line) && marks_.is_on_rule(x, y)) {
            // Dots would leave a pale rule in tatters, or lose it altogether.
            const Ink dots = is_dark(palette_, *solid) ? Ink::white : Ink::black;
            return put(x, y, (x + y) % 2 == 0 ? dots : *solid);
        }
        const bool is_soft = palette_.has_greys() && solid;
        if (cover == 0 || (!is_soft && 2 * marks_.sharpened_cover(x, y) < Marks::whole_cover))
            return put(x, y, solid ? palette_.spelling(*solid) : fill);

        const Rgb colour = mark.kind == Mark::Kind::letter ? mark.colour : marks_.colour_near(x, y);
        const Ink ground = solid.value_or(ground_ink(palette_, fill, luma(colour) > luma(fill)));
        const Ink ink = mark_ink(palette_, layout_, colour, mark.is_thick, ground);
        if (!is_soft)
            return put(x, y, ink);
        const int from = palette_.spelling(ground).g;
        const auto grey = static_cast<std::uint8_t>(from + (palette_.spelling(ink).g - from) *
                                                               cover / Marks::whole_cover);
        put(x, y, palette_.nearest({grey, grey, grey}));
    }

    const Layout& layout_;
    const Palette& palette_;
    Marks marks_;
    std::vector<std::optional<Ink>> inks_;
    Canvas page_;
    Mask lettered_;
    Mask crowded_{layout_.size};
    Plane<std::optional<Ink>> margins_{layout_.size, std::nullopt};
};

} // namespace

void firm_up_lettering(Canvas& canvas, const Palette& palette, Content content,
                       const Kernels& kernels)
{
    if (content == Content::photo ||
        (content == Content::guess && drawn_percent(canvas, kernels) < least_drawn_percent) ||
        is_ink_picture(canvas, palette))
        return;
    const Layout layout = take_apart(canvas, content, kernels);
    canvas = Painter(layout, palette).paint();
}

} // namespace epaper::picture
