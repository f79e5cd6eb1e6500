// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "lut_options.hpp"
#include "waveform/check.hpp"
#include "waveform/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    Recipe recipe;
    std::optional<Chip> chip;
    const Panel* panel = nullptr;
    std::string output = "-";
};

Chip chip_of(const Arguments& arguments)
{
    if (arguments.chip)
        return *arguments.chip;
    if (arguments.panel == nullptr)
        throw UsageError("give --controller or --panel; 'epaper status' names both");
    return arguments.panel->chip;
}

int write_new(const Arguments& arguments)
{
    Recipe recipe = arguments.recipe;
    recipe.chip = chip_of(arguments);
    const Waveforms waveforms = generate(recipe);
    for (const Waveform& each : waveforms) {
        if (each.has_accent() && arguments.panel != nullptr &&
            arguments.panel->accent == Accent::none)
            throw UsageError(fmt::format("{} has only two inks", arguments.panel->name));
    }
    const std::array remarks{
        fmt::format("From 'epaper lut new': {} ms of drive at 20 C, slowdown {:g}.",
                    recipe.drive_ms, recipe.slowdown)};
    write_file(arguments.output, format_source(waveforms, remarks));
    print_messages("note", find_cautions(waveforms));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    Recipe& recipe = arguments.recipe;
    command.details = "A fast waveform is flash-free, black and white. A full one flashes and "
                      "clears ghosts. A file can hold a fast one beside a full or three-ink one.";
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
    command.custom("--kind", "WORD", "What to make; commas join several (default fast)", store)
        .suggest(styles)
        .repeats = true;
    command.option("--drive-ms", "MS", recipe.drive_ms,
                   "From black to white at 20 C (default 300)");
    command.option("--accent-ms", "MS", recipe.accent_ms, "To raise the third ink (default 3000)");
    command.option("--accent-volts", "V", recipe.accent_volts,
                   "The rail that raises it (default 5)");
    add_recipe_options(command, recipe);
    command.option("-o,--output", "FILE", arguments.output,
                   "The TOML file (default: standard output)");
    command.run = [&arguments] { return write_new(arguments); };
}

const Subcommand registered{"lut new", "Generate a balanced waveform", define};

} // namespace
} // namespace epaper::cli
