// SPDX-License-Identifier: MIT
#pragma once

#include "waveform/model.hpp"

namespace epaper::waveform {

struct ImportOptions {
    Chip chip = Chip::ssd1681;
    bool three_inks = false;
    std::optional<Kind> kind;        ///< By default fast, if unchanged pixels are hardly driven.
    std::vector<std::string> arrays; ///< Names or wildcards, for C or Python.
    std::optional<int> nth;          ///< Which of a trace's waveforms, from 1; by default the last.
};

struct Import {
    Waveform waveform;
    std::vector<std::string> notes; ///< What was assumed or left aside.
};

/// Takes the bytes of a trace, or of C or Python text, however they were saved.
/// Throws Error, naming `file`, if they hold no tables for the chip.
Import import_tables(std::string_view bytes, const std::string& file, const ImportOptions& options);

} // namespace epaper::waveform
