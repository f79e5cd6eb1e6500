// SPDX-License-Identifier: MIT
#include "waveform/compile/fields.hpp"

namespace epaper::waveform {
namespace {

void put(Bytes& tables, const epaper_lut_field& field, epaper_lut_place place, unsigned value)
{
    const int bit = epaper_lut_bit(&field, place);
    const int shift = 8 - bit % 8 - field.bits;
    const unsigned mask = ((1U << field.bits) - 1) << shift;
    std::uint8_t& byte = tables.at(bit / 8);
    byte = static_cast<std::uint8_t>((byte & ~mask) | (value << shift & mask));
}

} // namespace

int level_code(const epaper_lut_row& row, Level level)
{
    for (int code = 0; code < 1 << row.format->level.bits; ++code) {
        if (row.levels[code] == static_cast<int>(level))
            return code;
    }
    return -1;
}

int max_frames(const epaper_lut_format& format)
{
    return (1 << format.frames.bits) - 1;
}

int max_repeat(const epaper_lut_format& format)
{
    return (1 << (format.repeat.bits + format.repeat_high.bits)) - 1 + format.bias;
}

void write_group(Bytes& tables, const epaper_lut_row& row, int index, const epaper_lut_group& group)
{
    const epaper_lut_format& format = *row.format;
    epaper_lut_place level{row.at, index};
    epaper_lut_place time{format.shared ? 0 : row.at, index};
    const unsigned repeat = group.repeat - format.bias;
    put(tables, format.repeat, time, repeat);
    put(tables, format.repeat_high, time, repeat >> format.repeat.bits);
    for (int i = 0; i < format.phases; ++i, ++level.phase, ++time.phase) {
        put(tables, format.level, level, group.codes[i]);
        put(tables, format.frames, time, group.frames[i]);
        put(tables, format.pair_repeat, time, group.pair_repeats[i / 2] - format.bias);
    }
}

void write_rate(Bytes& tables, const epaper_lut_layout& layout, int index, unsigned code)
{
    put(tables, layout.rate, {.group = index}, code);
}

} // namespace epaper::waveform
