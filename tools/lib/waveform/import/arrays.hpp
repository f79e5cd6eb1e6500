// SPDX-License-Identifier: MIT
// Byte arrays in C or Python text, such as a whole driver or a piece pasted from one.
#pragma once

#include "waveform/compile/registers.hpp"

namespace epaper::waveform {

struct Array {
    std::string name; ///< Empty for bare numbers.
    int line = 0;
    Bytes bytes;
    /// If not empty, why the bytes could not be read at `line`. It matters only if they are wanted.
    std::string problem;
    std::optional<std::uint8_t> opcode{}; ///< The register that the user gave it to.
};

inline constexpr std::size_t max_arrays = 10000;

/// Never fails, but stops after one array too many.
std::vector<Array> find_arrays(std::string_view text);

/// Vendors append the other registers' codes to a Solomon chip's table.
inline constexpr std::size_t max_appended_bytes = 7;

struct ArrayTarget {
    Chip chip;
    Kind kind;
    bool three_inks;
    std::string file;

    const epaper_lut_layout& layout() const { return layout_of(chip, kind, three_inks); }
};

struct ArrayChoice {
    Registers registers;
    std::string summary; ///< Which array went to which register.
};

/// Gives arrays to registers by their names, or else by their order. `patterns`, with shell
/// wildcards, limit the arrays that are considered; "23=" before one overrules its name. Throws
/// Error if the choice is not clear.
ArrayChoice assign_arrays(std::vector<Array> arrays, std::span<const std::string> patterns,
                          const ArrayTarget& target);

} // namespace epaper::waveform
