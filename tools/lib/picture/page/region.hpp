// SPDX-License-Identifier: MIT
// Connected sets of pixels, and their shapes.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "picture/canvas.hpp"
#include "picture/mask.hpp"

namespace epaper::picture {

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

inline std::int64_t area_of(Rect box)
{
    return std::int64_t{box.width} * box.height;
}

constexpr bool reaches(std::int64_t part, int percent, std::int64_t whole)
{
    return 100 * part >= percent * whole;
}

Rect joined(Rect a, Rect b);
/// Where they do not meet, a side is the gap between them, negated.
Rect overlap(Rect a, Rect b);

/// A number for each pixel, and for a border around the picture. All are 0 to begin with.
template <typename Value>
class Plane {
public:
    static constexpr int border = 6;

    explicit Plane(Size size)
        : pitch_(size.width + 2 * border), values_(pitch_ * (size.height + 2 * border))
    {
    }

    Value& at(int x, int y) { return values_[(y + border) * pitch_ + x + border]; }
    const Value& at(int x, int y) const { return values_[(y + border) * pitch_ + x + border]; }

private:
    std::size_t pitch_;
    std::vector<Value> values_;
};

/// Numbers from 0, in sets that can be joined. The lowest of each stands for it.
class Sets {
public:
    explicit Sets(std::size_t count) : parents_(count)
    {
        std::iota(parents_.begin(), parents_.end(), 0);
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

/// In reading order.
std::vector<Run> runs_of(const Mask& mask);

/// Visits the places of every two runs, one below the other, that touch, even by a corner.
template <typename Visit>
void for_each_contact(std::span<const Run> runs, Visit visit)
{
    for (int own = 0, above = 0; own < std::ssize(runs); ++own) {
        const Run run = runs[own];
        while (runs[above].y < run.y - 1 || (runs[above].y < run.y && runs[above].end < run.begin))
            ++above;
        for (int other = above; runs[other].y < run.y && runs[other].begin <= run.end; ++other)
            visit(other, own);
    }
}

struct Region {
    std::span<const Run> runs; ///< In reading order.
    Rect box;
    int area = 0;

    void add_to(Mask& mask) const;
    bool meets(const Mask& mask) const;

    template <typename Visit>
    void for_each(Visit visit) const
    {
        for (const Run& run : runs)
            for (int x = run.begin; x < run.end; ++x)
                visit(x, run.y);
    }
};

/// Regions, and the runs that they point to.
class Regions {
public:
    Regions() = default;
    Regions(const Regions&) = delete;
    Regions& operator=(Regions&&) = default;

    /// Joins the runs that touch, if `belong(upper, lower)` says so.
    template <typename Belong>
    Regions(const std::vector<Run>& runs, Belong belong)
    {
        Sets sets(runs.size());
        for_each_contact(runs, [&](int upper, int lower) {
            if (belong(runs[upper], runs[lower]))
                sets.join(upper, lower);
        });
        gather(runs, sets);
    }

    auto begin() const { return regions_.begin(); }
    auto end() const { return regions_.end(); }

private:
    void gather(const std::vector<Run>& runs, Sets& sets);

    std::vector<Run> runs_;
    std::vector<Region> regions_;
};

/// The area with holes filled, and without bays that are open to one side.
int outline_area(const Region& region);

/// The width of a bar with the same area and perimeter.
float stroke_width(const Region& region);

/// The length of a stroke of that width, in diagonals of its box.
float winding_of(const Region& region, float width);

} // namespace epaper::picture
