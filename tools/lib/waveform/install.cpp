// SPDX-License-Identifier: MIT
#include "waveform/install.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "core/file.hpp"
#include "epaper/error.hpp"
#include "waveform/export.hpp"

namespace epaper::waveform {

Chip controller_of(const Controls& controls)
{
    if (controls.get("controller") == "unknown")
        controls.set("check", "1");
    const std::string name = controls.get("controller");
    if (name == "unknown") {
        throw Error("this panel has a uc8253 or a uc8171c, whose tables and voltages differ, and "
                    "the board cannot read which; name it with holitech,controller in the device "
                    "tree");
    }
    return find_chip(name);
}

void install(const Controls& controls, const Waveforms& waveforms, const std::string& name)
{
    const Bytes firmware = to_firmware(waveforms);
    if (geteuid() != 0)
        throw Error("only root may load a waveform");
    if (const Chip chip = controller_of(controls); chip != waveforms[0].chip) {
        throw Error(fmt::format("{} is for the {}, but the panel has a {}; change its 'controller' "
                                "if it suits this glass",
                                waveforms[0].file, name_of(waveforms[0].chip), name_of(chip)));
    }

    const std::filesystem::path path = std::filesystem::path(firmware_folder) / name;
    std::error_code ignored; // write_file() reports whatever is still wrong.
    std::filesystem::create_directories(path.parent_path(), ignored);
    std::optional<std::string> previous;
    if (std::filesystem::exists(path, ignored))
        previous = read_file(path);
    write_file(path, firmware);
    try {
        controls.set("waveform", name);
    } catch (const Error&) {
        if (previous)
            write_file(path, *previous);
        else
            std::filesystem::remove(path, ignored);
        throw;
    }
}

} // namespace epaper::waveform
