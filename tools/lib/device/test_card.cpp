// SPDX-License-Identifier: MIT
#include "device/test_card.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "epaper/draw.hpp"

namespace epaper {
namespace {

void outline(InkImage& card, Rect area)
{
    fill(card, area, Ink::black);
    fill(card, {area.x + 1, area.y + 1, area.width - 2, area.height - 2}, Ink::white);
}

void label(InkImage& card, Rect area, std::string text, Ink ink)
{
    // A long name breaks at the last hyphen that fits.
    const auto fits = [&](std::size_t count) {
        return text_size(text.substr(0, count)).width <= area.width;
    };
    for (std::size_t at = text.rfind('-'); !fits(text.size()) && at != std::string::npos && at > 0;
         at = text.rfind('-', at - 1)) {
        if (fits(at)) {
            text[at] = '\n';
            break;
        }
    }
    const Size small = text_size(text);
    const int scale = std::clamp(
        std::min((area.width - 4) / small.width, (area.height - 4) / small.height), 1, 4);
    const Size size = text_size(text, scale);
    draw_text(card, area.x + (area.width - size.width) / 2,
              area.y + (area.height - size.height) / 2, text, ink, scale);
}

// Ticks every ten pixels, to count what an edge has lost.
void draw_edges(InkImage& card)
{
    const auto [width, height] = card.size();
    outline(card, {0, 0, width, height});
    for (int at = 10; at < std::max(width, height); at += 10) {
        const int length = at % 50 == 0 ? 6 : 3;
        fill(card, {at, 0, 1, length}, Ink::black);
        fill(card, {at, height - length, 1, length}, Ink::black);
        fill(card, {0, at, length, 1}, Ink::black);
        fill(card, {width - length, at, length, 1}, Ink::black);
    }
    const int wedge = std::min(width, height) / 6;
    for (int y = 0; y < wedge; ++y)
        fill(card, {0, y, wedge - y, 1}, Ink::black);
}

// Beyond four inks, the bars stand in two columns.
void draw_bars(InkImage& card, Rect area, const InkList& inks)
{
    const int count = static_cast<int>(inks.size());
    const int columns = count > 4 ? 2 : 1;
    const Size size{area.width / columns, area.height / ((count + columns - 1) / columns)};
    for (int i = 0; i < count; ++i) {
        const Rect bar{area.x + i % columns * size.width, area.y + i / columns * size.height,
                       size.width, size.height};
        const auto ink = static_cast<Ink>(i);
        const Pigment pigment = inks[ink].pigment;
        const bool is_light =
            ink == Ink::white || pigment == Pigment::yellow || pigment == Pigment::orange;
        if (ink == Ink::white)
            outline(card, bar);
        else
            fill(card, bar, ink);
        label(card, bar, std::string(name_of(pigment)), is_light ? Ink::black : Ink::white);
    }
}

// Chequers of 1, 2, 4 and 8 pixels: a wrong bit order or row length breaks them up.
void draw_chequers(InkImage& card, Rect area)
{
    for (int y = 0; y < area.height; ++y) {
        for (int x = 0; x < area.width; ++x) {
            const int shift = 4 * x / area.width;
            if (((x >> shift) + (y >> shift)) % 2 == 0)
                card.at(area.x + x, area.y + y) = Ink::black;
        }
    }
}

} // namespace

InkImage test_card(const Panel& panel, Size size)
{
    constexpr int margin = 10;
    const int unit = (size.height - 2 * margin) / 10;
    const auto band = [&](int start, int units) {
        return Rect{margin, margin + start * unit, size.width - 2 * margin, units * unit};
    };

    InkImage card(size);
    draw_edges(card);
    label(card, band(0, 1), "^ top ^", Ink::black);
    label(card, band(1, 2), std::string(panel.name), Ink::black);
    draw_bars(card, band(3, 4), ink_list(panel));
    label(card, band(7, 1), fmt::format("{} x {}", size.width, size.height), Ink::black);
    draw_chequers(card, band(8, 2));
    return card;
}

} // namespace epaper
