// SPDX-License-Identifier: MIT
#include "waveform/generate.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "epaper_waveform_format.h"
#include "waveform/check.hpp"
#include "waveform/chips.hpp"
#include "waveform/drive.hpp"

namespace epaper::waveform {
namespace {

constexpr int reference_celsius = 20;
constexpr int band_celsius = 10;
constexpr double usual_accent_volts = 5;

/// A recipe's times at one temperature, in frames.
struct Timing {
    int drive;
    int shake; ///< Half a cycle.
    int shakes;
    int accent;
};

Group group_of(std::vector<Phase> phases, int repeat = 1)
{
    std::erase_if(phases, [](const Phase& phase) { return phase.frames == 0; });
    return {repeat, {{1, std::move(phases)}}, {}, {}};
}

Level opposite(Level level)
{
    if (level == Level::ground)
        return level;
    return level == Level::positive ? Level::negative : Level::positive;
}

/// `before`, then the shaking, which nets zero, then `after` and a frame of rest.
Table sequence(const Timing& timing, const std::vector<Phase>& before, Level shake_towards,
               std::vector<Phase> after)
{
    Table table;
    if (!before.empty())
        table.groups.push_back(group_of(before));
    if (timing.shakes > 0) {
        table.groups.push_back(
            group_of({{shake_towards, timing.shake}, {opposite(shake_towards), timing.shake}},
                     timing.shakes));
    }
    after.push_back({Level::ground, 1});
    table.groups.push_back(group_of(after));
    return table;
}

/// Only changed pixels move, and each undoes the drive of its opposite.
void add_fast(Waveform& waveform, const Timing& timing)
{
    const auto push = [&](Level level) {
        return sequence(timing, {}, level, {{level, timing.drive}});
    };
    waveform.tables = {{Role::black_to_black, push(Level::ground)},
                       {Role::black_to_white, push(Level::negative)},
                       {Role::white_to_black, push(Level::positive)},
                       {Role::white_to_white, push(Level::ground)}};
}

/// Goes away from the ink first, so that it nets zero whatever the pixel showed.
Table there_and_back(const Timing& timing, Level towards, int rest = 0)
{
    return sequence(timing, {{opposite(towards), timing.drive}}, towards,
                    {{towards, timing.drive}, {Level::ground, rest}});
}

/// A changed pixel is already away from its ink. Skipping that phase nets what the fast waveform
/// does, so a pixel stays balanced when it goes one way fast and comes back in a full refresh.
void add_full(Waveform& waveform, const Timing& timing)
{
    const Table black = there_and_back(timing, Level::positive);
    const Table white = there_and_back(timing, Level::negative);
    if (waveform.chip == Chip::uc8159c) {
        waveform.tables = {{Role::to_black, black}, {Role::to_white, white}};
        return;
    }
    const auto changed = [&](Level towards) {
        return sequence(timing, {{Level::ground, timing.drive}}, towards,
                        {{towards, timing.drive}});
    };
    waveform.tables = {{Role::black_to_black, black},
                       {Role::black_to_white, changed(Level::negative)},
                       {Role::white_to_black, changed(Level::positive)},
                       {Role::white_to_white, white}};
}

/// The accent rises from white under the low rail. Its drive is paid for in advance.
void add_three_ink(Waveform& waveform, const Timing& timing)
{
    const double ratio = volts_of(waveform, Rail::accent) / volts_of(waveform, Rail::positive);
    const int owed = std::max(1, static_cast<int>(std::lround(timing.accent * ratio)));
    const int accent = static_cast<int>(std::lround(owed / ratio));
    const int advance = owed - timing.drive;
    const int lead = std::max(std::abs(advance), timing.drive);

    for (const Level towards : {Level::positive, Level::negative}) {
        Table table = there_and_back(timing, towards, accent);
        table.groups.front() =
            group_of({{Level::ground, lead - timing.drive}, {opposite(towards), timing.drive}});
        waveform.tables[towards == Level::positive ? Role::to_black : Role::to_white] = table;
    }
    waveform.tables[Role::to_accent] =
        sequence(timing,
                 {{Level::ground, lead - std::abs(advance)},
                  {advance > 0 ? Level::negative : Level::positive, std::abs(advance)}},
                 Level::negative, {{Level::negative, timing.drive}, {Level::accent, accent}});
}

void set_volts(Waveform& waveform, const Recipe& recipe, Style style)
{
    std::optional<double> volts = recipe.volts;
    if (style == Style::three_ink) {
        if (!recipe.accent_volts && recipe.chip == Chip::jd79651)
            throw UsageError("the jd79651's accent voltage is not published; give --accent-volts");
        // The balance depends on the ratio of the rails, so none can be left to the factory.
        volts = volts.value_or(volts_of(waveform, Rail::positive));
        waveform.volts[Rail::accent] = {recipe.accent_volts.value_or(usual_accent_volts)};
    }
    if (volts) {
        waveform.volts[Rail::positive] = {*volts};
        waveform.volts[Rail::negative] = {-*volts};
    }
    if (recipe.vcom) {
        const Scale& scale = rail_scale(recipe.chip, Rail::vcom);
        waveform.volts[Rail::vcom] = {scale.nearest(-std::abs(*recipe.vcom)).value};
    }
}

/// A band is timed for its cold end, where the ink is slowest.
Waveform generate_band(const Recipe& recipe, Style style, int min_celsius, int max_celsius)
{
    Waveform waveform;
    waveform.chip = recipe.chip;
    waveform.kind = style == Style::fast ? Kind::fast : Kind::full;
    waveform.min_celsius = min_celsius;
    waveform.max_celsius = max_celsius;
    const double rate = rate_scale(recipe.chip).nearest(recipe.frame_rate).value;
    waveform.frame_rate = {unrounded_rate(recipe.chip, recipe.frame_rate)};
    set_volts(waveform, recipe, style);

    const double colder = static_cast<double>(reference_celsius - min_celsius) / band_celsius;
    const double frames_per_ms = std::pow(recipe.slowdown, colder) * rate / 1000;
    const auto frames = [&](double ms) {
        return std::max(1, static_cast<int>(std::lround(ms * frames_per_ms)));
    };
    const Timing timing{frames(recipe.drive_ms), frames(recipe.drive_ms / 3.0),
                        recipe.shakes.value_or(style == Style::fast ? 0 : 3),
                        frames(recipe.accent_ms)};
    if (style == Style::fast)
        add_fast(waveform, timing);
    else if (style == Style::full)
        add_full(waveform, timing);
    else
        add_three_ink(waveform, timing);
    return waveform;
}

void require_within(std::string_view what, double value, double low, double high)
{
    if (!(value >= low && value <= high))
        throw UsageError(
            fmt::format("{} must be from {:g} to {:g}, not {:g}", what, low, high, value));
}

void check_recipe(const Recipe& recipe)
{
    require_within("the drive time in ms", recipe.drive_ms, 5, 20000);
    require_within("the accent time in ms", recipe.accent_ms, 100, 60000);
    require_within("the number of shakes", recipe.shakes.value_or(0), 0, 100);
    require_within("the slowdown", recipe.slowdown, 1, 3);
    require_within("the lowest temperature", recipe.min_celsius, EPAPER_WAVEFORM_MIN_CELSIUS,
                   EPAPER_WAVEFORM_MAX_CELSIUS);
    require_within("the highest temperature", recipe.max_celsius, recipe.min_celsius,
                   EPAPER_WAVEFORM_MAX_CELSIUS);
    require_within("the voltage", recipe.volts.value_or(max_source_volts), 2.4, max_source_volts);
    require_within("the accent voltage", recipe.accent_volts.value_or(usual_accent_volts), 2.4,
                   max_source_volts);
    require_within("the size of VCOM", std::abs(recipe.vcom.value_or(1)), 0.1, max_vcom_volts);
    if (recipe.chip == Chip::uc8159c &&
        std::any_of(recipe.styles.begin(), recipe.styles.end(),
                    [](Style style) { return style != Style::full; }))
        throw UsageError("the uc8159c keeps no old picture and drives two inks, so it takes only "
                         "a full waveform");
}

/// The top of the band that starts at `low`. Bands start at multiples of ten.
int band_end(const Recipe& recipe, int low)
{
    const int next = (low + 100) / band_celsius * band_celsius + band_celsius - 100;
    return recipe.slowdown == 1 || next >= recipe.max_celsius ? recipe.max_celsius : next - 1;
}

} // namespace

Waveforms generate(const Recipe& recipe)
{
    check_recipe(recipe);
    std::vector<Style> styles = recipe.styles;
    if (styles.empty())
        styles = {recipe.chip == Chip::uc8159c ? Style::full : Style::fast};
    Waveforms waveforms;
    for (const Style style : styles) {
        for (int low = recipe.min_celsius; low <= recipe.max_celsius;
             low = band_end(recipe, low) + 1)
            waveforms.push_back(generate_band(recipe, style, low, band_end(recipe, low)));
    }
    const std::vector<std::string> faults = find_faults(waveforms);
    if (!faults.empty())
        throw UsageError(faults.front());
    return waveforms;
}

} // namespace epaper::waveform
