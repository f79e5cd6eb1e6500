// SPDX-License-Identifier: MIT
// Any text goes through the TOML reader. What has no fault must compile, and the driver take it.
#include "epaper/error.hpp"
#include "require.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/kernel_parser.hpp"
#include "waveform/preview/plot.hpp"
#include "waveform/source/source.hpp"

using namespace epaper;
using namespace epaper::waveform;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    Waveforms waveforms;
    try {
        waveforms = parse_source({reinterpret_cast<const char*>(data), size}, "input");
    } catch (const Error&) {
        return 0;
    }
    find_imbalances(waveforms);
    find_cautions(waveforms);
    const Waveforms rewritten = parse_source(format_source(waveforms), "rewritten");
    if (!find_faults(waveforms).empty())
        return 0;

    const Waveform& first = waveforms[0];
    fuzz::require(to_trace(rewritten[0]) == to_trace(first), "writing a file keeps its bytes");
    plot_text(first);
    find_misdrives(waveforms);
    for (const Waveform& each : waveforms) {
        const std::string reason =
            test::refusal(to_firmware({each}), test::easy_target(each.chip, each.has_accent()));
        fuzz::require(reason.empty(), "the driver takes what the tool passes: " + reason);
    }
    return 0;
}
