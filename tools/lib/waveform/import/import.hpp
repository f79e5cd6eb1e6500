// SPDX-License-Identifier: MIT
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

/// Of a trace, unpacked too. C and Python are limited to 4 MiB.
inline constexpr std::size_t max_import_bytes = std::size_t{16} << 20;

struct ImportOptions {
    Chip chip = Chip::ssd1681;
    bool three_inks = false;
    std::optional<Kind> kind;        ///< By default, what the tables look like.
    std::vector<std::string> arrays; ///< Names, wildcards or "23=name", for C or Python.
    std::optional<int> nth; ///< Which of a trace's waveforms, from 1; by default the last played.
    const Panel* panel = nullptr; ///< Gives the frame rate, if the text has none.
};

struct Import {
    Waveform waveform;
    std::vector<std::string> notes; ///< What was assumed or left aside.
};

/// Takes the bytes of a trace, or of C or Python text, however they were saved.
/// Throws Error, naming `file`, if they hold no tables for the chip.
Import import_tables(std::string_view bytes, const std::string& file, const ImportOptions& asked);

} // namespace epaper::waveform
