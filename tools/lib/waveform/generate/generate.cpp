// SPDX-License-Identifier: MIT
#include "waveform/generate/generate.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/check/check.hpp"
#include "waveform/format.h"
#include "waveform/generate/stages.hpp"
#include "waveform/model/drive.hpp"

namespace epaper::waveform {
namespace {

constexpr int reference_celsius = 20;
constexpr int band_celsius = 10;
constexpr double usual_hertz = 50, usual_accent_volts = 5, usual_accent_ms = 3000;
constexpr int usual_shakes = 3;
/// Shares of the drive time: half a shake, and the way from white to each grey.
constexpr double shake_share = 1 / 3.0, dark_share = 0.4, light_share = 0.15;
/// More than any time-out holds at the highest rate, and few enough for the generator's sums.
constexpr double max_frames = 30000;

const Figures* figures_for(const Recipe& recipe, Style style)
{
    const Figures* own = own_figures(recipe).at(static_cast<std::size_t>(kind_of(style)));
    return own != nullptr && (own->accent != 0) == (style == Style::three_ink) ? own : nullptr;
}

void set_volts(Waveform& waveform, const Recipe& recipe, Style style)
{
    const Figures* own = nearest_figures(own_figures(recipe), kind_of(style));
    if (recipe.volts || own != nullptr) {
        waveform.volts[Rail::positive] = {recipe.volts ? *recipe.volts : own->positive_mv / 1e3};
        waveform.volts[Rail::negative] = {recipe.volts ? -*recipe.volts : own->negative_mv / -1e3};
    }
    if (own != nullptr && own->gate_mv != 0)
        waveform.volts[Rail::gate] = {own->gate_mv / 1e3};
    if (style == Style::three_ink) {
        const bool is_known = own != nullptr && own->accent_mv != 0;
        if (!recipe.accent_volts && !is_known && facts_of(recipe.chip).needs_accent) {
            throw UsageError(
                fmt::format("the {}'s accent voltage is not published; give --accent-volts",
                            name_of(recipe.chip)));
        }
        // The balance depends on the ratio of the rails, so none can be left to the factory.
        for (const Rail rail : {Rail::positive, Rail::negative})
            waveform.volts.emplace(rail, Setting{volts_of(waveform, rail)});
        waveform.volts[Rail::accent] = {
            recipe.accent_volts.value_or(is_known ? own->accent_mv / 1e3 : usual_accent_volts)};
    }
    if (recipe.vcom) {
        const Scale& scale = rail_scale(recipe.chip, Rail::vcom);
        const double vcom = -std::abs(*recipe.vcom);
        waveform.volts[Rail::vcom] = {scale.steps.empty() ? vcom : scale.nearest(vcom).value};
    }
}

/// All but the temperatures and the tables.
Waveform blank_waveform(const Recipe& recipe, Style style)
{
    Waveform waveform;
    waveform.chip = recipe.chip;
    waveform.kind = kind_of(style);
    waveform.frame_rate = {frame_rate_of(recipe, style)};
    set_volts(waveform, recipe, style);
    return waveform;
}

/// Turns times at 20 °C into frames.
class Clock {
public:
    Clock(double hertz, double slowness, const Figures* own)
        : frames_per_ms_(hertz * slowness / 1000),
          own_frame_ms_(own == nullptr ? 0 : 1000.0 / own->hertz)
    {
    }

    double own_ms(int frames) const { return frames * own_frame_ms_; }

