// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "system/board_tree.hpp"
#include "system/parameters.hpp"

namespace epaper::system {

/// Nodes of a board's device tree, each as a label or a path.
struct Board {
    std::optional<BoardTree> tree;
    /// If empty, `tree` has to be a Raspberry Pi's, and the pins are as for its config.txt.
    std::string bus;
    std::vector<std::string> disabled;
    /// The groups that give the bus its pins.
    std::vector<std::string> pinctrl;
};

struct Overlay {
    std::string source;
    /// What its user should know.
    std::vector<std::string> notes;
};

/// A pin is "NODE:N", or "NODE:BANK:N" where the GPIO controller has three cells; a bare "N" has
/// the label "gpio". Throws UsageError.
Overlay make_overlay(Wiring wiring, Board board);

} // namespace epaper::system
