// SPDX-License-Identifier: MIT
#include <optional>
#include <utility>

#include "picture/inks/palette.hpp"
#include "picture/page/layout.hpp"

namespace epaper::picture {
namespace {

/// How far a fill spreads from its calm pixels: along a word in a tight chip, or JPEG's ringing.
constexpr int fill_reach = 96;
/// How far from bare fill a thin mark's middle can be.
constexpr int mark_reach = 8;
/// So many flat pixels are a fill whatever surrounds them. Fewer may be a chance of noise.
constexpr int large = 400;

std::vector<Point> samples_of(const Region& region)
{
    const int stride = region.area / 256 | 1;
    std::vector<Point> samples;
    int skip = stride / 2;
    for (const Run& run : region.runs) {
        for (; run.begin + skip < run.end; skip += stride)
            samples.push_back({run.begin + skip, run.y});
        skip -= run.end - run.begin;
    }
    return samples;
}

struct Commonest {
    Rgb colour;
    int percent = 0; ///< Of the samples, within the tolerance.
};

Commonest commonest_of(const std::vector<Rgb>& colours, int tolerance)
{
    Commonest best;
    int most = 0;
    for (std::size_t i = 0; i < colours.size() && best.percent < 100;
         i += colours.size() / 24 + 1) {
        int near = 0;
        int score = 0;
        for (const Rgb other : colours) {
            near += is_near(other, colours[i], tolerance) ? 1 : 0;
            score += other == colours[i] ? 1 : 0;
        }
        if (near + score > most) {
            most = near + score;
            best = {colours[i], 100 * near / static_cast<int>(colours.size())};
        }
    }
    return best;
}

/// A drawn gradient or shadow runs straight, at least one way. The tones of a photograph bend.
bool runs_straight(const Layout& layout, const Mask& calm, const std::vector<Point>& samples)
{
    constexpr int arm = 8;
    const auto bend = [&](Point at, Point way) -> std::optional<int> {
        int sum = -2 * luma(layout.canvas.at(at.x, at.y));
        for (const int length : {-arm, arm}) {
            const Point end{at.x + length * way.x, at.y + length * way.y};
            if (!is_inside(layout.size, end.x, end.y) || !calm.at(end.x, end.y))
                return std::nullopt;
            const Rgb colour = layout.canvas.at(end.x, end.y);
            if (!is_near(colour, layout.canvas.at(at.x, at.y), arm * layout.noise))
                return std::nullopt;
            sum += luma(colour);
        }
        return std::abs(sum);
    };
    int tried = 0;
    int straight = 0;
    for (const Point at : samples) {
        const std::optional<int> across = bend(at, {1, 0});
        const std::optional<int> down = bend(at, {0, 1});
        tried += across || down ? 1 : 0;
        straight += std::min(across.value_or(255), down.value_or(255)) < layout.noise ? 1 : 0;
    }
    return tried > 0 && 10 * straight >= 9 * tried;
}

/// A fill ends at an edge, where a photograph's calm parts fade away.
bool ends_at_edges(const Layout& layout, const Mask& calm, const Region& region)
{
    int sides = 0;
    int sharp = 0;
    region.for_each_side([&](int x, int y, Point way) {
        if (!is_inside(layout.size, x + 3 * way.x, y + 3 * way.y))
            return;
        const Rgb own = layout.canvas.at(x, y);
        const Rgb near = layout.canvas.at(x + 2 * way.x, y + 2 * way.y);
        const Rgb far = layout.canvas.at(x + 3 * way.x, y + 3 * way.y);
        const bool meets_fill = calm.at(x + 3 * way.x, y + 3 * way.y) && near == far;
        ++sides;
        sharp += meets_fill || std::max(contrast(own, near), contrast(own, far)) >= 20 ? 1 : 0;
    });
    return 2 * sharp >= sides;
}

std::optional<Fill> as_fill(const Layout& layout, const Mask& calm, const Region& region)
{
    constexpr int smallest = 3;
    if (region.area < smallest)
        return std::nullopt;
    const std::vector<Point> samples = samples_of(region);
    std::vector<Rgb> colours(samples.size());
    std::ranges::transform(samples, colours.begin(),
                           [&](Point at) { return layout.canvas.at(at.x, at.y); });
    const auto [colour, percent] = commonest_of(colours, layout.noise / 2);
    if (region.area < large ? percent >= 75 && ends_at_edges(layout, calm, region) : percent >= 40)
        return Fill{colour};
    if (region.area < large / 4 || !runs_straight(layout, calm, samples) ||
        (region.area < 8 * large && !ends_at_edges(layout, calm, region)))
        return std::nullopt;
    std::ranges::stable_sort(colours, {}, luma);
    return Fill{colours[colours.size() / 2], true, luma(colours.back()) - luma(colours.front())};
}

/// Lets fills spread, ring by ring, and makes one of any two of the same colour that meet.
class Spread {
public:
    explicit Spread(Layout& layout) : layout_(layout)
    {
        for (std::size_t i = 0; i < layout.fills.size(); ++i)
            sets_.add();
        (layout.bare & grown(~layout.bare, 1)).for_each([this](int x, int y) {
            front_.push_back({x, y});
        });
    }

