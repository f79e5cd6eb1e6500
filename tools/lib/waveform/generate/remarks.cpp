// SPDX-License-Identifier: MIT
#include "waveform/generate/remarks.hpp"

#include <fmt/core.h>

#include "core/rows.hpp"
#include "waveform/compile/registers.hpp"

namespace epaper::waveform {

std::string remark_on(const Recipe& recipe, Style style)
{
    const Figures figures = figures_of(recipe, style);
    const double frame_ms = 1000 / frame_rate_of(recipe, style);
    std::string greys;
    if (style == Style::grey) {
        greys = fmt::format(", dark {:.0f} ms, light {:.0f} ms", figures.dark * frame_ms,
                            figures.light * frame_ms);
    }
    return fmt::format("From 'epaper lut new': {}, {:.0f} ms of drive at 20 C{}, slowdown {:g}.",
                       style_names.at(static_cast<std::size_t>(style)), figures.drive * frame_ms,
                       greys, recipe.slowdown);
}

std::vector<std::string> remarks_on_built_in(const Panel& panel)
{
    std::vector<std::string> remarks{
        fmt::format("What the driver plays on {}; waveforms/{}.toml in its source has the credit.",
                    panel.name, row_of(panel).waveforms[0]->name)};
    if (const std::optional<std::string> rail = unlisted_rail_of(panel))
        remarks.push_back("Beware: " + *rail + '.');
    return remarks;
}

std::optional<std::string> unlisted_rail_of(const Panel& panel)
{
    for (const epaper_step* step = row_of(panel).drive->full.script; step->kind != EPAPER_STEP_END;
         ++step) {
        if (step->kind != EPAPER_STEP_COMMAND)
            continue;
        const Registers sent{{step->bytes[0], {step->bytes + 1, step->bytes + step->size}}};
        for (const SentCode& each : codes_in(sent, panel.chip)) {
            if (each.meaning == EPAPER_CODE_POSITIVE &&
                !rail_scale(panel.chip, Rail::positive).value_of(each.code))
                return fmt::format("the driver gives the positive rail the code {:02x}, which no "
                                   "file may set, so these tables would play wrongly if loaded",
                                   each.code);
        }
    }
    return std::nullopt;
}

} // namespace epaper::waveform
