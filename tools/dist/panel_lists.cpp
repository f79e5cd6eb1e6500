// SPDX-License-Identifier: MIT
// Usage: write-panel-lists FOLDER
//
// Rewrites each list of panels in the repository at FOLDER from the driver's rows.
#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <functional>
#include <set>

#include <fmt/core.h>

#include "core/catalogue.hpp"
#include "core/differences.hpp"
#include "core/file.hpp"
#include "core/rows.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

namespace fs = std::filesystem;
using Panels = std::vector<const Panel*>;

Panels panels_where(const std::function<bool(const Panel&)>& wanted)
{
    Panels found = search_panels("");
    std::erase_if(found, [&](const Panel* panel) { return !wanted(*panel); });
    return found;
}

bool has_two_selects(const Panel& panel)
{
    return panel.chip_selects == 2;
}

// Replaces what stands between the file's pairs of marks, in order.
void fill(const fs::path& file, const std::vector<std::string>& parts)
{
    const std::string old = read_file(file);
    std::string text = old;
    std::size_t start = 0;
    for (const std::string& part : parts) {
        start = text.find('\n', text.find("From here, written by 'make panel-lists'", start));
        const std::size_t mark = text.find("To here.", start);
        if (mark == std::string::npos)
            throw Error(fmt::format("{}: the marks around a list are missing", file.string()));
        text.replace(start + 1, text.rfind('\n', mark) - start, part);
    }
    if (text != old)
        write_file(file, text);
}

std::string yaml_list(const Panels& listed, std::size_t indent)
{
    std::set<std::string> compatibles;
    for (const Panel* panel : listed)
        compatibles.insert(compatible_of(*panel));
    std::string list;
    for (const std::string& compatible : compatibles)
        list += fmt::format("{:{}}- {}\n", "", indent, compatible);
    return list;
}

// What holds for the listed panels, and what for the others.
std::string rule(const std::function<bool(const Panel&)>& applies, std::string_view required,
                 std::string_view otherwise_banned)
{
    std::string text = "  - if:\n      properties:\n        compatible:\n          contains:\n"
                       "            enum:\n" +
                       yaml_list(panels_where(applies), 14);
    text += required.empty()
                ? fmt::format("    then:\n      properties:\n        {}: true\n", otherwise_banned)
                : fmt::format("    then:\n      required:\n        - {}\n", required);
    if (!otherwise_banned.empty())
        text += fmt::format("    else:\n      properties:\n        {}: false\n", otherwise_banned);
    return text;
}

std::string binding_rules()
{
    const auto has_either_chip = [](const Panel& panel) { return panel.other_chip.has_value(); };
    const std::vector rules{rule(takes_vendor_init, "", "holitech,vendor-init"),
                            rule(may_be_tricolour, "", "holitech,tricolour-otp"),
                            rule(has_either_chip, "", "holitech,controller"),
                            rule(needs_reset, "reset-gpios", ""),
                            rule(has_two_selects, "select-gpios", "select-gpios")};
    return join(rules, "\n");
}

std::string overlay_lookups()
{
    std::vector<std::string> compatibles;
    for (const Panel* panel : search_panels(""))
        compatibles.push_back(fmt::format("{}='{}'", panel->name, compatible_of(*panel)));
    std::vector targets{fmt::format("<&epaper>, \"compatible{{{}}}\"", join(compatibles, ","))};

    const auto wake = [&](std::initializer_list<std::string_view> labels, const Panels& listed) {
        std::string table;
        for (const Panel* panel : listed)
            table += fmt::format("{}=__overlay__,", panel->name);
        // The firmware wants the default last.
        for (const std::string_view label : labels)
            targets.push_back(fmt::format("<&{}>, \"name{{{}=__dormant__}}\"", label, table));
    };
    wake({"inky_dc", "inky_reset", "inky_busy", "inky_selects"},
         panels_where([](const Panel& panel) { return panel.wiring == BoardWiring::inky; }));
    wake({"pulled_busy"}, panels_where(wants_busy_pull_up));
    wake({"waveshare_hat"},
         panels_where([](const Panel& panel) { return panel.wiring == BoardWiring::waveshare; }));
    wake({"long_reset"}, panels_where([](const Panel& panel) {
             return panel.wiring == BoardWiring::waveshare && row_of(panel).pauses.pulse != 0;
         }));
    wake({"epaper_selects", "no_bus_selects", "no_select_pins", "no_spidev1"},
         panels_where(has_two_selects));
    return fmt::format("\t\t\t{};\n", join(targets, ",\n\t\t\t"));
}

std::string cell(std::string_view text)
{
    std::string escaped;
    for (const char c : text) {
        if (std::string_view("\\|*_<").find(c) != std::string_view::npos)
            escaped += '\\';
        escaped += c;
    }
    return escaped;
}

std::string table_row(const Panel& panel)
{
    std::string grade(name_of(panel.grade));
    if (!panel.follows.empty())
        grade += fmt::format(" ({})", cell(panel.follows));
    return fmt::format("| `{}` | {} | {:g} | {}x{} | {}{} | {} | {} | {} |\n", panel.name,
                       cell(panel.product), panel.inches, panel.size.width, panel.size.height,
                       brief_inks(panel), panel.greys ? "; greys" : "", name_of(panel.chip),
                       cell(panel.ribbon), grade);
}

std::string manual_tables()
{
    std::set<std::string_view> vendors;
    for (const Panel& panel : panels())
        vendors.insert(panel.vendor);

    std::string page;
    std::set<std::string_view> told;
    std::string versions;
    for (const std::string_view vendor : vendors) {
        Panels listed = panels_where([&](const Panel& panel) { return panel.vendor == vendor; });
        std::ranges::stable_sort(listed, {}, &Panel::inches);
        page += fmt::format("\n## Prefix `{}`\n\n| Name | Product | Inches | Pixels | Inks | "
                            "Controller | Ribbon | Grade |\n|---|---|---|---|---|---|---|---|\n",
                            vendor);
        for (const Panel* panel : listed) {
            page += table_row(*panel);
            if (panel->versions.empty() || !told.insert(panel->versions).second)
                continue;
            std::vector<std::string> names;
            for (const Panel* same :
                 panels_where([&](const Panel& each) { return each.versions == panel->versions; }))
                names.push_back(fmt::format("`{}`", same->name));
            versions += fmt::format("| {} | {} |\n", join(names), cell(panel->versions));
        }
    }
    if (!versions.empty())
        page += "\n## Telling versions apart\n\n| Names | How |\n|---|---|\n" + versions;
    return page + '\n';
}

std::string differences_table()
{
    std::string table = "\n| Difference | Panels | Reason |\n|---|---|---|\n";
    for (const DifferenceGroup& group : known_differences()) {
        for (const DifferenceGroup::Case& each : group.cases) {
            table += fmt::format("| {} | `{}` | {} |\n", each.what,
                                 join(split(each.panels, ' '), "`, `"),
                                 &each == group.cases.data() ? cell(group.reason) : "The same");
        }
    }
    return table + '\n';
}

} // namespace
} // namespace epaper

int main(int argc, char** argv)
{
    using namespace epaper;
    try {
        if (argc != 2)
            throw Error("usage: write-panel-lists FOLDER");
        const fs::path top = argv[1];
        fill(top / "dt-bindings/holitech,epaper.yaml",
             {yaml_list(search_panels(""), 6), binding_rules()});
        fill(top / "dt-bindings/epaper-overlay.dts", {overlay_lookups()});
        fill(top / "docs/panel-list.md", {manual_tables()});
        fill(top / "docs/differences.md", {differences_table()});
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
