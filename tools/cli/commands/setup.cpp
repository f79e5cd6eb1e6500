// SPDX-License-Identifier: MIT
#include <unistd.h>

#include <cstdio>

#include <fmt/core.h>

#include "common_options.hpp"
#include "core/catalogue.hpp"
#include "core/text.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"
#include "system/config_txt.hpp"
#include "system/inky_eeprom.hpp"
#include "system/pin_clashes.hpp"
#include "wiring_options.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;
using namespace system;

struct Arguments {
    Wiring wiring;
    std::string config;
    bool remove = false;
    bool yes = false;
};

// The lines to add; none to remove every panel.
using Lines = std::vector<std::string>;

ConfigEdit edit_of(std::string_view config, const Lines& lines)
{
    return lines.empty() ? remove_panels(config) : add_panel(config, lines);
}

// A panel that an included file already describes is changed there.
fs::path file_to_edit(const fs::path& main, const Lines& lines)
{
    const auto has_panel = [&lines](const fs::path& file) {
        const ConfigEdit edit = edit_of(read_config(file), lines);
        return !edit.removed.empty() || (!lines.empty() && edit.added.empty());
    };
    for (const fs::path& file : included_files(read_config(main), main.parent_path())) {
        if (has_panel(file) && !has_panel(main))
            return file;
    }
    return main;
}

struct Change {
    fs::path file;
    ConfigEdit edit;
};

// For no panel, the changes that take every one out.
std::vector<Change> plan(const fs::path& main, const Wiring& wiring)
{
    const Lines lines = wiring.panel == nullptr ? Lines{} : config_lines(wiring);
    const fs::path home = file_to_edit(main, lines);
    std::vector<fs::path> files = included_files(read_config(main), main.parent_path());
    std::erase(files, main);
    files.insert(files.begin(), main);

    std::vector<Change> changes;
    for (const fs::path& file : files) {
        const std::string config = read_config(file);
        ConfigEdit edit =
            lines.empty() ? restore_the_bus(config) : clear_the_bus(config, *wiring.panel);
        if (!lines.empty()) {
            for (const std::string& line : edit.removed)
                fmt::print("'{}' in {} {}.\n", line, file.string(),
                           wiring.panel->chip_selects == 1
                               ? "leaves SPI0 with no chip select, so it has to go. Pimoroni's "
                                 "installer adds it"
                               : "gives SPI0 chip selects, and this panel drives its own");
        }
        if (file == home || lines.empty()) {
            const ConfigEdit panel = edit_of(edit.text, lines);
            edit.text = panel.text;
            edit.removed.insert(edit.removed.end(), panel.removed.begin(), panel.removed.end());
            edit.added.insert(edit.added.end(), panel.added.begin(), panel.added.end());
        }
        if (!edit.removed.empty() || !edit.added.empty())
            changes.push_back({file, edit});
    }
    return changes;
}

// What the owner should know before the first picture.
void describe(const Wiring& wiring)
{
    const Panel& panel = *wiring.panel;
    fmt::print("{}: {}, {}x{}, {}.\nIt {} (grade: {}), and has not been tried on glass.\n",
               panel.name, panel.product, panel.size.width, panel.size.height, brief_inks(panel),
               explain_grade(panel), name_of(panel.grade));
    if (!panel.versions.empty()) {
        fmt::print("Check the version. {}\n", panel.versions);
        for (const Panel* other : other_versions(panel))
            fmt::print("  {} is the {}\n", other->name, other->product);
    }
    std::vector<std::string> pins;
    for (const auto& [name, pin] : pins_of(wiring))
        pins.push_back(fmt::format("{} {}", name.substr(0, name.rfind('-')), pin));
    fmt::print("GPIOs: {}.\n", join(pins));
    if (panel.wiring == BoardWiring::waveshare && !wiring.has("waveshare") &&
        !wiring.has("enable-pin"))
        fmt::print("If the board has a PWR pin, add --waveshare or --enable-pin.\n");
    std::fflush(stdout);
    if (wiring.lacks_vcom())
        fmt::print(stderr, "epaper: every update will flash, as --fast needs {}\n",
                   explain_missing_vcom());
}

