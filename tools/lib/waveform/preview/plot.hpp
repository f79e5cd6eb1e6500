// SPDX-License-Identifier: MIT
// The voltage across the ink over time, for each transition.
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

/// For a terminal of 80 columns. A phase shorter than a column still shows.
std::string plot_text(const Waveform& waveform);

std::string plot_svg(const Waveform& waveform);

} // namespace epaper::waveform
