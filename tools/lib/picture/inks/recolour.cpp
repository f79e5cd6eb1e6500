// SPDX-License-Identifier: MIT
// A pixel on a soft edge is a blend of a colour and what lies beside it. Small text may have no
// pixel of the colour itself, and black text has pixels of every grey, so a pixel is judged by the
// fill or the stroke that it belongs to.
#include "picture/inks/recolour.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper::picture {
namespace {

/// In levels: what a colour profile does to a flat colour, and what shrinking and JPEG do to it
/// beside an edge.
constexpr int same_colour = 12;
constexpr int same_when_shrunk = 22;
constexpr int same_when_lossy = 32;
/// In levels: how far the pixels of a flat place may differ.
constexpr int calm_step = 6;
/// In pixels: how far a soft edge reaches, how far the rest of a letter is, and its ground.
constexpr int edge_reach = 2;
constexpr int letter_reach = 4;
constexpr int ground_reach = 8;
/// Shares of a pixel that the colour covers: in a stroke's middle, and in a hairline's.
constexpr float least_core = 0.45F;
constexpr float least_ridge = 0.3F;
/// Shrinking overshoots beside an edge, up to this share.
constexpr float most_overshoot = 1.25F;
/// Half of a pixel in linear light is about a third of the way down from white in sRGB.
constexpr float paling = 1.4F;

/// The blends of two colours.
struct Ramp {
    Rgb ground;
    Rgb colour;
    int slack = same_colour; ///< In levels.
    bool is_shrunk = false;

    /// 0 at the ground, and 1 at the colour.
    float share_in(Rgb pixel) const
    {
        int along = 0;
        int length = 1;
        for (const auto channel : rgb_channels) {
            const int step = colour.*channel - ground.*channel;
            along += step * (pixel.*channel - ground.*channel);
            length += step * step;
        }
        return static_cast<float>(along) / static_cast<float>(length);
    }

    /// In levels.
    float miss_of(Rgb pixel) const
    {
        const float share = std::clamp(share_in(pixel), 0.0F, 1.0F);
        float miss = 0;
        for (const auto channel : rgb_channels) {
            const auto step = static_cast<float>(colour.*channel - ground.*channel);
            miss = std::max(miss, std::abs(static_cast<float>(pixel.*channel - ground.*channel) -
                                           share * step));
        }
        return miss;
    }

    /// How much of the pixel the colour covers. Shrinking blends in linear light, which shows a
    /// thin dark stroke paler than it was drawn.
    float cover_in(Rgb pixel) const
    {
        const bool is_paled = is_shrunk && luma_of(colour) < luma_of(ground);
        return share_in(pixel) * (is_paled ? paling : 1.0F);
    }

    /// Whether each channel is between those of two blends in linear light.
    bool is_between(Rgb pixel, float least, float most) const
    {
        const std::array<float, 256>& light = linear_from_srgb();
        return std::ranges::all_of(rgb_channels, [&](auto channel) {
            const auto at = [&](float share) -> int {
                const float from = light[ground.*channel];
                return srgb_from_linear(from + share * (light[colour.*channel] - from));
            };
            const auto [low, high] = std::minmax({at(least), at(most)});
            return pixel.*channel >= low - slack && pixel.*channel <= high + slack;
        });
    }

    /// Blended in sRGB, as programs draw, or in linear light, as pictures are shrunk.
    bool holds(Rgb pixel) const
    {
        if (miss_of(pixel) <= static_cast<float>(slack))
            return true;
        const std::array<float, 256>& light = linear_from_srgb();
        const auto step = [&](auto channel) {
            return light[colour.*channel] - light[ground.*channel];
        };
        const auto widest = std::ranges::max(rgb_channels, {},
                                             [&](auto channel) { return std::abs(step(channel)); });
        if (step(widest) == 0)
            return false;
        const float share =
            std::clamp((light[pixel.*widest] - light[ground.*widest]) / step(widest), 0.0F, 1.0F);
        return is_between(pixel, share, share) ||
               (is_shrunk && is_between(pixel, 1, most_overshoot));
    }

