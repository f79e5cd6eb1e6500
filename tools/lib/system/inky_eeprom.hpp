// SPDX-License-Identifier: MIT
// The ID EEPROM of Pimoroni's Inky boards.
#pragma once

#include "epaper/panel.hpp"

namespace epaper::system {

/// Reads the EEPROM on a Raspberry Pi's I2C bus 1, and writes nothing to it. Throws Error with
/// what to do if the bus is off, nothing answers, or the board is not one of ours.
const Panel& identify_inky();

} // namespace epaper::system
