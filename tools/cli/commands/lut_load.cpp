// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "common_options.hpp"
#include "epaper/error.hpp"
#include "epaper/waveform.hpp"
#include "lut_options.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::optional<std::string> file;
    std::string device;
    bool factory = false;
    bool force = false;
};

int load(const Arguments& arguments)
{
    if (arguments.factory == arguments.file.has_value())
        throw UsageError("give either a waveform's file or --factory");
    const Controls controls = Controls::find(arguments.device);
    if (arguments.factory) {
        controls.set("waveform", "factory");
        fmt::print("{} uses its factory waveform from the next refresh\n", controls.panel().name);
        return 0;
    }
    const std::string name = load_waveform(
        controls, *arguments.file, arguments.force ? Unbalanced::allow : Unbalanced::refuse);
    fmt::print("{} uses {} from the next refresh\n", controls.panel().name, name);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details = "Checks and compiles the file, installs it in /lib/firmware/epaper and "
                      "activates it until the driver is next unbound. Needs root, and works "
                      "beside a compositor. A voltage beyond the limits never loads.";
    command.examples = {"sudo epaper lut load fast.toml", "sudo epaper lut load --factory"};
    command.positional("FILE", arguments.file, "The waveform's TOML file");
    add_device_option(command, arguments.device);
    command.flag("--factory", arguments.factory, "Go back to the panel's own waveform");
    command.flag("--force", arguments.force,
                 "Load it even if it misdrives, or is unbalanced, which can ruin the glass");
    command.run = [&arguments] { return load(arguments); };
}

const Subcommand registered{"lut load", "Activate a waveform on a panel", define};

} // namespace
} // namespace epaper::cli
