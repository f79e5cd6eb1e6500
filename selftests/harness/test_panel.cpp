// SPDX-License-Identifier: MIT
#include "harness/test_panel.hpp"

#include <cerrno>
#include <cstring>
#include <thread>

#include <fcntl.h>
#include <poll.h>
#include <sys/klog.h>
#include <sys/reboot.h>
#include <unistd.h>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

#include "harness/socket.hpp"

namespace rig {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using epaper::Error;
namespace fs = std::filesystem;

/// The name of the first entry in `folder` that starts with `prefix`.
fs::path find_entry(const fs::path& folder, std::string_view prefix)
{
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder, ignored))
        if (entry.path().filename().string().starts_with(prefix))
            return entry.path().filename();
    throw Error(fmt::format("{} has no {}*: is the driver bound?", folder.string(), prefix));
}

void must_write(const fs::path& path, std::string_view value)
{
    if (const int error = write_attribute(path, value))
        throw Error(fmt::format("writing '{}' to {}: {}", value, path.string(), strerror(error)));
}

} // namespace

bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit)
{
    const auto deadline = Clock::now() + limit;
    while (Clock::now() < deadline) {
        const auto began = Clock::now();
        if (condition())
            return true;
        // Questions and transfers share one server. On a slow kernel, asking at a fixed pace
        // would starve the driver.
        std::this_thread::sleep_for(
            std::clamp<Clock::duration>(8 * (Clock::now() - began), 10ms, 2s));
    }
    return condition();
}

int write_attribute(const fs::path& path, std::string_view value)
{
    const epaper::UniqueFd fd(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    return fd && write(fd.get(), value.data(), value.size()) >= 0 ? 0 : errno;
}

TestPanel::TestPanel(std::size_t index) : index_(index)
{
    const auto fields = status();
    panel_ = &epaper::find_panel(fields.text("name"));
    spec_ = fields.text("spec");
    device_ = fields.text("device");
}

std::vector<TestPanel> TestPanel::all()
{
    const std::size_t count = Fields(rig::ask("board"))["panels"];
    std::vector<TestPanel> panels;
    while (panels.size() < count)
        panels.emplace_back(panels.size());
    return panels;
}

std::string TestPanel::ask(const std::string& request) const
{
    return rig::ask(fmt::format("{} {}", index_, request));
}

epaper::InkList TestPanel::inks() const
{
    return panel_->greys ? epaper::grey_inks() : epaper::ink_list(*panel_);
}

epaper::InkImage TestPanel::glass() const
{
    epaper::InkImage image(panel_->size);
    ask("inks").copy(reinterpret_cast<char*>(image.pixels().data()), image.pixels().size());
    return image;
}

std::vector<Fields> TestPanel::refreshes(std::size_t first) const
{
    return parse_records(ask(fmt::format("refreshes {}", first)));
}

std::string TestPanel::take_trace() const
{
    const Fields range(ask("take-trace"));
    const epaper::UniqueFd file(open(range.text("file").c_str(), O_RDONLY | O_CLOEXEC));
    std::string text(range["to"] - range["from"], '\0');
    if (pread(file.get(), text.data(), text.size(), range["from"]) != std::ssize(text))
        epaper::throw_errno(range.text("file"));
    return text;
}

fs::path TestPanel::card() const
{
    return "/dev/dri" / find_entry(sysfs() / "drm", "card");
}

fs::path TestPanel::fbdev() const
{
    return "/dev" / find_entry(sysfs() / "graphics", "fb");
}

bool TestPanel::bound() const
{
    return fs::exists(sysfs() / "driver");
}

int TestPanel::bind() const
{
    return write_attribute("/sys/module/epaper_drm/drivers" /
                               find_entry("/sys/module/epaper_drm/drivers", "spi:") / "bind",
                           device_);
}

int TestPanel::unbind() const
{
    return write_attribute(sysfs() / "driver/unbind", device_);
}

std::string TestPanel::get(const std::string& attribute) const
{
    return std::string(epaper::trim(epaper::read_file(sysfs() / "epaper" / attribute)));
}

void TestPanel::set(const std::string& attribute, std::string_view value) const
{
    must_write(sysfs() / "epaper" / attribute, value);
}

int TestPanel::try_set(const std::string& attribute, std::string_view value) const
{
    return write_attribute(sysfs() / "epaper" / attribute, value);
}

bool TestPanel::wait_for_frame(bool failure_ends, std::chrono::milliseconds limit) const
{
    const auto deadline = Clock::now() + limit;
    const auto frame = number("frame_queued");
    const epaper::UniqueFd state(open((sysfs() / "epaper/state").c_str(), O_RDONLY | O_CLOEXEC));
    while (true) {
        char text[32];
        if (pread(state.get(), text, sizeof text, 0) < 0)
            epaper::throw_errno("state");
        if (number("frame_shown") >= frame)
            return true;
        if (failure_ends && number("frame_failed") >= frame)
            return false;
        pollfd change{state.get(), POLLPRI, 0};
        const auto left = std::max<int>(0, (deadline - Clock::now()) / 1ms);
        if (poll(&change, 1, left) == 0)
            throw Error(fmt::format("{}: frame {} is not shown after {} ms (state {}, error {})",
                                    spec_, frame, limit.count(), get("state"), get("error")));
    }
}

bool TestPanel::settle(std::chrono::milliseconds limit) const
{
    return wait_for_frame(true, limit);
}

void TestPanel::wait_shown(std::chrono::milliseconds limit) const
{
    wait_for_frame(false, limit);
}

std::string take_findings()
{
    return ask("findings");
}

std::string take_kernel_log()
{
    constexpr int read_and_clear = 4;
    std::string text(1 << 18, '\0');
    text.resize(std::max(0, klogctl(read_and_clear, text.data(), static_cast<int>(text.size()))));
    return text;
}

void suspend_and_resume()
{
    must_write("/sys/module/suspend/parameters/pm_test_delay", "1");
    must_write("/sys/power/pm_test", "devices");
    must_write("/sys/power/state", "freeze");
}

void shut_down()
{
    ask("hold-shutdown");
    if (fork() == 0) {
        // This process never returns, so it must not keep the test's output or its card open.
        close_range(0, ~0U, 0);
        _exit(reboot(RB_POWER_OFF));
    }
    if (!eventually([] { return Fields(ask("board"))["shut_down"] != 0; }, 3 * patience))
        throw Error("the shutdown hangs");
}

} // namespace rig
