// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "command.hpp"
#include "epaper/panel.hpp"

namespace epaper::cli {

/// --panel NAME. `panel` stays as it is without the option.
Option& add_panel_option(Command& command, const Panel*& panel);

/// --device PATH. `device` stays empty without it, which means the first panel.
Option& add_device_option(Command& command, std::string& device);

/// Throws UsageError if writing `output` would destroy `input`.
void protect_input(const std::string& input, const std::string& output);

} // namespace epaper::cli
