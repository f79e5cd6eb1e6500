// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/file.hpp"

namespace epaper::picture {

/// A copy of the drawing `svg` with its linked pictures inside it, as far as they lie in `folder`
/// or below. Nothing else is opened, and each other link is added to `omissions`. There is no copy
/// if nothing was to be put in, or if the XML is not sound. `folder` may be empty.
UniqueFd embed_links(const UniqueFd& svg, const std::filesystem::path& folder,
                     std::vector<std::string>& omissions);

} // namespace epaper::picture
