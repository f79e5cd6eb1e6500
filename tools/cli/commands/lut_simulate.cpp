// SPDX-License-Identifier: MIT
#include <algorithm>
#include <climits>

#include <fmt/core.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"
#include "epaper/picture.hpp"
#include "lut_options.hpp"
#include "picture_options.hpp"
#include "waveform/check/check.hpp"
#include "waveform/preview/ink_model.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    WaveformChoice choice;
    std::string first;
    std::optional<std::string> second;
    const Panel* panel = nullptr;
    double response_ms = Glass{}.response_ms;
    int updates = 1;
    PictureOptions picture;
    std::string output;
    std::string strip;
    std::string imbalance;
};

/// The first panel that has the waveform's chip, with the same inks if there is one.
const Panel& usual_panel(const Waveform& waveform)
{
    const Panel* found = nullptr;
    for (const Panel& panel : panels()) {
        if (!panel.may_have(waveform.chip) || panel.colours)
            continue;
        if ((panel.accent != Accent::none) == waveform.has_accent())
            return panel;
        found = found == nullptr ? &panel : found;
    }
    if (found == nullptr)
        throw UsageError(
            fmt::format("no listed panel has the {}; give --panel", name_of(waveform.chip)));
    return *found;
}

/// Glass that is colder or warmer than a file allows is worth seeing too.
WaveformChoice within_range(WaveformChoice choice, const Waveforms& waveforms)
{
    int low = INT_MAX;
    int high = INT_MIN;
    for (const Waveform& each : waveforms) {
        if (choice.kind.value_or(each.kind) == each.kind) {
            low = std::min(low, each.min_celsius);
            high = std::max(high, each.max_celsius);
        }
    }
    if (choice.celsius && low <= high)
        choice.celsius = std::clamp(*choice.celsius, low, high);
    return choice;
}

Playback playback_for(const Arguments& arguments, Panel panel, const Waveform& waveform)
{
    panel.colours.reset();
    if (!waveform.has_accent())
        panel.accent = Accent::none;
    if (waveform.kind == Kind::grey)
        panel.colours = grey_inks();
    const auto inks_of = [&](const std::string& file) {
        return convert_picture(file, panel, panel.size, arguments.picture);
    };
    if (arguments.second)
        return {inks_of(arguments.first), inks_of(*arguments.second), true, arguments.updates};
    return {InkImage(panel.size), inks_of(arguments.first), false, arguments.updates};
}

int play(const Arguments& arguments)
{
    for (const std::string& output : {arguments.output, arguments.strip, arguments.imbalance}) {
        for (const std::string& input :
             {arguments.choice.file, arguments.first, arguments.second.value_or("")})
            protect_input(input, output);
        if (!output.empty())
            require_writable(output);
    }
    const Waveforms waveforms = read_source(arguments.choice.file);
    const WaveformChoice choice = within_range(arguments.choice, waveforms);
    const Waveform& chosen = choice.among(waveforms);
    const Panel& panel = arguments.panel != nullptr ? *arguments.panel : usual_panel(chosen);
    const Glass glass{panel.accent, arguments.response_ms, arguments.choice.celsius.value_or(20)};
    const Outcome outcome = simulate(chosen, glass, playback_for(arguments, panel, chosen));

    std::FILE* report = stdout;
    for (const auto& [path, image] : {std::pair{arguments.output, &outcome.glass},
                                      {arguments.strip, &outcome.strip},
                                      {arguments.imbalance, &outcome.imbalance}}) {
        if (!path.empty())
            write_file(path, encode_png(image->rgb, image->size));
        report = path == "-" ? stderr : report;
    }
    fmt::print(
        report,
        "after {} update{}, the worst pixel is {:.0f} % off its ink; built-up imbalance {}\n",
        arguments.updates, arguments.updates == 1 ? "" : "s", 100 * outcome.ghost,
        format_net(outcome.worst_imbalance));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details = "With one picture, the glass starts white and each update draws it. With "
                      "two, it starts with the first and the updates alternate. The ink model is "
                      "simple: it compares waveforms, and cannot foretell a real panel.";
    command.examples = {"epaper lut simulate fast.toml a.png b.png -o glass.png --strip strip.png",
                        "epaper lut simulate fast.toml a.png --updates 100 --imbalance drift.png"};
    add_waveform_choice(command, arguments.choice);
    command.positional("PICTURE", arguments.first, "The picture");
    command.positional("NEXT", arguments.second, "The picture that replaces it");
    add_panel_option(command, arguments.panel);
    command.option("--updates", "N", arguments.updates, "How many to play (default 1)");
    command.option("--response-ms", "MS", arguments.response_ms,
                   "How long the ink takes at 15 V and 20 C (default 300)");
    command.option("-o,--output", "PNG", arguments.output, "The glass at the end");
    command.option("--strip", "PNG", arguments.strip, "Six stages of the last update");
    command.option("--imbalance", "PNG", arguments.imbalance,
                   "The built-up drive: red is positive, blue negative");
    add_picture_options(command, arguments.picture);
    command.run = [&arguments] { return play(arguments); };
}

const Subcommand registered{"lut simulate", "Play a waveform on a model of the ink", define};

} // namespace
} // namespace epaper::cli
