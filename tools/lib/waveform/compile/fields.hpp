// SPDX-License-Identifier: MIT
// Writes groups into a chip's tables, by the descriptions with which the driver reads them.
#pragma once

#include "waveform/model/chips.hpp"

namespace epaper::waveform {

/// -1 if the row cannot have that level.
int level_code(const epaper_lut_row& row, Level level);
int max_frames(const epaper_lut_format& format);
int max_repeat(const epaper_lut_format& format);

void write_group(Bytes& tables, const epaper_lut_row& row, int index,
                 const epaper_lut_group& group);
/// Does nothing where the tables hold no rate.
void write_rate(Bytes& tables, const epaper_lut_layout& layout, int index, unsigned code);

} // namespace epaper::waveform
