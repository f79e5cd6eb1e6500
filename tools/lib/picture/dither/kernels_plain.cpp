// SPDX-License-Identifier: MIT
#include <algorithm>

#include "picture/dither/kernels.hpp"

namespace epaper::picture {
namespace {

/// Times a fraction in 32768ths, rounded: one instruction in every vector unit.
constexpr int times(int value, int fraction)
{
    return (value * fraction + 0x4000) >> 15;
}

constexpr std::array<std::int16_t, 256> linear_light = [] {
    std::array<std::int16_t, 256> table{};
    for (int value = 0; value < 256; ++value) {
        const int x = value << 7;
        int curve = 0;
        for (const int coefficient : srgb_curve)
            curve = times(curve, x) + coefficient;
        table[value] = static_cast<std::int16_t>(value <= 10 ? times(x, srgb_toe) : curve);
    }
    return table;
}();

int light_of(Rgb colour)
{
    return std::min(times(linear_light[colour.r], red_light) +
                        times(linear_light[colour.g], green_light) +
                        times(linear_light[colour.b], blue_light),
                    whole);
}

int limited(int error)
{
    return std::clamp(error, -most_error, most_error);
}

/// A value for each pixel of this row and the two above it. Beyond the picture they are zero.
class RecentRows {
public:
    explicit RecentRows(int width) { rows_.fill(std::vector<int>(width + 2 * reach)); }

    void next_row()
    {
        rows_[2].swap(rows_[1]);
        rows_[1].swap(rows_[0]);
    }

    int& at(int x, int dy = 0) { return rows_[-dy][x + reach]; }

