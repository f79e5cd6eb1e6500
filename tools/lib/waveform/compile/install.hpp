// SPDX-License-Identifier: MIT
// Waveforms on a live panel.
#pragma once

#include "epaper/controls.hpp"
#include "waveform/model/model.hpp"

namespace epaper::waveform {

inline constexpr std::string_view firmware_folder = "/lib/firmware";

/// The panel's controller, which is asked for its ID if need be. Throws Error, saying how to
/// declare the chip, if that leaves it unknown.
Chip controller_of(const Controls& controls);

/// Writes `name` under firmware_folder and activates it. If that fails, the file and the active
/// waveform are as they were. The balance is not checked.
void install(const Controls& controls, const Waveforms& waveforms, const std::string& name);

} // namespace epaper::waveform
