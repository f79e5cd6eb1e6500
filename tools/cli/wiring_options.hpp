// SPDX-License-Identifier: MIT
#pragma once

#include "command.hpp"
#include "system/parameters.hpp"

namespace epaper::cli {

enum class Boards { raspberry_pi, any };

/// An option for each of the overlay's parameters. Only a Raspberry Pi has ready-made wirings.
void add_wiring_options(Command& command, system::Wiring& wiring, Boards boards);

} // namespace epaper::cli
