// SPDX-License-Identifier: MIT
#include "picture/page/region.hpp"

#include <cmath>

namespace epaper::picture {

Rect joined(Rect a, Rect b)
{
    const Rect shared = overlap(a, b);
    return a.width == 0
               ? b
               : Rect{std::min(a.x, b.x), std::min(a.y, b.y), a.width + b.width - shared.width,
                      a.height + b.height - shared.height};
}

Rect overlap(Rect a, Rect b)
{
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    return {x, y, std::min(a.x + a.width, b.x + b.width) - x,
            std::min(a.y + a.height, b.y + b.height) - y};
}

std::vector<Run> runs_of(const Mask& mask)
{
    std::vector<Run> runs;
    for (int y = 0; y < mask.size().height; ++y) {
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
    return runs;
}

void Region::add_to(Mask& mask) const
{
    for (const Run& run : runs)
        mask.set({run.begin, run.y, run.end - run.begin, 1});
}

bool Region::meets(const Mask& mask) const
{
    return std::ranges::any_of(runs, [&](Run run) { return mask.any(run.y, run.begin, run.end); });
}

void Regions::gather(const std::vector<Run>& runs, Sets& sets)
{
    std::vector<int> numbers(runs.size());
    std::vector<std::size_t> counts;
    for (int i = 0; i < std::ssize(runs); ++i) {
        const int first = sets.find(i);
        numbers[i] = first == i ? static_cast<int>(counts.size()) : numbers[first];
        if (first == i)
            counts.push_back(0);
        ++counts[numbers[i]];
    }
    runs_.resize(runs.size());
    regions_.reserve(counts.size());
    std::size_t used = 0;
    for (std::size_t& count : counts) {
        regions_.push_back({std::span(runs_).subspan(used, count), {}, 0});
        used += std::exchange(count, used);
    }
    for (int i = 0; i < std::ssize(runs); ++i) {
        const Run run = runs_[counts[numbers[i]]++] = runs[i];
        Region& region = regions_[numbers[i]];
        region.box = joined(region.box, {run.begin, run.y, run.end - run.begin, 1});
        region.area += run.end - run.begin;
    }
}

int outline_area(const Region& region)
{
    const std::span runs = region.runs;
    std::vector<int> tops(region.box.width);
    std::vector<int> bottoms(region.box.width);
    int by_rows = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
        const Run& last = runs[runs.size() - 1 - i];
        std::fill_n(&bottoms[runs[i].begin - region.box.x], runs[i].end - runs[i].begin,
                    runs[i].y + 1);
        std::fill_n(&tops[last.begin - region.box.x], last.end - last.begin, last.y);
        by_rows +=
            runs[i].end - (i > 0 && runs[i - 1].y == runs[i].y ? runs[i - 1].end : runs[i].begin);
    }
    return std::min(by_rows, std::reduce(bottoms.begin(), bottoms.end()) -
                                 std::reduce(tops.begin(), tops.end()));
}

float stroke_width(const Region& region)
{
    const std::span runs = region.runs;
    int sides = 2 * (static_cast<int>(runs.size()) + region.area);
    int steps = 0;
    for_each_contact(runs, [&](int upper, int lower) {
        const Run a = runs[upper];
        const Run b = runs[lower];
        sides -= 2 * (std::min(a.end, b.end) - std::max(a.begin, b.begin));
        steps += (a.begin != b.begin ? 1 : 0) + (a.end != b.end ? 1 : 0);
    });
    // A slanting edge is shorter than its stairs, by 2 - sqrt(2) for each.
    const float half = (static_cast<float>(sides) - 0.586F * static_cast<float>(steps)) / 2;
    const auto area = static_cast<float>(region.area);
    return (half - std::sqrt(std::max(half * half - 4 * area, 0.F))) / 2;
}

float winding_of(const Region& region, float width)
{
    const int squared = region.box.width * region.box.width + region.box.height * region.box.height;
    return static_cast<float>(region.area) / width / std::sqrt(static_cast<float>(squared));
}

} // namespace epaper::picture
