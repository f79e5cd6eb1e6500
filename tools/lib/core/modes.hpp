// SPDX-License-Identifier: MIT
// The kinds of refresh that a panel's row offers.
#pragma once

#include "epaper/panel.hpp"

namespace epaper {

struct PanelMode {
    std::string_view name;     ///< "full", "quick", "window", "fast" or "grey".
    std::string_view waveform; ///< "factory" or "built-in".
    std::string_view needs;    ///< What the owner has to set first, if anything.
};

std::vector<PanelMode> modes_of(const Panel& panel);

} // namespace epaper
