// SPDX-License-Identifier: MIT
#include "epaper/controls.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <map>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void throw_gone(const fs::path& device)
{
    throw Error(fmt::format("{}: the panel has gone", device.string()));
}

Frame read_frame(const Controls& controls, std::string_view attribute)
{
    return Frame{std::stoull(controls.get(attribute))};
}

/// Whether `node` leads to the card with this folder in sysfs.
bool is_node_of(const fs::path& node, const fs::path& card)
{
    struct stat status {};
    std::error_code error;
    return ::stat(node.c_str(), &status) == 0 && S_ISCHR(status.st_mode) &&
           fs::equivalent(
               fmt::format("/sys/dev/char/{}:{}", major(status.st_rdev), minor(status.st_rdev)),
               card, error);
}

/// A container has only the nodes that it was given, under any names.
fs::path node_of(const fs::path& card)
{
    fs::path usual = "/dev/dri" / card.filename();
    if (is_node_of(usual, card))
        return usual;
    std::error_code error;
    for (const char* folder : {"/dev/epaper", "/dev/dri"})
        for (const fs::directory_entry& entry : fs::directory_iterator(folder, error))
            if (is_node_of(entry.path(), card))
                return entry.path();
    // The usual name may be another card's here, which must not be drawn on.
    if (fs::exists(usual, error))
        return "/dev/epaper" / fs::canonical(card / "device", error).filename();
    return usual;
}

} // namespace

Controls::Controls(fs::path device, fs::path sysfs)
    : device_(std::move(device)), sysfs_(std::move(sysfs)), panel_(&find_panel(get("panel")))
{
}

std::vector<Controls> Controls::all()
{
    std::map<int, Controls> by_card;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator("/sys/class/drm", error)) {
        const std::string name = entry.path().filename();
        if (name.starts_with("card") && fs::exists(entry.path() / "device/epaper/panel", error))
            by_card.emplace(
                std::stoi(name.substr(4)),
                Controls(node_of(entry.path()), fs::canonical(entry.path() / "device")));
    }
    std::vector<Controls> found;
    found.reserve(by_card.size());
    for (auto& [card, controls] : by_card)
        found.push_back(std::move(controls));
    return found;
}

Controls Controls::find(const fs::path& device)
{
    const std::vector<Controls> attached = all();
    if (device.empty()) {
        if (attached.empty())
            throw Error("no e-paper panel found; 'epaper doctor' says why");
        std::error_code error;
        const auto reachable = std::ranges::find_if(
            attached, [&](const Controls& each) { return fs::exists(each.device(), error); });
        return reachable != attached.end() ? *reachable : attached.front();
    }

    // By device number, so that links and /dev/fbN name a panel too.
    struct stat node {};
    if (::stat(device.c_str(), &node) != 0)
        throw_errno(device.string());
    const fs::path named =
        fmt::format("/sys/dev/char/{}:{}", major(node.st_rdev), minor(node.st_rdev));
    std::error_code error;
    for (Controls controls : attached) {
        if (!S_ISCHR(node.st_mode) || !fs::equivalent(named / "device", controls.sysfs(), error))
            continue;
        if (!fs::exists(controls.device_, error) &&
            fs::equivalent(named / "subsystem", "/sys/class/drm", error))
            controls.device_ = fs::absolute(device);
        return controls;
    }
    throw Error(fmt::format("{}: not an e-paper panel; 'epaper status' lists those attached",
                            device.string()));
}

Size Controls::size() const
{
    const Size glass = panel_->size;
    return std::stoi(get("rotation")) % 180 == 0 ? glass : Size{glass.height, glass.width};
}

fs::path Controls::path_of(std::string_view attribute) const
{
    const fs::path folder = sysfs_ / "epaper";
    std::error_code error;
    if (!fs::exists(folder / "state", error))
        throw_gone(device_);
    if (attribute.find('/') != std::string_view::npos ||
        !fs::is_regular_file(folder / attribute, error))
        throw UsageError(fmt::format("the driver has no attribute '{}'", attribute));
    return folder / attribute;
}

std::string Controls::get(std::string_view attribute) const
{
    return std::string(trim(read_file(path_of(attribute))));
}

void Controls::set(std::string_view attribute, std::string_view value) const
{
    // The newline makes an empty value reach the driver, which a write of no bytes would not.
    const std::string line = std::string(value) + '\n';
    const UniqueFd file(::open(path_of(attribute).c_str(), O_WRONLY | O_CLOEXEC));
    if (file && ::write(file.get(), line.data(), line.size()) >= 0)
        return;
    const int error = errno;
    const std::string reason = explain_refusal(*this, attribute, value, error);
    if ((error == EINVAL || error == ERANGE) && attribute != "waveform")
        throw UsageError(reason);
    throw Error(reason);
}

bool Controls::may_set(std::string_view attribute) const
{
    return ::faccessat(AT_FDCWD, path_of(attribute).c_str(), W_OK, AT_EACCESS) == 0;
}

void Controls::require(Mode mode) const
{
    if (mode != Mode::fast)
        return;
    if (const std::string missing = explain_missing_fast(*this); !missing.empty())
        throw Error(missing);
}

Frame Controls::newest_frame() const
{
    return read_frame(*this, "frame_queued");
}

Frame Controls::redraw() const
{
    set("redraw", "1");
    return newest_frame();
}

void Controls::wait(Frame frame, const Progress& progress) const
{
    wait_unless(frame, {}, progress);
}

bool Controls::wait_unless(Frame frame, const std::function<bool()>& give_up,
                           const Progress& progress) const
{
    const auto start = std::chrono::steady_clock::now();
    const UniqueFd state(::open(path_of("state").c_str(), O_RDONLY | O_CLOEXEC));
    for (;;) {
        // Reading arms the poll, so it comes before the checks.
        std::array<char, 32> text{};
        if (::pread(state.get(), text.data(), text.size(), 0) < 0)
            throw_gone(device_);
        if (read_frame(*this, "frame_shown") >= frame)
            return true;
        if (read_frame(*this, "frame_failed") >= frame) {
            if (const std::string fault = get("error"); fault != "none")
                throw Error(fmt::format("{}: {}", device_.string(), explain_failure(*this, fault)));
        }
        if (give_up && give_up())
            return false;
        if (progress)
            progress(std::chrono::duration_cast<std::chrono::milliseconds>(
                std::chrono::steady_clock::now() - start));
        pollfd change{.fd = state.get(), .events = POLLPRI};
        ::poll(&change, 1, progress ? 200 : -1);
    }
}

} // namespace epaper
