// SPDX-License-Identifier: MIT
#include "common_options.hpp"
#include "core/file.hpp"
#include "lut_options.hpp"
#include "waveform/check.hpp"
#include "waveform/export.hpp"
#include "waveform/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

enum class Format { trace, c, firmware };

struct Arguments {
    WaveformChoice choice;
    Format format = Format::firmware;
    std::string output;
};

int write_export(const Arguments& arguments)
{
    const WaveformChoice& choice = arguments.choice;
    protect_input(choice.file, arguments.output);
    Waveforms waveforms = read_source(choice.file);
    if (arguments.format != Format::firmware || choice.kind || choice.celsius)
        waveforms = {choice.among(waveforms)};

    if (arguments.format == Format::firmware)
        write_file(arguments.output, to_firmware(waveforms));
    else if (arguments.format == Format::c)
        write_file(arguments.output, to_c(waveforms[0], plain_stem(choice.file, '_')));
    else
        write_file(arguments.output, to_trace(waveforms[0]));
    print_messages("warning", find_faults(waveforms));
    print_messages("warning", find_imbalances(waveforms));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details = "The firmware file is what the driver loads, and holds every waveform of "
                      "FILE; a voltage beyond the limits is an error. A trace or C holds one.";
    command.examples = {"epaper lut export fast.toml --format firmware -o fast.bin",
                        "epaper lut export both.toml --kind full --format c -o full.h"};
    add_waveform_choice(command, arguments.choice);
    command
        .choice("--format", arguments.format,
                {{"trace", Format::trace}, {"c", Format::c}, {"firmware", Format::firmware}},
                "What to write")
        .required();
    command.option("-o,--output", "OUT", arguments.output, "The file; - is standard output")
        .required();
    command.run = [&arguments] { return write_export(arguments); };
}

const Subcommand registered{"lut export", "Write a waveform as a trace, C or firmware", define};

} // namespace
} // namespace epaper::cli
