// SPDX-License-Identifier: MIT
#pragma once

#include "command.hpp"
#include "epaper/picture.hpp"

namespace epaper::cli {

/// --fit, --align, --rotate, --dither, the adjustments and the measured inks.
void add_picture_options(Command& command, PictureOptions& options);

} // namespace epaper::cli
