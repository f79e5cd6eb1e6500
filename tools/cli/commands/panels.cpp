// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>
#include <map>

#include <fmt/core.h>

#include "command.hpp"
#include "core/catalogue.hpp"
#include "core/differences.hpp"
#include "core/modes.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "json.hpp"

namespace epaper::cli {
namespace {

using Panels = std::vector<const Panel*>;

struct Arguments {
    std::vector<std::string> words;
    bool json = false;
};

double refresh_seconds(const Panel& panel)
{
    return std::chrono::duration<double>(panel.refresh_time).count();
}

void print_table(const Panels& found)
{
    using Row = std::array<std::string, 8>;
    std::vector<Row> rows{
        {"NAME", "PIXELS", "MM", "INKS", "CONTROLLER", "FULL REFRESH", "GRADE", "PRODUCT"}};
    for (const Panel* panel : found)
        rows.push_back(
            {std::string(panel->name), fmt::format("{}x{}", panel->size.width, panel->size.height),
             fmt::format("{}x{}", panel->size_mm.width, panel->size_mm.height), brief_inks(*panel),
             std::string(name_of(panel->chip)), fmt::format("{:g} s", refresh_seconds(*panel)),
             std::string(name_of(panel->grade)), std::string(panel->product)});

    std::array<std::size_t, std::tuple_size_v<Row> - 1> widths{};
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < widths.size(); ++column)
            widths.at(column) = std::max(widths.at(column), row.at(column).size());
    }
    for (const Row& row : rows) {
        for (std::size_t column = 0; column < widths.size(); ++column)
            fmt::print("{:<{}}  ", row.at(column), widths.at(column));
        fmt::print("{}\n", row.back());
    }
}

// Once for all the names that share the same text.
void print_notes(const Panels& found, std::string_view heading, std::string_view Panel::*note)
{
    std::map<std::string_view, std::vector<std::string_view>> names;
    for (const Panel* panel : found) {
        if (!(panel->*note).empty())
            names[panel->*note].push_back(panel->name);
    }
    if (!names.empty())
        fmt::print("\n{}\n", heading);
    for (const auto& [text, sharers] : names)
        fmt::print("  {}: {}\n", join(sharers), text);
}

void print_details(const Panel& panel)
{
    fmt::print("\nModes of {}:\n", panel.name);
    for (const PanelMode& mode : modes_of(panel))
        fmt::print("  {:<8}{} waveform{}{}\n", mode.name, mode.waveform,
                   mode.needs.empty() ? "" : ", with ", mode.needs);
    if (panel.follows.empty())
        return;

    const std::vector<Difference> differences = differences_of(panel);
    fmt::print("\nDifferences from {}:{}\n", panel.follows, differences.empty() ? " none" : "");
    for (std::size_t i = 0; i < differences.size(); ++i) {
        fmt::print("  {}\n", differences[i].what);
        if (i + 1 == differences.size() || differences[i + 1].reason != differences[i].reason)
            fmt::print("      {}.\n", differences[i].reason);
    }
}

/// The panel that the query names, even if others fit it too; or the only one that fits.
const Panel* the_one_meant(const Panels& found, std::string_view query)
{
    try {
        const Panel* named = &find_panel(query);
        return std::ranges::count(found, named) != 0 ? named : nullptr;
    } catch (const UsageError&) {
        return found.size() == 1 ? found.front() : nullptr;
    }
}

JsonObject json_of(const Panel& panel)
{
    const auto text = [](std::string_view value) {
        return value.empty() ? "null" : json_text(value);
    };
    constexpr std::array<std::string_view, 3> boards{"", "waveshare", "inky"};
    std::vector<std::string> modes;
    for (const PanelMode& mode : modes_of(panel))
        modes.push_back(json_text(mode.name));
    std::vector<std::string> differences;
    for (const Difference& each : differences_of(panel))
        differences.push_back(json_text(each.what));
    return {{"name", text(panel.name)},
            {"compatible", text(compatible_of(panel))},
            {"vendor", text(panel.vendor)},
            {"product", text(panel.product)},
            {"inches", fmt::format("{:g}", panel.inches)},
            {"width", std::to_string(panel.size.width)},
            {"height", std::to_string(panel.size.height)},
            {"width_mm", std::to_string(panel.size_mm.width)},
            {"height_mm", std::to_string(panel.size_mm.height)},
            {"inks", json_inks(ink_list(panel))},
            {"greys", fmt::format("{}", panel.greys)},
            {"controller", text(name_of(panel.chip))},
            {"chip_selects", std::to_string(panel.chip_selects)},
            {"refresh_s", fmt::format("{:g}", refresh_seconds(panel))},
            {"wiring", text(boards.at(static_cast<std::size_t>(panel.wiring)))},
            {"grade", text(name_of(panel.grade))},
            {"follows", text(panel.follows)},
            {"ribbon", text(panel.ribbon)},
            {"versions", text(panel.versions)},
            {"modes", fmt::format("[{}]", join(modes))},
            {"differences", fmt::format("[{}]", join(differences))}};
}

std::string advice_on(std::string_view query)
{
    const std::vector<std::string_view> words = split(query, ' ');
    if (words.size() == 1)
        return "The nearest names: " + join(nearest_names(query));
    for (const std::string_view word : words) {
        if (search_panels(word).empty())
            return fmt::format("Try without '{}'", word);
    }
    return "Try fewer words";
}

int list_panels(const Arguments& arguments)
{
    const std::string query = join(arguments.words, " ");
    const Panels found = search_panels(query);
    if (arguments.json) {
        std::vector<JsonObject> objects;
        for (const Panel* panel : found)
            objects.push_back(json_of(*panel));
        fmt::print("{}", json_array(objects));
    }
    if (found.empty())
        throw Error(fmt::format("no panel fits '{}'. {}", query, advice_on(query)));
    if (arguments.json)
        return 0;

    print_table(found);
    if (!arguments.words.empty()) {
        print_notes(found, "Seen on the ribbon (other panels may have the same):", &Panel::ribbon);
        print_notes(found, "Telling versions apart:", &Panel::versions);
        if (const Panel* panel = the_one_meant(found, query))
            print_details(*panel);
    }
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command
        .positional("WORD", arguments.words,
                    "A maker, size, ink or chip, or part of a name, product or ribbon marking")
        .is_required = false;
    command.flag("--json", arguments.json, "Print a JSON array with an object for each panel");
    command.details =
        "Lists the panels that fit every word, and fails if none does. For a name, it adds the\n"
        "panel's modes, and how it differs from the driver that it follows. 'epaper status' lists\n"
        "those that are attached. The grade says how sure we are; none means \"tried on "
        "glass\".\n\n"
        "  vendor-driver   it gets what a named driver sends\n"
        "  datasheet       it is driven from datasheets only";
    command.examples = {"epaper panels waveshare 2.13", "epaper panels 7.5 red",
                        "epaper panels FPC-7519", "epaper panels epd7in5-v2",
                        "epaper panels inky --json"};
    command.run = [&arguments] { return list_panels(arguments); };
}

const Subcommand registered{"panels", "Find a panel among those that are supported", define};

} // namespace
} // namespace epaper::cli
