// SPDX-License-Identifier: MIT
#include <algorithm>

#include "common_options.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "lut_options.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/built_in.hpp"
#include "waveform/generate/remarks.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    Recipe recipe;
    std::optional<Chip> chip;
    const Panel* panel = nullptr;
    bool balanced = false;
    std::string output = "-";
};

/// The built-in waveforms, unless figures are given. A HINK panel's are the generator's anyway.
Waveforms on_offer(const Arguments& arguments, const Recipe& recipe)
{
    const Recipe plain{.chip = recipe.chip, .styles = recipe.styles, .panel = recipe.panel};
    if (recipe.panel == nullptr || recipe.panel->follows.empty() || arguments.balanced ||
        recipe != plain)
        return {};
    return built_in_waveforms(*recipe.panel, recipe.chip);
}

bool is_of(const Waveform& waveform, Style style)
{
    return waveform.kind == kind_of(style) && waveform.has_accent() == (style == Style::three_ink);
}

int write_new(const Arguments& arguments)
{
    Recipe recipe = arguments.recipe;
    recipe.chip = chosen_chip(arguments.chip, arguments.panel);
    if (arguments.panel != nullptr)
        recipe = for_panel(recipe, *arguments.panel);

    const Waveforms built_in = on_offer(arguments, recipe);
    Waveforms waveforms = built_in;
    Recipe rest = recipe;
    std::erase_if(waveforms, [&](const Waveform& each) {
        return !recipe.styles.empty() &&
               std::erase_if(rest.styles, [&](Style style) { return is_of(each, style); }) == 0;
    });
    std::vector<std::string> remarks;
    std::vector<std::string> notes;
    if (!waveforms.empty()) {
        remarks = remarks_on_built_in(*recipe.panel);
        if (!find_imbalances(waveforms).empty())
            notes.emplace_back("the vendor's drive is unbalanced, as 'epaper lut check' shows; "
                               "--balanced gives one of ours");
        if (const std::optional<std::string> rail = unlisted_rail_of(*recipe.panel))
            notes.push_back(*rail);
    }
    if (waveforms.empty() || !rest.styles.empty()) {
        std::ranges::copy(generate(rest), std::back_inserter(waveforms));
        for (const Style style : styles_of(rest))
            remarks.push_back(remark_on(rest, style));
    }
    if (const std::vector<std::string> faults = find_faults(waveforms); !faults.empty())
        throw UsageError(faults.front());

    write_file(arguments.output, format_source(waveforms, remarks));
    const bool has_vcom = nearest_figures(own_figures(recipe), Kind::full) != nullptr;
    print_messages("note", notes);
    print_messages("note", find_cautions(waveforms, has_vcom));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    Recipe& recipe = arguments.recipe;
    command.details = "A fast waveform is flash-free, black and white. A full one flashes and "
                      "clears ghosts. A file can hold a fast one and a grey one beside a full or "
                      "three-ink one. With --panel and no figures, it is what the driver plays, "
                      "where that is not the factory's. All else is balanced.";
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
    command.flag("--balanced", arguments.balanced, "Ours, where the driver plays a vendor's table");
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

const Subcommand registered{"lut new", "Write a panel's waveform, or generate a balanced one",
                            define};

} // namespace
} // namespace epaper::cli
