// SPDX-License-Identifier: MIT
// The driver's tables, which the library is built with.
#pragma once

#include "epaper/inks.hpp"

extern "C" {
#include "chips/models.h"
#include "epaper_drive.h"
}

namespace epaper {

InkList from_row(const epaper_palette& palette);

} // namespace epaper
