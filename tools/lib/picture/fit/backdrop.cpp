// SPDX-License-Identifier: MIT
// The copy is a coarse grid of mean colours, enlarged through a cubic B-spline.
#include "picture/fit/backdrop.hpp"

#include <array>
#include <cmath>
#include <vector>

#include "picture/inks/colour.hpp"

namespace epaper::picture {
namespace {

/// Along the room's longer side. With more, shapes in the bars would draw the eye.
constexpr int cells_across = 16;

using Light = std::array<float, 3>;

Light mean_of(const Canvas& canvas, Rect area)
{
    const std::array<float, 256>& linear = linear_from_srgb();
    Light sum{};
    for (int y = area.y; y < area.y + area.height; ++y)
        for (int i = 3 * area.x; i < 3 * (area.x + area.width); ++i)
            sum[i % 3] += linear[canvas.row(y)[i]];
    for (float& channel : sum)
        channel /= static_cast<float>(area.width * area.height);
    return sum;
}

/// The four cells that make a pixel, along one axis.
struct Taps {
    std::array<int, 4> cells;
    std::array<float, 4> weights;
};

Taps taps_at(int pixel, int pixels, int cells)
{
    const double place = (pixel + 0.5) * cells / pixels - 0.5;
    const auto first = static_cast<int>(std::floor(place));
    const auto t = static_cast<float>(place - first);
    const auto far = [](float u) { return u * u * u / 6; };
    const auto near = [](float u) { return (3 * u * u * u - 6 * u * u + 4) / 6; };
    Taps taps{.weights = {far(1 - t), near(t), near(1 - t), far(t)}};
    for (int i = 0; i < 4; ++i)
        taps.cells[i] = std::clamp(first - 1 + i, 0, cells - 1);
    return taps;
}

Light blend(const Taps& taps, const Light* lights, std::size_t stride)
{
    Light sum{};
    for (int i = 0; i < 4; ++i)
        for (int channel = 0; channel < 3; ++channel)
            sum[channel] += taps.weights[i] * lights[taps.cells[i] * stride][channel];
    return sum;
}

/// The middle of `picture`, in the shape of `room`.
Rect part_to_enlarge(Rect picture, Rect room)
{
    const int width = std::clamp(picture.height * room.width / room.height, 1, picture.width);
    const int height = std::clamp(picture.width * room.height / room.width, 1, picture.height);
    return {picture.x + (picture.width - width) / 2, picture.y + (picture.height - height) / 2,
            width, height};
}

std::vector<Light> grid_of(const Canvas& canvas, Rect part, Size cells)
{
    std::vector<Light> grid;
    grid.reserve(area_of(cells));
    for (int row = 0; row < cells.height; ++row) {
        for (int column = 0; column < cells.width; ++column) {
            const int left = column * part.width / cells.width;
            const int top = row * part.height / cells.height;
            grid.push_back(mean_of(canvas, {part.x + left, part.y + top,
                                            (column + 1) * part.width / cells.width - left,
                                            (row + 1) * part.height / cells.height - top}));
        }
    }
    return grid;
}

} // namespace

void fill_with_blur(Canvas& canvas, Rect picture, Rect room)
{
    if (picture.width == room.width && picture.height == room.height)
        return;
    const Rect part = part_to_enlarge(picture, room);
    const int longer = std::max(room.width, room.height);
    const Size cells{std::clamp(cells_across * room.width / longer, 1, part.width),
                     std::clamp(cells_across * room.height / longer, 1, part.height)};
    const std::vector<Light> grid = grid_of(canvas, part, cells);

    std::vector<Taps> across(room.width);
    for (int x = 0; x < room.width; ++x)
        across[x] = taps_at(x, room.width, cells.width);
    std::vector<Light> line(cells.width);
    for (int y = room.y; y < room.y + room.height; ++y) {
        const Taps down = taps_at(y - room.y, room.height, cells.height);
        for (int column = 0; column < cells.width; ++column)
            line[column] = blend(down, &grid[column], cells.width);
        const bool is_beside = y >= picture.y && y < picture.y + picture.height;
        for (int x = room.x; x < room.x + room.width; ++x) {
            if (is_beside && x >= picture.x && x < picture.x + picture.width)
                continue;
            const auto [r, g, b] = blend(across[x - room.x], line.data(), 1);
            canvas.set(x, y, {srgb_from_linear(r), srgb_from_linear(g), srgb_from_linear(b)});
        }
    }
}

} // namespace epaper::picture
