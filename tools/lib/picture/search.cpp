// SPDX-License-Identifier: MIT
// Dots and picture are both blurred, as the eye blurs them, and compared in CIELAB. Each cell of
// 2x2 pixels tries its moves, and takes the one that brings the two closest, if any does.
#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <utility>

#include "picture/dither.hpp"

namespace epaper::picture {
namespace {

/// A count rather than a time, so that every machine gives the same picture.
constexpr int most_passes = 8;
/// What a move must gain. One that changes the amount of an ink must gain more, or else the
/// sparse dots that draw the shadows would be given up for a smooth black.
constexpr float least_gain_of_swap = 0.002F;
constexpr float least_gain_of_change = 0.4F;

/// A Gaussian with a sigma of 1.2 pixels.
constexpr int reach = 3;
constexpr std::array<float, 2 * reach + 1> blur{0.0146F, 0.0831F, 0.2356F, 0.3334F,
                                                0.2356F, 0.0831F, 0.0146F};

struct Point {
    int x = 0;
    int y = 0;

    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
};

/// Within a cell: `first` takes another ink, or trades its own with `second`.
struct Move {
    Point first;
    Point second;
    Stencil stencil{}; ///< The blur of 1 at `first`, and in a swap -1 at `second`.

    constexpr Move(Point from, Point to) : first(from), second(to)
    {
        add_blur(first, 1);
        if (is_swap())
            add_blur(second, -1);
    }

    constexpr bool is_swap() const { return first.x != second.x || first.y != second.y; }

    constexpr void add_blur(Point centre, float sign)
    {
        for (int y = 0; y <= 2 * reach; ++y)
            for (int x = 0; x <= 2 * reach; ++x)
                stencil[(centre.y + y) * window_side + centre.x + x] += sign * blur[y] * blur[x];
    }
};

constexpr Move change{{0, 0}, {0, 0}};
constexpr std::array swaps{Move{{0, 0}, {1, 0}}, Move{{0, 0}, {0, 1}}, Move{{0, 0}, {1, 1}},
                           Move{{1, 0}, {0, 1}}};

/// A number for each pixel, and for a margin that windows at the edges reach into.
class Plane {
public:
    static constexpr int margin = reach + 1;

    explicit Plane(Size size = {})
        : pitch_(size.width + 2 * margin), values_(area_of({pitch_, size.height + 2 * margin}))
    {
    }

    /// The blur of value(x, y), which is asked for beyond the picture's edges too.
    template <typename Value>
    static Plane blurred(Size size, Value value)
    {
        Plane plane(size);
        std::vector<float> sharp(plane.pitch_ + 2 * reach);
        std::vector<float> row(plane.pitch_);
        for (int y = -margin - reach; y < size.height + margin + reach; ++y) {
            for (std::size_t i = 0; i < sharp.size(); ++i)
                sharp[i] = value(static_cast<int>(i) - margin - reach, y);
            for (std::size_t i = 0; i < row.size(); ++i)
                row[i] = std::inner_product(blur.begin(), blur.end(), &sharp[i], 0.0F);
            const int last = std::min(y + reach, size.height + margin - 1);
            for (int v = std::max(y - reach, -margin); v <= last; ++v)
                fastest_kernels().add_scaled({plane.at(-margin, v), row.size()}, row.data(),
                                             blur[v - y + reach]);
        }
        return plane;
    }

    int pitch() const { return pitch_; }
    float* at(int x, int y) { return &values_[area_of({pitch_, y + margin}) + margin + x]; }
    std::vector<float>& values() { return values_; }

