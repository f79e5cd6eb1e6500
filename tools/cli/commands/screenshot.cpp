// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "common_options.hpp"
#include "core/file.hpp"
#include "epaper/display.hpp"
#include "epaper/ink_png.hpp"
#include "output_format.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::string output;
    std::string device;
};

int screenshot(const Arguments& arguments)
{
    find_suffix(arguments.output, {".png"});
    const Screenshot shot = take_screenshot(Controls::find(arguments.device));
    write_file(arguments.output, encode_png(shot.image, shot.inks));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.option("-o,--output", "FILE", arguments.output, "The PNG; - is standard output")
        .required();
    add_device_option(command, arguments.device);
    command.details = "Works beside a compositor. The result is an ink picture, turned as the "
                      "panel is mounted, which\n'epaper show' draws again unchanged. The glass "
                      "cannot be read, so this is the last picture that\nthe driver has drawn.";
    command.examples = {"epaper screenshot -o glass.png"};
    command.run = [&arguments] { return screenshot(arguments); };
}

const Subcommand registered{"screenshot", "Save what a panel shows as a PNG", define};

} // namespace
} // namespace epaper::cli
