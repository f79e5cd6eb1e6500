// SPDX-License-Identifier: MIT
#pragma once

#include "command.hpp"
#include "system/parameters.hpp"

namespace epaper::cli {

/// An option for each of the overlay's parameters.
void add_wiring_options(Command& command, system::Wiring& wiring);

} // namespace epaper::cli
