// SPDX-License-Identifier: MIT
// Overlays with parameters, applied as a Raspberry Pi's firmware does. fdtoverlay knows none.
#pragma once

#include <map>
#include <span>
#include <string>

#include "rig/board/tree.hpp"

namespace rig {

/// Labels that an overlay should find at other paths than the base tree gives.
using Labels = std::map<std::string, std::string>;

/// Each parameter is NAME or NAME=VALUE; a bad one throws UsageError. Of the kinds of target in
/// __overrides__ this knows strings, 32-bit cells, booleans and fragments, with literals and
/// lookups.
void apply_overlay(Tree& base, Tree overlay, std::span<const std::string> parameters,
                   const Labels& labels = {});

} // namespace rig
