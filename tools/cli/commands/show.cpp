// SPDX-License-Identifier: MIT
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "command.hpp"
#include "epaper/display.hpp"
#include "epaper/error.hpp"
#include "epaper/picture_series.hpp"
#include "notes.hpp"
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
    bool newest = false;
    bool recursive = false;
};

std::filesystem::path series_file(const Controls& controls)
{
    return cache_folder() / fmt::format("last-picture-{}", controls.device().filename().string());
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
} catch (const std::exception&) {
    return {};
}

void remember_series(const PictureSeries& series, const Controls& controls)
try {
    series.save(series_file(controls));
} catch (const std::exception& error) {
    note(fmt::format("the next picture cannot keep these dots: {}", error.what()));
}

/// Calls `convert` with what `choose` gives, until it succeeds: a damaged picture must not stop a
/// frame.
template <typename Choose, typename Convert>
InkImage convert_first_sound(const Arguments& arguments, std::size_t tries, Choose choose,
                             Convert convert)
{
    for (; tries > 0; --tries) {
        try {
            return convert(choose());
        } catch (const UsageError&) {
            throw;
        } catch (const Error& error) {
            say(fmt::format("epaper: skipped {}\n", error.what()));
        }
    }
    throw Error(fmt::format("{}: no picture in this folder can be read", arguments.file));
}

template <typename Convert>
InkImage convert_from_folder(const Arguments& arguments, const Controls& controls, Convert convert)
{
    if (arguments.newest) {
        auto pictures = pictures_in(arguments.file, arguments.recursive, false);
        sort_newest_first(pictures);
        auto next = pictures.begin();
        return convert_first_sound(
            arguments, pictures.size(), [&] { return *next++; }, convert);
    }
    Slideshow slideshow(arguments.file, arguments.recursive, controls.device(), arguments.random);
    // A shuffled round may be nearly over, and the next start with the same pictures.
    return convert_first_sound(
        arguments, slideshow.size() * (arguments.random ? 2 : 1), [&] { return slideshow.next(); },
        convert);
}

int show(const Arguments& arguments)
{
    std::error_code absent;
    const bool is_folder = std::filesystem::is_directory(arguments.file, absent);
    const auto orders =
        std::ranges::count(std::array{arguments.next, arguments.random, arguments.newest}, true);
    if (orders > 1)
        throw UsageError("give only one of --next, --random and --newest");
    if ((orders > 0 || arguments.recursive) && !is_folder &&
        std::filesystem::exists(arguments.file, absent))
        throw UsageError(
            fmt::format("--next, --random, --newest and --recursive need a folder, which {} is not",
                        arguments.file));
    const Controls controls = Controls::find(arguments.presentation.device);
    controls.require(arguments.presentation.mode.value_or(Mode::automatic));
    const PictureOptions options =
        with_measured_inks(arguments.picture, controls.panel(), arguments.inks_file);
    if (arguments.file == "-" && ::isatty(STDIN_FILENO) == 0) {
        // Other calls are not to wait while a slow program draws this one's picture.
        pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
        ::poll(&input, 1, -1);
    }
    const auto make = [&] {
        PictureSeries series = recall_series(controls);
        const auto convert = [&](const std::filesystem::path& file) {
            StatusLine line;
            return series.convert(file, controls.panel(), controls.size(), options,
                                  line.for_search());
        };
        InkImage image =
            is_folder ? convert_from_folder(arguments, controls, convert) : convert(arguments.file);
        remember_series(series, controls);
        return image;
    };
    Presentation presentation = arguments.presentation;
    presentation.greys = options.greys;
    present(controls, make, presentation);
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
    command.flag("--newest", arguments.newest, "Show the picture in a folder that changed last");
    command.flag("--recursive", arguments.recursive, "Take in the folders below the folder");
    add_presentation_options(command, arguments.presentation);
    add_picture_options(command, arguments.picture);
    add_glass_options(command, arguments.picture, arguments.inks_file);
    command.details =
        "Returns when the picture is on the glass, where it stays, or when a newer one has taken\n"
        "its place. Without --mode, the panel's 'mode' setting decides; see 'epaper set'. What "
        "has\n"
        "not changed since the last call keeps its dots.";
    command.examples = {"epaper show photo.jpg", "epaper show photo.jpg --fit cover --dither best",
                        "epaper show dashboard.png --mode fast --no-wait",
                        "epaper show ~/Pictures --random --fit cover --margin 12",
                        "epaper show ~/Pictures --recursive --newest --background blur"};
    command.run = [&arguments] { return show(arguments); };
}

const Subcommand registered{"show", "Show a picture on a panel", define};

} // namespace
} // namespace epaper::cli
