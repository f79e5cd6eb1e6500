// SPDX-License-Identifier: MIT
#include "epaper/waveform.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/built_in.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/compile/install.hpp"
#include "waveform/generate/remarks.hpp"
#include "waveform/source/source.hpp"

namespace epaper {

using namespace waveform;

std::string generate_waveform(const WaveformRecipe& asked)
{
    const Recipe recipe = asked.panel != nullptr ? for_panel(asked, *asked.panel) : asked;
    const Waveforms waveforms = generate(recipe);
    std::vector<std::string> remarks;
    for (const Style style : styles_of(recipe))
        remarks.push_back(remark_on(recipe, style));
    return format_source(waveforms, remarks);
}

std::string built_in_waveform(const Panel& panel)
{
    const Waveforms waveforms = built_in_waveforms(panel, panel.chip);
    return waveforms.empty() ? "" : format_source(waveforms, remarks_on_built_in(panel));
}

WaveformReport check_waveform(const std::filesystem::path& file)
{
    const Waveforms waveforms = read_source(file);
    WaveformReport report{
        find_faults(waveforms), find_imbalances(waveforms), find_cautions(waveforms), {}};
    if (report.faults.empty())
        report.misdrives = find_misdrives(waveforms);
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
    if (const auto misdrives = find_misdrives(waveforms);
        !misdrives.empty() && unbalanced == Unbalanced::refuse)
        throw Error(misdrives.front() + " (--force loads it as it is)");
    if (const auto imbalances = find_imbalances(waveforms);
        !imbalances.empty() && unbalanced == Unbalanced::refuse)
        throw Error(imbalances.front() + " (--force loads it as it is, and risks the glass)");
    std::string name = fmt::format("epaper/{}.bin", plain_stem(file, '-'));
    install(controls, waveforms, name);
    return name;
}

} // namespace epaper
