// SPDX-License-Identifier: MIT
#include "waveform/preview/ink_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "epaper/draw.hpp"
#include "epaper/error.hpp"
#include "waveform/format.h"
#include "waveform/model/drive.hpp"

namespace epaper::waveform {
namespace {

constexpr int max_updates = 1000000;
constexpr int stages = 6;
/// Assumptions of the model, not measurements.
constexpr double slowdown_per_10_celsius = 1.5, accent_slowness = 8;
/// Volt-seconds that the imbalance picture shows in full colour.
constexpr double full_imbalance = 15;

using Colour = std::array<double, 3>;
constexpr Colour black{0, 0, 0}, white{255, 255, 255}, red{255, 0, 0}, yellow{255, 255, 0};
constexpr Colour blue{0, 70, 255};

Colour mix(const Colour& a, const Colour& b, double share)
{
    return {std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share),
            std::lerp(a[2], b[2], share)};
}

/// Takes x to keep * x + add. Pigment closes in on its goal exponentially, so a whole waveform
/// is one such step.
struct Motion {
    double keep = 1;
    double add = 0;

    void approach(double goal, double time_constants)
    {
        const double left = std::exp(-time_constants);
        keep *= left;
        add = add * left + goal * (1 - left);
    }
};

struct Effect {
    Motion darkness;
    Motion accent;
    double imbalance = 0;
};

struct Pixel : Pigments {
    double imbalance = 0;

    Pixel after(const Effect& effect) const
    {
        return {{darkness * effect.darkness.keep + effect.darkness.add,
                 accent * effect.accent.keep + effect.accent.add},
                imbalance + effect.imbalance};
    }
};

Effect effect_of(const Waveform& waveform, const Glass& glass, Ink from, Ink to, double until)
{
    const double response =
        glass.response_ms / 1000 * std::pow(slowdown_per_10_celsius, (20 - glass.celsius) / 10.0);
    const double per_second = std::log(50) / response;
    Effect effect;
    for (const Pulse& pulse : pulses(waveform, from, to)) {
        const double seconds = std::clamp(until, 0.0, pulse.seconds);
        until -= pulse.seconds;
        const double drive = per_second * seconds * std::pow(pulse.volts / 15, 2);
        effect.darkness.approach(pulse.volts > 0 ? 1 : 0, drive);
        if (waveform.has_accent() && pulse.volts == volts_of(waveform, Level::accent))
            effect.accent.approach(1, per_second * seconds / accent_slowness);
        else
            effect.accent.approach(0, drive);
    }
    // Half of each round trip: what one way adds, the way back is meant to take off.
    effect.imbalance = (net_drive(waveform, from, to) + net_drive(waveform, to, from)) / 2;
    return effect;
}

/// Pixels with the same two inks share their whole history.
struct History {
    std::array<Pixel, stages> last_update;
    Ink goal = Ink::white;
};

History play(const Waveform& waveform, const Glass& glass, const Playback& playback, Ink start,
             Ink picture)
{
    const double seconds = seconds_of(waveform);
    const Ink back = playback.alternate ? start : picture;
    const Effect first = effect_of(waveform, glass, start, picture, seconds);
    const std::array later{effect_of(waveform, glass, back, picture, seconds),
                           effect_of(waveform, glass, picture, back, seconds)};
    Pixel pixel{pigments_of(waveform, start)};
    Ink from = start;
    Ink to = picture;
    for (int done = 0; done + 1 < playback.updates; ++done) {
        pixel = pixel.after(done == 0 ? first : later.at(done % 2));
        from = std::exchange(to, done % 2 == 0 ? back : picture);
    }
    History history{{}, to};
    for (int i = 0; i < stages; ++i)
        history.last_update.at(i) =
            pixel.after(effect_of(waveform, glass, from, to, seconds * i / (stages - 1)));
    return history;
}

using Histories = std::map<std::pair<Ink, Ink>, History>;

RgbImage blank(Size size)
{
    return {size, Bytes(std::size_t{3} * size.width * size.height, 255)};
}

void put(RgbImage& image, int x, int y, const Colour& colour)
{
    const std::size_t at = (static_cast<std::size_t>(y) * image.size.width + x) * 3;
    for (std::size_t i = 0; i < colour.size(); ++i)
        image.rgb[at + i] = static_cast<std::uint8_t>(std::lround(colour[i]));
}

template <typename ColourOf>
void paint(RgbImage& image, int left, int top, const Playback& playback, const Histories& histories,
           ColourOf colour_of)
{
    for (int y = 0; y < playback.start.height(); ++y) {
        for (int x = 0; x < playback.start.width(); ++x) {
            const History& history =
                histories.at({playback.start.at(x, y), playback.picture.at(x, y)});
            put(image, left + x, top + y, colour_of(history));
        }
    }
}

Colour look(const Pixel& pixel, const Glass& glass)
{
    return mix(mix(white, black, pixel.darkness), glass.accent == Accent::yellow ? yellow : red,
               pixel.accent);
}

RgbImage draw_strip(const Playback& playback, const Histories& histories, const Glass& glass,
                    double seconds)
{
    constexpr int margin = 8, label_height = 24;
    constexpr Colour background{200, 215, 230};
    const Size each = playback.start.size();
    const auto left_of = [&](int stage) { return margin + stage * (each.width + margin); };
    InkImage labels({left_of(stages), label_height + each.height + margin});
    for (int i = 0; i < stages; ++i)
        draw_text(labels, left_of(i), 5, fmt::format("{:.2f} s", seconds * i / (stages - 1)),
                  Ink::black, 2);

    RgbImage strip = blank(labels.size());
    for (int y = 0; y < labels.height(); ++y) {
        for (int x = 0; x < labels.width(); ++x)
            put(strip, x, y, labels.at(x, y) == Ink::black ? black : background);
    }
    for (int i = 0; i < stages; ++i) {
        paint(strip, left_of(i), label_height, playback, histories,
              [&](const History& history) { return look(history.last_update.at(i), glass); });
    }
    return strip;
}

void check_playback(const Waveform& waveform, const Glass& glass, const Playback& playback)
{
    if (playback.updates < 1 || playback.updates > max_updates)
        throw UsageError(fmt::format("the number of updates must be from 1 to {}", max_updates));
    if (!(glass.response_ms >= 1 && glass.response_ms <= 60000))
        throw UsageError("the response time must be from 1 to 60000 ms");
    if (glass.celsius < EPAPER_WAVEFORM_MIN_CELSIUS || glass.celsius > EPAPER_WAVEFORM_MAX_CELSIUS)
        throw UsageError("the temperature must be from -40 to 85 °C");
    if (playback.start.size() != playback.picture.size())
        throw UsageError("the two pictures differ in size");
    for (const InkImage* image : {&playback.start, &playback.picture}) {
        const Ink last = waveform.inks().back();
        if (std::any_of(image->pixels().begin(), image->pixels().end(),
                        [&](Ink ink) { return ink > last; }))
            throw UsageError(fmt::format("a picture has an ink beyond the waveform's {}",
                                         waveform.inks().size()));
    }
    if (waveform.has_accent() && glass.accent == Accent::none)
        throw UsageError("the waveform has three inks, but the panel is black and white");
}

} // namespace

