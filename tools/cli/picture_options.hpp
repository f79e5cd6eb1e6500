// SPDX-License-Identifier: MIT
#pragma once

#include "command.hpp"
#include "epaper/picture.hpp"

namespace epaper::cli {

/// All that says how a picture becomes inks. It also gives `options` the command's defaults.
void add_picture_options(Command& command, PictureOptions& options);

} // namespace epaper::cli
