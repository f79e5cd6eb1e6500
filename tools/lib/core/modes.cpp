// SPDX-License-Identifier: MIT
#include "core/modes.hpp"

#include "core/rows.hpp"

namespace epaper {

std::vector<PanelMode> modes_of(const Panel& panel)
{
    const epaper_panel& row = row_of(panel);
    const epaper_drive& drive = *row.drive;
    const auto waveform = [](const epaper_method& method) {
        return (method.flags & EPAPER_METHOD_TABLES) != 0 ? "built-in" : "factory";
    };
    constexpr std::string_view fast_option = "the overlay's fast";
    const bool has_option = (row.flags & EPAPER_PANEL_FAST_OPTION) != 0;
    const bool has_window = (row.flags & EPAPER_PANEL_WINDOW) != 0;
    // With two planes of black and white, a window is part of the fast mode.
    const bool holds_inks = panel.coding || panel.accent != Accent::none;

    std::vector<PanelMode> modes{{"full", waveform(drive.full)}};
    if (drive.quick.script != nullptr)
        modes.push_back({"quick", waveform(drive.quick), "the setting quick_full"});
    if (holds_inks && (has_window || has_option))
        modes.push_back({"window", waveform(drive.full), has_window ? "" : fast_option});
    if (drive.fast.script != nullptr)
        modes.push_back({"fast", waveform(drive.fast)});
    else if (has_option && row.waveforms[0] != nullptr)
        modes.push_back({"fast", "built-in", fast_option});
    if (drive.grey.script != nullptr)
        modes.push_back({"grey", waveform(drive.grey)});
    return modes;
}

} // namespace epaper
