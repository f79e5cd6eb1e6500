// SPDX-License-Identifier: MIT
#pragma once

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

namespace epaper {

/// A picture that gives away a wrong panel (its name and size), orientation (text, and a wedge in
/// the top left corner), polarity (bars that name their ink) or edge (a one-pixel frame).
InkImage test_card(const Panel& panel, Size size);

} // namespace epaper
