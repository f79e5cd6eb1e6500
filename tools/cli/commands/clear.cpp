// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "command.hpp"
#include "epaper/error.hpp"
#include "presenting.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    Ink ink = Ink::white;
    Presentation presentation{.mode = Mode::full};
};

int clear(const Arguments& arguments)
{
    const Controls controls = Controls::find(arguments.presentation.device);
    if (arguments.ink == Ink::accent && controls.panel().accent == Accent::none)
        throw Error(fmt::format("{} has no accent ink", controls.panel().name));
    present(controls, InkImage(controls.size(), arguments.ink), arguments.presentation);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.choice("--ink", arguments.ink,
                   {{"white", Ink::white}, {"black", Ink::black}, {"accent", Ink::accent}},
                   "What to fill the glass with (default: white)");
    add_presentation_options(command, arguments.presentation);
    command.details = "Uses a full refresh unless --mode says otherwise. Store panels white.";
    command.examples = {"epaper clear", "epaper clear --ink black"};
    command.run = [&arguments] { return clear(arguments); };
}

const Subcommand registered{"clear", "Make a panel white", define};

} // namespace
} // namespace epaper::cli
