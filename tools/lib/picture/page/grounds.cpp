// SPDX-License-Identifier: MIT
#include "picture/page/grounds.hpp"

#include "picture/page/contrast.hpp"

namespace epaper::picture {
namespace {

/// The colour in the middle of the longest run, which is far from shadows and soft edges.
Rgb colour_of(const Canvas& canvas, const Region& region)
{
    const Run longest =
        std::ranges::max(region.runs, {}, [](const Run& run) { return run.end - run.begin; });
    return canvas.at((longest.begin + longest.end) / 2, longest.y);
}

/// A tight chip is told from a letter such as O by its length, or by text of a third colour.
bool is_chip(const Canvas& canvas, const Region& region)
{
    const Rect box = region.box;
    if (!reaches(region.area, figures::chip_rest, area_of(box)) || !is_box_like(region))
        return false;
    if (long_side(box) >= 2 * short_side(box))
        return true;
    const Rgb own = colour_of(canvas, region);
    const int y = box.y + box.height / 2;
    const Rgb outside = canvas.at(std::max(box.x - 3, 0), y);
    for (int x = box.x; x < box.x + box.width; ++x)
        if (!lies_between(canvas.at(x, y), own, outside))
            return true;
    return false;
}

bool is_even(const Canvas& canvas, const Region& region, Rgb colour, int noise)
{
    int even = 0;
    for (const Run& run : region.runs)
        if (contrast(canvas.at((run.begin + run.end) / 2, run.y), colour) <= noise)
            even += run.end - run.begin;
    return reaches(even, figures::even, region.area);
}

Mask level_of(const Canvas& canvas, int noise, const Kernels& kernels)
{
    if (!canvas.may_ring)
        return kernels.survey(canvas, noise).level;
    // JPEG rings most where strokes are strongest, which is on grounds of pure colours.
    Canvas quiet = canvas.copy();
    for (std::uint8_t& value : quiet.bytes())
        value =
            std::clamp<std::uint8_t>(value, 2 * figures::jpeg_noise, 255 - 2 * figures::jpeg_noise);
    return kernels.survey(quiet, noise).level;
}

} // namespace

bool is_box_like(const Region& region)
{
    return reaches(outline_area(region), figures::box_like, area_of(region.box));
}

Grounds::Grounds(const Canvas& page, PageKind its_kind, const Kernels& kernels)
    : canvas(page), kind(its_kind),
      visible(std::max(canvas.may_ring ? figures::jpeg_visible : figures::visible, 2 * kind.noise)),
      owner(canvas.size()), level(level_of(canvas, kind.noise, kernels)), texture(canvas.size()),
      beside_texture(canvas.size()), fringe(canvas.size()), marked(canvas.size()),
      calm_(canvas.size()), under_(canvas.size(), Canvas::Unfilled{})
{
    add_fills(level, false);
    // JPEG leaves nothing calm between a chip's text and its edge.
    if (canvas.may_ring)
        add_fills(level_of(canvas, figures::scan_noise, kernels), true);
    texture = opened(~calm_, figures::photo_side / 2);
    // A fill's own first pixels after a photograph are not level, and belong to it all the same.
    find_grounds(~calm_ & (~texture | neighbours_of(calm_)));
    texture = (texture & ~fringe) | opened(~(calm_ | fringe), figures::texture_side / 2);
    marked = marked & ~texture;
    beside_texture = grown(texture, 4);
    for (Fill& fill : fills)
        if (long_side(fill.region.box) < figures::photo_side && fill.region.meets(beside_texture))
            fill.is_even = false;
}

void Grounds::add_fills(const Mask& flat, bool only_chips)
{
    const Regions& regions = regions_[only_chips] =
        Regions(runs_of(flat), [](const Run& upper, const Run& lower) {
            return upper.begin < lower.end && lower.begin < upper.end;
        });
    // A square's first row and column are not level.
    const Mask thick = shrunk(flat, figures::ground_side / 2 - 1);
    for (const Region& region : regions) {
        const int across = short_side(region.box);
        if (across < figures::ground_side - 1 || fills.size() > UINT16_MAX ||
            (only_chips && across > figures::largest_chip))
            continue;
        if ((only_chips || !region.meets(thick)) &&
            (across < figures::ground_side || !is_chip(canvas, region)))
            continue;
        region.add_to(calm_);
        for (const Run& run : region.runs)
            std::fill_n(&owner.at(run.begin, run.y), run.end - run.begin, fills.size());
        const Rgb colour = colour_of(canvas, region);
        fills.push_back({region, colour,
                         !kind.is_photograph && is_even(canvas, region, colour,
                                                        only_chips ? visible : kind.noise / 2)});
    }
}

/// Each pixel looks to the nearest fill on its four sides.
void Grounds::find_grounds(const Mask& rest)
{
    const auto side = [this](int x, int y, int steps) {
        return steps > figures::reach || owner.at(x, y) == 0 ? Side{}
                                                             : Side{x, y, steps, owner.at(x, y)};
    };
    // The gap between fills that a row, and each column, was last in.
    struct Gap {
        int before = 0;
        int after = 0;
    };
    const auto gap_around = [](int at, int size, auto is_calm) {
        Gap gap{at, at};
        while (gap.before >= 0 && !is_calm(gap.before))
            --gap.before;
        while (gap.after < size && !is_calm(gap.after))
            ++gap.after;
        return gap;
    };
    std::vector<Gap> columns(canvas.width());
    Gap row;
    int last_y = -1;
    rest.for_each([&](int x, int y) {
        if (std::exchange(last_y, y) != y || x >= row.after)
            row = gap_around(x, canvas.width(), [&](int u) { return calm_.at(u, y); });
        Gap& column = columns[x];
        if (y >= column.after)
            column = gap_around(y, canvas.height(), [&](int v) { return calm_.at(x, v); });
        choose_ground(x, y,
                      {side(row.before, y, x - row.before), side(row.after, y, row.after - x),
                       side(x, column.before, y - column.before),
                       side(x, column.after, column.after - y)});
    });
}

void Grounds::choose_ground(int x, int y, const std::array<Side, 4>& sides)
{
    const auto nearer = [](const Side& a, const Side& b) { return b.steps < a.steps ? &b : &a; };
    const auto& [left, right, up, down] = sides;
    const Side* across = nearer(left, right);
    const Side* along = nearer(up, down);
    // A letter that touches a swatch has its own ground on both sides.
    const bool is_flanked = left.owner == right.owner && left.owner != 0;
    const bool is_capped = up.owner == down.owner && up.owner != 0;
    const Side* ground =
        is_flanked == is_capped ? nearer(*across, *along) : (is_flanked ? across : along);
    if (ground->owner == 0)
        return;
    const Rgb colour = canvas.at(x, y);
    const auto colour_of = [this](const Side& side) { return canvas.at(side.x, side.y); };
    int least = contrast(colour, colour_of(*ground));
    bool is_fringe = least < visible;
    for (int i = 0; i < 4 && least >= visible; ++i) {
        const Side& side = sides[i];
        const Side& opposite = sides[i ^ 1];
        // A gradient can join a shape to its ground somewhere else.
        if (side.steps > figures::widest_seam ||
            (side.owner == opposite.owner &&
             distance(colour_of(side), colour_of(opposite)) <= visible))
            continue;
        const int step = contrast(colour, colour_of(side));
        const bool is_seam = side.steps + opposite.steps <=
                                 (level.at(x, y) ? figures::soft_edge : figures::widest_seam) + 1 &&
                             (lies_between(colour, colour_of(side), colour_of(opposite)) ||
                              (step < figures::legible &&
                               contrast(colour_of(side), colour_of(opposite)) >= figures::legible));
        if ((is_seam || step < visible) && (!is_fringe || step < least)) {
            is_fringe = true;
            ground = &side;
            least = step;
        }
    }
    owner.at(x, y) = static_cast<std::uint16_t>(ground->owner);
    under_.set(x, y, colour_of(*ground));
    (is_fringe ? fringe : marked).set(x, y, true);
}

int Grounds::around(const Fill& fill) const
{
    const auto [x, y, width, height] = padded(fill.region.box, figures::soft_edge + 2);
    std::vector<int> others;
    for (int v = y; v < y + height; ++v)
        for (int u = x; u < x + width; u += v == y || v == y + height - 1 ? 1 : width - 1)
            if (owner.at(u, v) != 0 &&
                contrast(fills[owner.at(u, v)].colour, fill.colour) >= visible)
                others.push_back(owner.at(u, v));
    if (std::ssize(others) < width + height)
        return 0;
    const int largest =
        std::ranges::max(others, {}, [this](int other) { return fills[other].region.area; });
    const auto alike = std::ranges::count_if(others, [&](int other) {
        return contrast(fills[other].colour, fills[largest].colour) < visible;
    });
    return reaches(alike, figures::surrounded, std::ssize(others)) ? largest : 0;
}

} // namespace epaper::picture
