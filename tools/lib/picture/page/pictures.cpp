// SPDX-License-Identifier: MIT
// A picture is whatever is too thick to be a mark and is no fill. Its calm parts, such as the sky,
// are told from fills by how much of their border it takes.
#include <optional>

#include "picture/page/layout.hpp"

namespace epaper::picture {
namespace {

/// A square of twice this, and one, does not fit into lettering.
constexpr int picture_radius = 4;

/// Where a flat fill has run on into other tones. A shadow does not count: it is the same all along
/// the edge that casts it.
Mask leaks_of(const Layout& layout)
{
    Mask leaks(layout.size);
    const auto is_ruled = [&](int x, int y, Point way) {
        return std::ranges::all_of(std::array{2, 5, 9}, [&](int length) {
            const auto [u, v] = Point{x + length * way.x, y + length * way.y};
            return is_inside(layout.size, u, v) && layout.canvas.at(u, v) == layout.canvas.at(x, y);
        });
    };
    for (const Fill& fill : layout.fills) {
        if (fill.is_gradient)
            continue;
        fill.region.for_each([&](int x, int y) {
            const Rgb colour = layout.canvas.at(x, y);
            if (colour != fill.colour &&
                (layout.has_ringing ? !layout.is_noise(colour, fill.colour)
                                    : contrast(colour, fill.colour) > layout.noise) &&
                std::ranges::none_of(four_ways, [&](Point way) { return is_ruled(x, y, way); }))
                leaks.set(x, y, true);
        });
    }
    return leaks;
}

int percent_of_border_in(const Region& region, const Mask& mask)
{
    int sides = 0;
    int inside = 0;
    region.for_each_side([&](int x, int y, Point) {
        ++sides;
        inside += mask.at(x, y) ? 1 : 0;
    });
    return static_cast<int>(std::int64_t{100} * inside / std::max(sides, 1));
}

/// Without the rows and columns at its edges that are mostly something else, such as ringing.
Rect trimmed(Rect box, const Mask& mask)
{
    const auto is_sparse = [&](Rect line) {
        int members = 0;
        for_each_in(line, mask.size(), [&](int x, int y) { members += mask.at(x, y) ? 1 : 0; });
        return 2 * members < line.width * line.height;
    };
    const int most = std::max(8, short_side(box) / 5);
    for (int round = 0; round < most && short_side(box) > 2; ++round) {
        const int left = is_sparse({box.x, box.y, 1, box.height}) ? 1 : 0;
        const int top = is_sparse({box.x, box.y, box.width, 1}) ? 1 : 0;
        const int right = is_sparse({box.x + box.width - 1, box.y, 1, box.height}) ? 1 : 0;
        const int bottom = is_sparse({box.x, box.y + box.height - 1, box.width, 1}) ? 1 : 0;
        box = {box.x + left, box.y + top, box.width - left - right, box.height - top - bottom};
    }
    return box;
}

/// A chip or a panel with something on it. Calm parts of a picture have no such regular outline.
bool is_overlay(const Region& region)
{
    const Shape shape = shape_of(region);
    return shape.outline >= shape.hull - shape.hull / 16 && shape.most_pieces > 3;
}

/// Most pictures are rectangles, though their edges may have the colour of the page.
std::optional<Rect> rectangle_of(const Layout& layout, const Region& blob, const Mask& members)
{
    const Rect box = trimmed(blob.box, members);
    int cut_off = 0;
    blob.for_each([&](int x, int y) {
        if (!lies_in({x, y, 1, 1}, box) &&
            contrast(layout.canvas.at(x, y), layout.ground.at(x, y)) >= legible_contrast)
            ++cut_off;
    });
    int inside = 0;
    for_each_in(box, layout.size, [&](int x, int y) { inside += members.at(x, y) ? 1 : 0; });
    if (cut_off > (layout.has_ringing ? (box.width + box.height) / 4 : 0) ||
        inside < box.width * box.height / 100 * 85 || 3 * blob.area < inside)
        return std::nullopt;
    return box;
}

/// Thick, and yet no picture: the corner of a shadow, or letters whose soft edges have run
/// together.
bool is_mark(const Layout& layout, const Region& blob)
{
    constexpr int largest = 64;
    const int owner = layout.owner.at(blob.runs[0].begin, blob.runs[0].y);
    if (short_side(blob.box) > largest || owner == no_fill)
        return false;
    const Rgb ground = layout.fills[owner].colour;
    Rgb ink = ground;
    blob.for_each([&](int x, int y) {
        if (contrast(layout.canvas.at(x, y), ground) > contrast(ink, ground))
            ink = layout.canvas.at(x, y);
    });
    const int strength = contrast(ink, ground);
    if (strength < legible_contrast)
        return true;

    const Rect box = blob.box;
    Mask strokes({box.width, box.height});
    int blends = 0;
    blob.for_each([&](int x, int y) {
        const Rgb colour = layout.canvas.at(x, y);
        strokes.set(x - box.x, y - box.y, 2 * contrast(colour, ground) >= strength);
        blends += lies_between(colour, ground, ink) ? 1 : 0;
    });
    const Mask near_strokes = grown(strokes, 3);
    int near = 0;
    blob.for_each([&](int x, int y) { near += near_strokes.at(x - box.x, y - box.y) ? 1 : 0; });
    // One letter may be as round as a portrait, but is no box.
    const bool is_regular = short_side(box) > largest / 2
                                ? 10 * blob.area >= 9 * shape_of(blob).hull
                                : 20 * blob.area >= 19 * box.width * box.height;
    return 20 * std::min(blends, near) >= 19 * blob.area && !is_regular &&
           shrunk(std::move(strokes), picture_radius).empty();
}

class Finder {
public:
    explicit Finder(Layout& layout)
        : layout_(layout), loose_(~layout.bare | leaks_of(layout)),
          body_(grown(shrunk(loose_ & ~layout.strokes, picture_radius), picture_radius)),
          beside_body_(layout.size), overlays_(layout.size), rectangles_(layout.size),
          cut_outs_(layout.size), spots_(layout.size)
    {
    }