    void add(Point corner, const Stencil& stencil, float amount)
    {
        for (int y = 0; y < window_side; ++y) {
            float* const row = at(corner.x, corner.y + y);
            for (int x = 0; x < window_side; ++x)
                row[x] += stencil[y * window_side + x] * amount;
        }
    }

private:
    int pitch_;
    std::vector<float> values_;
};

/// CIELAB, as a Window holds it.
struct Seen {
    float l;
    float a;
    float b;
};

Seen seen(float x, float y, float z)
{
    const float l = quick_lab_curve(y);
    return {l, quick_lab_curve(x) - l, l - quick_lab_curve(z)};
}

/// The nearest that the inks come to `colour`, found by ever smaller steps from the given shares.
/// Dots would clump if they chased a colour that is out of their reach.
Seen nearest_mix(Seen colour, float white, float accent, Xyz ink)
{
    Seen best{};
    float least = std::numeric_limits<float>::max();
    const auto attempt = [&](float new_white, float new_accent) {
        const float accents = std::clamp(new_accent, 0.0F, 1.0F);
        const float whites = std::clamp(new_white, 0.0F, 1 - accents);
        const auto mixed = [&](double axis) { return whites + accents * static_cast<float>(axis); };
        const Seen mix = seen(mixed(ink.x), mixed(ink.y), mixed(ink.z));
        const Seen off{mix.l - colour.l, mix.a - colour.a, mix.b - colour.b};
        const float distance = off.l * off.l + off.a * off.a * a_weight + off.b * off.b * b_weight;
        if (distance < least) {
            least = distance;
            best = mix;
            white = whites;
            accent = accents;
        }
    };
    attempt(white, accent);
    float step = 0.12F;
    for (int round = 0; round < 10; ++round, step *= 0.62F) {
        for (const float signed_step : {step, -step}) {
            attempt(white + signed_step / 2, accent);
            attempt(white - signed_step * static_cast<float>(ink.y), accent + signed_step);
            attempt(white, accent + signed_step);
        }
    }
    return best;
}

float gained(Ink ink, Ink from, Ink to)
{
    return static_cast<float>((to == ink ? 1 : 0) - (from == ink ? 1 : 0));
}

class Search {
public:
    Search(InkImage& image, const Canvas& canvas, const Palette& palette, const Kernels& kernels)
        : image_(image), palette_(palette), kernels_(kernels), mixes_(kernels.mix(canvas, palette)),
          white_(shares_of(Ink::white)), l_(wanted(canvas, &Xyz::y)),
          unsettled_(~Mask(image.size()))
    {
        if (!palette.has_accent()) {
            std::ranges::transform(l_.values(), l_.values().begin(), quick_lab_curve);
            return;
        }
        accent_ = shares_of(Ink::accent);
        a_ = wanted(canvas, &Xyz::x);
        b_ = wanted(canvas, &Xyz::z);
        for (std::size_t i = 0; i < l_.values().size(); ++i) {
            const Seen colour = seen(a_.values()[i], l_.values()[i], b_.values()[i]);
            const Seen nearest =
                nearest_mix(colour, white_.values()[i], accent_.values()[i], palette.accent_xyz);
            l_.values()[i] = nearest.l;
            a_.values()[i] = nearest.a;
            b_.values()[i] = nearest.b;
        }
    }

    void pass()
    {
        Mask moved(image_.size());
        unsettled_.for_each([&](int x, int y) { moved.set(x, y, improve({x, y})); });
        unsettled_ = grown(std::move(moved), 2);
    }

private:
    bool inside(Point at) const
    {
        return at.x >= 0 && at.y >= 0 && at.x < image_.width() && at.y < image_.height();
    }

    Point nearest_inside(int x, int y) const
    {
        return {std::clamp(x, 0, image_.width() - 1), std::clamp(y, 0, image_.height() - 1)};
    }

    Mix mix_at(Point at) const { return mixes_[area_of({image_.width(), at.y}) + at.x]; }
    Ink& ink_at(Point at) const { return image_.at(at.x, at.y); }
    bool is_solid(Point at) const { return mix_at(at) == palette_.mix_of(ink_at(at)); }

    bool may_take(Point at, Ink ink) const
    {
        return !is_solid(at) && (ink != Ink::accent || mix_at(at).accent > 0);
    }

    /// Beyond the edges, the glass is taken to show just what is wanted.
    Plane shares_of(Ink ink) const
    {
        return Plane::blurred(image_.size(), [&](int x, int y) {
            if (inside({x, y}))
                return ink_at({x, y}) == ink ? 1.0F : 0.0F;
            const Mix mix = mix_at(nearest_inside(x, y));
            const int white = mix.light - mix.accent * palette_.accent_light / whole;
            return static_cast<float>(ink == Ink::white ? white : mix.accent) / whole;
        });
    }

