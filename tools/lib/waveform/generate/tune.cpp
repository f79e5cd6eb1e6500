// SPDX-License-Identifier: MIT
#include "waveform/generate/tune.hpp"

#include <algorithm>
#include <cmath>
#include <exception>

#include <fmt/core.h>
#include <unistd.h>

#include "epaper/draw.hpp"
#include "epaper/error.hpp"
#include "waveform/compile/install.hpp"
#include "waveform/format.h"

namespace epaper::waveform {
namespace {

constexpr int max_patches = 10;

class LivePanel : public TuningPanel {
public:
    explicit LivePanel(Display& display)
        : display_(display), earlier_(display.controls().get("waveform"))
    {
    }

    Size size() const override { return display_.size(); }
    void use_factory() override { display_.controls().set("waveform", "factory"); }
    void restore() override { display_.controls().set("waveform", earlier_); }

    void use(const Waveforms& waveforms) override
    {
        const std::string name = fmt::format("epaper/tune-{}.bin", getpid());
        install(display_.controls(), waveforms, name);
        // The driver has its own copy.
        std::filesystem::remove(std::filesystem::path(firmware_folder) / name);
    }

    void show(const InkImage& image, Mode mode) override
    {
        display_.wait(display_.show(image, mode));
    }

private:
    Display& display_;
    std::string earlier_;
};

/// A patch is four cells. The outer two are the factory's white and black, and the waveform on
/// trial has to make the inner two match them:
///
///     before  | white | black | white | black |
///     after   | white | white | black | black |
///
/// For greys, the outer two are dots that add up to light and dark grey. Each inner one starts as
/// the ink that its grey is made from, and is pushed towards the other for too short a time.
class Card {
public:
    Card(Size size, const Recipe& recipe, std::span<const int> drive_ms) : image_(size)
    {
        const bool greys = tunes_greys(recipe);
        if (greys) {
            const Figures figures = figures_of(recipe, Style::grey);
            before_ = {figures.light < 0 ? Ink::black : Ink::white,
                       figures.dark < 0 ? Ink::black : Ink::white};
        }
        constexpr int margin = 3;
        const int count = static_cast<int>(drive_ms.size());
        const int columns = size.width > size.height ? 2 : 1;
        const Size slot{size.width / columns, size.height / ((count + columns - 1) / columns)};
        const int scale = slot.width >= 170 && slot.height >= 56 ? 2 : 1;
        const int label_height = text_size("0", scale).height + 1;
        for (int i = 0; i < count; ++i) {
            const int x = i % columns * slot.width + margin;
            const int y = i / columns * slot.height + margin;
            draw_text(image_, x, y, fmt::format("{}: {} ms", i + 1, drive_ms[i]), Ink::black,
                      scale);
            const Rect cell{x + 1, y + label_height + 1, (slot.width - 2 * margin - 2) / 4,
                            slot.height - label_height - margin - 3};
            fill(image_, {x, cell.y - 1, 4 * cell.width + 2, cell.height + 2}, Ink::black);
            fill(image_, cell, Ink::white);
            if (greys) {
                dot(cell, light_dots);
                dot({cell.x + 3 * cell.width, cell.y, cell.width, cell.height}, dark_dots);
            }
            first_cells_.push_back(cell);
            flip(first_cells_.size() - 1, false);
        }
    }

    const InkImage& image() const { return image_; }

    void flip(std::size_t patch, bool after)
    {
        Rect cell = first_cells_.at(patch);
        for (const Ink ink : before_) {
            cell.x += cell.width;
            fill(image_, cell, (ink == Ink::black) == after ? Ink::white : Ink::black);
        }
    }

private:
    /// White dots in 16 that put the lightness a third and two thirds of the way up, between
    /// inks of L* 18 and 67.
    static constexpr int dark_dots = 3, light_dots = 8;

