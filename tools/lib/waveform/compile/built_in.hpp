// SPDX-License-Identifier: MIT
// The waveforms that are compiled into the driver.
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

/// What the driver plays on `panel` if that has `chip`. Empty where it plays only the factory's.
Waveforms built_in_waveforms(const Panel& panel, Chip chip);

} // namespace epaper::waveform