Wiring chosen_wiring(const Arguments& arguments)
{
    Wiring wiring = arguments.wiring;
    if (arguments.remove) {
        if (wiring.panel != nullptr || !wiring.values.empty())
            throw UsageError("--remove takes out every panel, so it goes with no panel's options");
        return wiring;
    }
    if (wiring.panel == nullptr && !wiring.has("inky"))
        throw UsageError(
            "--panel is required, except with --inky; 'epaper panels' lists the names");
    if (wiring.panel == nullptr) {
        wiring.panel = &identify_inky();
        fmt::print("The board's EEPROM names it {}.\n", wiring.panel->name);
    }
    wiring = with_implied_board(wiring);
    wiring.check();
    return wiring;
}

void warn_of_missing_overlay(const fs::path& main)
{
    const fs::path overlay = overlay_file(main);
    if (std::error_code error; !fs::exists(overlay, error))
        fmt::print(stderr,
                   "epaper: {} is missing. Install epaper-drm on the Pi, or copy it from "
                   "share/epaper-drm\n",
                   overlay.string());
}

void warn_of_clashes(std::string_view config, const Wiring& wiring)
{
    for (const auto& [line, pin, parameter] : pin_clashes(config, wiring))
        fmt::print(stderr,
                   "epaper: '{}' also uses GPIO {}, the panel's {}. Take that line out, or move "
                   "one of the two{}\n",
                   line, pin, parameter,
                   parameter == "enable-pin" && !wiring.has(parameter)
                       ? ". If the board has no PWR pin, give --busy-pin 24 and no "
                         "--waveshare, which leaves it free"
                       : "");
}

bool confirmed()
{
    if (::isatty(STDIN_FILENO) == 0)
        return false;
    fmt::print("Go ahead? [y/N] ");
    std::fflush(stdout);
    const int answer = std::getchar();
    return answer == 'y' || answer == 'Y';
}

int setup(const Arguments& arguments)
{
    if (arguments.config == "-")
        throw UsageError("--config needs a file");
    const Wiring wiring = chosen_wiring(arguments);
    // A wrong call is told as such, whether or not there is a config.txt.
    if (!arguments.remove)
        config_lines(wiring);
    const fs::path main = arguments.config.empty() ? find_config() : fs::path(arguments.config);
    if (!arguments.remove) {
        const std::string config = with_includes(main);
        check_select_pin(config, wiring);
        check_bus(wiring, spi0_for(*wiring.panel, main));
        describe(wiring);
        warn_of_clashes(config, wiring);
        warn_of_missing_overlay(main);
    }
    const std::vector<Change> changes = plan(main, wiring);
    if (changes.empty()) {
        fmt::print("{} needs no change.\n", main.string());
        return 0;
    }

    for (const auto& [file, edit] : changes) {
        fmt::print("The change to {}:\n", file.string());
        for (const std::string& line : edit.removed)
            fmt::print("- {}\n", line);
        for (const std::string& line : edit.added)
            fmt::print("+ {}\n", line);
    }
    if (!arguments.yes && !confirmed()) {
        fmt::print("Nothing was changed; --yes would.\n");
        return 0;
    }
    for (const Change& change : changes)
        require_changeable(change.file);
    for (const auto& [file, edit] : changes)
        fmt::print("The old file is {}.\n", write_config(file, edit.text).string());
    fmt::print("Done; it takes effect with a reboot.\n");
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    add_panel_option(command, arguments.wiring.panel);
    command.option("--config", "FILE", arguments.config,
                   "Default: config.txt in /boot/firmware or /boot");
    command.flag("-y,--yes", arguments.yes, "Make the change without asking");
    command.flag("--remove", arguments.remove, "Take every panel out of the file");
    add_wiring_options(command, arguments.wiring);
    command.details =
        "Shows the change and asks before making it; the old file is kept as a backup. The new\n"
        "line replaces an earlier panel's that has the same chip select or BUSY pin. A PIN is a\n"
        "GPIO's number. A Waveshare or Inky name implies its board; for others, the default pins\n"
        "are Waveshare's: data/command 25, reset 17, BUSY 24. With --inky and no --panel, the\n"
        "board's EEPROM names the panel.";
    command.examples = {"sudo epaper setup --panel epd2in13_V4", "sudo epaper setup --inky",
                        "sudo epaper setup --panel hink-e0213a167 --waveshare --rotation 90",
                        "sudo epaper setup --remove"};
    command.run = [&arguments] { return setup(arguments); };
}

const Subcommand registered{"setup", "Add a panel to a Raspberry Pi's config.txt", define};

} // namespace
} // namespace epaper::cli
