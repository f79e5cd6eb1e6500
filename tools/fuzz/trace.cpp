// SPDX-License-Identifier: MIT
// Any text goes through the trace reader, and what that accepts through a simulated panel.
#include <cstdlib>

#include "epaper/error.hpp"
#include "sim/replay.hpp"

namespace {

using namespace epaper;

// More would only repeat slow refreshes of a large glass.
constexpr std::size_t max_events = 100;

void require(bool condition)
{
    if (!condition)
        std::abort();
}

void replay(const trace::Trace& trace, const Panel& panel, const sim::Reading& reading)
{
    sim::Simulator simulator{panel, reading};
    simulator.finish(sim::replay(trace, simulator));
    require(!simulator.state().refreshing);
    require(panel.accent != Accent::none || !simulator.glass().has_accent());
    for (const sim::Finding& finding : simulator.findings())
        require(finding.line >= 1 && finding.line <= trace.events.back().line);
}

} // namespace

/// The input's length picks the panel and its reading, so that every input is a plain trace.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    trace::Trace trace;
    try {
        trace = trace::parse({reinterpret_cast<const char*>(data), size});
    } catch (const Error&) {
        return 0;
    }
    trace.events.resize(std::min(trace.events.size(), max_events));
    const Panel& panel = panels()[size % panels().size()];
    const std::vector<sim::Reading> readings = sim::readings(panel);
    replay(trace, panel, readings[size / panels().size() % readings.size()]);
    return 0;
}
