// SPDX-License-Identifier: MIT
// The comments at the top of a new file, which say where its waveforms came from.
#pragma once

#include "waveform/generate/generate.hpp"

namespace epaper::waveform {

std::string remark_on(const Recipe& recipe, Style style);
std::vector<std::string> remarks_on_built_in(const Panel& panel);

/// Where the driver plays its table at a voltage that no file may set, a sentence that says so.
std::optional<std::string> unlisted_rail_of(const Panel& panel);

} // namespace epaper::waveform
