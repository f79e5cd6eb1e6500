// SPDX-License-Identifier: MIT
#include "sim/ssd1681_waveform.hpp"

#include <algorithm>

namespace epaper::sim {
namespace {

Rail positive_rail(int code)
{
    if (code >= 0x8e && code <= 0xce)
        return {2.4 + 0.1 * (code - 0x8e)};
    return {9 + 0.2 * (std::clamp(code, 0x23, 0x4b) - 0x23), code >= 0x23 && code <= 0x4b};
}

} // namespace

Rails ssd1681_rails(const Ssd1681Voltages& codes)
{
    Rails rails{.high = positive_rail(codes.vsh1),
                .low = {-5 - 0.25 * (codes.vsl - 0x0a), codes.vsl >= 0x0a && codes.vsl <= 0x3a},
                .colour = positive_rail(codes.vsh2),
                .vcom = {-codes.vcom / 40.0, codes.vcom >= 0x08 && codes.vcom <= 0x78},
                .gate_valid = codes.gate == 0 || (codes.gate >= 0x03 && codes.gate <= 0x17)};
    rails.colour.valid &= rails.colour.volts <= rails.high.volts;
    return rails;
}

Table ssd1681_table(const Ssd1681Lut& lut, std::size_t number)
{
    const std::array levels{Level::ground, Level::high, Level::low,
                            number == 4 ? Level::illegal : Level::colour};
    Table table;
    for (std::size_t group = 0; group < 12; ++group) {
        const int choices = lut[number * 12 + group];
        const auto timing = std::span{lut}.subspan(60 + group * 7, 7);
        // The datasheet gives only a range. These steps are the SSD1683's.
        const int rate = lut[144 + group / 2] >> (group % 2 == 0 ? 4 : 0) & 7;
        const double hertz = 25.0 * std::max(rate, 1);
        const std::size_t group_start = table.size();
        for (std::size_t pair = 0; pair < 2; ++pair) {
            const std::size_t pair_start = table.size();
            for (std::size_t phase = 0; phase < 2; ++phase)
                table.add(levels[choices >> (6 - 4 * pair - 2 * phase) & 3],
                          timing[pair * 3 + phase], hertz);
            table.repeat_from(pair_start, timing[pair * 3 + 2] + 1);
        }
        table.repeat_from(group_start, timing[6] + 1);
    }
    return table;
}

} // namespace epaper::sim
