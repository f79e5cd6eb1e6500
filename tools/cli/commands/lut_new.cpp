// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "lut_options.hpp"
#include "waveform/check/check.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    Recipe recipe;
    std::optional<Chip> chip;
    const Panel* panel = nullptr;
    std::string output = "-";
};

std::string remark_on(const Recipe& recipe, Style style)
{
    const epaper_recipe figures = figures_of(recipe, style);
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

int write_new(const Arguments& arguments)
{
    Recipe recipe = arguments.recipe;
    recipe.chip = chosen_chip(arguments.chip, arguments.panel);
    if (arguments.panel != nullptr)
        recipe = for_panel(recipe, *arguments.panel);
    const Waveforms waveforms = generate(recipe);
    std::vector<std::string> remarks;
    for (const Style style : styles_of(recipe))
        remarks.push_back(remark_on(recipe, style));
    write_file(arguments.output, format_source(waveforms, remarks));
    const bool has_vcom = nearest_recipe(recipe.own, Kind::full) != nullptr;
    print_messages("note", find_cautions(waveforms, has_vcom));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    Recipe& recipe = arguments.recipe;
    command.details = "A fast waveform is flash-free, black and white. A full one flashes and "
                      "clears ghosts. A file can hold a fast one and a grey one beside a full or "
                      "three-ink one. With --panel and no figures, it is what the driver plays.";
    command.examples = {
        "epaper lut new --panel hink-e0213a167 --drive-ms 360 -o fast.toml",
        "epaper lut new --controller ssd1681 --kind fast,full --slowdown 1.5 -o both.toml"};
    add_controller_option(command, arguments.chip);
    add_panel_option(command, arguments.panel);
    const std::vector<std::string> styles(style_names.begin(), style_names.end());
    const auto store = [&recipe, styles](const std::string& list) {
        for (const std::string_view each : split(list, ','))
            recipe.styles.push_back(
                static_cast<Style>(parse_choice(std::string(trim(each)), styles)));
    };
    command.custom("--kind", "WORD", "What to make; commas join several (usually fast)", store)
        .suggest(styles)
        .repeats = true;
    command.option("--drive-ms", "MS", recipe.drive_ms,
                   "From black to white at 20 C (usually 300; 620 beside a third ink)");
    command.option("--accent-ms", "MS", recipe.accent_ms, "To raise the third ink (usually 3000)");
    command.option("--accent-volts", "V", recipe.accent_volts,
                   "The rail that raises it (usually 5)");
    command.option("--dark-ms", "MS", recipe.dark_ms,
                   "From white to dark grey; if negative, from black");
    command.option("--light-ms", "MS", recipe.light_ms, "The same for light grey");
    add_recipe_options(command, recipe);
    command.option("-o,--output", "FILE", arguments.output,
                   "The TOML file (default: standard output)");
    command.run = [&arguments] { return write_new(arguments); };
}

const Subcommand registered{"lut new", "Generate a balanced waveform", define};

} // namespace
} // namespace epaper::cli
