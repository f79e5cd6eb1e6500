// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include "common_options.hpp"
#include "system/saved_settings.hpp"

namespace epaper::cli {
namespace {

using namespace system;

// udev knows a panel by its SPI device.
Controls find_controls(const std::string& device)
{
    for (const Controls& controls : Controls::all()) {
        if (std::error_code error; std::filesystem::equivalent(device, controls.sysfs(), error))
            return controls;
    }
    return Controls::find(device);
}

void run_on_panel(Command& command, int (*action)(const Controls&))
{
    auto& device = command.arguments<std::string>();
    add_device_option(command, device);
    command.run = [&device, action] { return action(find_controls(device)); };
}

void define_group(Command& command)
{
    command.details = "Saved settings belong to one kind of panel on one chip select. They are "
                      "kept in\n/etc/epaper, and udev restores them whenever the driver binds.";
    command.examples = {"epaper set fast_limit=5 && sudo epaper settings save"};
}

void define_save(Command& command)
{
    command.details = "Saves all that 'epaper set' lists but the temperature, and a copy of a "
                      "loaded waveform.";
    command.examples = {"sudo epaper settings save"};
    run_on_panel(command, [](const Controls& controls) {
        save_settings(controls);
        fmt::print("Saved in {}\n", settings_file(controls).string());
        return 0;
    });
}

void define_restore(Command& command)
{
    command.details = "Does nothing if none are saved. A line that the driver refuses is "
                      "reported, and the\nothers still take effect.";
    command.examples = {"sudo epaper settings restore"};
    run_on_panel(command, [](const Controls& controls) {
        const std::vector<std::string> failures = restore_settings(controls);
        for (const std::string& failure : failures)
            fmt::print(stderr, "epaper: {}\n", failure);
        return failures.empty() ? 0 : 1;
    });
}

void define_forget(Command& command)
{
    command.details = "The defaults return with the next boot.";
    command.examples = {"sudo epaper settings forget"};
    run_on_panel(command, [](const Controls& controls) {
        fmt::print("{} {}\n", forget_settings(controls) ? "Removed" : "There is no",
                   settings_file(controls).string());
        return 0;
    });
}

const Subcommand group{"settings", "Keep a panel's settings over a reboot", define_group};
const Subcommand save{"settings save", "Save the settings and the waveform", define_save};
const Subcommand restore{"settings restore", "Apply the saved settings", define_restore};
const Subcommand forget{"settings forget", "Delete the saved settings", define_forget};

} // namespace
} // namespace epaper::cli
