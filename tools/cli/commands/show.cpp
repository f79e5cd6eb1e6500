// SPDX-License-Identifier: MIT
#include "command.hpp"
#include "epaper/picture.hpp"
#include "picture_options.hpp"
#include "presenting.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::string file;
    PictureOptions picture;
    Presentation presentation;
};

int show(const Arguments& arguments)
{
    const Controls controls = Controls::find(arguments.presentation.device);
    controls.require(arguments.presentation.mode.value_or(Mode::automatic));
    present(controls,
            convert_picture(arguments.file, controls.panel(), controls.size(), arguments.picture),
            arguments.presentation);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.positional("FILE", arguments.file, "The picture, or - for standard input");
    add_presentation_options(command, arguments.presentation);
    add_picture_options(command, arguments.picture);
    command.details = "Returns when the picture is on the glass, where it stays. Without --mode, "
                      "the panel's\n'mode' setting decides; see 'epaper set'.";
    command.examples = {"epaper show photo.jpg", "epaper show photo.jpg --fit cover --dither best",
                        "epaper show dashboard.png --mode fast --no-wait"};
    command.run = [&arguments] { return show(arguments); };
}

const Subcommand registered{"show", "Show a picture on a panel", define};

} // namespace
} // namespace epaper::cli
