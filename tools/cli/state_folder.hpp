// SPDX-License-Identifier: MIT
// What the command keeps from one call to the next.
#pragma once

#include <filesystem>

namespace epaper::cli {

/// Where systemd or the XDG specification puts it, or for a caller who can write to neither, a
/// private folder in /tmp. It is made if need be. Throws Error if there is no such place.
std::filesystem::path state_folder();

/// For what changes often and may be lost: in memory if the system has a place for that, to spare
/// an SD card, and otherwise the state folder.
std::filesystem::path cache_folder();

} // namespace epaper::cli