    /// Looser: text for an LCD blends each channel by another share.
    bool spans(Rgb pixel) const
    {
        return std::ranges::all_of(rgb_channels, [&](auto channel) {
            const auto [low, high] = std::minmax(ground.*channel, colour.*channel);
            return pixel.*channel >= low - 2 * slack && pixel.*channel <= high + 2 * slack;
        });
    }
};

struct Point {
    int x = 0;
    int y = 0;
};

class Recolourer {
public:
    Recolourer(const Canvas& canvas, std::span<const Recolouring> changes)
        : source_(canvas.copy()), changes_(changes), calm_(area_of(canvas.size())),
          slack_(canvas.may_ring     ? same_when_lossy
                 : canvas.was_shrunk ? same_when_shrunk
                                     : same_colour)
    {
        for (int y = 0; y < source_.height(); ++y) {
            for (int x = 0; x < source_.width(); ++x) {
                bool is_middle = true;
                around({x, y}, 1, [&](Point next) {
                    is_middle = is_middle && is_near(at(next), source_.at(x, y), calm_step);
                });
                if (is_middle)
                    around({x, y}, 1, [&](Point next) { calm_[index_of(next)] = 1; });
            }
        }
    }

    Rgb colour_for(Point pixel) const
    {
        const Rgb colour = at(pixel);
        if (is_calm(pixel))
            return changed(colour);
        if (const Recolouring* const fill = fill_near(pixel))
            return beside_fill(pixel, *fill);
        const std::optional<Rgb> ground = ground_of(pixel);
        // Dots that were dithered already have no ground.
        if (!ground) {
            const Recolouring* const change = change_for(colour);
            return change != nullptr && is_near(colour, change->from, 1) ? change->to : colour;
        }
        if (const Recolouring* const fill = change_for(*ground))
            return beside_fill(pixel, *fill);
        return in_stroke(pixel, *ground);
    }

private:
    std::size_t index_of(Point pixel) const
    {
        return area_of({source_.width(), pixel.y}) + pixel.x;
    }

    Ramp ramp_of(Rgb ground, Rgb colour) const
    {
        return {ground, colour, slack_, source_.was_shrunk};
    }

    bool is_calm(Point pixel) const { return calm_[index_of(pixel)] != 0; }

    Rgb at(Point pixel) const
    {
        return source_.at(std::clamp(pixel.x, 0, source_.width() - 1),
                          std::clamp(pixel.y, 0, source_.height() - 1));
    }

    template <typename Visit>
    void around(Point pixel, int reach, Visit visit) const
    {
        const int right = std::min(pixel.x + reach, source_.width() - 1);
        const int bottom = std::min(pixel.y + reach, source_.height() - 1);
        for (int y = std::max(pixel.y - reach, 0); y <= bottom; ++y)
            for (int x = std::max(pixel.x - reach, 0); x <= right; ++x)
                visit(Point{x, y});
    }

    const Recolouring* change_for(Rgb colour) const
    {
        const Recolouring* nearest = nullptr;
        int least = same_colour;
        for (const Recolouring& change : changes_) {
            if (const int off = distance(colour, change.from); off <= least) {
                least = off;
                nearest = &change;
            }
        }
        return nearest;
    }

    Rgb changed(Rgb colour) const
    {
        const Recolouring* const change = change_for(colour);
        return change != nullptr ? change->to : colour;
    }

    /// Of the fills within reach that change, the one most like the pixel.
    const Recolouring* fill_near(Point pixel) const
    {
        const Rgb colour = at(pixel);
        const Recolouring* fill = nullptr;
        around(pixel, edge_reach, [&](Point next) {
            const Recolouring* const change = is_calm(next) ? change_for(at(next)) : nullptr;
            if (change != nullptr &&
                (fill == nullptr || distance(colour, change->from) < distance(colour, fill->from)))
                fill = change;
        });
        return fill;
    }

    Rgb beside_fill(Point pixel, const Recolouring& fill) const
    {
        const Rgb colour = at(pixel);
        if (is_near(colour, fill.from, same_colour + slack_))
            return fill.to;
        Point beyond = pixel;
        const auto rank = [&](Point next) {
            return distance(at(next), fill.from) + (is_calm(next) ? 2 * same_colour : 0);
        };
        around(pixel, edge_reach, [&](Point next) {
            if (rank(next) > rank(beyond) && ramp_of(at(next), fill.from).holds(colour))
                beyond = next;
        });
        const float share = std::clamp(ramp_of(at(beyond), fill.from).share_in(colour), 0.0F, 1.0F);
        const Rgb other = changed(at(beyond));
        if (is_calm(beyond))
            return share >= 0.5F ? fill.to : other;
        // Text on the fill keeps its soft edges, of which the page step makes more than a cut does.
        Rgb blend;
        for (const auto channel : rgb_channels)
            blend.*channel = static_cast<std::uint8_t>(
                other.*channel +
                std::lround(share * static_cast<float>(fill.to.*channel - other.*channel)));
        return blend;
    }

