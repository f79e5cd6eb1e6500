// SPDX-License-Identifier: MIT
// Settings that outlast a reboot. They belong to one kind of panel on one chip select, so that
// other glass in its place never gets its waveform.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "epaper/controls.hpp"

namespace epaper::system {

/// Such as /etc/epaper/spi0.0-gdey037t03.conf. It need not exist.
std::filesystem::path settings_file(const Controls& controls);

/// Saves every setting but the temperature, and a copy of a loaded waveform. Throws Error.
void save_settings(const Controls& controls);

/// Applies what was saved, if anything, and returns a message for each line that failed.
/// Throws Error, with nothing changed, if the file is unreadable or of another version.
std::vector<std::string> restore_settings(const Controls& controls);

/// False if nothing was saved. Throws Error.
bool forget_settings(const Controls& controls);

} // namespace epaper::system