    /// takes(x, y, ground, ring) says whether a pixel without an owner gets this one.
    template <typename Takes>
    void run(Takes takes)
    {
        for (int ring = 1; !front_.empty(); ++ring) {
            for (const Point from : std::exchange(front_, {})) {
                const int owner = layout_.owner.at(from.x, from.y);
                const Rgb ground = layout_.ground.at(from.x, from.y);
                for (const Point way : four_ways) {
                    const auto [x, y] = Point{from.x + way.x, from.y + way.y};
                    if (!is_inside(layout_.size, x, y))
                        continue;
                    if (const int other = layout_.owner.at(x, y); other != no_fill) {
                        if (other != owner &&
                            are_one(owner, other, ground, layout_.ground.at(x, y)))
                            sets_.join(owner, other);
                    } else if (takes(x, y, ground, ring)) {
                        layout_.owner.at(x, y) = owner;
                        layout_.ground.set(x, y, ground);
                        front_.push_back({x, y});
                    }
                }
            }
        }
        gather();
    }

private:
    bool are_one(int a, int b, Rgb ground_a, Rgb ground_b)
    {
        const Fill& first = layout_.fills[sets_.find(a)];
        const Fill& second = layout_.fills[sets_.find(b)];
        const int apart = first.is_gradient || second.is_gradient
                              ? contrast(ground_a, ground_b)
                              : contrast(first.colour, second.colour);
        const bool both_large = std::min(first.region.area, second.region.area) >= large;
        return both_large ? apart <= layout_.noise
                          : apart < std::max(visible_contrast, 2 * layout_.noise);
    }

    /// Larger fills come first, so a set keeps the colour of its largest.
    void gather()
    {
        for (Fill& fill : layout_.fills)
            fill.region = {};
        for (int y = 0; y < layout_.size.height; ++y) {
            for (int x = 0; x < layout_.size.width;) {
                const int begin = x;
                const int owner = layout_.owner.at(x, y);
                const bool is_bare = layout_.bare.at(x, y);
                const int root = owner == no_fill ? no_fill : sets_.find(owner);
                for (; x < layout_.size.width && layout_.owner.at(x, y) == owner &&
                       layout_.bare.at(x, y) == is_bare;
                     ++x)
                    layout_.owner.at(x, y) = root;
                if (is_bare)
                    layout_.fills[root].region.add({y, begin, x});
            }
        }
    }