    /// The colour of the nearest flat place.
    std::optional<Rgb> ground_of(Point pixel) const
    {
        std::optional<Rgb> ground;
        for (int reach = 1; reach <= ground_reach && !ground; reach *= 2)
            around(pixel, reach, [&](Point next) {
                if (is_calm(next))
                    ground = at(next);
            });
        return ground;
    }

    /// The colour of the stroke's strongest pixel near by.
    Rgb core_of(Point pixel, Rgb ground) const
    {
        for (int step = 0; step < 3; ++step)
            around(pixel, 1, [&](Point next) {
                pixel = distance(at(next), ground) > distance(at(pixel), ground) ? next : pixel;
            });
        return at(pixel);
    }

    bool is_ridge(Point pixel, const Ramp& ramp) const
    {
        const auto share = [&](int dx, int dy) {
            return ramp.cover_in(at({pixel.x + dx, pixel.y + dy}));
        };
        const float own = share(0, 0);
        return own >= least_ridge && ((own > share(-1, 0) && own >= share(1, 0)) ||
                                      (own > share(0, -1) && own >= share(0, 1)));
    }

    /// Whether `core` is as well the soft edge of a paler fill or a darker letter near by.
    bool belongs_to_another(Point pixel, Rgb core, const Ramp& ramp) const
    {
        bool belongs = false;
        around(pixel, letter_reach, [&](Point next) {
            const Rgb other = at(next);
            const bool is_another = is_calm(next) ? change_for(other) == nullptr
                                                  : ramp.share_in(other) > 1 && !ramp.holds(other);
            belongs = belongs || (is_another && Ramp{ramp.ground, other}.holds(core));
        });
        return belongs;
    }

    Rgb in_stroke(Point pixel, Rgb ground) const
    {
        const Rgb colour = at(pixel);
        const Rgb core = core_of(pixel, ground);
        const Recolouring* stroke = nullptr;
        float least = 0;
        for (const Recolouring& change : changes_) {
            const Ramp ramp = ramp_of(ground, change.from);
            const float share = ramp.cover_in(core);
            const float miss = ramp.miss_of(core) + same_colour * std::abs(1 - share);
            if (share >= least_core && ramp.holds(core) &&
                (ramp.spans(colour) || ramp.holds(colour)) &&
                (stroke == nullptr || miss <= least)) {
                stroke = &change;
                least = miss;
            }
        }
        // It may touch a stronger stroke of another colour, of which it is no blend.
        if (stroke == nullptr)
            return ramp_of(ground, core).holds(colour) ? colour : changed(colour);
        const Ramp ramp = ramp_of(ground, stroke->from);
        if (belongs_to_another(pixel, core, ramp))
            return colour;
        return ramp.cover_in(colour) >= 0.5F || is_ridge(pixel, ramp) ? stroke->to : ground;
    }

    Canvas source_;
    std::span<const Recolouring> changes_;
    std::vector<std::uint8_t> calm_; ///< Part of a flat square of 3x3 pixels.
    int slack_;
};

Ink ink_for(std::optional<Pigment> pigment, const Palette& palette)
{
    if (!pigment && palette.size() > 2 && palette.has_colour(Ink::accent))
        return Ink::accent;
    for (int i = 0; i < palette.size(); ++i)
        if (palette.pigment(static_cast<Ink>(i)) == pigment)
            return static_cast<Ink>(i);
    throw UsageError(fmt::format("there is no {} ink to map a colour to",
                                 pigment ? name_of(*pigment) : "accent"));
}

} // namespace

std::vector<Recolouring> recolourings_for(std::span<const ColourMapping> map,
                                          const Palette& palette)
{
    std::vector<Recolouring> changes;
    for (const auto& [colour, ink] : map)
        changes.push_back(
            {{colour[0], colour[1], colour[2]}, palette.spelling(ink_for(ink, palette))});
    return changes;
}

void recolour(Canvas& canvas, std::span<const Recolouring> changes)
{
    if (changes.empty())
        return;
    const Recolourer recolourer(canvas, changes);
    for (int y = 0; y < canvas.height(); ++y)
        for (int x = 0; x < canvas.width(); ++x)
            canvas.set(x, y, recolourer.colour_for({x, y}));
}

} // namespace epaper::picture
