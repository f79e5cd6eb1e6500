// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "command.hpp"
#include "epaper/panel.hpp"

namespace epaper::cli {
namespace {

int list_panels()
{
    constexpr std::string_view row = "{:<16}{:<9}{:<8}{:<22}{:<12}{}\n";
    fmt::print(row, "NAME", "PIXELS", "MM", "INKS", "CONTROLLER", "FULL REFRESH");
    for (const Panel& panel : panels()) {
        std::string inks = "black, white";
        if (panel.accent != Accent::none)
            inks += fmt::format(", {}", name_of(panel.accent));
        fmt::print(
            row, panel.name, fmt::format("{}x{}", panel.size.width, panel.size.height),
            fmt::format("{}x{}", panel.size_mm.width, panel.size_mm.height), inks,
            name_of(panel.chip),
            fmt::format("{:g} s", std::chrono::duration<double>(panel.refresh_time).count()));
    }
    return 0;
}

void define(Command& command)
{
    command.details = "'epaper status' lists the panels that are attached.";
    command.examples = {"epaper panels"};
    command.run = list_panels;
}

const Subcommand registered{"panels", "List the supported panels", define};

} // namespace
} // namespace epaper::cli
