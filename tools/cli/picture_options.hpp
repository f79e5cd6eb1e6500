// SPDX-License-Identifier: MIT
#pragma once

#include "command.hpp"
#include "epaper/picture.hpp"

namespace epaper::cli {

/// All that says how a picture becomes inks. It also gives `options` the command's defaults.
void add_picture_options(Command& command, PictureOptions& options);

/// --greys, --dot-gain, --ink and --inks.
void add_glass_options(Command& command, PictureOptions& options, std::string& inks_file);

/// Adds the inks that --inks names, or else those that the owner has saved for `panel`.
PictureOptions with_measured_inks(PictureOptions options, const Panel& panel,
                                  const std::string& inks_file);

} // namespace epaper::cli
