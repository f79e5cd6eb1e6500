// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

namespace epaper {

/// The release, as "major.minor.patch".
std::string_view version();

} // namespace epaper
