// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "epaper/controls.hpp"

namespace epaper::cli {

/// A panel's state, for people.
std::string status_text(const Controls& controls);

/// An array with an object for each panel. Keys are the sysfs names; what is unknown is null.
std::string status_json(const std::vector<Controls>& attached);

} // namespace epaper::cli
