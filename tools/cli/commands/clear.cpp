// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "command.hpp"
#include "epaper/error.hpp"
#include "presenting.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    /// Empty for the accent, whichever that is.
    std::optional<Pigment> pigment = Pigment::white;
    Presentation presentation{.mode = Mode::full};
};

Ink find_ink(const Panel& panel, std::optional<Pigment> pigment)
{
    if (!pigment && panel.accent != Accent::none)
        return Ink::accent;
    if (const std::optional<Ink> ink = pigment ? ink_list(panel).find(*pigment) : std::nullopt)
        return *ink;
    throw Error(
        fmt::format("{} has no {} ink", panel.name, pigment ? name_of(*pigment) : "accent"));
}

int clear(const Arguments& arguments)
{
    const Controls controls = Controls::find(arguments.presentation.device);
    const Ink ink = find_ink(controls.panel(), arguments.pigment);
    present(
        controls, [&] { return InkImage(controls.size(), ink); }, arguments.presentation);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.choice("--ink", arguments.pigment,
                   {{"white", Pigment::white},
                    {"black", Pigment::black},
                    {"accent", std::nullopt},
                    {"red", Pigment::red},
                    {"yellow", Pigment::yellow},
                    {"green", Pigment::green},
                    {"blue", Pigment::blue},
                    {"orange", Pigment::orange}},
                   "What to fill the glass with (default: white)");
    add_presentation_options(command, arguments.presentation);
    command.details = "Uses a full refresh unless --mode says otherwise. Store panels white.";
    command.examples = {"epaper clear", "epaper clear --ink black"};
    command.run = [&arguments] { return clear(arguments); };
}

const Subcommand registered{"clear", "Make a panel white", define};

} // namespace
} // namespace epaper::cli
