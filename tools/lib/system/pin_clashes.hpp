// SPDX-License-Identifier: MIT
// What else in a config.txt wants a panel's pins.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "system/parameters.hpp"

namespace epaper::system {

struct PinClash {
    std::string line;
    long pin = 0;
    std::string_view parameter; ///< The panel's, such as "busy-pin".
};

/// For `config` as it will be once the panel is added. An overlay's pins are told by the names of
/// its parameters, and only the common overlays' defaults are known, so this is for warnings.
std::vector<PinClash> pin_clashes(std::string_view config, const Wiring& wiring);

/// Throws UsageError if the wiring has a cs-pin, and another line sets SPI0's chip selects too.
void check_select_pin(std::string_view config, const Wiring& wiring);

} // namespace epaper::system
