// SPDX-License-Identifier: MIT
// The driver's tables, which the library is built with.
#pragma once

#include "epaper/panel.hpp"

extern "C" {
#include "chips/models.h"
#include "epaper_drive.h"
}

namespace epaper {

InkList from_row(const epaper_palette& palette);

/// The row that `panel` was made from. Throws UsageError if it has another name.
const epaper_panel& row_of(const Panel& panel);

/// Only a reset ends the BUSY that may follow its power off.
inline bool needs_reset(const Panel& panel)
{
    return (row_of(panel).drive->flags & EPAPER_DRIVE_BUSY_STAYS) != 0;
}

inline bool takes_vendor_init(const Panel& panel)
{
    return row_of(panel).drive->vendor_init != nullptr;
}

inline bool wants_busy_pull_up(const Panel& panel)
{
    return (row_of(panel).flags & EPAPER_PANEL_BUSY_PULL_UP) != 0;
}

inline bool may_be_tricolour(const Panel& panel)
{
    return (row_of(panel).flags & EPAPER_PANEL_MAYBE_TRICOLOUR) != 0;
}

} // namespace epaper
