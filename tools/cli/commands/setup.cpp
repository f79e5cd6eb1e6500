// SPDX-License-Identifier: MIT
#include <unistd.h>

#include <cstdio>

#include <fmt/core.h>

#include "common_options.hpp"
#include "epaper/error.hpp"
#include "system/config_txt.hpp"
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

void warn_of_missing_overlay(const fs::path& main)
{
    const fs::path overlay = overlay_file(read_config(main), main.parent_path());
    if (std::error_code error; !fs::exists(overlay, error))
        fmt::print(stderr,
                   "epaper: {} is missing. Install epaper-drm on the Pi, or copy it from "
                   "share/epaper-drm\n",
                   overlay.string());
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
    const Wiring& wiring = arguments.wiring;
    if (arguments.remove && (wiring.panel != nullptr || !wiring.values.empty()))
        throw UsageError("--remove takes out every panel, so it goes with no panel's options");
    if (!arguments.remove && wiring.panel == nullptr)
        throw UsageError("--panel is required; 'epaper panels' lists the names");
    if (arguments.config == "-")
        throw UsageError("--config needs a file");
    const Lines lines = arguments.remove ? Lines{} : config_lines(wiring);
    const fs::path main = arguments.config.empty() ? find_config() : fs::path(arguments.config);
    const fs::path file = file_to_edit(main, lines);
    const ConfigEdit edit = edit_of(read_config(file), lines);
    if (!arguments.remove)
        warn_of_missing_overlay(main);
    if (edit.removed.empty() && edit.added.empty()) {
        fmt::print("{} needs no change.\n", file.string());
        return 0;
    }

    fmt::print("The change to {}:\n", file.string());
    for (const std::string& line : edit.removed)
        fmt::print("- {}\n", line);
    for (const std::string& line : edit.added)
        fmt::print("+ {}\n", line);
    if (!arguments.yes && !confirmed()) {
        fmt::print("Nothing was changed; --yes would.\n");
        return 0;
    }
    const fs::path backup = write_config(file, edit.text);
    fmt::print("Done; it takes effect with a reboot. The old file is {}.\n", backup.string());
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
    add_wiring_options(command, arguments.wiring, Boards::raspberry_pi);
    command.details =
        "Shows the change and asks before making it; the old file is kept as a backup. The new\n"
        "line replaces an earlier panel's that has the same chip select or BUSY pin. A PIN is a\n"
        "GPIO's number. The default pins are Waveshare's: data/command 25, reset 17, BUSY 24.";
    command.examples = {"sudo epaper setup --panel hink-e0213a167 --waveshare --rotation 90",
                        "sudo epaper setup --remove"};
    command.run = [&arguments] { return setup(arguments); };
}

const Subcommand registered{"setup", "Add a panel to a Raspberry Pi's config.txt", define};

} // namespace
} // namespace epaper::cli