    Mask find()
    {
        if (body_.empty())
            return body_;
        for (const Region& blob : regions_of(loose_))
            if (blob.count_in(body_) > 0 && is_mark(layout_, blob))
                blob.for_each([this](int x, int y) { body_.clear(x, y); });
        beside_body_ = grown(body_, picture_radius);
        for (Fill& fill : layout_.fills)
            if (!layout_.is_page(fill))
                absorb(fill, fill.is_gradient || long_side(fill.region.box) < 24 ? 25 : 66);
        for (const Region& blob : regions_of(loose_)) {
            // Lines that touch a picture, or cross in a knot, do not become one.
            const int thick = blob.count_in(body_);
            const bool is_dense = thick > 0 && short_side(blob.box) >= 32 &&
                                  blob.area > blob.box.width * blob.box.height / 2;
            if (3 * thick < blob.area && !is_dense)
                blob.for_each([&](int x, int y) { spots_.set(x, y, body_.at(x, y)); });
            else
                add_picture(blob);
        }
        // A cut-out's faint fringe could not be told from ringing.
        const int fringe = layout_.has_ringing ? 12 : 3;
        return ((rectangles_ | grown(cut_outs_, fringe)) & ~overlays_) | spots_ |
               (body_ & overlays_);
    }

private:
    /// If more than `percent` of its border lies along pictures.
    bool absorb(Fill& fill, int percent)
    {
        if (fill.region.area == 0 || percent_of_border_in(fill.region, beside_body_) <= percent)
            return false;
        fill.region.add_to(loose_);
        fill.region.add_to(body_);
        fill.region = {};
        return true;
    }

    void add_picture(const Region& blob)
    {
        Mask members = loose_;
        std::vector<Fill*> patches;
        for (Fill& fill : layout_.fills) {
            if (fill.region.area == 0 || !lies_in(fill.region.box, blob.box))
                continue;
            fill.region.add_to(members);
            if (is_overlay(fill.region))
                spanned(fill.region).add_to(overlays_);
            else
                patches.push_back(&fill);
        }
        if (const std::optional<Rect> box = rectangle_of(layout_, blob, members)) {
            rectangles_.set(*box);
            for (Fill* patch : patches)
                patch->region = {};
            return;
        }
        blob.add_to(cut_outs_);
        for (Fill* patch : patches)
            if (const Region region = patch->region; absorb(*patch, 25))
                region.add_to(cut_outs_);
    }

    Layout& layout_;
    Mask loose_; ///< What shows no fill.
    Mask body_;  ///< Where that is thick.
    Mask beside_body_;
    Mask overlays_;
    Mask rectangles_;
    Mask cut_outs_;
    Mask spots_;
};

} // namespace

void find_pictures(Layout& layout)
{
    layout.pictures = Finder(layout).find();
}

} // namespace epaper::picture