    void dot(Rect cell, int white_dots)
    {
        static constexpr std::array bayer{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
        for (int y = cell.y; y < cell.y + cell.height; ++y) {
            for (int x = cell.x; x < cell.x + cell.width; ++x)
                image_.at(x, y) =
                    bayer.at(y % 4 * 4 + x % 4) < white_dots ? Ink::white : Ink::black;
        }
    }

    std::array<Ink, 2> before_{Ink::black, Ink::white};
    InkImage image_;
    std::vector<Rect> first_cells_;
};

/// The same drive at any temperature, so that each patch gets what its label says.
Waveforms on_trial(Recipe recipe, int drive_ms)
{
    if (tunes_greys(recipe)) {
        const Figures figures = figures_of(recipe, Style::grey);
        recipe.frame_rate = frame_rate_of(recipe, Style::grey);
        if (own_figures(recipe).at(static_cast<std::size_t>(Kind::grey)) != nullptr)
            recipe.volts = figures.positive_mv / 1e3;
        recipe.shakes = 0;
    }
    recipe.styles = {Style::fast};
    recipe.drive_ms = drive_ms;
    recipe.slowdown = 1;
    recipe.min_celsius = EPAPER_WAVEFORM_MIN_CELSIUS;
    recipe.max_celsius = EPAPER_WAVEFORM_MAX_CELSIUS;
    return generate(recipe);
}

} // namespace

std::unique_ptr<TuningPanel> live_panel(Display& display)
{
    return std::make_unique<LivePanel>(display);
}

bool tunes_greys(const Recipe& recipe)
{
    return recipe.styles == std::vector{Style::grey};
}

TuningRange usual_range(const Recipe& recipe)
{
    const Style style = tunes_greys(recipe) ? Style::grey : Style::fast;
    const Figures figures = figures_of(recipe, style);
    const auto ms = [&](double frames) {
        return static_cast<int>(std::lround(frames * 1000 / frame_rate_of(recipe, style)));
    };
    if (style == Style::fast)
        return {ms(figures.drive / 3.0), ms(figures.drive * 2), 6};
    // Equal steps of whole frames, to half as much again as the longer grey takes.
    const int longer = std::max(std::abs(figures.dark), std::abs(figures.light));
    const int step = (3 * longer / 2 + max_patches - 1) / max_patches;
    return {ms(step), ms(step * max_patches), max_patches};
}

Recipe with_grey_times(Recipe recipe, int light_ms, int dark_ms)
{
    const Figures figures = figures_of(recipe, Style::grey);
    recipe.light_ms = figures.light < 0 ? -light_ms : light_ms;
    recipe.dark_ms = figures.dark < 0 ? -dark_ms : dark_ms;
    return recipe;
}

std::vector<int> spread_drive_times(const Recipe& recipe, int from_ms, int to_ms, int count)
{
    if (count < 2 || count > max_patches)
        throw UsageError(fmt::format("the number of patches must be from 2 to {}", max_patches));
    const double frame_ms = 1000 / on_trial(recipe, from_ms)[0].frame_rate.value;
    on_trial(recipe, to_ms);
    std::vector<int> times;
    for (int i = 0; i < count; ++i) {
        const double ms = from_ms + static_cast<double>(to_ms - from_ms) * i / (count - 1);
        const double frames = std::max(1.0, std::round(ms / frame_ms));
        times.push_back(static_cast<int>(std::lround(frames * frame_ms)));
        if (i > 0 && times[i] <= times[i - 1]) {
            throw UsageError(fmt::format("{} patches need a range that rises by at least {:.0f} ms",
                                         count, std::ceil((count - 1) * frame_ms)));
        }
    }
    return times;
}

void try_drive_times(TuningPanel& panel, const Recipe& recipe, std::span<const int> drive_ms,
                     const std::function<void()>& checkpoint, const std::function<void()>& judge)
{
    Card card(panel.size(), recipe, drive_ms);
    const auto draw = [&](std::size_t patch, bool after) {
        panel.use(on_trial(recipe, drive_ms[patch]));
        card.flip(patch, after);
        panel.show(card.image(), Mode::fast);
    };
    // Each step of the cleaning is tried whatever failed before it. The first failure is the cause.
    std::exception_ptr failure;
    const auto attempt = [&failure](const auto& step) {
        try {
            step();
        } catch (...) {
            failure = failure ? failure : std::current_exception();
        }
    };

    panel.use(on_trial(recipe, drive_ms.back()));
    std::size_t drawn = 0;
    attempt([&] {
        panel.use_factory();
        panel.show(card.image(), Mode::full);
        for (; drawn < drive_ms.size(); ++drawn) {
            checkpoint();
            draw(drawn, true);
        }
        checkpoint();
        judge();
    });
    // Going back with the same waveform leaves every patch balanced.
    attempt([&] {
        while (drawn > 0)
            draw(--drawn, false);
    });
    attempt([&] {
        panel.use_factory();
        panel.show(InkImage(panel.size()), Mode::full);
    });
    attempt([&] { panel.restore(); });
    if (failure)
        std::rethrow_exception(failure);
}

} // namespace epaper::waveform
