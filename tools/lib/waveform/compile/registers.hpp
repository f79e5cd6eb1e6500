// SPDX-License-Identifier: MIT
// Between waveforms and the bytes of a chip's registers.
#pragma once

#include "waveform/model/chips.hpp"

namespace epaper::waveform {

/// Parameter bytes by opcode.
using Registers = std::map<std::uint8_t, Bytes>;

/// Throws Error, with the line, for whatever the chip cannot do. Voltage limits are not checked.
Registers encode(const Waveform& waveform);

/// The code for a rail, or the default if the waveform does not set it. Throws like encode().
std::uint8_t rail_code(const Waveform& waveform, Rail rail);
std::uint8_t rate_code(const Waveform& waveform, const Setting& rate);

/// The words for a voltage that is beyond our limits; empty for one that is within them.
std::string why_too_high(Rail rail, double volts);

/// One byte of a register beside the tables.
struct SentCode {
    epaper_code meaning;
    std::uint8_t opcode;
    std::uint8_t code;
};
std::vector<SentCode> codes_in(const Registers& registers, Chip chip);

/// What the chip would play. `file` is for messages. A voltage whose code has no meaning is left
/// out; any other such code throws Error. The temperatures are left at their defaults.
Waveform decode(const Registers& registers, Chip chip, bool three_inks, const std::string& file,
                Kind kind = Kind::full);

/// The same drive for planes of the opposite polarity: black for white, and dark for light.
Waveform with_greys_reversed(Waveform waveform);

/// Records in `waveform.extras` how `original` differs from encode(waveform).
void keep_extras(Waveform& waveform, const Registers& original);

/// encode(), with the extras put back in each register where they do not change what is played.
/// So an import gives back its bytes, and an edit always wins.
Registers encode_with_extras(const Waveform& waveform);

} // namespace epaper::waveform
