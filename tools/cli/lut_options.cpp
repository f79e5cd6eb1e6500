// SPDX-License-Identifier: MIT
#include "lut_options.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper::cli {

using namespace waveform;

const Waveform& WaveformChoice::among(const Waveforms& waveforms) const
{
    const Waveform& chosen = select(waveforms, kind, celsius);
    if (waveforms.size() > 1 && !kind && !celsius)
        fmt::print(stderr, "note: this is the {}; --kind and --celsius pick another\n",
                   describe(chosen));
    return chosen;
}

void add_waveform_choice(Command& command, WaveformChoice& choice)
{
    command.positional("FILE", choice.file, "The waveform's TOML file");
    add_kind_option(command, choice.kind, "Which waveform of the file (default: the first)");
    command.option("--celsius", "N", choice.celsius, "For which temperature (default 20)");
}

Option& add_controller_option(Command& command, std::optional<Chip>& chip)
{
    std::vector<std::string> names;
    for (const Chip each : table_chips())
        names.emplace_back(name_of(each));
    const auto store = [&chip](const std::string& name) { chip = find_table_chip(name); };
    return command.custom("--controller", "CHIP", "The chip that plays the tables", store)
        .suggest(names);
}

Chip chosen_chip(std::optional<Chip> chip, const Panel* panel)
{
    if (!chip && panel == nullptr)
        throw UsageError("give --controller or --panel; 'epaper status' names both");
    return chip ? *chip : panel->chip;
}

Option& add_kind_option(Command& command, std::optional<Kind>& kind, std::string help)
{
    return command.choice("--kind", kind,
                          {{"fast", Kind::fast}, {"full", Kind::full}, {"grey", Kind::grey}},
                          std::move(help));
}

void add_recipe_options(Command& command, Recipe& recipe)
{
    command.option("--shakes", "N", recipe.shakes,
                   "Cycles that loosen the ink first (usually 0 if fast, else 3)");
    command.option("--slowdown", "FACTOR", recipe.slowdown,
                   "How much longer to drive for each 10 C below 20 C, 1 to 3 (default 1)");
    command.option("--min-celsius", "N", recipe.min_celsius, "Coldest use (default 10)");
    command.option("--max-celsius", "N", recipe.max_celsius, "Warmest use (default 40)");
    command.option("--frame-rate", "HZ", recipe.frame_rate, "Frames a second (usually 50)");
    command.option("--volts", "V", recipe.volts, "Both main rails (default: the panel's own)");
    command.option("--vcom", "V", recipe.vcom, "VCOM from the panel's label, such as -1.5");
}

void print_messages(std::string_view label, std::span<const std::string> messages)
{
    std::fflush(stdout);
    for (const std::string& message : messages)
        fmt::print(stderr, "{}: {}\n", label, message);
}

namespace {

const Subcommand group{"lut", "Make, check, see, load and tune waveforms", [](Command&) {}};

} // namespace
} // namespace epaper::cli
