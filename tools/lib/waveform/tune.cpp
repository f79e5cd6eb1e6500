// SPDX-License-Identifier: MIT
#include "waveform/tune.hpp"

#include <cmath>
#include <exception>

#include <fmt/core.h>
#include <unistd.h>

#include "epaper/draw.hpp"
#include "epaper/error.hpp"
#include "epaper_waveform_format.h"
#include "waveform/install.hpp"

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
class Card {
public:
    Card(Size size, std::span<const int> drive_ms) : image_(size)
    {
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
            first_cells_.push_back(cell);
            flip(first_cells_.size() - 1, false);
        }
    }

    const InkImage& image() const { return image_; }

    void flip(std::size_t patch, bool after)
    {
        Rect cell = first_cells_.at(patch);
        cell.x += cell.width;
        fill(image_, cell, after ? Ink::white : Ink::black);
        cell.x += cell.width;
        fill(image_, cell, after ? Ink::black : Ink::white);
    }

private:
    InkImage image_;
    std::vector<Rect> first_cells_;
};

/// The same drive at any temperature, so that each patch gets what its label says.
Waveforms on_trial(Recipe recipe, int drive_ms)
{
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
    Card card(panel.size(), drive_ms);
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
