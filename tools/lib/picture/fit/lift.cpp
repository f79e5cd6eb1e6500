// SPDX-License-Identifier: MIT
#include "picture/fit/lift.hpp"

#include <cmath>
#include <map>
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

/// A photograph has no colour that fills so many percent of it, and a smooth one has more pixels
/// than this for each of its edges'.
constexpr int ground_percent = 10;
constexpr std::size_t pixels_per_edge = 250;

struct Tones {
    std::array<double, 256> weights{}; ///< Of each value, by its channel's share of the light.
    double total = 0;
    int empty = 0;
    std::vector<int> colours; ///< Of every sample that is not empty.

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
            if (std::max({colour.r, colour.g, colour.b}) <= empty_black) {
                ++tones.empty;
                continue;
            }
            tones.weights[colour.r] += srgb_red.y;
            tones.weights[colour.g] += srgb_green.y;
            tones.weights[colour.b] += srgb_blue.y;
            ++tones.total;
            tones.colours.push_back(colour.r << 16 | colour.g << 8 | colour.b);
        }
    }
    return tones;
}

/// A dark photograph is smooth enough to pass for drawn, so there must be a ground or many edges.
bool is_page(const Canvas& picture, const Tones& tones, int commonest)
{
    const auto [percent, edges] = drawing_in(picture);
    const auto is_ground = [&](int count) {
        return 100 * count >= ground_percent * (tones.total + tones.empty);
    };
    if (percent >= figures::least_drawn && is_ground(commonest))
        return true;
    return percent >= figures::least_page &&
           (is_ground(tones.empty) || pixels_per_edge * edges >= area_of(picture.size()));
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
    const double light = tones.total > 0 ? tones.light_at(0) : 1;
    if (light >= middle_grey)
        return 0;
    std::map<int, int> counts;
    int commonest = 0;
    for (const int colour : tones.colours)
        commonest = std::max(commonest, ++counts[colour]);
    if (counts.size() <= max_inks ||
        (content == Content::guess && is_page(picture, tones, commonest)))
        return 0;
    const double share = std::min((middle_grey - light) / (middle_grey - clearly_dark), 1.0);
    int lift = 0;
    while (lift < 100 && tones.light_at(lift + 5) <= light + share * (lifted_light - light))
        lift += 5;
    return lift;
}

} // namespace epaper::picture
