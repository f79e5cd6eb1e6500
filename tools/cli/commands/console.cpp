// SPDX-License-Identifier: MIT
// The kernel offers its console to fb0 alone, and a driver has no way to pass it on.
#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

#include <fmt/core.h>

#include "command.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::cli {
namespace {

bool owner_has_chosen()
{
    const std::string options = read_file("/proc/cmdline");
    return std::ranges::any_of(split(options, ' '), [](std::string_view option) {
        return option.starts_with("fbcon=") && option.find("map:") != std::string_view::npos;
    });
}

int console()
{
    if (geteuid() != 0)
        throw Error("only root may move the console: use sudo");
    if (owner_has_chosen()) {
        fmt::print("The kernel's command line says where the console goes.\n");
        return 0;
    }
    for (unsigned number = 0; number < FB_MAX; ++number) {
        const std::string path = fmt::format("/dev/fb{}", number);
        const UniqueFd device(::open(path.c_str(), O_RDWR | O_CLOEXEC));
        fb_con2fbmap map{.console = 1};
        if (!device || ::ioctl(device.get(), FBIOGET_CON2FBMAP, &map) != 0)
            continue;
        // While no framebuffer has the console, the one that gets a terminal gets them all.
        if (map.framebuffer >= FB_MAX) {
            map.framebuffer = number;
            if (::ioctl(device.get(), FBIOPUT_CON2FBMAP, &map) != 0)
                continue;
        }
        fmt::print("The console is on /dev/fb{}.\n", map.framebuffer);
        return 0;
    }
    fmt::print("No framebuffer takes the console.\n");
    return 0;
}

void define(Command& command)
{
    command.details = "The kernel offers its console to /dev/fb0 alone. Where that is a panel "
                      "without the 'console'\noption, this gives it to the first framebuffer that "
                      "takes it, such as a monitor that was\nplugged in later. udev runs this by "
                      "itself. A console that has a framebuffer stays there.";
    command.examples = {"sudo epaper console"};
    command.run = console;
}

const Subcommand registered{"console", "Pass on the console that a panel has refused", define};

} // namespace
} // namespace epaper::cli
