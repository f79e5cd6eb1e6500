// SPDX-License-Identifier: MIT
#pragma once

#include "sim/simulator.hpp"
#include "trace/trace.hpp"

namespace epaper::sim {

/// Plays the host of a trace from time `start`, on a 4 MHz bus, and returns when it ended.
/// It does not call finish(), so more may follow.
Time replay(const trace::Trace& trace, Simulator& simulator, Time start = {});

} // namespace epaper::sim