    Layout& layout_;
    Sets sets_;
    std::vector<Point> front_;
};

/// If the pixel is a blend of two fills beside it: a place where the more similar one shows.
std::optional<Point> rim_of(const Layout& layout, int x, int y)
{
    const Rgb colour = layout.canvas.at(x, y);
    const auto fill_towards = [&](int dx, int dy) -> std::optional<Point> {
        for (const int length : {1, 2})
            if (layout.fill_at(x + length * dx, y + length * dy) != no_fill)
                return Point{x + length * dx, y + length * dy};
        return std::nullopt;
    };
    for (const Point way : {Point{1, 0}, {0, 1}, {1, 1}, {1, -1}}) {
        const std::optional<Point> a = fill_towards(way.x, way.y);
        const std::optional<Point> b = a ? fill_towards(-way.x, -way.y) : std::nullopt;
        if (!b)
            continue;
        const Rgb first = layout.ground.at(a->x, a->y);
        const Rgb second = layout.ground.at(b->x, b->y);
        if (contrast(first, second) >= 2 * visible_contrast && lies_between(colour, first, second))
            return contrast(colour, first) <= contrast(colour, second) ? a : b;
    }
    return std::nullopt;
}

/// On a clean page, fills stay calm right up to the edges on them.
bool has_ringing(const Layout& layout, const Mask& edges)
{
    Mask flat(layout.size);
    for (const Fill& fill : layout.fills)
        if (fill.region.area >= large && !fill.is_gradient)
            fill.region.add_to(flat);
    const Mask ends = flat & grown(~flat, 1);
    const int at_edges = (ends & grown(edges, 2)).count();
    return layout.noise > clean_noise || 100 * at_edges < 55 * (ends & grown(edges, 7)).count();
}

void let_fills_spread(Layout& layout, int reach)
{
    Spread(layout).run([&](int x, int y, Rgb ground, int ring) {
        const bool shows = ring <= reach && layout.is_noise(layout.canvas.at(x, y), ground);
        layout.bare.set(x, y, shows);
        return shows;
    });
}

/// What spreads from a calm spot in a photograph only stays near its colour, and is seldom just
/// that.
bool holds_its_colour(const Layout& layout, const Fill& fill)
{
    const std::vector<Point> samples = samples_of(fill.region);
    const auto exact = std::ranges::count_if(samples, [&](Point at) {
        return contrast(layout.canvas.at(at.x, at.y), layout.ground.at(at.x, at.y)) <=
               layout.noise / 2;
    });
    return 100 * exact >= (layout.has_ringing ? 40 : 60) * std::ssize(samples);
}

/// It also ends where the tones drift away, and not at an edge or at another fill.
bool has_a_border(const Layout& layout, const Fill& fill)
{
    int sides = 0;
    int soft = 0;
    fill.region.for_each_side([&](int x, int y, Point way) {
        bool is_sharp = false;
        for (int length = 1; length <= (layout.has_ringing ? 6 : 3) && !is_sharp; ++length) {
            const auto [u, v] = Point{x + length * way.x, y + length * way.y};
            if (!is_inside(layout.size, u, v))
                return;
            is_sharp = layout.bare.at(u, v) ||
                       contrast(layout.canvas.at(u, v), layout.ground.at(x, y)) >= legible_contrast;
        }
        ++sides;
        soft += is_sharp ? 0 : 1;
    });
    return 3 * soft <= sides;
}

void drop_fills_unless(Layout& layout, bool (*is_real)(const Layout&, const Fill&))
{
    for (Fill& fill : layout.fills) {
        if (fill.region.area == 0 || layout.is_page(fill) || is_real(layout, fill))
            continue;
        std::exchange(fill.region, {}).for_each([&](int x, int y) {
            layout.bare.clear(x, y);
            layout.owner.at(x, y) = no_fill;
        });
    }
}

} // namespace

void find_fills(Layout& layout, const Mask& calm, const Mask& edges)
{
    std::vector<Region> regions = regions_of(calm);
    std::ranges::stable_sort(regions, std::greater{}, &Region::area);
    for (const Region& region : regions) {
        if (const std::optional<Fill> fill = as_fill(layout, calm, region)) {
            const int index = static_cast<int>(layout.fills.size());
            layout.fills.push_back(*fill);
            layout.fills.back().region = region;
            region.add_to(layout.bare);
            for (const Run& run : region.runs)
                std::fill_n(&layout.owner.at(run.begin, run.y), run.end - run.begin, index);
        }
    }
    layout.has_ringing = layout.canvas.may_ring || has_ringing(layout, edges);
    let_fills_spread(layout, fill_reach);
    drop_fills_unless(layout, holds_its_colour);
    drop_fills_unless(layout, has_a_border);
}

void find_grounds(Layout& layout)
{
    (~layout.bare).for_each([&](int x, int y) { layout.owner.at(x, y) = no_fill; });
    std::vector<std::pair<Point, Point>> rims;
    (grown(layout.bare, 2) & ~(layout.bare | layout.strokes)).for_each([&](int x, int y) {
        if (const std::optional<Point> like = rim_of(layout, x, y))
            rims.emplace_back(Point{x, y}, *like);
    });
    for (const auto& [at, like] : rims) {
        layout.owner.at(at.x, at.y) = layout.owner.at(like.x, like.y);
        layout.ground.set(at.x, at.y, layout.ground.at(like.x, like.y));
        layout.bare.set(at.x, at.y, true);
    }
    // What is enclosed, as in an "o", is bare too if it has the fill's colour.
    const Mask near_strokes = grown(layout.strokes, mark_reach);
    Spread(layout).run([&](int x, int y, Rgb ground, int ring) {
        if (ring > mark_reach && !near_strokes.at(x, y))
            return false;
        layout.bare.set(x, y, layout.is_noise(layout.canvas.at(x, y), ground));
        return true;
    });
}

} // namespace epaper::picture
