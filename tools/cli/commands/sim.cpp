// SPDX-License-Identifier: MIT
#include <array>
#include <cstdio>

#include <fmt/core.h>

#include "command.hpp"
#include "common_options.hpp"
#include "core/file.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"
#include "sim/replay.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::string trace;
    const Panel* panel = nullptr;
    std::string reading = "default";
    std::string output;
    bool verbose = false;
};

void list_refreshes(const sim::Simulator& simulator)
{
    constexpr std::array kinds{"full", "window", "differential"};
    for (const sim::Refresh& refresh : simulator.refreshes())
        fmt::print(stderr, "refresh: {}, {} waveform, {:.2f} s, {}, {} bytes, {} pixels change\n",
                   kinds[static_cast<std::size_t>(refresh.kind)],
                   refresh.register_waveform ? "register" : "factory",
                   std::chrono::duration<double>(refresh.duration).count(),
                   refresh.flashing ? "flashing" : "flash-free", refresh.wire_bytes,
                   refresh.changed_pixels);
}

int replay(const Arguments& arguments)
{
    protect_input(arguments.trace, arguments.output);
    const trace::Trace trace = trace::load(arguments.trace);
    if (trace.events.empty())
        throw Error(fmt::format("{}: the trace has no events", arguments.trace));
    if (arguments.panel == nullptr && trace.panel.empty())
        throw UsageError("the trace does not name its panel: give --panel");
    const Panel& panel = arguments.panel != nullptr ? *arguments.panel : find_panel(trace.panel);

    sim::Simulator simulator{panel, sim::find_reading(panel, arguments.reading)};
    simulator.finish(sim::replay(trace, simulator));

    bool failed = false;
    for (const sim::Finding& finding : simulator.findings()) {
        fmt::print(stderr, "{}:{}: {}\n", arguments.trace, finding.line, sim::describe(finding));
        failed |= finding.severity == sim::Severity::error;
    }
    if (arguments.verbose)
        list_refreshes(simulator);
    if (!arguments.output.empty())
        write_file(arguments.output, encode_png(simulator.glass(), sim::glass_inks(panel)));
    return failed ? 1 : 0;
}

void define_replay(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details =
        "Findings go to standard error with their line numbers. After an error the exit status "
        "is 1, and the picture is still written. Without --panel, the trace's heading names it.";
    command.examples = {"epaper sim replay wire.trace --panel hink-e0154a79 -o glass.png",
                        "epaper sim replay wire.trace --reading printed-size+swap --verbose"};
    command.positional("TRACE", arguments.trace, "The trace; - is standard input");
    add_panel_option(command, arguments.panel);
    command.option("-o,--output", "PNG", arguments.output, "Where to write the final glass");
    command.option("--reading", "NAME", arguments.reading,
                   "Which side to take where the sources disagree about the chip");
    command.flag("-v,--verbose", arguments.verbose, "List the refreshes too");
    command.run = [&arguments] { return replay(arguments); };
}

const Subcommand group{"sim", "Use a simulated panel", [](Command&) {}};
const Subcommand registered{"sim replay", "Play a wire trace into a simulated panel",
                            define_replay};

} // namespace
} // namespace epaper::cli