Pigments pigments_of(const Waveform& waveform, Ink ink)
{
    if (waveform.kind == Kind::grey && ink >= dark_grey)
        return {ink == dark_grey ? 2.0 / 3 : 1.0 / 3};
    return {ink == Ink::black ? 1.0 : 0.0, ink == Ink::accent ? 1.0 : 0.0};
}

Pigments after_update(const Waveform& waveform, Ink from, Ink to, Pigments start)
{
    const Pixel end = Pixel{start}.after(effect_of(waveform, {}, from, to, seconds_of(waveform)));
    return {end.darkness, end.accent};
}

double distance(const Waveform& waveform, Pigments pigments, Ink ink)
{
    const Pigments goal = pigments_of(waveform, ink);
    if (goal.accent > 0)
        return 1 - pigments.accent;
    return 1 - (1 - std::abs(pigments.darkness - goal.darkness)) * (1 - pigments.accent);
}

Outcome simulate(const Waveform& waveform, const Glass& glass, const Playback& playback)
{
    check_playback(waveform, glass, playback);
    const Size size = playback.start.size();
    Outcome outcome{blank(size), {}, blank(size)};
    Histories histories;
    for (std::size_t i = 0; i < playback.start.pixels().size(); ++i) {
        const std::pair inks{playback.start.pixels()[i], playback.picture.pixels()[i]};
        if (histories.contains(inks))
            continue;
        const History& history = histories[inks] =
            play(waveform, glass, playback, inks.first, inks.second);
        const Pixel& last = history.last_update.back();
        outcome.ghost = std::max(outcome.ghost, distance(waveform, last, history.goal));
        if (std::abs(last.imbalance) > std::abs(outcome.worst_imbalance))
            outcome.worst_imbalance = last.imbalance;
    }
    paint(outcome.glass, 0, 0, playback, histories,
          [&](const History& history) { return look(history.last_update.back(), glass); });
    paint(outcome.imbalance, 0, 0, playback, histories, [](const History& history) {
        const double share = history.last_update.back().imbalance / full_imbalance;
        return mix(white, share > 0 ? red : blue, std::min(1.0, std::abs(share)));
    });
    outcome.strip = draw_strip(playback, histories, glass, seconds_of(waveform));
    return outcome;
}

} // namespace epaper::waveform
