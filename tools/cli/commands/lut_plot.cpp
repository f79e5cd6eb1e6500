// SPDX-License-Identifier: MIT
#include "common_options.hpp"
#include "core/file.hpp"
#include "lut_options.hpp"
#include "output_format.hpp"
#include "waveform/preview/plot.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

enum class Format { text, svg };

struct Arguments {
    WaveformChoice choice;
    std::optional<Format> format;
    std::string output = "-";
};

int write_plot(const Arguments& arguments)
{
    const Format format = output_format(arguments.format, arguments.output,
                                        {{".svg", Format::svg}, {".txt", Format::text}},
                                        arguments.output == "-" ? Format::text : Format::svg);
    protect_input(arguments.choice.file, arguments.output);
    const Waveforms waveforms = read_source(arguments.choice.file);
    const Waveform& chosen = arguments.choice.among(waveforms);
    write_file(arguments.output, format == Format::svg ? plot_svg(chosen) : plot_text(chosen));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details = "Draws the voltage across the ink for each transition. Positive drives to "
                      "black, and negative to white.";
    command.examples = {"epaper lut plot fast.toml", "epaper lut plot fast.toml -o fast.svg"};
    add_waveform_choice(command, arguments.choice);
    command.choice("--format", arguments.format, {{"text", Format::text}, {"svg", Format::svg}},
                   "Default: text on standard output or in a .txt file, else SVG");
    command.option("-o,--output", "FILE", arguments.output, "Default: standard output");
    command.run = [&arguments] { return write_plot(arguments); };
}

const Subcommand registered{"lut plot", "Draw a waveform's voltage over time", define};

} // namespace
} // namespace epaper::cli
