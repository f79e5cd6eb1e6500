// SPDX-License-Identifier: MIT
#include "picture/fit/lift.hpp"

#include <cmath>
#include <vector>

#include "picture/fit/adjust.hpp"
#include "picture/inks/colour.hpp"
#include "picture/page/guess.hpp"

namespace epaper::picture {
namespace {

/// Mean linear light, which is the share of white dots. A photograph above a photographer's middle
/// grey is left alone. The lift sets in gradually below it.
constexpr double middle_grey = 0.18;
constexpr double clearly_dark = 0.14;
constexpr double lifted_light = 0.26;

/// A night sky should stay black, and not drag the moon up to white.
constexpr int empty_black = 12;

struct Tones {
    std::array<double, 256> weights{}; ///< Of each value, by its channel's share of the light.
    double total = 0;
    std::vector<Rgb> colours; ///< The first few.

    double light_at(int brightness) const
    {
        double light = 0;
        for (int value = 0; value < 256; ++value)
            light += weights[value] *
                     linear_from_srgb()[std::lround(255 * brightened(value / 255.0, brightness))];
        return light / total;
    }
};

Tones sample(const Canvas& picture)
{
    const int step = std::max(1, (picture.width() + picture.height()) / 160);
    Tones tones;
    for (int y = 0; y < picture.height(); y += step) {
        for (int x = y / step % step; x < picture.width(); x += step) {
            const Rgb colour = picture.at(x, y);
            if (std::max({colour.r, colour.g, colour.b}) <= empty_black)
                continue;
            tones.weights[colour.r] += srgb_red.y;
            tones.weights[colour.g] += srgb_green.y;
            tones.weights[colour.b] += srgb_blue.y;
            ++tones.total;
            if (tones.colours.size() <= max_inks && std::ranges::count(tones.colours, colour) == 0)
                tones.colours.push_back(colour);
        }
    }
    return tones;
}

} // namespace

bool may_lift(const PictureOptions& options)
{
    return options.lift_dark && options.brightness == 0 && options.content != Content::page &&
           options.dither != Dither::none && !options.threshold && !options.invert;
}

int lift_for(const Canvas& picture, Content content)
{
    const Tones tones = sample(picture);
    if (tones.colours.size() <= max_inks)
        return 0;
    const double light = tones.light_at(0);
    if (light >= middle_grey ||
        (content == Content::guess && drawn_percent(picture) >= least_page_percent))
        return 0;
    const double share = std::min((middle_grey - light) / (middle_grey - clearly_dark), 1.0);
    int lift = 0;
    while (lift < 100 && tones.light_at(lift + 5) <= light + share * (lifted_light - light))
        lift += 5;
    return lift;
}

} // namespace epaper::picture
