// SPDX-License-Identifier: MIT
// A Raspberry Pi's config.txt. Every byte that is not about the panel stays as it is.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "system/pi_wiring.hpp"

namespace epaper::system {

struct ConfigEdit {
    std::string text;
    std::vector<std::string> removed; ///< Lines, without their endings.
    std::vector<std::string> added;   ///< With `removed`, empty if the text is as it was.
};

/// Adds `lines` where every model reads them. They replace an earlier panel that has the same
/// chip select or BUSY pin; any other is a second panel, and stays. A panel with two chip selects
/// shares the bus with none.
ConfigEdit add_panel(std::string_view config, const std::vector<std::string>& lines);

ConfigEdit remove_panels(std::string_view config);

/// Comments out Raspberry Pi's overlays that would break `panel`: spi0-0cs for one with a single
/// chip select, and those that give SPI0 chip selects for one with two.
ConfigEdit clear_the_bus(std::string_view config, const Panel& panel);

/// Undoes clear_the_bus().
ConfigEdit restore_the_bus(std::string_view config);

/// Where this system has it. Throws Error if that is nowhere.
std::filesystem::path find_config();

/// Throws Error if the firmware would not read this file.
std::string read_config(const std::filesystem::path& file);

/// The text as the firmware sees it, which takes no include from an included file.
std::string with_includes(const std::filesystem::path& file);

/// The files that exist among those that `config`, in `folder`, includes.
std::vector<std::filesystem::path> included_files(std::string_view config,
                                                  const std::filesystem::path& folder);

/// SPI0 as this config.txt and its included files leave it, after clear_the_bus().
Spi0 spi0_for(const Panel& panel, const std::filesystem::path& file);

/// Where this config.txt makes the firmware look for the overlay.
std::filesystem::path overlay_file(const std::filesystem::path& file);

/// Throws Error if the user may not write to it.
void require_changeable(const std::filesystem::path& file);

/// Replaces `file`, and returns the name of the copy that keeps its old bytes.
std::filesystem::path write_config(const std::filesystem::path& file, std::string_view text);

} // namespace epaper::system
