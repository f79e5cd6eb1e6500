// SPDX-License-Identifier: MIT
#include <csignal>

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "lut_options.hpp"
#include "waveform/compile/install.hpp"
#include "waveform/generate/tune.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    Recipe recipe;
    std::string device;
    std::string output;
    bool greys = false;
    std::optional<int> from_ms;
    std::optional<int> to_ms;
    std::optional<int> patches;
    std::vector<int> choices;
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

int ask(std::string_view question, int patches)
{
    for (;;) {
        fmt::print(stderr, "{} (1 to {}, or q to give up)? ", question, patches);
        const std::string answer = read_answer();
        if (answer == "q")
            throw Error("no patch was chosen, so no file was written");
        for (int each = 1; each <= patches; ++each) {
            if (answer == std::to_string(each))
                return each;
        }
    }
}

/// A patch for each question, from 1.
std::vector<int> ask_all(const Recipe& recipe, int patches)
{
    if (tunes_greys(recipe)) {
        fmt::print(stderr,
                   "From an arm's length, a patch's dots look grey. Compare each half's two "
                   "cells.\n");
        return {ask("Whose left half is most even", patches),
                ask("Whose right half is most even", patches)};
    }
    fmt::print(stderr, "A good patch is evenly white on its left half and evenly black on its "
                       "right.\nOf the good ones, take the first.\n");
    return {ask("Which is best", patches)};
}

Recipe tuned(Recipe recipe, std::span<const int> times, std::span<const int> choices)
{
    if (tunes_greys(recipe))
        return with_grey_times(recipe, times[choices[0] - 1], times[choices[1] - 1]);
    recipe.drive_ms = times[choices[0] - 1];
    return recipe;
}

/// Whatever can fail before the glass is touched.
std::vector<int> plan(const Arguments& arguments, const Recipe& recipe)
{
    const TuningRange usual = usual_range(recipe);
    const int patches = arguments.patches.value_or(usual.count);
    std::vector<int> times = spread_drive_times(recipe, arguments.from_ms.value_or(usual.from_ms),
                                                arguments.to_ms.value_or(usual.to_ms), patches);
    const std::vector<int>& choices = arguments.choices;
    if (!choices.empty() && choices.size() != (arguments.greys ? 2U : 1U))
        throw UsageError("--choose takes one patch; for greys, the light one's and the dark one's");
    for (const int each : choices) {
        if (each < 1 || each > patches)
            throw UsageError(fmt::format("--choose must be from 1 to {}", patches));
    }
    generate(tuned(recipe, times, std::array{patches, patches}));
    require_writable(arguments.output);
    return times;
}

void write_result(const Arguments& arguments, const Panel& panel, const Recipe& recipe)
{
    const std::string found =
        arguments.greys ? fmt::format("--light-ms {} --dark-ms {}", recipe.light_ms.value_or(0),
                                      recipe.dark_ms.value_or(0))
                        : fmt::format("{} ms of drive", recipe.drive_ms.value_or(0));
    const std::array remarks{fmt::format("From 'epaper lut tune' on a {}: {}.", panel.name, found)};
    write_file(arguments.output, format_source(generate(recipe), remarks));
    fmt::print(stderr, "Wrote {} with {}; 'epaper lut load' activates it.\nCleaning the panel.\n",
               arguments.output, found);
}

int tune(const Arguments& arguments)
{
    Display display = Display::open(arguments.device);
    const Panel& panel = display.panel();
    Recipe recipe = arguments.recipe;
    recipe.chip = controller_of(display.controls());
    recipe.styles = {arguments.greys ? Style::grey : Style::fast};
    recipe = for_panel(recipe, panel);
    const std::vector<int> times = plan(arguments, recipe);

    catch_signals();
    fmt::print(stderr, "Drawing {} patches, from {} to {} ms.\n", times.size(), times.front(),
               times.back());
    try_drive_times(*live_panel(display), recipe, times, stop_if_interrupted, [&] {
        const std::vector<int> choices = arguments.choices.empty()
                                             ? ask_all(recipe, static_cast<int>(times.size()))
                                             : arguments.choices;
        write_result(arguments, panel, tuned(recipe, times, choices));
    });
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details =
        "Draws a labelled patch for each drive time, asks which is best and writes "
        "a fast or grey waveform. Afterwards, even if interrupted, it cleans the glass to "
        "white and restores the earlier waveform. Needs root, and the panel to "
        "itself. A script can answer on standard input, or with --choose.";
    command.examples = {"sudo epaper lut tune -o tuned.toml",
                        "sudo epaper lut tune --from-ms 300 --to-ms 400 --choose 3 -o tuned.toml",
                        "sudo epaper lut tune --kind grey -o greys.toml"};
    add_device_option(command, arguments.device);
    command.choice("--kind", arguments.greys, {{"fast", false}, {"grey", true}},
                   "Which waveform to find (default fast)");
    command.option("--from-ms", "MS", arguments.from_ms, "The shortest drive (usually 100)");
    command.option("--to-ms", "MS", arguments.to_ms, "The longest drive (usually 600)");
    command.option("--patches", "N", arguments.patches, "How many, 2 to 10 (default 6; greys 10)");
    const auto store = [&arguments](const std::string& list) {
        for (const std::string_view each : split(list, ','))
            arguments.choices.push_back(to_number<int>(trim(each)).value_or(0));
    };
    command.custom("--choose", "N", "Take this patch without asking; for greys, LIGHT,DARK", store);
    add_recipe_options(command, arguments.recipe);
    command.option("-o,--output", "FILE", arguments.output, "The TOML file").required();
    command.run = [&arguments] { return tune(arguments); };
}

const Subcommand registered{"lut tune", "Find a good fast or grey waveform on your own glass",
                            define};

} // namespace
} // namespace epaper::cli
