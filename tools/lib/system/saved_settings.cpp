// SPDX-License-Identifier: MIT
#include "system/saved_settings.hpp"

#include <unistd.h>

#include <algorithm>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "device/device_tree.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"
#include "waveform/compile/install.hpp"

namespace epaper::system {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view format_version = "1";

struct SavedLine {
    std::size_t number = 0;
    std::string name;
    std::string value;
};

std::string identity_of(const Controls& controls)
{
    return fmt::format("{}-{}", controls.sysfs().filename().string(), controls.panel().name);
}

std::string waveform_copy(const Controls& controls)
{
    return fmt::format("epaper/saved/{}.bin", identity_of(controls));
}

fs::path firmware_path(std::string_view name)
{
    return fs::path(waveform::firmware_folder) / name;
}

// A temperature would be stale by the next boot.
bool is_saved(std::string_view name)
{
    return name != "temperature" &&
           std::ranges::any_of(settings(), [name](const auto& each) { return each.name == name; });
}

void require_root(std::string_view action)
{
    if (::geteuid() != 0)
        throw Error(fmt::format("only root may {} settings: use sudo", action));
}

void write_with_folders(const fs::path& file, std::string_view bytes)
{
    std::error_code ignored; // write_file() reports whatever is still wrong.
    fs::create_directories(file.parent_path(), ignored);
    write_file(file, bytes);
}

// A copy, because 'epaper lut load' reuses a name for each attempt. What the driver would choose
// anyway is left out, so that a later change to the overlay takes effect.
std::string save_waveform(const Controls& controls)
{
    const std::string active = controls.get("waveform");
    const std::string initial = device_tree::text(controls.sysfs() / "of_node", "firmware-name");
    if (active == (initial.empty() ? "factory" : initial))
        return "";
    if (active == "factory")
        return "waveform=factory\n";
    if (std::error_code error; !fs::exists(firmware_path(active), error))
        throw Error(fmt::format("the waveform's file {} has gone; load it again",
                                firmware_path(active).string()));
    write_with_folders(firmware_path(waveform_copy(controls)), read_file(firmware_path(active)));
    return fmt::format("# A copy of {}\nwaveform={}\n", active, waveform_copy(controls));
}

std::vector<SavedLine> read_lines(const fs::path& file)
{
    const std::string text = read_text(file, std::size_t{1} << 20);
    std::vector<SavedLine> lines;
    std::size_t number = 0;
    for (std::string_view line : split(text, '\n')) {
        ++number;
        line = trim(line.substr(0, line.find('#')));
        const std::size_t equals = std::min(line.find('='), line.size());
        if (!line.empty())
            lines.push_back({number, lower_case(trim(line.substr(0, equals))),
                             std::string(trim(line.substr(std::min(equals + 1, line.size()))))});
    }
    if (lines.empty() || lines.front().name != "version" || lines.front().value != format_version)
        throw Error(fmt::format("{}: does not start with version={}, the format of this release",
                                file.string(), format_version));
    lines.erase(lines.begin());
    return lines;
}

void apply(const Controls& controls, const SavedLine& line)
{
    if (line.name == "waveform")
        controls.set(line.name, line.value);
    else if (is_saved(line.name))
        controls.set(line.name, lower_case(line.value));
    else
        throw Error(fmt::format("'{}' is not a setting that is saved", line.name));
}

} // namespace

fs::path settings_file(const Controls& controls)
{
    return fmt::format("/etc/epaper/{}.conf", identity_of(controls));
}

void save_settings(const Controls& controls)
{
    require_root("save");
    std::string text =
        fmt::format("# Written by 'epaper settings save'.\nversion={}\n", format_version);
    for (const Setting& setting : settings()) {
        if (is_saved(setting.name))
            text += fmt::format("{}={}\n", setting.name, controls.get(setting.name));
    }
    write_with_folders(settings_file(controls), text + save_waveform(controls));
    ::sync();
}

std::vector<std::string> restore_settings(const Controls& controls)
{
    const fs::path file = settings_file(controls);
    if (std::error_code error; !fs::exists(file, error) && !error)
        return {};
    std::vector<SavedLine> lines = read_lines(file);
    // The fast mode may depend on the waveform.
    std::stable_partition(lines.begin(), lines.end(),
                          [](const auto& line) { return line.name == "waveform"; });
    std::vector<std::string> failures;
    for (const SavedLine& line : lines) {
        try {
            apply(controls, line);
        } catch (const Error& error) {
            failures.push_back(fmt::format("{}:{}: {}", file.string(), line.number, error.what()));
        }
    }
    return failures;
}

bool forget_settings(const Controls& controls)
{
    require_root("forget");
    const bool existed = fs::remove(settings_file(controls));
    // While the copy is the active waveform, a later save still needs it.
    if (controls.get("waveform") != waveform_copy(controls))
        fs::remove(firmware_path(waveform_copy(controls)));
    return existed;
}

} // namespace epaper::system
