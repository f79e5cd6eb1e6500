// SPDX-License-Identifier: MIT
// Options that several of the lut commands share.
#pragma once

#include "command.hpp"
#include "waveform/generate/generate.hpp"

namespace epaper::cli {

/// A file, and which of its waveforms is meant.
struct WaveformChoice {
    std::string file;
    std::optional<waveform::Kind> kind;
    std::optional<int> celsius;

    /// Says on standard error which it is, if the file has several.
    const waveform::Waveform& among(const waveform::Waveforms& waveforms) const;
};

/// FILE, --kind and --celsius.
void add_waveform_choice(Command& command, WaveformChoice& choice);

Option& add_controller_option(Command& command, std::optional<Chip>& chip);
/// --controller, or else that of --panel. Throws UsageError if there is neither.
Chip chosen_chip(std::optional<Chip> chip, const Panel* panel);
Option& add_kind_option(Command& command, std::optional<waveform::Kind>& kind, std::string help);

/// All of a recipe but for the chip, the styles and the times.
void add_recipe_options(Command& command, waveform::Recipe& recipe);

/// On standard error, each as "label: message".
void print_messages(std::string_view label, std::span<const std::string> messages);

} // namespace epaper::cli