    /// A solid pixel is wanted as its ink, so that its neighbours do not try to make up for it.
    Plane wanted(const Canvas& canvas, double Xyz::*axis) const
    {
        const std::array<float, 256>& linear = linear_from_srgb();
        const std::array inks{0.0, 1.0, palette_.accent_xyz.*axis};
        return Plane::blurred(image_.size(), [&](int x, int y) {
            const Point at = nearest_inside(x, y);
            const Rgb colour = canvas.at(at.x, at.y);
            return static_cast<float>(is_solid(at) ? inks[static_cast<int>(ink_at(at))]
                                                   : srgb_red.*axis * linear[colour.r] +
                                                         srgb_green.*axis * linear[colour.g] +
                                                         srgb_blue.*axis * linear[colour.b]);
        });
    }

    Window window_at(Point corner)
    {
        Window window{.white = white_.at(corner.x, corner.y),
                      .l = l_.at(corner.x, corner.y),
                      .pitch = white_.pitch()};
        if (palette_.has_accent()) {
            window.accent = accent_.at(corner.x, corner.y);
            window.a = a_.at(corner.x, corner.y);
            window.b = b_.at(corner.x, corner.y);
            const Xyz& xyz = palette_.accent_xyz;
            window.accent_xyz = {static_cast<float>(xyz.x), static_cast<float>(xyz.y),
                                 static_cast<float>(xyz.z)};
        }
        return window;
    }

    /// Calls `offer` with each move that the cell allows, and the ink that its first pixel gets.
    template <typename Offer>
    void for_each_move(Point cell, Offer offer) const
    {
        for (const Ink ink : {Ink::black, Ink::white, Ink::accent})
            if (ink != ink_at(cell) && may_take(cell, ink))
                offer(change, ink);
        for (const Move& swap : swaps) {
            const Point first = cell + swap.first;
            const Point second = cell + swap.second;
            if (inside(first) && inside(second) && ink_at(first) != ink_at(second) &&
                may_take(first, ink_at(second)) && may_take(second, ink_at(first)))
                offer(swap, ink_at(second));
        }
    }

    bool improve(Point cell)
    {
        const Point corner = cell + Point{-reach, -reach};
        const Window window = window_at(corner);
        std::optional<float> least;
        const Move* best = nullptr;
        Ink best_ink = Ink::black;
        for_each_move(cell, [&](const Move& move, Ink ink) {
            if (!least)
                least = kernels_.distance_in(window, move.stencil, 0, 0);
            const Ink old = ink_at(cell + move.first);
            const float distance =
                kernels_.distance_in(window, move.stencil, gained(Ink::white, old, ink),
                                     gained(Ink::accent, old, ink)) +
                (move.is_swap() ? least_gain_of_swap : least_gain_of_change);
            if (distance < *least) {
                least = distance;
                best = &move;
                best_ink = ink;
            }
        });
        if (best == nullptr)
            return false;
        const Ink old = std::exchange(ink_at(cell + best->first), best_ink);
        if (best->is_swap())
            ink_at(cell + best->second) = old;
        white_.add(corner, best->stencil, gained(Ink::white, old, best_ink));
        if (palette_.has_accent())
            accent_.add(corner, best->stencil, gained(Ink::accent, old, best_ink));
        return true;
    }

    InkImage& image_;
    const Palette& palette_;
    const Kernels& kernels_;
    std::vector<Mix> mixes_;
    Plane white_;
    Plane accent_;
    Plane l_;
    Plane a_;
    Plane b_;
    Mask unsettled_; ///< Cells near a move of the last pass.
};

} // namespace

void improve_by_search(InkImage& image, const Canvas& canvas, const Palette& palette,
                       const Kernels& kernels)
{
    Search search(image, canvas, palette, kernels);
    for (int pass = 0; pass < most_passes; ++pass)
        search.pass();
}

} // namespace epaper::picture
