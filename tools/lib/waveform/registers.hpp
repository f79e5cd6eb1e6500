// SPDX-License-Identifier: MIT
// Between waveforms and the bytes of a chip's registers.
#pragma once

#include "waveform/model.hpp"

namespace epaper::waveform {

/// Parameter bytes by opcode.
using Registers = std::map<std::uint8_t, Bytes>;

/// Throws Error, with the line, for whatever the chip cannot do. Voltage limits are not checked.
Registers encode(const Waveform& waveform);

/// The code for a rail, or the default if the waveform does not set it. Throws like encode().
std::uint8_t rail_code(const Waveform& waveform, Rail rail);

/// What the chip would play. `file` is for messages. Throws Error for a code without a meaning.
/// The kind and the temperatures are left at their defaults.
Waveform decode(const Registers& registers, Chip chip, bool three_inks, const std::string& file);

/// Records in `waveform.extras` how `original` differs from encode(waveform).
void keep_extras(Waveform& waveform, const Registers& original);

/// encode(), with the extras put back in each register where they do not change what is played.
/// So an import gives back its bytes, and an edit always wins.
Registers encode_with_extras(const Waveform& waveform);

} // namespace epaper::waveform
