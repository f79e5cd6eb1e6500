// SPDX-License-Identifier: MIT
#include "epaper/waveform.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/check.hpp"
#include "waveform/export.hpp"
#include "waveform/install.hpp"
#include "waveform/source.hpp"

namespace epaper {

using namespace waveform;

WaveformReport check_waveform(const std::filesystem::path& file)
{
    const Waveforms waveforms = read_source(file);
    WaveformReport report{
        find_faults(waveforms), find_imbalances(waveforms), find_cautions(waveforms), {}};
    for (const Waveform& each : waveforms)
        report.figures += (report.figures.empty() ? "" : "\n") + format_figures(each);
    return report;
}

std::vector<std::uint8_t> compile_waveform(const std::filesystem::path& file)
{
    return to_firmware(read_source(file));
}

std::string load_waveform(const Controls& controls, const std::filesystem::path& file,
                          Unbalanced unbalanced)
{
    const Waveforms waveforms = read_source(file);
    if (const auto faults = find_faults(waveforms); !faults.empty())
        throw Error(faults.front());
    if (const auto imbalances = find_imbalances(waveforms);
        !imbalances.empty() && unbalanced == Unbalanced::refuse)
        throw Error(imbalances.front() + " (--force loads it as it is, and risks the glass)");
    std::string name = fmt::format("epaper/{}.bin", plain_stem(file, '-'));
    install(controls, waveforms, name);
    return name;
}

} // namespace epaper
