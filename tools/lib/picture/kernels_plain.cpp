// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "picture/kernels.hpp"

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

int distance(Rgb a, Rgb b)
{
    return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

bool is_ink(Rgb colour, Ink ink, Accent accent)
{
    constexpr std::array tolerances{black_tolerance, white_tolerance, accent_tolerance};
    return (ink != Ink::accent || accent != Accent::none) &&
           distance(colour, colour_of(ink, accent)) <= tolerances[static_cast<int>(ink)];
}

bool is_ringing(Rgb colour, Rgb ink)
{
    return distance(colour, ink) <= ringing_reach &&
           (colour.r == ink.r || colour.g == ink.g || colour.b == ink.b);
}

void add_scaled(std::span<float> sums, const float* values, float weight)
{
    for (float& sum : sums)
        sum += weight * *values++;
}

void smear(std::span<std::uint64_t> words, std::uint64_t* scratch, int step, std::ptrdiff_t down)
{
    std::uint64_t* const at = words.data();
    for (std::ptrdiff_t i = 0; i < std::ssize(words); ++i)
        scratch[i] = at[i] | at[i] << step | at[i - 1] >> (64 - step) | at[i] >> step |
                     at[i + 1] << (64 - step);
    for (std::ptrdiff_t i = 0; i < std::ssize(words); ++i)
        at[i] = scratch[i - down] | scratch[i] | scratch[i + down];
}

Survey survey(const Canvas& canvas, Accent accent)
{
    Survey found(canvas.size());
    for (int y = 0; y < canvas.height(); ++y) {
        for (int x = 0; x < canvas.width(); ++x) {
            const Rgb colour = canvas.at(x, y);
            for (const Ink ink : {Ink::black, Ink::white, Ink::accent}) {
                found.pure.set(x, y, is_ink(colour, ink, accent));
                found.ringing.set(x, y, is_ringing(colour, colour_of(ink, accent)));
            }
            const int up = distance(colour, canvas.at(x, std::max(y - 1, 0)));
            const int left = distance(colour, canvas.at(std::max(x - 1, 0), y));
            found.edge.set(x, y, std::max(up, left) >= edge_step);
            found.as_left.set(x, y, left == 0);
            found.as_above.set(x, y, up == 0);
        }
    }
    return found;
}

Mix make_mix(int light, int accent)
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

Mix mix_of(Rgb colour, const Palette& palette)
{
    for (const Ink ink : {Ink::black, Ink::white, Ink::accent})
        if (is_ink(colour, ink, palette.accent))
            return palette.mix_of(ink);
    const int r = linear_light[colour.r];
    const int g = linear_light[colour.g];
    const int b = linear_light[colour.b];
    int light = std::min(times(r, red_light) + times(g, green_light) + times(b, blue_light), whole);
    if (!palette.has_accent())
        return make_mix(light, 0);

    const int tint =
        times(r - g, palette.accent_share.first) + times(b - g, palette.accent_share.second);
    int accent = std::clamp(tint - faintest_accent, 0, 3 * whole);
    int shade = whole - light;
    keep_within_side(shade, accent, whole - palette.accent_light, palette.along_light_side);
    light = whole - shade;
    keep_within_side(light, accent, palette.accent_light, palette.along_dark_side);
    return make_mix(light, accent);
}

std::vector<Mix> mix(const Canvas& canvas, const Palette& palette)
{
    std::vector<Mix> mixes;
    mixes.reserve(area_of(canvas.size()));
    for (int y = 0; y < canvas.height(); ++y)
        for (int x = 0; x < canvas.width(); ++x)
            mixes.push_back(mix_of(canvas.at(x, y), palette));
    return mixes;
}

/// Chooses a pixel's ink, and turns `error` from what it takes into what it leaves.
Ink diffuse_pixel(Mix wanted, Mix& error, const Palette& palette, AccentBorders borders)
{
    for (const Ink ink : {Ink::black, Ink::white, Ink::accent}) {
        if (wanted == palette.mix_of(ink)) {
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
        const int pull = times(light, palette.accent_light * 8) +
                         times(seen(wanted.accent, error.accent), palette.accent_weight * 8);
        if (pull > borders.black && pull - light > borders.white)
            ink = Ink::accent;
    }
    const Mix shown = palette.mix_of(ink);
    const auto limit = [](int value) { return std::clamp(value, -most_error, most_error); };
    error = make_mix(limit(wanted.light + error.light - shown.light),
                     limit(wanted.accent + error.accent - shown.accent));
    return ink;
}

InkImage diffuse(const Canvas& canvas, const Palette& palette)
{
    constexpr int reach = 2;
    const AccentBorders borders(palette);
    InkImage image(canvas.size());
    std::array<std::vector<Mix>, reach + 1> errors; // This row's, and those of the rows above.
    errors.fill(std::vector<Mix>(canvas.width() + 2 * reach));
    for (int y = 0; y < canvas.height(); ++y) {
        errors[2].swap(errors[1]);
        errors[1].swap(errors[0]);
        for (int x = 0; x < canvas.width(); ++x) {
            Mix error;
            for (const Tap& tap : diffusion_taps) {
                const Mix left = errors[-tap.dy][x + reach + tap.dx];
                error = make_mix(error.light + times(left.light, tap.weight * 256),
                                 error.accent + times(left.accent, tap.weight * 256));
            }
            const Mix wanted = mix_of(canvas.at(x, y), palette);
            image.at(x, y) = diffuse_pixel(wanted, error, palette, borders);
            errors[0][x + reach] = error;
        }
    }
    return image;
}

float distance_in(const Window& window, const Stencil& stencil, float white, float accent)
{
    std::array<float, window_side> columns{};
    for (int y = 0; y < window_side; ++y) {
        for (int x = 0; x < window_side; ++x) {
            const std::ptrdiff_t at = y * window.pitch + x;
            const float change = stencil[y * window_side + x];
            const float whites = window.white[at] + change * white;
            float square = 0;
            if (window.accent == nullptr) {
                const float l = quick_lab_curve(whites) - window.l[at];
                square = l * l;
            } else {
                const float accents = window.accent[at] + change * accent;
                const auto curved = [&](int axis) {
                    return quick_lab_curve(whites + accents * window.accent_xyz[axis]);
                };
                const float l = curved(1) - window.l[at];
                const float a = curved(0) - curved(1) - window.a[at];
                const float b = curved(1) - curved(2) - window.b[at];
                square =
                    l * l + a * a * (a_weight * colour_detail) + b * b * (b_weight * colour_detail);
            }
            columns[x] += std::sqrt(square);
        }
    }
    return std::accumulate(columns.begin(), columns.end(), 0.0F);
}

} // namespace

const Kernels plain_kernels{"plain", add_scaled, smear, survey, mix, diffuse, distance_in};

} // namespace epaper::picture
