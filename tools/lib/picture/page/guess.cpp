// SPDX-License-Identifier: MIT
#include "picture/page/guess.hpp"

namespace epaper::picture {
namespace {

/// What is left without bars of black or white at the edges.
Rect within_bars(const Canvas& canvas)
{
    const auto is_bar = [&](Rect line) {
        const Rgb colour = canvas.at(line.x, line.y);
        for (int y = line.y; y < line.y + line.height; ++y)
            for (int x = line.x; x < line.x + line.width; ++x)
                if (canvas.at(x, y) != colour)
                    return false;
        return colour == Rgb{0, 0, 0} || colour == Rgb{255, 255, 255};
    };
    Rect area{0, 0, canvas.width(), canvas.height()};
    for (; area.height > 1 && is_bar({0, area.y, area.width, 1}); --area.height)
        ++area.y;
    while (area.height > 1 && is_bar({0, area.y + area.height - 1, area.width, 1}))
        --area.height;
    for (; area.width > 1 && is_bar({area.x, area.y, 1, area.height}); --area.width)
        ++area.x;
    while (area.width > 1 && is_bar({area.x + area.width - 1, area.y, 1, area.height}))
        --area.width;
    return area;
}

} // namespace

Drawing drawing_in(const Canvas& canvas, const Kernels& kernels)
{
    // Browsers dither their gradients by one level.
    Survey survey = kernels.survey(canvas, 1);
    Mask flat = shrunk(std::move(survey.level), 1);
    std::size_t area = area_of(canvas.size());
    if (std::size_t{100} * flat.count() < area)
        return {};
    // Bars around a photograph do not make a page of it. Around a line or two of text, they do.
    if (const Rect picture = within_bars(canvas);
        std::min(picture.width, picture.height) >= figures::smallest_photograph) {
        Mask inside(canvas.size());
        inside.set(picture);
        flat = std::move(flat) & inside;
        area = area_of({picture.width, picture.height});
    }
    const int edges_beside = (grown(flat, 4) & survey.edge).count();
    if (edges_beside <
        std::max(figures::fewest_edges, survey.edge.count() * figures::least_drawn / 100))
        return {};
    return {static_cast<int>(std::uint64_t{100} * flat.count() / area), edges_beside};
}

} // namespace epaper::picture
