// SPDX-License-Identifier: MIT
// Limits, DC balance and direction. Messages start with "FILE:LINE:".
#pragma once

#include "waveform/model/model.hpp"

namespace epaper::waveform {

/// Volt-seconds that a closed cycle of transitions may net. docs/waveforms.md gives the reason.
inline constexpr double balance_tolerance = 0.5;

/// Why the driver would refuse these waveforms on any panel. Nothing overrules a fault.
std::vector<std::string> find_faults(const Waveforms& waveforms);

/// Why the driver would never play such a waveform on this panel; empty if it would.
std::string why_unsuited(const Panel& panel, Kind kind, bool three_inks);

/// Each cycle that is out of balance, how far, and which phase to change.
std::vector<std::string> find_imbalances(const Waveforms& waveforms);

/// Each change of ink that is not driven, and each pixel that is driven to the wrong ink.
/// The waveforms must have no fault.
std::vector<std::string> find_misdrives(const Waveforms& waveforms);

/// Whether the ink model shows four distinct greys, in their order.
bool tells_greys_apart(const Waveform& waveform);

/// What the user should know, but which stops nothing. `has_vcom` says that the panel's start-up
/// is known to set VCOM.
std::vector<std::string> find_cautions(const Waveforms& waveforms, bool has_vcom = false);

/// Volt-seconds, such as "+4.50 V·s".
std::string format_net(double net);

/// A table of the voltages, and of the duration and net drive of each transition and cycle.
std::string format_figures(const Waveform& waveform);

} // namespace epaper::waveform
