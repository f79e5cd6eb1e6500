// SPDX-License-Identifier: MIT
// How each panel is made: the wiring of its glass, and what its OTP holds. Every entry is what the
// traces of published drivers need to give their pictures. None comes from our driver's rows.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace epaper::sim {

enum class Pairing : std::uint8_t {
    single,
    /// The second chip takes addresses and RAM under their opcodes plus 80.
    by_opcode,
    /// Register a2 says which chip listens.
    by_register,
    by_select_line,
};

struct Make {
    /// The chip's source at the edge of the glass.
    int first_source = 0;
    /// The vendor draws from RAM column 0 whether or not 21 leaves the first eight sources out.
    bool first_source_in_doubt = false;
    /// Even and odd gates lie on opposite sides, so 01 has to interlace them.
    bool interlaced = false;
    /// From the last gate down, gates alternate between the top row and the bottom, moving inwards.
    bool folded = false;
    bool upside_down = false;
    /// For each chip: its first source is on the right.
    std::array<bool, 2> mirrored{};
    Pairing pairing = Pairing::single;
    bool first_chip_on_the_right = false;

    /// The polarity bits of 50 at power-on, where OTP replaces the datasheet's.
    std::optional<int> polarity{};
    /// Over a reset pulse that does not end deep sleep.
    bool keeps_addressing = false;
    bool keeps_ram = false;
    /// The planes exchange their roles after each refresh.
    bool planes_swap = false;
    /// Black and white glass whose factory waveform takes the second plane for a third ink.
    bool three_ink_otp = false;
    /// A Solomon OTP with flash-free tables for display mode 2.
    bool mode_2 = false;
    /// The false temperatures under which OTP keeps further waveforms.
    std::optional<int> quick_at{}, flash_free_at{}, greys_at{};
    /// Its driver sends code 07 for VSH1 and level 3 for VCOM, which no datasheet explains.
    bool first_yellow = false;
    /// Some drivers wait for BUSY to stay active after power off.
    bool busy_may_stay = false;
};

Make make_of(std::string_view panel);

} // namespace epaper::sim
