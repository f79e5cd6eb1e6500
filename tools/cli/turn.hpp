// SPDX-License-Identifier: MIT
#pragma once

#include "core/file.hpp"
#include "epaper/controls.hpp"

namespace epaper::cli {

/// Waits for earlier calls on this panel, and makes later ones wait for as long as the result
/// lives. So only one holds a picture in memory, and the last to come is the last to draw.
/// A call that hangs is passed after a minute.
UniqueFd take_turn(const Controls& controls);

} // namespace epaper::cli
