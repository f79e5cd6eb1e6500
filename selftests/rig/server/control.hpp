// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "rig/server/wired_panel.hpp"

namespace rig {

/// Carries out a test's request about one panel: a verb and its arguments. Throws Error.
std::string control(WiredPanel& panel, std::span<const std::string_view> words);

} // namespace rig
