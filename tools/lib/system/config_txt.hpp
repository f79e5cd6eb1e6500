// SPDX-License-Identifier: MIT
// A Raspberry Pi's config.txt. Every byte that is not about the panel stays as it is.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "system/parameters.hpp"

namespace epaper::system {

/// The firmware ignores the rest of a longer line.
inline constexpr std::size_t config_line_limit = 98;

/// The dtoverlay line, and dtparam lines for what does not fit on it. Throws UsageError.
std::vector<std::string> config_lines(const Wiring& wiring);

struct ConfigEdit {
    std::string text;
    std::vector<std::string> removed; ///< Lines, without their endings.
    std::vector<std::string> added;   ///< With `removed`, empty if the text is as it was.
};

/// Adds `lines` where every model reads them. They replace an earlier panel that has the same
/// chip select or BUSY pin; any other is a second panel, and stays.
ConfigEdit add_panel(std::string_view config, const std::vector<std::string>& lines);

ConfigEdit remove_panels(std::string_view config);

/// Where this system has it. Throws Error if that is nowhere.
std::filesystem::path find_config();

/// Throws Error if the firmware would not read this file.
std::string read_config(const std::filesystem::path& file);

/// The files that exist among those that `config`, in `folder`, includes.
std::vector<std::filesystem::path> included_files(std::string_view config,
                                                  const std::filesystem::path& folder);

/// Where the firmware looks for the overlay.
std::filesystem::path overlay_file(std::string_view config, const std::filesystem::path& folder);

/// Replaces `file`, and returns the name of the copy that keeps its old bytes.
std::filesystem::path write_config(const std::filesystem::path& file, std::string_view text);

} // namespace epaper::system
