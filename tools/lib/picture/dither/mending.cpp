// SPDX-License-Identifier: MIT
// Work is reckoned and never timed, so that every machine gives the same dots. Its unit is about a
// nanosecond on the machine on which tools/bench/show.sh gave these figures.
#include "picture/dither/mending.hpp"

#include <array>

namespace epaper::picture {
namespace {

/// For each pixel of the panel. A small one is allowed more, for the start of the process.
constexpr std::int64_t allowance = 20;
constexpr std::int64_t least_pixels = 200'000;

/// The search first blurs a part with so many pixels around it.
constexpr int part_margin = 8;
constexpr int tile_side = 64;
/// In pixels, which bounds the memory.
constexpr std::size_t largest_part = 500'000;

struct Thoroughness {
    int passes;
    int percent; ///< Of the first pass's work: later ones come back only to what moved.
};
constexpr std::array thoroughnesses{Thoroughness{8, 280}, Thoroughness{2, 180},
                                    Thoroughness{1, 100}};

std::int64_t work_to_prepare(Rect part, const Palette& palette)
{
    return std::int64_t{part.width + 2 * part_margin} * (part.height + 2 * part_margin) *
           (palette.is_neutral() ? 35 : 115);
}

/// For a pixel of a seam.
std::int64_t work_of_first_pass(const Palette& palette)
{
    return (palette.is_neutral() ? 60 : 90) * std::int64_t{palette.size()} *
           (palette.dot_gain() != 0 ? 2 : 1);
}

Rect joined(Rect a, Rect b)
{
    if (a.width == 0)
        return b;
    const int left = std::min(a.x, b.x);
    const int top = std::min(a.y, b.y);
    return {left, top, std::max(a.x + a.width, b.x + b.width) - left,
            std::max(a.y + a.height, b.y + b.height) - top};
}

/// In each tile that has any, the cells of 2x2 pixels that touch a seam.
std::vector<Rect> parts_of(const Mask& seams)
{
    const int across = seams.size().width / tile_side + 1;
    std::vector<Rect> parts(area_of({across, seams.size().height / tile_side + 1}));
    seams.for_each([&](int x, int y) {
        Rect& part = parts[area_of({across, y / tile_side}) + x / tile_side];
        const int left = std::max(x - 1, 0);
        const int top = std::max(y - 1, 0);
        part = joined(part, {left, top, x + 1 - left, y + 1 - top});
    });
    std::erase_if(parts, [](Rect part) { return part.width == 0; });
    return parts;
}

} // namespace

std::optional<Mending> plan_mending(const Mask& seams, const Palette& palette, bool is_unhurried)
{
    Mending mending{parts_of(seams)};
    std::int64_t preparation = 0;
    Rect all{};
    for (const Rect part : mending.parts) {
        preparation += work_to_prepare(part, palette);
        all = joined(all, part);
    }
    if (work_to_prepare(all, palette) < preparation &&
        area_of({all.width, all.height}) < largest_part) {
        preparation = work_to_prepare(all, palette);
        mending.parts = {all};
    }
    const auto pixels = std::max(static_cast<std::int64_t>(area_of(seams.size())), least_pixels);
    const std::int64_t first_pass = seams.count() * work_of_first_pass(palette);
    for (const auto [passes, percent] : thoroughnesses) {
        mending.passes = passes;
        if (is_unhurried || preparation + first_pass * percent / 100 <= allowance * pixels)
            return mending;
    }
    return std::nullopt;
}

} // namespace epaper::picture
