// SPDX-License-Identifier: MIT
// Dots and picture are both blurred, as the eye blurs them, and compared in CIELAB. Each cell of
// 2x2 pixels tries its moves, and takes the one that brings the two closest, if any does.
#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include "picture/dither/blurred.hpp"
#include "picture/dither/dither.hpp"

namespace epaper::picture {
namespace {

/// A count rather than a time, so that every machine gives the same picture.
constexpr int most_passes = 8;
/// What a move must gain. One that changes the amount of an ink must gain more, or else the
/// sparse dots that draw the shadows would be given up for a smooth black.
constexpr float least_gain_of_swap = 0.002F;
constexpr float least_gain_of_change = 0.4F;
/// Mending comes back to a place again and again, so even that would wear the shadows' tones away.
/// It only moves a dot that is so many times lighter than its surroundings, and changes others
/// freely.
constexpr float loud_dot = 10;
constexpr float least_gain_of_mending = 0.02F;

/// A larger picture is searched in strips, which bounds the memory.
constexpr int most_pixels_at_once = 500'000;
constexpr int strip_overlap = 4;
constexpr int rows_between_reports = 32;

/// The eye sees less detail in colour than in lightness. At full weight, a panel's only colour
/// would gather round white dots, which evens it out and looks like measles.
float colour_detail(const Palette& palette)
{
    return palette.size() > 3 ? 0.5F : 0.18F;
}

struct Point {
    int x = 0;
    int y = 0;

    Point operator+(Point other) const { return {x + other.x, y + other.y}; }
    bool operator==(const Point&) const = default;
};

/// The blur of a pixel, as far as it falls into its cell's window.
constexpr void add_blur(Stencil& stencil, Point pixel, float sign)
{
    for (int y = std::max(pixel.y, 0); y < std::min(pixel.y + 7, window_side); ++y)
        for (int x = std::max(pixel.x, 0); x < std::min(pixel.x + 7, window_side); ++x)
            stencil[y * window_side + x] += sign * blur[y - pixel.y] * blur[x - pixel.x];
}

/// Within a cell: `first` takes another ink, or trades its own with `second`.
struct Move {
    Point first;
    Point second;
    Stencil stencil{}; ///< The blur of 1 at `first`, and in a swap -1 at `second`.
    /// These two and their neighbours, whose light dot gain changes too.
    std::array<Point, 8> touched{};
    std::size_t touches = 0;

    constexpr Move(Point from, Point to) : first(from), second(to)
    {
        add_blur(stencil, first, 1);
        if (is_swap())
            add_blur(stencil, second, -1);
        const auto is_beside = [](Point a, Point b) {
            return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) <= 1;
        };
        for (int y = -1; y <= 2; ++y)
            for (int x = -1; x <= 2; ++x)
                if (is_beside({x, y}, first) || is_beside({x, y}, second))
                    touched[touches++] = {x, y};
    }

    constexpr bool is_swap() const { return first != second; }
};

constexpr Move change{{0, 0}, {0, 0}};
constexpr std::array swaps{Move{{0, 0}, {1, 0}}, Move{{0, 0}, {0, 1}}, Move{{0, 0}, {1, 1}},
                           Move{{1, 0}, {0, 1}}};

/// Something for each pixel of a cell and of the two rings around it.
template <typename T>
class Patch {
public:
    static constexpr int first = -2;
    static constexpr int last = 3;

