// SPDX-License-Identifier: MIT
// What the makers of the glass advise. Each piece is given once, and no failure here is an error.
#pragma once

#include "epaper/controls.hpp"

namespace epaper::cli {

/// Before a drawing: whether colour glass has been flashing too often.
void advise_on_pace(const Controls& controls) noexcept;

/// During or after a refresh, when asking for the temperature wakes no chip.
void advise_on_temperature(const Controls& controls) noexcept;

} // namespace epaper::cli
