// SPDX-License-Identifier: MIT
#include "common_options.hpp"

namespace epaper::cli {

Option& add_panel_option(Command& command, const Panel*& panel)
{
    std::vector<std::string> names;
    for (const Panel& each : panels())
        names.emplace_back(each.name);
    return command
        .custom("--panel", "NAME", "The kind of panel",
                [&panel](const std::string& name) { panel = &find_panel(name); })
        .suggest(names);
}

Option& add_device_option(Command& command, std::string& device)
{
    return command.option("--device", "PATH", device,
                          "The panel's DRM node, such as /dev/dri/card1 (default: the first)");
}

} // namespace epaper::cli