    constexpr T& operator[](Point at) { return values_[at.y - first][at.x - first]; }
    constexpr const T& operator[](Point at) const { return values_[at.y - first][at.x - first]; }

private:
    std::array<std::array<T, last - first + 1>, last - first + 1> values_;
};

constexpr Patch<Stencil> pixel_stencils = [] {
    Patch<Stencil> stencils{};
    for (int y = -1; y <= 2; ++y)
        for (int x = -1; x <= 2; ++x)
            add_blur(stencils[{x, y}], {x, y}, 1);
    return stencils;
}();

Light operator-(Light a, Light b)
{
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

/// What a move does to the light of a cell and its surroundings, where dots spread.
class Surroundings {
public:
    Surroundings(const InkImage& image, Point cell, const DotGain& glass) : glass_(glass)
    {
        for (int y = Patch<Ink>::first; y <= Patch<Ink>::last; ++y) {
            for (int x = Patch<Ink>::first; x <= Patch<Ink>::last; ++x) {
                const Point at = cell + Point{x, y};
                const bool inside =
                    at.x >= 0 && at.y >= 0 && at.x < image.width() && at.y < image.height();
                inks_[{x, y}] = inside ? image.at(at.x, at.y) : DotGain::nothing;
            }
        }
        for (int y = -1; y <= 2; ++y)
            for (int x = -1; x <= 2; ++x)
                before_[{x, y}] = light_at(inks_, {x, y});
    }

    /// Calls `visit` with each pixel whose light changes when the move's first takes `ink`.
    template <typename Visit>
    void for_each_change(const Move& move, Ink ink, Visit visit) const
    {
        Patch<Ink> after = inks_;
        after[move.second] = inks_[move.first];
        after[move.first] = ink;
        for (const Point at : std::span(move.touched).first(move.touches))
            if (const Light added = light_at(after, at) - before_[at]; added[0] != 0)
                visit(at, added);
    }

private:
    Light light_at(const Patch<Ink>& inks, Point at) const
    {
        return glass_.light_of(inks[at], {inks[at + Point{-1, 0}], inks[at + Point{1, 0}],
                                          inks[at + Point{0, -1}], inks[at + Point{0, 1}]});
    }

    const DotGain& glass_;
    Patch<Ink> inks_;
    Patch<Light> before_;
};

struct Task {
    InkImage& image;
    const Canvas& canvas;
    MixTable& table;
    const Mask& movable;
    const DitherKernels& kernels;
    bool is_mending;
};

/// The search among the cells of one part of the picture.
class Search {
public:
    Search(const Task& task, Rect part)
        : image_(task.image), kernels_(task.kernels), palette_(task.table.palette()),
          glass_(palette_.lights(), palette_.dot_gain()), part_(part),
          channels_(palette_.is_neutral() ? 1 : 3), detail_(colour_detail(palette_)),
          is_mending_(task.is_mending), shown_(part, channels_,
                                               [&](int x, int y) {
                                                   return shown_at(task, {x, y});
                                               }),
          wanted_(part, channels_,
                  [&](int x, int y) {
                      return wanted_at(task, {x, y});
                  }),
          unsettled_({part.width, part.height})
    {
        wanted_.transform([&](Light light) {
            // Dots would clump if they chased a colour that is out of their reach.
            if (channels_ == 1)
                return Light{quick_lab_curve(light[0])};
            light = light_from_xyz(task.table.interpolate(xyz_from_light(light)));
            const float y = quick_lab_curve(light[0]);
            return Light{y, quick_lab_curve(light[1]) - y, y - quick_lab_curve(light[2])};
        });
        find_choices(task);
        for (int y = 0; y < part.height; ++y)
            for (int x = 0; x < part.width; ++x)
                unsettled_.set(x, y, has_choice({part.x + x, part.y + y}));
    }

    /// Calls `report` now and then, with the share of the pass that is done.
    template <typename Report>
    void pass(Report report)
    {
        Mask moved({part_.width, part_.height});
        int reported = 0;
        unsettled_.for_each([&](int x, int y) {
            if (y >= reported + rows_between_reports) {
                reported = y;
                report(1.0 * y / part_.height);
            }
            if (improve({part_.x + x, part_.y + y}))
                moved.set(x, y, true);
        });
        unsettled_ = grown(std::move(moved), 2);
        report(1.0);
    }

private:
    Point nearest_inside(Point at) const
    {
        return {std::clamp(at.x, 0, image_.width() - 1), std::clamp(at.y, 0, image_.height() - 1)};
    }

    /// A pinned pixel is wanted as its ink, so that its neighbours do not try to make up for it.
    Light wanted_at(const Task& task, Point at) const
    {
        at = nearest_inside(at);
        const Rgb colour = task.canvas.at(at.x, at.y);
        const Ink ink = ink_at(at);
        return is_near(colour, palette_.spelling(ink), palette_.tolerance(ink))
                   ? glass_.light_of(ink)
                   : light_from_xyz(xyz_from_srgb(colour));
    }

    /// Beyond the edges, the glass is taken to show just what is wanted.
    Light shown_at(const Task& task, Point at) const
    {
        return nearest_inside(at) == at
                   ? glass_.light_at(image_, at.x, at.y)
                   : light_from_xyz(task.table.interpolate(xyz_from_light(wanted_at(task, at))));
    }

    std::size_t index_of(Point at) const
    {
        return area_of({part_.width + 1, at.y - part_.y}) + (at.x - part_.x);
    }

    void find_choices(const Task& task)
    {
        choices_.resize(area_of({part_.width + 1, part_.height + 1}));
        std::vector<Entry> entries(image_.width() + Canvas::slack);
        for (int y = part_.y; y <= std::min(part_.y + part_.height, image_.height() - 1); ++y) {
            kernels_.entries_of(task.canvas.row(y), image_.width(), y, palette_, entries.data());
            for (int x = part_.x; x <= std::min(part_.x + part_.width, image_.width() - 1); ++x)
                if (task.movable.at(x, y))
                    choices_[index_of({x, y})] =
                        static_cast<std::uint8_t>(task.table[entries[x]].inks);
        }
    }

    Ink& ink_at(Point at) const { return image_.at(at.x, at.y); }

    bool may_take(Point at, Ink ink) const
    {
        return (choices_[index_of(at)] >> static_cast<int>(ink) & 1) != 0;
    }

    /// Every move takes in the cell's first pixel or the one to its right.
    bool has_choice(Point cell) const
    {
        return (choices_[index_of(cell)] | choices_[index_of(cell) + 1]) != 0;
    }

    Window window_at(Point cell)
    {
        Window window{.channels = channels_,
                      .pitch = shown_.pitch(),
                      .a_weight = detail_ * (500.0F * 500 / (116 * 116)),
                      .b_weight = detail_ * (200.0F * 200 / (116 * 116))};
        for (int channel = 0; channel < channels_; ++channel) {
            window.shown[channel] = shown_.at(channel, cell.x - blur_reach, cell.y - blur_reach);
            window.wanted[channel] = wanted_.at(channel, cell.x - blur_reach, cell.y - blur_reach);
        }
        return window;
    }

    /// Calls `offer` with each move that the cell allows, and the ink that its first pixel gets.
    template <typename Offer>
    void for_each_move(Point cell, Offer offer) const
    {
        for (int i = 0; i < palette_.size(); ++i)
            if (const auto ink = static_cast<Ink>(i); ink != ink_at(cell) && may_take(cell, ink))
                offer(change, ink);
        for (const Move& swap : swaps) {
            const Point first = cell + swap.first;
            const Point second = cell + swap.second;
            if (choices_[index_of(first)] != 0 && choices_[index_of(second)] != 0 &&
                ink_at(first) != ink_at(second) && may_take(first, ink_at(second)) &&
                may_take(second, ink_at(first)))
                offer(swap, ink_at(second));
        }
    }

    Light light_added(Point at, Ink ink) const
    {
        return glass_.light_of(ink) - glass_.light_of(ink_at(at));
    }

    float distance_after(const Window& window, Point cell, const Move& move, Ink ink) const
    {
        std::array<Dab, 8> dabs;
        std::size_t count = 0;
        if (around_)
            around_->for_each_change(move, ink, [&](Point at, Light added) {
                dabs[count++] = {&pixel_stencils[at], added};
            });
        else
            dabs[count++] = {&move.stencil, light_added(cell + move.first, ink)};
        return kernels_.distance_in(window, {dabs.data(), count});
    }

    void make(Point cell, const Move& move, Ink ink)
    {
        const Point first = cell + move.first;
        const Point second = cell + move.second;
        if (around_) {
            around_->for_each_change(move, ink, [&](Point at, Light added) {
                shown_.add(cell.x + at.x, cell.y + at.y, added);
            });
        } else {
            shown_.add(first.x, first.y, light_added(first, ink));
            if (move.is_swap())
                shown_.add(second.x, second.y, light_added(second, ink_at(first)));
        }
        ink_at(second) = ink_at(first);
        ink_at(first) = ink;
    }

    float least_gain_of(Point cell, const Move& move, Ink ink)
    {
        if (move.is_swap())
            return least_gain_of_swap;
        if (!is_mending_)
            return least_gain_of_change;
        // Diffusion in three inks aims at another share of accent than the search does.
        if (palette_.size() == 3 && (ink == Ink::accent || ink_at(cell) == Ink::accent))
            return std::numeric_limits<float>::infinity();
        const float step = std::abs(light_added(cell, ink)[0]);
        return quick_lab_curve(step / loud_dot) > *wanted_.at(0, cell.x, cell.y)
                   ? std::numeric_limits<float>::infinity()
                   : least_gain_of_mending;
    }

    bool improve(Point cell)
    {
        const Window window = window_at(cell);
        std::optional<float> least;
        const Move* best = nullptr;
        Ink best_ink = Ink::black;
        for_each_move(cell, [&](const Move& move, Ink ink) {
            if (!least) {
                least = kernels_.distance_in(window, {});
                if (palette_.dot_gain() != 0)
                    around_.emplace(image_, cell, glass_);
            }
            const float distance =
                distance_after(window, cell, move, ink) + least_gain_of(cell, move, ink);
            if (distance < *least) {
                least = distance;
                best = &move;
                best_ink = ink;
            }
        });
        if (best != nullptr)
            make(cell, *best, best_ink);
        return best != nullptr;
    }

    InkImage& image_;
    const DitherKernels& kernels_;
    const Palette& palette_;
    DotGain glass_;
    Rect part_;
    int channels_;
    float detail_;
    bool is_mending_;
    Blurred shown_;
    Blurred wanted_;
    std::vector<std::uint8_t> choices_;  ///< Each pixel's Mix::inks, or 0 if it may not move.
    Mask unsettled_;                     ///< Cells near a move of the last pass.
    std::optional<Surroundings> around_; ///< Those of the cell in hand, if dots spread.
};

/// The cells that have a movable pixel.
Rect bounds_of(const Mask& movable, Size size)
{
    Point first{size.width, size.height};
    Point end;
    movable.for_each([&](int x, int y) {
        first = {std::min(first.x, x - 1), std::min(first.y, y - 1)};
        end = {std::max(end.x, x + 1), y + 1};
    });
    first = {std::max(first.x, 0), std::max(first.y, 0)};
    return {first.x, first.y, end.x - first.x, end.y - first.y};
}

void search_strips(const Task& task, const PictureProgress& progress)
{
    if (task.movable.empty())
        return;
    const Rect all = bounds_of(task.movable, task.image.size());
    const int strips = (all.width * all.height - 1) / most_pixels_at_once + 1;
    for (int strip = 0; strip < strips; ++strip) {
        const int top = std::max(all.height * strip / strips - strip_overlap, 0);
        const int bottom = all.height * (strip + 1) / strips;
        Search search(task, {all.x, all.y + top, all.width, bottom - top});
        for (int pass = 0; pass < most_passes; ++pass) {
            search.pass([&](double share) {
                // Later passes have less to do.
                const double left = 1 - (pass + share) / most_passes;
                if (progress)
                    progress((strip + 1 - left * left) / strips);
            });
        }
    }
}

} // namespace

void improve_by_search(InkImage& image, const Canvas& canvas, const Palette& palette,
                       const Mask& movable, const PictureProgress& progress,
                       const DitherKernels& kernels)
{
    search_strips({image, canvas, MixTable::of(palette), movable, kernels, false}, progress);
}

void mend_by_search(InkImage& image, const Canvas& canvas, const Palette& palette,
                    const Mask& seams, const Mending& plan, const DitherKernels& kernels)
{
    for (const Rect part : plan.parts) {
        Search search({image, canvas, MixTable::of(palette), seams, kernels, true}, part);
        for (int pass = 0; pass < plan.passes; ++pass)
            search.pass([](double /*share*/) {});
    }
}

} // namespace epaper::picture
