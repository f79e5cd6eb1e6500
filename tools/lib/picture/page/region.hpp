// SPDX-License-Identifier: MIT
// Connected sets of pixels, and their shapes.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "picture/canvas.hpp"
#include "picture/page/mask.hpp"

namespace epaper::picture {

struct Point {
    int x = 0;
    int y = 0;
};

constexpr std::array<Point, 4> four_ways{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

inline bool is_inside(Size size, int x, int y)
{
    return x >= 0 && y >= 0 && x < size.width && y < size.height;
}

inline Rect padded(Rect box, int by)
{
    return {box.x - by, box.y - by, box.width + 2 * by, box.height + 2 * by};
}

inline int long_side(Rect box)
{
    return std::max(box.width, box.height);
}

inline int short_side(Rect box)
{
    return std::min(box.width, box.height);
}

Rect joined(Rect a, Rect b);
/// Without area if they do not meet.
Rect overlap(Rect a, Rect b);

inline bool lies_in(Rect box, Rect outer)
{
    return overlap(box, outer) == box;
}

template <typename Visit>
void for_each_in(Rect box, Size size, Visit visit)
{
    box = overlap(box, {0, 0, size.width, size.height});
    for (int y = box.y; y < box.y + box.height; ++y)
        for (int x = box.x; x < box.x + box.width; ++x)
            visit(x, y);
}

/// A value for each pixel.
template <typename Value>
class Plane {
public:
    Plane(Size size, Value value) : width_(size.width), values_(area_of(size), value) {}

    Value& at(int x, int y) { return values_[area_of({width_, y}) + x]; }
    Value at(int x, int y) const { return values_[area_of({width_, y}) + x]; }

private:
    int width_;
    std::vector<Value> values_;
};

/// Numbers from 0, in sets that can be joined. The lowest of each stands for it.
class Sets {
public:
    int add()
    {
        parents_.push_back(static_cast<int>(parents_.size()));
        return parents_.back();
    }

    int find(int member)
    {
        while (parents_[member] != member)
            member = parents_[member] = parents_[parents_[member]];
        return member;
    }

    void join(int a, int b)
    {
        a = find(a);
        b = find(b);
        parents_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<int> parents_;
};

struct Run {
    int y = 0;
    int begin = 0;
    int end = 0;
};

struct Region {
    std::vector<Run> runs; ///< In reading order.
    Rect box;
    int area = 0;

    void add(Run run);
    int count_in(const Mask& mask) const;
    void add_to(Mask& mask) const;

    template <typename Visit>
    void for_each(Visit visit) const
    {
        for (const Run& run : runs)
            for (int x = run.begin; x < run.end; ++x)
                visit(x, run.y);
    }

    /// Calls visit(x, y, way) for each side of a pixel that faces out of the region.
    template <typename Visit>
    void for_each_side(Visit visit) const
    {
        std::size_t above = 0;
        std::size_t below = 0;
        for (const Run& run : runs) {
            visit(run.begin, run.y, Point{-1, 0});
            visit(run.end - 1, run.y, Point{1, 0});
            for_each_uncovered(run, -1, above, visit);
            for_each_uncovered(run, 1, below, visit);
        }
    }

private:
    template <typename Visit>
    void for_each_uncovered(Run run, int dy, std::size_t& next, Visit& visit) const
    {
        const int y = run.y + dy;
        for (int x = run.begin; x < run.end;) {
            while (next < runs.size() &&
                   (runs[next].y < y || (runs[next].y == y && runs[next].end <= x)))
                ++next;
            if (next < runs.size() && runs[next].y == y && runs[next].begin <= x)
                x = runs[next].end;
            else
                visit(x++, run.y, Point{0, dy});
        }
    }
};

/// Diagonal neighbours are connected.
std::vector<Region> regions_of(const Mask& mask);

/// Each row of `region` from its first pixel to its last.
Region spanned(const Region& region);

struct Shape {
    int thickness = 0;   ///< Of a stroke with the same area and perimeter.
    int hull = 0;        ///< The area of the convex hull.
    int outline = 0;     ///< The area with holes filled, and bays that are open to one side.
    int most_pieces = 0; ///< Into which the region cuts a row or a column.
    bool stands_on_base = false; ///< It rises from one long side of its box, as an area chart does.
};

Shape shape_of(const Region& region);

} // namespace epaper::picture