    /// The error that the pixel at `x` takes.
    int gather(int x)
    {
        int sum = 0;
        for (const Tap& tap : diffusion_taps)
            sum += times(at(x + tap.dx, tap.dy), tap.weight * 256);
        return sum;
    }

private:
    static constexpr int reach = 2;
    std::array<std::vector<int>, reach + 1> rows_;
};

Blend make_blend(int light, int accent)
{
    return {static_cast<std::int16_t>(light), static_cast<std::int16_t>(accent)};
}

/// `rise` is how far the light is from black, or from white, and `full_rise` the accent's.
void keep_within_side(int& rise, int& accent, int full_rise, Gains along)
{
    if (times(accent, full_rise * 8) <= rise)
        return;
    const int nearest = times(rise * 4, along.first) + times(accent * 2, along.second) * 2;
    accent = std::min(nearest * 2, whole);
    rise = times(accent, full_rise * 8);
}

Blend blend_of(Rgb colour, const Triangle& triangle)
{
    if (is_near(colour, {0, 0, 0}, neutral_tolerance))
        return triangle.blend_of(Ink::black);
    if (is_near(colour, {255, 255, 255}, neutral_tolerance))
        return triangle.blend_of(Ink::white);
    if (triangle.has_accent && is_near(colour, triangle.accent_spelling, colour_tolerance))
        return triangle.blend_of(Ink::accent);
    const int r = linear_light[colour.r];
    const int g = linear_light[colour.g];
    const int b = linear_light[colour.b];
    int light = light_of(colour);
    if (!triangle.has_accent)
        return make_blend(light, 0);

    const int tint =
        times(r - g, triangle.accent_share.first) + times(b - g, triangle.accent_share.second);
    int accent = std::clamp(tint - faintest_accent, 0, 3 * whole);
    int shade = whole - light;
    keep_within_side(shade, accent, whole - triangle.accent_light, triangle.along_light_side);
    light = whole - shade;
    keep_within_side(light, accent, triangle.accent_light, triangle.along_dark_side);
    return make_blend(light, accent);
}

std::vector<Blend> blends_of(const Canvas& canvas, const Triangle& triangle)
{
    std::vector<Blend> blends;
    blends.reserve(area_of(canvas.size()));
    for (int y = 0; y < canvas.height(); ++y)
        for (int x = 0; x < canvas.width(); ++x)
            blends.push_back(blend_of(canvas.at(x, y), triangle));
    return blends;
}

/// Chooses a pixel's ink, and turns `error` from what it takes into what it leaves.
Ink diffuse_pixel(Blend wanted, Blend& error, const Triangle& triangle)
{
    for (const Ink ink : {Ink::black, Ink::white, Ink::accent}) {
        if (wanted == triangle.blend_of(ink)) {
            error = {};
            return ink;
        }
    }
    const auto seen = [](int value, int carried) {
        return whole / 2 + times(value - whole / 2, choice_contrast) + carried;
    };
    const int light = seen(wanted.light, error.light);
    Ink ink = light > whole / 2 ? Ink::white : Ink::black;
    if (wanted.accent > 0) {
        const int pull = times(light, triangle.accent_light * 8) +
                         times(seen(wanted.accent, error.accent), triangle.accent_weight * 8);
        if (pull > triangle.black_border && pull - light > triangle.white_border)
            ink = Ink::accent;
    }
    const Blend shown = triangle.blend_of(ink);
    error = make_blend(limited(wanted.light + error.light - shown.light),
                       limited(wanted.accent + error.accent - shown.accent));
    return ink;
}

InkImage diffuse_triangle(const Canvas& canvas, const Triangle& triangle)
{
    InkImage image(canvas.size());
    RecentRows light(canvas.width());
    RecentRows accent(canvas.width());
    for (int y = 0; y < canvas.height(); ++y) {
        light.next_row();
        accent.next_row();
        for (int x = 0; x < canvas.width(); ++x) {
            Blend error = make_blend(light.gather(x), triangle.has_accent ? accent.gather(x) : 0);
            image.at(x, y) = diffuse_pixel(blend_of(canvas.at(x, y), triangle), error, triangle);
            light.at(x) = error.light;
            accent.at(x) = error.accent;
        }
    }
    return image;
}

Entry entry_of(Rgb colour, int x, int y, const Palette& palette)
{
    if (const std::optional<Ink> ink = palette.pinned(colour))
        return static_cast<Entry>(*ink);
    if (palette.is_neutral() || (colour.r == colour.g && colour.g == colour.b))
        return static_cast<Entry>(MixTable::first_grey + light_of(colour));
    const auto node = [nudge = MixTable::nudges[y % 4][x % 4]](int value) {
        return (value + (value >> 7) + nudge) >> 3;
    };
    return MixTable::node(node(colour.r), node(colour.g), node(colour.b));
}

void entries_of(const std::uint8_t* rgb, int width, int y, const Palette& palette, Entry* entries)
{
    for (int x = 0; x < width; ++x, rgb += 3)
        entries[x] = entry_of({rgb[0], rgb[1], rgb[2]}, x, y, palette);
}

using Values = std::array<int, 3>;

int nearest_ink(Values sought, int allowed, const InkFigures& inks)
{
    int nearest = 0;
    int best = -32768;
    for (int ink = 0; ink < inks.count; ++ink) {
        int score = -inks.handicap[ink];
        for (int channel = 0; channel < 3; ++channel)
            score += times(sought[channel], inks.pull[channel][ink]);
        if ((allowed >> ink & 1) != 0 && score > best) {
            best = score;
            nearest = ink;
        }
    }
    return nearest;
}

/// Adds what dot gain takes at the border between two pixels, and counts it against the lighter.
void meet(int& own, int& other, Values& lost, const InkFigures& inks)
{
    const auto light = [&inks](int trail) { return inks.value[0][trail % trail_step]; };
    if (own == 0 || other == 0 || light(own) == light(other))
        return;
    int& lighter = light(own) > light(other) ? own : other;
    const int darker = own + other - lighter;
    for (int channel = 0; channel < 3; ++channel)
        lost[channel] += times(inks.value[channel][lighter % trail_step] -
                                   inks.value[channel][darker % trail_step],
                               inks.next_loss[lighter / trail_step]);
    lighter += trail_step;
}

InkImage diffuse_table(const Canvas& canvas, MixTable& table)
{
    const InkFigures inks = figures_of(table);
    InkImage image(canvas.size());
    RecentRows trails(canvas.width());
    std::array errors{trails, trails, trails};
    for (int y = 0; y < canvas.height(); ++y) {
        trails.next_row();
        for (RecentRows& channel : errors)
            channel.next_row();
        for (int x = 0; x < canvas.width(); ++x) {
            const Mix mix = table[entry_of(canvas.at(x, y), x, y, table.palette())];
            Values sought{};
            for (int channel = 0; channel < 3; ++channel)
                sought[channel] = mix.value[channel] + errors[channel].gather(x);
            const int ink = nearest_ink(sought, mix.inks, inks);
            image.at(x, y) = static_cast<Ink>(ink);
            trails.at(x) = mix.is_pinned() ? 0 : trail_step + ink;
            Values lost{};
            meet(trails.at(x), trails.at(x, -1), lost, inks);
            meet(trails.at(x), trails.at(x - 1), lost, inks);
            for (int channel = 0; channel < 3; ++channel) {
                const int left = sought[channel] - inks.value[channel][ink] + lost[channel];
                errors[channel].at(x) = mix.is_pinned() ? 0 : limited(left);
            }
        }
    }
    return image;
}

float distance_in(const Window& window, std::span<const Dab> dabs)
{
    std::array<float, window_side> columns{};
    for (int y = 0; y < window_side; ++y) {
        for (int x = 0; x < window_side; ++x) {
            const std::ptrdiff_t at = y * window.pitch + x;
            const auto curved = [&](int channel) {
                float shown = window.shown[channel][at];
                for (const Dab& dab : dabs)
                    shown += (*dab.stencil)[y * window_side + x] * dab.light[channel];
                return quick_lab_curve(shown);
            };
            const float lightness = curved(0);
            const float l = lightness - window.wanted[0][at];
            float square = l * l;
            if (window.channels > 1) {
                const float a = curved(1) - lightness - window.wanted[1][at];
                const float b = lightness - curved(2) - window.wanted[2][at];
                square = square + a * a * window.a_weight + b * b * window.b_weight;
            }
            columns[x] += std::sqrt(square);
        }
    }
    return sum_of(columns);
}

} // namespace

const DitherKernels plain_dither_kernels{"plain",    blends_of,     diffuse_triangle,
                                         entries_of, diffuse_table, distance_in};

} // namespace epaper::picture
