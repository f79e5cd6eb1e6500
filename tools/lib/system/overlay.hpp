// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "system/parameters.hpp"

namespace epaper::system {

/// Nodes of a board's device tree, each as a label or a path.
struct Board {
    std::string bus;
    std::vector<std::string> disabled;
};

/// Device-tree source of an overlay. A pin is "LABEL:N", or "LABEL:BANK:N" where the GPIO
/// controller has three cells; a bare "N" has the label "gpio". Throws UsageError.
std::string overlay_source(const Wiring& wiring, const Board& board);

} // namespace epaper::system
