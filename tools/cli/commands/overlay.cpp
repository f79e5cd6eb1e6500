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
    std::string tree;
    std::string output = "-";
};

int write_overlay(const Arguments& arguments)
{
    if (arguments.output.ends_with(".dtbo") || arguments.output.ends_with(".dtb"))
        throw UsageError("this writes source: name a .dts file, then compile it with dtc -@");
    system::Board board = arguments.board;
    if (!arguments.tree.empty())
        board.tree.emplace(arguments.tree);
    const system::Overlay overlay = system::make_overlay(arguments.wiring, board);
    write_file(arguments.output, overlay.source);
    for (const std::string& note : overlay.notes)
        fmt::print(stderr, "epaper: {}\n", note);
    if (arguments.wiring.lacks_vcom())
        fmt::print(stderr, "epaper: every update will flash, as --fast needs {}\n",
                   explain_missing_vcom());
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    add_panel_option(command, arguments.wiring.panel).required();
    command.option("--tree", "FILE", arguments.tree,
                   "The board's .dtb, to check and find nodes in");
    command.option("--bus", "NODE", arguments.board.bus, "The SPI controller");
    command.option("--pinctrl", "NODE", arguments.board.pinctrl, "A group of pins for the bus");
    command.option("--disable", "NODE", arguments.board.disabled,
                   "A node to switch off, such as a spidev on the same chip select");
    command.option("-o,--output", "FILE", arguments.output, "Default: standard output");
    add_wiring_options(command, arguments.wiring);
    command.details =
        "A NODE is a label or a path in the board's device tree. A PIN is LABEL:N, where LABEL\n"
        "names the GPIO controller, or LABEL:BANK:N if that takes three cells, as Allwinner's do.\n"
        "A bare N means gpio:N. Compile the result with dtc -@, and have the boot loader apply "
        "it.\n"
        "With --tree, a path or an alias serves as LABEL too, so the tree need have no labels.\n"
        "With a Raspberry Pi's and no --bus, the bus and the pins are those of 'epaper setup'.";
    command.examples = {"epaper overlay --tree bcm2837-rpi-3-b.dtb --panel epd2in13_V4",
                        "epaper overlay --panel gdey037t03 --bus spi1 --dc-pin gpio1:4 "
                        "--reset-pin gpio1:5 --busy-pin gpio3:17 -o epaper.dts"};
    command.run = [&arguments] { return write_overlay(arguments); };
}

const Subcommand registered{"overlay", "Write a device-tree overlay for any board", define};

} // namespace
} // namespace epaper::cli
