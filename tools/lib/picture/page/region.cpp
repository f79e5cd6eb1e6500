// SPDX-License-Identifier: MIT
#include "picture/page/region.hpp"

#include <cstdint>

namespace epaper::picture {
namespace {

void add_runs(const Mask& mask, int y, std::vector<Run>& runs)
{
    const std::uint64_t* const words = mask.row(y);
    bool is_open = false;
    // An empty word ends each row, and with it the last run.
    for (int word = 0; word * 64 <= mask.size().width; ++word) {
        for (std::uint64_t changes = words[word] ^ (words[word] << 1 | words[word - 1] >> 63);
             changes != 0; changes &= changes - 1, is_open = !is_open) {
            const int x = word * 64 + std::countr_zero(changes);
            if (is_open)
                runs.back().end = x;
            else
                runs.push_back({y, x, x});
        }
    }
}

/// Twice the area between x = 0 and the convex curve around `reaches`, one for each row.
std::int64_t doubled_hull(const std::vector<Point>& reaches)
{
    std::vector<Point> hull;
    const auto add = [&hull](Point next) {
        for (; hull.size() >= 2; hull.pop_back()) {
            const Point a = hull[hull.size() - 2];
            const Point b = hull.back();
            if ((b.x - a.x) * (next.y - a.y) > (next.x - a.x) * (b.y - a.y))
                break;
        }
        hull.push_back(next);
    };
    std::ranges::for_each(reaches, add);
    std::int64_t area = hull.front().x + hull.back().x;
    for (std::size_t i = 1; i < hull.size(); ++i)
        area += std::int64_t{hull[i].x + hull[i - 1].x} * (hull[i].y - hull[i - 1].y);
    return area;
}

} // namespace

Rect joined(Rect a, Rect b)
{
    if (a.width == 0)
        return b;
    const int x = std::min(a.x, b.x);
    const int y = std::min(a.y, b.y);
    return {x, y, std::max(a.x + a.width, b.x + b.width) - x,
            std::max(a.y + a.height, b.y + b.height) - y};
}

Rect overlap(Rect a, Rect b)
{
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    return {x, y, std::max(std::min(a.x + a.width, b.x + b.width) - x, 0),
            std::max(std::min(a.y + a.height, b.y + b.height) - y, 0)};
}

void Region::add(Run run)
{
    if (!runs.empty() && runs.back().y == run.y && runs.back().end == run.begin)
        runs.back().end = run.end;
    else
        runs.push_back(run);
    box = joined(box, {run.begin, run.y, run.end - run.begin, 1});
    area += run.end - run.begin;
}

int Region::count_in(const Mask& mask) const
{
    int count = 0;
    for_each([&](int x, int y) { count += mask.at(x, y) ? 1 : 0; });
    return count;
}

void Region::add_to(Mask& mask) const
{
    for (const Run& run : runs)
        mask.set({run.begin, run.y, run.end - run.begin, 1});
}

std::vector<Region> regions_of(const Mask& mask)
{
    std::vector<Run> runs;
    for (int y = 0; y < mask.size().height; ++y)
        add_runs(mask, y, runs);
    Sets sets;
    int above = 0;
    for (const Run& run : runs) {
        const int own = sets.add();
        while (runs[above].y < run.y - 1 || (runs[above].y < run.y && runs[above].end < run.begin))
            ++above;
        for (int other = above; runs[other].y < run.y && runs[other].begin <= run.end; ++other)
            sets.join(own, other);
    }
    std::vector<Region> regions;
    std::vector<std::size_t> places(runs.size());
    for (int i = 0; i < std::ssize(runs); ++i) {
        if (sets.find(i) == i) {
            places[i] = regions.size();
            regions.emplace_back();
        }
        regions[places[sets.find(i)]].add(runs[i]);
    }
    return regions;
}

Region spanned(const Region& region)
{
    std::vector<Run> rows;
    for (const Run& run : region.runs) {
        if (rows.empty() || rows.back().y != run.y)
            rows.push_back(run);
        rows.back().end = run.end;
    }
    Region spans;
    for (const Run& row : rows)
        spans.add(row);
    return spans;
}

Shape shape_of(const Region& region)
{
    Shape shape;
    std::vector<Point> lefts;
    std::vector<Point> rights;
    int pieces = 0;
    for (const Run& run : region.runs) {
        if (rights.empty() || rights.back().y != run.y) {
            lefts.push_back({-run.begin, run.y});
            rights.emplace_back();
            pieces = 0;
        }
        rights.back() = {run.end, run.y};
        shape.most_pieces = std::max(shape.most_pieces, ++pieces);
    }
    shape.hull = static_cast<int>((doubled_hull(lefts) + doubled_hull(rights)) / 2);

    struct Column {
        int top = 0;
        int bottom = 0;
        int pieces = 0;
    };
    std::vector<Column> columns(region.box.width);
    int perimeter = 0;
    region.for_each_side([&](int x, int y, Point way) {
        ++perimeter;
        Column& column = columns[x - region.box.x];
        if (way.y < 0 && column.pieces++ == 0)
            column.top = y;
        column.bottom = y + 1;
    });
    int by_rows = 0;
    int by_columns = 0;
    for (std::size_t row = 0; row < lefts.size(); ++row)
        by_rows += lefts[row].x + rights[row].x;
    for (const Column& column : columns) {
        by_columns += column.bottom - column.top;
        shape.most_pieces = std::max(shape.most_pieces, column.pieces);
    }
    const Rect box = region.box;
    const auto all_share = [](const auto& lines, auto end) {
        return std::ranges::all_of(
            lines, [&](const auto& line) { return std::abs(line.*end - lines[0].*end) <= 1; });
    };
    shape.stands_on_base = box.width >= box.height
                               ? 50 * std::int64_t{by_columns - region.area} < region.area &&
                                     all_share(columns, &Column::bottom)
                               : by_rows == region.area &&
                                     (all_share(lefts, &Point::x) || all_share(rights, &Point::x));
    shape.outline = std::min(by_rows, by_columns);
    shape.thickness = (2 * region.area + perimeter / 2) / perimeter;
    return shape;
}

} // namespace epaper::picture