    /// Any time but 0 takes at least a frame.
    int frames(double ms) const
    {
        const double count = std::max(1.0, std::round(std::abs(ms) * frames_per_ms_));
        if (count > max_frames)
            throw UsageError("the waveform would last longer than any panel's time-out");
        return static_cast<int>(ms == 0 ? 0 : std::copysign(count, ms));
    }

private:
    double frames_per_ms_;
    double own_frame_ms_;
};

void set_accent(Figures& figures, const Recipe& recipe, const Figures* own, const Clock& clock)
{
    figures.accent_cycles = own != nullptr ? own->accent_cycles : 1;
    const double all_ms =
        own != nullptr ? clock.own_ms(own->accent * own->accent_cycles) : usual_accent_ms;
    const double ms = recipe.accent_ms ? *recipe.accent_ms : all_ms;
    clock.frames(ms);
    figures.accent = clock.frames(ms / figures.accent_cycles);
    if (own != nullptr) {
        figures.accent_clear = clock.frames(clock.own_ms(own->accent_clear));
        return;
    }
    // As near as whole frames of the main rail can cancel.
    const double ratio = static_cast<double>(figures.accent_mv) / figures.negative_mv;
    figures.accent =
        static_cast<int>(std::lround(std::max(1.0, std::round(figures.accent * ratio)) / ratio));
}

double usual_drive_ms(const Recipe& recipe)
{
    const bool three_inks =
        (recipe.panel != nullptr && recipe.panel->accent != Accent::none) ||
        std::count(recipe.styles.begin(), recipe.styles.end(), Style::three_ink) > 0;
    // What published flash-free tables take.
    return recipe.chip == Chip::uc8171c ? 700 : three_inks ? 620 : 300;
}

Figures figures_at(const Recipe& recipe, Style style, double slowness)
{
    const Waveform blank = blank_waveform(recipe, style);
    const auto millivolts = [&](Rail rail) {
        return static_cast<int>(std::lround(std::abs(volts_of(blank, rail)) * 1000));
    };
    Figures figures{{static_cast<int>(std::lround(blank.frame_rate.value)),
                     millivolts(Rail::positive), millivolts(Rail::negative),
                     millivolts(Rail::accent)}};

    const Figures* own = figures_for(recipe, style);
    const Clock clock(blank.frame_rate.value, slowness, own);
    const double usual_ms = own != nullptr ? clock.own_ms(own->drive) : usual_drive_ms(recipe);
    const double drive_ms = recipe.drive_ms ? *recipe.drive_ms : usual_ms;
    const bool shakes_own = own != nullptr && own->shake != 0;
    figures.drive = clock.frames(drive_ms);
    figures.shake = clock.frames(shakes_own ? clock.own_ms(own->shake) : drive_ms * shake_share);
    figures.shakes = recipe.shakes.value_or(own != nullptr         ? own->shakes
                                            : style == Style::fast ? 0
                                                                   : usual_shakes);

    // A chip that takes both planes can match a fast waveform, so that the two may be mixed.
    if (style == Style::full && own == nullptr && facts_of(recipe.chip).grey != nullptr)
        figures.carry = figures.drive;
    if (style == Style::three_ink)
        set_accent(figures, recipe, own, clock);
    if (style == Style::grey) {
        const double dark_ms = own != nullptr ? clock.own_ms(own->dark) : drive_ms * dark_share;
        const double light_ms = own != nullptr ? clock.own_ms(own->light) : drive_ms * light_share;
        figures.dark = clock.frames(recipe.dark_ms ? *recipe.dark_ms : dark_ms);
        figures.light = clock.frames(recipe.light_ms ? *recipe.light_ms : light_ms);
        // Times that were found on the glass count from black or white itself.
        if (own != nullptr && !recipe.dark_ms && !recipe.light_ms)
            figures.settle = clock.frames(clock.own_ms(own->settle));
    }
    return figures;
}

std::vector<Role> roles_of(Style style, const Figures& figures, const epaper_lut_layout& layout)
{
    if (style == Style::fast || figures.carry != 0) {
        return {Role::black_to_black, Role::black_to_white, Role::white_to_black,
                Role::white_to_white};
    }
    if (style == Style::grey)
        return {Role::to_black, Role::to_dark, Role::to_light, Role::to_white};
    if (style == Style::full)
        return {Role::to_black, Role::to_white};
    return {Role::to_black, Role::to_white,
            has_row(layout, Role::then_accent) ? Role::then_accent : Role::to_accent};
}

/// A band is timed for its cold end, where the ink is slowest.
Waveform generate_band(const Recipe& recipe, Style style, int min_celsius, int max_celsius)
{
    Waveform waveform = blank_waveform(recipe, style);
    waveform.min_celsius = min_celsius;
    waveform.max_celsius = max_celsius;

    const double colder = static_cast<double>(reference_celsius - min_celsius) / band_celsius;
    const Figures figures = figures_at(recipe, style, std::pow(recipe.slowdown, colder));
    const epaper_lut_layout& layout =
        layout_of(recipe.chip, waveform.kind, style == Style::three_ink);
    waveform.tables = balanced_tables(figures, waveform.kind, roles_of(style, figures, layout));
    return waveform;
}

template <typename Number>
void require_within(std::string_view what, std::optional<Number> given, double low, double high)
{
    const double value = given ? *given : low;
    if (!(value >= low && value <= high))
        throw UsageError(
            fmt::format("{} must be from {:g} to {:g}, not {:g}", what, low, high, value));
}

void check_recipe(const Recipe& recipe)
{
    const auto size = [](auto given) {
        return given ? std::optional(std::fabs(*given)) : std::nullopt;
    };
    require_within("the drive time in ms", recipe.drive_ms, 5, 20000);
    require_within("the accent time in ms", recipe.accent_ms, 100, 60000);
    require_within("the size of dark grey's time in ms", size(recipe.dark_ms), 1, 20000);
    require_within("the size of light grey's time in ms", size(recipe.light_ms), 1, 20000);
    require_within("the number of shakes", recipe.shakes, 0, 100);
    require_within("the slowdown", std::optional(recipe.slowdown), 1, 3);
    require_within("the lowest temperature", std::optional(recipe.min_celsius),
                   EPAPER_WAVEFORM_MIN_CELSIUS, EPAPER_WAVEFORM_MAX_CELSIUS);
    require_within("the highest temperature", std::optional(recipe.max_celsius), recipe.min_celsius,
                   EPAPER_WAVEFORM_MAX_CELSIUS);
    require_within("the frame rate", recipe.frame_rate, 1, 1000);
    require_within("the voltage", recipe.volts, 2.4, max_source_volts);
    require_within("the accent voltage", recipe.accent_volts, 2.4, max_source_volts);
    require_within("the size of VCOM", size(recipe.vcom), 0.1, max_vcom_volts);
    for (const Style style : recipe.styles) {
        const std::string reason =
            why_unplayable(recipe.chip, kind_of(style), style == Style::three_ink);
        if (!reason.empty())
            throw UsageError(reason);
    }
}

/// The top of the band that starts at `low`. Bands start at multiples of ten.
int band_end(const Recipe& recipe, int low)
{
    const int next = (low + 100) / band_celsius * band_celsius + band_celsius - 100;
    return recipe.slowdown == 1 || next >= recipe.max_celsius ? recipe.max_celsius : next - 1;
}

} // namespace

OwnFigures own_figures(const Recipe& recipe)
{
    const bool applies = recipe.panel != nullptr && recipe.panel->may_have(recipe.chip);
    return applies ? own_figures(*recipe.panel) : OwnFigures{};
}

Recipe for_panel(Recipe recipe, const Panel& panel)
{
    recipe.panel = &panel;
    for (const Style style : styles_of(recipe)) {
        const std::string reason = why_unsuited(panel, kind_of(style), style == Style::three_ink);
        if (!reason.empty())
            throw UsageError(reason);
    }
    return recipe;
}

double frame_rate_of(const Recipe& recipe, Style style)
{
    if (recipe.frame_rate)
        return unrounded_rate(recipe.chip, *recipe.frame_rate);
    const Figures* own = nearest_figures(own_figures(recipe), kind_of(style));
    return rate_scale(recipe.chip).nearest(own != nullptr ? own->hertz : usual_hertz).value;
}

Figures figures_of(const Recipe& recipe, Style style)
{
    check_recipe(recipe);
    return figures_at(recipe, style, 1);
}

std::vector<Style> styles_of(const Recipe& recipe)
{
    if (!recipe.styles.empty())
        return recipe.styles;
    const epaper_lut_chip& facts = facts_of(recipe.chip);
    const auto has = [&](Kind kind) {
        return own_figures(recipe).at(static_cast<std::size_t>(kind)) != nullptr;
    };
    if (facts.fast != nullptr && (has(Kind::fast) || !has(Kind::full)))
        return {Style::fast};
    const bool three_inks =
        facts.full == nullptr || figures_for(recipe, Style::three_ink) != nullptr;
    return {three_inks ? Style::three_ink : Style::full};
}

Waveforms generate(const Recipe& recipe)
{
    check_recipe(recipe);
    Waveforms waveforms;
    for (const Style style : styles_of(recipe)) {
        for (int low = recipe.min_celsius; low <= recipe.max_celsius;
             low = band_end(recipe, low) + 1)
            waveforms.push_back(generate_band(recipe, style, low, band_end(recipe, low)));
    }
    if (waveforms.size() > EPAPER_WAVEFORM_MAX_ENTRIES) {
        throw UsageError(fmt::format("that makes {} waveforms, but a file holds {}; narrow the "
                                     "range of temperatures",
                                     waveforms.size(), EPAPER_WAVEFORM_MAX_ENTRIES));
    }
    const std::vector<std::string> faults = find_faults(waveforms);
    if (!faults.empty())
        throw UsageError(faults.front());
    return waveforms;
}

} // namespace epaper::waveform
