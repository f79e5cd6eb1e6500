// SPDX-License-Identifier: MIT
#include "system/overlay.hpp"

#include <fmt/core.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"
#include "wiring_options.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    system::Wiring wiring;
    system::Board board;
    std::string output = "-";
};

int write_overlay(const Arguments& arguments)
{
    if (arguments.output.ends_with(".dtbo") || arguments.output.ends_with(".dtb"))
        throw UsageError("this writes source: name a .dts file, then compile it with dtc -@");
    write_file(arguments.output, system::overlay_source(arguments.wiring, arguments.board));
    if (arguments.wiring.lacks_vcom())
        fmt::print(stderr, "epaper: every update will flash, as --fast needs {}\n",
                   explain_missing_vcom());
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    add_panel_option(command, arguments.wiring.panel).required();
    command.option("--bus", "NODE", arguments.board.bus, "The SPI controller").required();
    command.option("--disable", "NODE", arguments.board.disabled,
                   "A node to switch off, such as a spidev on the same chip select");
    command.option("-o,--output", "FILE", arguments.output, "Default: standard output");
    add_wiring_options(command, arguments.wiring, Boards::any);
    command.details =
        "A NODE is a label or a path in the board's device tree. A PIN is LABEL:N, where LABEL\n"
        "names the GPIO controller, or LABEL:BANK:N if that takes three cells, as Allwinner's do.\n"
        "A bare N means gpio:N. Compile the result with dtc -@, and have the boot loader apply it.";
    command.examples = {"epaper overlay --panel gdey037t03 --bus spi1 --dc-pin gpio1:4 "
                        "--reset-pin gpio1:5 --busy-pin gpio3:17 -o epaper.dts"};
    command.run = [&arguments] { return write_overlay(arguments); };
}

const Subcommand registered{"overlay", "Write a device-tree overlay for any board", define};

} // namespace
} // namespace epaper::cli
