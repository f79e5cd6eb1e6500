// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "lut_options.hpp"
#include "waveform/import/import.hpp"
#include "waveform/source/source.hpp"

namespace epaper::cli {
namespace {

using namespace waveform;

struct Arguments {
    std::string input;
    std::optional<Chip> chip;
    ImportOptions options;
    std::string output = "-";
    bool append = false;
};

int write_import(const Arguments& arguments)
{
    protect_input(arguments.input, arguments.output);
    if (arguments.append && arguments.output == "-")
        throw UsageError("--append needs a file to add to: give --output");
    ImportOptions options = arguments.options;
    options.chip = chosen_chip(arguments.chip, options.panel);
    const Import imported =
        import_tables(read_file(arguments.input, max_import_bytes), arguments.input, options);

    std::vector<std::string> remarks{
        fmt::format("Imported from {}. The temperatures are assumed.",
                    std::filesystem::path(arguments.input).filename().string())};
    for (const std::string& note : imported.notes)
        remarks.push_back(fmt::format("Note: {}.", note));
    const std::string& output = arguments.output;
    write_file(output, arguments.append ? append_source(read_file(output, max_source_bytes), output,
                                                        imported.waveform, remarks)
                                        : format_source({imported.waveform}, remarks));
    print_messages("note", imported.notes);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    ImportOptions& options = arguments.options;
    command.details = "Reads a wire trace, or arrays in C or Python: a whole driver, or a piece "
                      "pasted from one. Arrays go to registers by their names, such as lut_ww or "
                      "lut_R22, or else in order; --array 23=lut_bb overrules a name.";
    command.examples = {"epaper lut import wire.trace --controller ssd1681 -o vendor.toml",
                        "epaper lut import epd3in52.py --panel epd3in52 --array '*_DU' -o du.toml"};
    command.positional("FILE", arguments.input, "A trace, C or Python; - is standard input");
    add_controller_option(command, arguments.chip);
    add_panel_option(command, options.panel);
    command.flag("--three-inks", options.three_inks, "The tables are for black, white and accent");
    add_kind_option(command, options.kind, "Default: what the tables look like");
    const auto store = [&options](const std::string& list) {
        for (const std::string_view name : split(list, ','))
            options.arrays.emplace_back(trim(name));
    };
    command.custom("--array", "NAMES", "Take these arrays; commas and wildcards work", store)
        .repeats = true;
    command.option("--nth", "N", options.nth,
                   "Which of a trace's waveforms (default: the last played)");
    command.option("-o,--output", "FILE", arguments.output,
                   "The TOML file (default: standard output)");
    command.flag("--append", arguments.append, "Add the waveform to those that the file has");
    command.run = [&arguments] { return write_import(arguments); };
}

const Subcommand registered{"lut import", "Read register tables from a trace, C or Python", define};

} // namespace
} // namespace epaper::cli
