// SPDX-License-Identifier: MIT
// The files that a drawing links to. Errors say why one is left out.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace epaper::picture {

constexpr std::string_view svg_type = "image/svg+xml";

/// The regular file that `link` names, seen from `folder`. Throws Error for an address, and for
/// whatever lies outside `root`, also by way of a symbolic link. It opens nothing.
std::filesystem::path find_linked_file(std::string_view link, const std::filesystem::path& folder,
                                       const std::filesystem::path& root);

/// In a format that every librsvg draws.
struct LinkedPicture {
    std::string_view type;
    std::string bytes;
};

/// Throws Error if it is no picture, or a damaged one.
LinkedPicture read_linked_picture(const std::filesystem::path& file);

std::string data_url(const LinkedPicture& picture);

} // namespace epaper::picture
