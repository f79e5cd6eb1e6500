// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "epaper/waveform.hpp"
#include "lut_options.hpp"

namespace epaper::cli {
namespace {

int report_on(const std::string& file)
{
    const WaveformReport report = check_waveform(file);
    fmt::print("{}", report.figures);
    print_messages("note", report.cautions);
    print_messages("error", report.faults);
    print_messages("error", report.misdrives);
    print_messages("error", report.imbalances);
    if (!report.is_sound())
        return 1;
    fmt::print("{} is balanced and within limits\n", file);
    return 0;
}

void define(Command& command)
{
    auto& file = command.arguments<std::string>();
    command.details =
        "Lists the duration and the net volt-seconds of each transition and round "
        "trip. The exit status is 1 if the waveform is unbalanced, out of limits or "
        "does not drive each pixel to its ink; the messages then say which phase to change.";
    command.examples = {"epaper lut check fast.toml"};
    command.positional("FILE", file, "The waveform's TOML file");
    command.run = [&file] { return report_on(file); };
}

const Subcommand registered{"lut check", "Check a waveform's balance and limits", define};

} // namespace
} // namespace epaper::cli
