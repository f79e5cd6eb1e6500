// SPDX-License-Identifier: MIT
#include "common_options.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper::cli {

Option& add_panel_option(Command& command, const Panel*& panel)
{
    return command.custom("--panel", "NAME", "The kind of panel; 'epaper panels' finds its name",
                          [&panel](const std::string& name) { panel = &find_panel(name); });
}

Option& add_device_option(Command& command, std::string& device)
{
    return command.option("--device", "PATH", device,
                          "The panel's DRM node, such as /dev/dri/card1 (default: the first)");
}

void protect_input(const std::string& input, const std::string& output)
{
    std::error_code absent;
    if (std::filesystem::equivalent(input, output, absent))
        throw UsageError(fmt::format("{} is the input; write to another file", output));
}

} // namespace epaper::cli
