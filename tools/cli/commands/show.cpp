// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "command.hpp"
#include "epaper/display.hpp"
#include "epaper/error.hpp"
#include "epaper/picture_series.hpp"
#include "picture_folder.hpp"
#include "picture_options.hpp"
#include "presenting.hpp"
#include "state_folder.hpp"
#include "status_line.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::string file;
    PictureOptions picture;
    std::string inks_file;
    Presentation presentation;
    bool next = false;
    bool random = false;
};

std::filesystem::path series_file(const Controls& controls)
{
    return state_folder() / fmt::format("last-picture-{}", controls.device().filename().string());
}

/// Dots are worth keeping only while they are on the glass, or on their way there.
bool is_replaced(const InkImage& dots, const Controls& controls)
try {
    if (controls.get("frame_shown") != controls.get("frame_queued"))
        return false;
    return controls.newest_frame() == Frame{} || take_screenshot(controls).image != dots;
} catch (const Error&) {
    return false;
}

/// Without it the picture is just as right, so no failure here may stop it.
PictureSeries recall_series(const Controls& controls)
try {
    PictureSeries series = PictureSeries::load(series_file(controls));
    return series.last().pixels().empty() || is_replaced(series.last(), controls)
               ? PictureSeries()
               : std::move(series);
} catch (const Error&) {
    return {};
}

void remember_series(const PictureSeries& series, const Controls& controls)
try {
    series.save(series_file(controls));
} catch (const Error& error) {
    fmt::print(stderr, "epaper: note: the next picture cannot keep these dots: {}\n", error.what());
}

/// Calls `convert` with a folder's next picture. One that is damaged must not stop a frame.
template <typename Convert>
InkImage convert_next(const Arguments& arguments, const Controls& controls, Convert convert)
{
    Slideshow slideshow(arguments.file, controls.device(), arguments.random);
    // A shuffled round may be nearly over, and the next start with the same pictures.
    for (std::size_t tries = slideshow.size() * (arguments.random ? 2 : 1); tries > 0; --tries) {
        try {
            return convert(slideshow.next());
        } catch (const UsageError&) {
            throw;
        } catch (const Error& error) {
            fmt::print(stderr, "epaper: skipped {}\n", error.what());
        }
    }
    throw Error(fmt::format("{}: no picture in this folder can be read", arguments.file));
}

int show(const Arguments& arguments)
{
    std::error_code absent;
    const bool is_folder = std::filesystem::is_directory(arguments.file, absent);
    if (arguments.next && arguments.random)
        throw UsageError("give --next or --random, not both");
    if ((arguments.next || arguments.random) && !is_folder &&
        std::filesystem::exists(arguments.file, absent))
        throw UsageError(
            fmt::format("--next and --random need a folder, which {} is not", arguments.file));
    const Controls controls = Controls::find(arguments.presentation.device);
    controls.require(arguments.presentation.mode.value_or(Mode::automatic));
    const PictureOptions options =
        with_measured_inks(arguments.picture, controls.panel(), arguments.inks_file);
    PictureSeries series = recall_series(controls);
    const auto convert = [&](const std::filesystem::path& file) {
        StatusLine line;
        return series.convert(file, controls.panel(), controls.size(), options, line.for_search());
    };
    const InkImage image =
        is_folder ? convert_next(arguments, controls, convert) : convert(arguments.file);
    remember_series(series, controls);
    Presentation presentation = arguments.presentation;
    presentation.greys = options.greys;
    present(controls, image, presentation);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.positional("FILE", arguments.file,
                       "A picture, a folder of them, or - for standard input");
    command.flag("--next", arguments.next, "Show a folder's next picture, by name (the default)");
    command.flag("--random", arguments.random,
                 "Show a folder's pictures in random order, each once a round");
    add_presentation_options(command, arguments.presentation);
    add_picture_options(command, arguments.picture);
    add_glass_options(command, arguments.picture, arguments.inks_file);
    command.details = "Returns when the picture is on the glass, where it stays. Without --mode, "
                      "the panel's\n'mode' setting decides; see 'epaper set'. What has not changed "
                      "since the last call\nkeeps its dots.";
    command.examples = {"epaper show photo.jpg", "epaper show photo.jpg --fit cover --dither best",
                        "epaper show dashboard.png --mode fast --no-wait",
                        "epaper show ~/Pictures --random --fit cover --margin 12"};
    command.run = [&arguments] { return show(arguments); };
}

const Subcommand registered{"show", "Show a picture on a panel", define};

} // namespace
} // namespace epaper::cli
