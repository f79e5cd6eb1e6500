// SPDX-License-Identifier: MIT
#include "common_options.hpp"
#include "core/file.hpp"
#include "epaper/error.hpp"
#include "lut_options.hpp"
#include "output_format.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

enum class Format { trace, c, firmware };

struct Arguments {
    WaveformChoice choice;
    std::optional<Format> format;
    std::string output;
};

Format format_of(const Arguments& arguments)
{
    if (arguments.format)
        return *arguments.format;
    constexpr std::array formats{Format::firmware, Format::c, Format::c, Format::trace};
    const auto found = find_suffix(arguments.output, {".bin", ".c", ".h", ".trace"});
    if (!found)
        throw UsageError("give --format, or an output that ends in .bin, .c, .h or .trace");
    return formats.at(*found);
}

int write_export(const Arguments& arguments)
{
    const WaveformChoice& choice = arguments.choice;
    const Format format = format_of(arguments);
    protect_input(choice.file, arguments.output);
    Waveforms waveforms = read_source(choice.file);
    if (format != Format::firmware || choice.kind || choice.celsius)
        waveforms = {choice.among(waveforms)};

    if (format == Format::firmware)
        write_file(arguments.output, to_firmware(waveforms));
    else if (format == Format::c)
        write_file(arguments.output, to_c(waveforms[0], plain_stem(choice.file, '_')));
    else
        write_file(arguments.output, to_trace(waveforms[0]));
    const std::vector<std::string> faults = find_faults(waveforms);
    print_messages("warning", faults.empty() ? find_misdrives(waveforms) : faults);
    print_messages("warning", find_imbalances(waveforms));
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.details = "The firmware file is what the driver loads, and holds every waveform of "
                      "FILE; a voltage beyond the limits is an error. A trace or C holds one.";
    command.examples = {"epaper lut export fast.toml -o fast.bin",
                        "epaper lut export both.toml --kind full --format c -o full.h"};
    add_waveform_choice(command, arguments.choice);
    command.choice("--format", arguments.format,
                   {{"trace", Format::trace}, {"c", Format::c}, {"firmware", Format::firmware}},
                   "What to write (default: by the output's suffix)");
    command.option("-o,--output", "OUT", arguments.output, "The file; - is standard output")
        .required();
    command.run = [&arguments] { return write_export(arguments); };
}

const Subcommand registered{"lut export", "Write a waveform as a trace, C or firmware", define};

} // namespace
} // namespace epaper::cli
