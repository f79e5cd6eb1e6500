// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "command.hpp"
#include "common_options.hpp"
#include "status_report.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::string device;
    bool json = false;
};

int status(const Arguments& arguments)
{
    // This also explains that there is none.
    std::vector attached{Controls::find(arguments.device)};
    if (arguments.device.empty())
        attached = Controls::all();

    if (arguments.json) {
        fmt::print("{}", status_json(attached));
        return 0;
    }
    for (const Controls& controls : attached)
        fmt::print("{}", status_text(controls));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    add_device_option(command, arguments.device).help = "Only this panel (default: all)";
    command.flag("--json", arguments.json, "Print a JSON array with an object for each panel");
    command.details =
        "Answers during a refresh and beside a compositor. Fails if no panel is attached.";
    command.examples = {"epaper status", "epaper status --json"};
    command.run = [&arguments] { return status(arguments); };
}

const Subcommand registered{"status", "Describe the attached panels", define};

} // namespace
} // namespace epaper::cli
