// SPDX-License-Identifier: MIT
// Where the sources disagree about a chip, the simulator can play either side.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "epaper/panel.hpp"

namespace epaper::sim {

/// With every flag clear, this is the chip on which published drivers work.
struct Reading {
    std::string name = "default";

    bool uc8171c = false;
    bool printed_size = false;
    bool two_byte_size = false;
    bool short_window = false;
    bool planes_swap = false;
    bool planes_stay = false;
    bool busy_stays = false;
    bool reset_loses_ram = false;
    bool flash_only = false;
    bool tricolour_otp = false;
    bool vendor_init = false;

    /// No one sequence suits both this chip and the default, so a driver must be told.
    bool needs_option() const { return tricolour_otp || vendor_init; }
};

/// The default, each doubt about this panel alone, then all that need no option together.
std::vector<Reading> readings(const Panel& panel);

/// Takes "default", or names joined by '+', as in "uc8171c+swap".
/// Throws UsageError, listing the panel's names, for any other.
Reading find_reading(const Panel& panel, std::string_view name);

} // namespace epaper::sim
