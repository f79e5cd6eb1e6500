// SPDX-License-Identifier: MIT
#include "sim/replay.hpp"

#include <algorithm>

namespace epaper::sim {
namespace {

constexpr std::chrono::microseconds byte_time{2};
// A trace does not record the length of the pulse.
constexpr std::chrono::milliseconds reset_pulse{5};

/// Returns when the event ends.
Time play(const trace::Event& event, Simulator& simulator, Time now)
{
    using Kind = trace::Event::Kind;
    switch (event.kind) {
    case Kind::reset:
        simulator.set_reset(now, true);
        simulator.set_reset(now + reset_pulse, false);
        return now + reset_pulse;
    case Kind::command:
        simulator.command(now, event.opcode);
        return now + byte_time;
    case Kind::data:
        simulator.data(now, event.bytes);
        return now + byte_time * static_cast<std::int64_t>(event.bytes.size());
    case Kind::read: {
        std::vector<std::uint8_t> answer(event.count);
        simulator.read(now, answer);
        return now + byte_time * static_cast<std::int64_t>(event.count);
    }
    case Kind::delay:
        return now + event.duration;
    case Kind::wait:
        return simulator.wait_for(now, event.level);
    case Kind::select:
        simulator.select(event.chips);
        break;
    }
    return now;
}

} // namespace

Time replay(const trace::Trace& trace, Simulator& simulator, Time start)
{
    Time now = start;
    for (const trace::Event& event : trace.events) {
        simulator.set_line(event.line);
        now = std::min(play(event, simulator, now), Time::max() / 2);
    }
    simulator.advance(now);
    return now;
}

} // namespace epaper::sim
