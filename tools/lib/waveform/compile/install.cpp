// SPDX-License-Identifier: MIT
#include "waveform/compile/install.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "core/file.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/format.h"
#include "waveform/model/chips.hpp"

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
    for (const Waveform& each : waveforms) {
        const std::string reason = why_unsuited(controls.panel(), each.kind, each.has_accent());
        if (!reason.empty())
            each.fail({}, reason);
    }
    if (const Chip chip = controller_of(controls); !play_alike(chip, waveforms[0].chip)) {
        throw Error(fmt::format("{} is for the {}, but the panel has a {}; change its 'controller' "
                                "if it suits this glass",
                                waveforms[0].file, name_of(waveforms[0].chip), name_of(chip)));
    }

    const std::filesystem::path path = std::filesystem::path(firmware_folder) / name;
    std::error_code ignored; // write_file() reports whatever is still wrong.
    std::filesystem::create_directories(path.parent_path(), ignored);
    std::optional<std::string> previous;
    if (std::filesystem::exists(path, ignored))
        previous = read_file(path, EPAPER_WAVEFORM_MAX_SIZE);
    write_file(path, firmware);
    try {
        controls.set("waveform", name);
    } catch (const Error&) {
        if (previous)
            write_file(path, *previous);
        else
            std::filesystem::remove(path, ignored);
        if (controls.get("waveform_error").starts_with("VCOM is needed")) {
            const std::string& file = waveforms[0].file;
            throw Error(fmt::format(
                "{} needs {}. Or {}", controls.panel().name, explain_missing_vcom(),
                file.empty() ? "give --vcom -1.5"
                             : fmt::format("put vcom = -1.5 under [waveform.volts] in {}", file)));
        }
        throw;
    }
}

} // namespace epaper::waveform
