// SPDX-License-Identifier: MIT
#include "sim/two_plane_levels.hpp"

#include "sim/ultrachip.hpp"

namespace epaper::sim {
namespace {

/// Page 42 of its datasheet: a trimmed oscillator and a divider, blank outside 20 to 200 Hz.
double il91874_hertz(int code)
{
    const int trim = (code & 0x20) != 0 ? -1 - (code & 0x1f) : code & 0x1f;
    const double hertz = (156.25 + 2.7574 * trim) / (1 << (code >> 6));
    return hertz > 20.2 && hertz < 200 ? hertz : 0;
}

} // namespace

Rails two_plane_rails(const TwoPlaneChip& chip, std::span<const std::uint8_t> power, int vcom)
{
    const int high = power[2] & 0x3f;
    const int low = power[3] & 0x3f;
    const int colour = power[4] & (chip.fine_colour_steps ? 0xff : 0x3f);
    Rails rails{.high = {chip.lowest_source_volts + 0.2 * high, high <= chip.highest_source_code},
                .low = {-chip.lowest_source_volts - 0.2 * low, low <= chip.highest_source_code}};
    rails.colour = colour >= 0x80 ? Rail{2.4 + 0.1 * (colour - 0x80), colour != 0xff}
                                  : Rail{2.4 + 0.2 * colour, colour <= chip.highest_colour_code};
    rails.colour.valid &= rails.colour.volts < rails.high.volts;
    // Its main rails are fixed, and the third byte sets the low one.
    if (chip.tables == TwoPlaneChip::Tables::il0376f)
        rails = {.high = {15}, .low = {-15}, .colour = {2.4 + 0.2 * high, high <= 0x1c}};
    // Some registers reach -12.7 V, which no glass is made for.
    const int millivolts = -100 - chip.vcom_step_millivolts * (vcom & 0x7f);
    rails.vcom = {millivolts / 1000.0, millivolts >= -3000};
    rails.gate_valid = gate_volts(chip, power[1]) != 0;
    return rails;
}

int gate_volts(const TwoPlaneChip& chip, int setting)
{
    using enum TwoPlaneChip::Gates;
    if (chip.gates == uc8171)
        return (setting & 7) + ((setting & 4) != 0 ? 13 : 9);
    // Bit 2 swings VCOM between the gate rails.
    if (chip.gates == down_from_16)
        return (setting & 4) != 0 ? 0 : 16 - (setting & 3);
    const int code = chip.gates == jd79651 ? (setting & 3) | (setting >> 5 & 4) : setting & 15;
    return code <= (chip.gates == jd79651 ? 5 : 10) ? 20 - code : 0;
}

double two_plane_hertz(const TwoPlaneChip& chip, int code)
{
    using enum TwoPlaneChip::Rate;
    constexpr std::array uc8179_rates{5,  10, 15, 20,  30,  40,  50,  60,
                                      70, 80, 90, 100, 110, 130, 150, 200};
    switch (chip.rate) {
    case by_5:
        code &= 0x1f;
        return code <= 0x17 ? 5 * (code + 1) : 130 + 10 * (code - 0x18);
    case by_10:
        return (code & 15) == 15 ? 200 : 10 * ((code & 15) + 1);
    case by_2_5:
        return 2.5 * ((code & 0x3f) + 1);
    case uc8179:
        return uc8179_rates.at(code & 15);
    case il91874:
        return il91874_hertz(code);
    case ratio_150:
        return code == 0x29 ? 150 : ratio_hertz(code);
    default:
        return ratio_hertz(code);
    }
}

} // namespace epaper::sim
