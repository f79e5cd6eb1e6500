// SPDX-License-Identifier: MIT
#include <csignal>

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "lut_options.hpp"
#include "waveform/install.hpp"
#include "waveform/source.hpp"
#include "waveform/tune.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    Recipe recipe;
    std::string device;
    std::string output;
    int from_ms = 100;
    int to_ms = 600;
    int patches = 6;
    std::optional<int> choice;
};

volatile std::sig_atomic_t interrupted = 0;

/// Signals only set a flag, so that the panel is always cleaned.
void catch_signals()
{
    for (const int each : {SIGINT, SIGTERM, SIGHUP, SIGQUIT})
        std::signal(each, [](int) { interrupted = 1; });
    std::signal(SIGPIPE, SIG_IGN);
}

void stop_if_interrupted()
{
    if (interrupted != 0)
        throw Error("interrupted; no file was written");
}

std::string read_answer()
{
    std::string line;
    for (;;) {
        stop_if_interrupted();
        pollfd input{STDIN_FILENO, POLLIN, 0};
        if (poll(&input, 1, 200) <= 0)
            continue;
        char next = 0;
        const bool has_ended = read(STDIN_FILENO, &next, 1) != 1;
        if (has_ended && line.empty())
            return "q";
        if (has_ended || next == '\n')
            return lower_case(trim(line));
        line += next;
    }
}

int ask(int patches)
{
    fmt::print(stderr, "A good patch is evenly white on its left half and evenly black on its "
                       "right.\nOf the good ones, take the first.\n");
    for (;;) {
        fmt::print(stderr, "Which is best (1 to {}, or q to give up)? ", patches);
        const std::string answer = read_answer();
        if (answer == "q")
            throw Error("no patch was chosen, so no file was written");
        for (int each = 1; each <= patches; ++each) {
            if (answer == std::to_string(each))
                return each;
        }
    }
}

/// Whatever can fail before the glass is touched.
std::vector<int> plan(const Arguments& arguments, Recipe recipe)
{
    std::vector<int> times =
        spread_drive_times(recipe, arguments.from_ms, arguments.to_ms, arguments.patches);
    if (arguments.choice && (*arguments.choice < 1 || *arguments.choice > arguments.patches))
        throw UsageError(fmt::format("--choose must be from 1 to {}", arguments.patches));
    recipe.drive_ms = times.back();
    generate(recipe);
    require_writable(arguments.output);
    return times;
}

int tune(const Arguments& arguments)
{
    Display display = Display::open(arguments.device);
    Recipe recipe = arguments.recipe;
    recipe.chip = controller_of(display.controls());
    recipe.styles = {Style::fast};
    const std::vector<int> times = plan(arguments, recipe);

    catch_signals();
    fmt::print(stderr, "Drawing {} patches, from {} to {} ms.\n", times.size(), times.front(),
               times.back());
    try_drive_times(*live_panel(display), recipe, times, stop_if_interrupted, [&] {
        recipe.drive_ms =
            times.at((arguments.choice ? *arguments.choice : ask(arguments.patches)) - 1);
        const std::array remarks{fmt::format("From 'epaper lut tune' on a {}: {} ms of drive.",
                                             display.panel().name, recipe.drive_ms)};
        write_file(arguments.output, format_source(generate(recipe), remarks));
        fmt::print(
            stderr,
            "Wrote {} with {} ms of drive; 'epaper lut load' activates it.\nCleaning the panel.\n",
            arguments.output, recipe.drive_ms);
    });
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details = "Draws a labelled patch for each drive time, asks which is best and writes "
                      "a fast waveform. Afterwards, even if interrupted, it cleans the glass to "
                      "white and restores the earlier waveform. Needs root, and the panel to "
                      "itself. A script can answer on standard input, or with --choose.";
    command.examples = {"sudo epaper lut tune -o tuned.toml",
                        "sudo epaper lut tune --from-ms 300 --to-ms 400 --choose 3 -o tuned.toml"};
    add_device_option(command, arguments.device);
    command.option("--from-ms", "MS", arguments.from_ms, "The shortest drive (default 100)");
    command.option("--to-ms", "MS", arguments.to_ms, "The longest drive (default 600)");
    command.option("--patches", "N", arguments.patches, "How many, 2 to 10 (default 6)");
    command.option("--choose", "N", arguments.choice, "Take this patch without asking");
    add_recipe_options(command, arguments.recipe);
    command.option("-o,--output", "FILE", arguments.output, "The TOML file").required();
    command.run = [&arguments] { return tune(arguments); };
}

const Subcommand registered{"lut tune", "Find a good fast waveform on your own glass", define};

} // namespace
} // namespace epaper::cli
