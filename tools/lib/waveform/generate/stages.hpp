// SPDX-License-Identifier: MIT
// From figures to tables. Every balanced waveform has the same stages, of which some may be empty:
//
//     advance   cancels all that follows, so that no charge builds up
//     shake     loosens the ink
//     drive     to black or white; then greys go part of the way back
//     accent    raises the third ink from white
//
// A fast one has no advance, since each change cancels its opposite.
#pragma once

#include "waveform/generate/figures.hpp"

namespace epaper::waveform {

/// A table for each of `roles`. Every cycle of transitions nets zero, to half a frame each way.
std::map<Role, Table> balanced_tables(const Figures& figures, Kind kind,
                                      std::span<const Role> roles);

} // namespace epaper::waveform
