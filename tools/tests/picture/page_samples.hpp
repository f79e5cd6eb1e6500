// SPDX-License-Identifier: MIT
// Text, shapes and clouds for the tests of pages.
#pragma once

#include <cmath>
#include <random>

#include "epaper/draw.hpp"
#include "picture/page/contrast.hpp"
#include "picture/page/touch_up.hpp"
#include "samples.hpp"

namespace epaper::test {

constexpr Rgb blue{3, 150, 230};
constexpr Rgb green{67, 160, 71};
constexpr Rgb amber{255, 193, 7};
constexpr Rgb brick{220, 66, 55};

inline void paint(Canvas& canvas, Rect area, Rgb colour)
{
    paste(canvas, flat({area.width, area.height}, colour), area.x, area.y);
}

struct Text {
    int x = 0;
    int y = 0;
    std::string_view words = "Due today";
    int scale = 1;

    Rect box() const
    {
        const Size size = text_size(words, scale);
        return {x - 1, y - 1, size.width + 2, size.height + 2};
    }

    InkImage drawn(Size size, Ink ink, Ink paper) const
    {
        InkImage image(size, paper);
        draw_text(image, x, y, words, ink, scale);
        return image;
    }

    /// As a font renderer gives it: each stroke also covers a fifth of the pixel to its right.
    void write(Canvas& canvas, Rgb colour) const
    {
        const InkImage sharp = drawn(canvas.size(), Ink::black, Ink::white);
        canvas = painted(canvas.size(), [&](int u, int v) {
            const int fifths = (sharp.at(u, v) == Ink::black ? 4 : 0) +
                               (u > 0 && sharp.at(u - 1, v) == Ink::black ? 1 : 0);
            const auto blend = [fifths](int a, int b) {
                return static_cast<std::uint8_t>((a * fifths + b * (5 - fifths)) / 5);
            };
            const Rgb paper = canvas.at(u, v);
            return Rgb{blend(colour.r, paper.r), blend(colour.g, paper.g),
                       blend(colour.b, paper.b)};
        });
    }

    int wrong_pixels(const InkImage& image, Ink ink, Ink paper) const
    {
        const InkImage wanted = drawn(image.size(), ink, paper);
        const Rect area = box();
        int wrong = 0;
        for (int v = area.y; v < area.y + area.height; ++v)
            for (int u = area.x; u < area.x + area.width; ++u)
                wrong += image.at(u, v) != wanted.at(u, v) ? 1 : 0;
        return wrong;
    }
};

/// How many pixels of `area` the page step changes, by more than `slack` in any channel.
inline int redrawn(const Canvas& canvas, Rect area, int slack = 0)
{
    Canvas page = canvas.copy();
    touch_up_page(page, picture::Palette(bw_panel(), {}), Content::guess);
    int changed = 0;
    for (int y = area.y; y < area.y + area.height; ++y)
        for (int x = area.x; x < area.x + area.width; ++x)
            changed += picture::distance(page.at(x, y), canvas.at(x, y)) > slack ? 1 : 0;
    return changed;
}

/// Grey clouds about `cell` pixels across, from `darkest` to `lightest` and clipped beyond white.
inline Canvas clouds(Size size, int cell, int darkest, int lightest)
{
    const auto corner = [&](int x, int y) {
        return darkest + static_cast<int>(std::mt19937(x * 1000 + y)() % (lightest - darkest));
    };
    std::vector<std::vector<int>> corners(size.height / cell + 2);
    for (int y = 0; y < std::ssize(corners); ++y)
        for (int x = 0; x < size.width / cell + 2; ++x)
            corners[y].push_back(corner(x, y));
    return painted(size, [&](int x, int y) {
        const auto across = [&](const std::vector<int>& row) {
            return row[x / cell] * (cell - x % cell) + row[x / cell + 1] * (x % cell);
        };
        return grey((across(corners[y / cell]) * (cell - y % cell) +
                     across(corners[y / cell + 1]) * (y % cell)) /
                    (cell * cell));
    });
}

inline Canvas doubled(const Canvas& canvas)
{
    return painted({2 * canvas.width(), 2 * canvas.height()},
                   [&](int x, int y) { return canvas.at(x / 2, y / 2); });
}

/// Paints where `inside(x, y)`, with soft edges.
template <typename Inside>
void paint_shape(Canvas& canvas, Rgb colour, Inside inside)
{
    for (int y = 0; y < canvas.height(); ++y) {
        for (int x = 0; x < canvas.width(); ++x) {
            int quarters = 0;
            for (const double dy : {0.25, 0.75})
                for (const double dx : {0.25, 0.75})
                    quarters += inside(x + dx, y + dy) ? 1 : 0;
            canvas.set(x, y, picture::blend(canvas.at(x, y), colour, quarters, 4));
        }
    }
}

inline void paint_line(Canvas& canvas, Rgb colour, Rect from_by, double width)
{
    const double length = std::hypot(from_by.width, from_by.height);
    paint_shape(canvas, colour, [&](double x, double y) {
        const double along =
            ((x - from_by.x) * from_by.width + (y - from_by.y) * from_by.height) / length;
        const double aside =
            ((y - from_by.y) * from_by.width - (x - from_by.x) * from_by.height) / length;
        return along >= 0 && along <= length && std::abs(aside) <= width / 2;
    });
}

inline double share_in(const InkImage& image, Ink ink, Rect area)
{
    return static_cast<double>(count(image, ink, area)) / (area.width * area.height);
}

inline const Panel& spectra_panel()
{
    return find_panel("epd7in3e");
}

inline Ink spectra_ink(Pigment pigment)
{
    return ink_list(spectra_panel()).find(pigment).value_or(Ink::black);
}

} // namespace epaper::test
