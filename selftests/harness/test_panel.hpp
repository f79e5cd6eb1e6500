// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

#include "harness/fields.hpp"

namespace rig {

/// Only a hang takes this long, even on a loaded machine.
inline constexpr std::chrono::seconds patience{60};

/// Polls. Returns whether the condition came true in time.
bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit = patience);

/// Writes a sysfs attribute or the like. Returns 0 or the errno.
int write_attribute(const std::filesystem::path& path, std::string_view value);

/// One --panel of the boot, seen from both sides. Failures throw epaper::Error.
class TestPanel {
public:
    explicit TestPanel(std::size_t index = 0);
    static std::vector<TestPanel> all();

    const epaper::Panel& panel() const { return *panel_; }
    /// What glass() indexes: the greys too, on a panel that has them.
    epaper::InkList inks() const;
    /// As given to --panel, with its options.
    const std::string& spec() const { return spec_; }

    // The simulator's side. docs/rig.md lists the fields and the faults.

    Fields status() const { return Fields(ask("status")); }
    /// Unrotated.
    epaper::InkImage glass() const;
    std::vector<Fields> refreshes(std::size_t first = 0) const;
    /// Those since the last call, one a line. They no longer fail the test.
    std::string take_findings() const { return ask("findings"); }
    /// The wire trace since the last call.
    std::string take_trace() const;
    /// One or more, separated by spaces, on top of those in force.
    void fault(const std::string& words) const { ask("fault " + words); }
    /// Ends the fault `hold`.
    void release() const { ask("release"); }
    /// Ends every fault.
    void heal() const { ask("heal"); }
    void set_celsius(double celsius) const { ask("celsius " + std::to_string(celsius)); }
    void unseen_reset() const { ask("unseen-reset"); }
    void unseen_power_loss() const { ask("unseen-power-loss"); }
    std::string ask(const std::string& request) const;

    // The driver's side.

    /// Such as "spi0.1".
    const std::string& device() const { return device_; }
    /// The SPI device's folder.
    std::filesystem::path sysfs() const { return "/sys/bus/spi/devices/" + device_; }
    std::filesystem::path card() const;
    std::filesystem::path fbdev() const;

    bool bound() const;
    /// These two return 0 or the errno.
    int bind() const;
    int unbind() const;

    /// An attribute of docs/reference.md, without its newline.
    std::string get(const std::string& attribute) const;
    std::int64_t number(const std::string& attribute) const { return to_integer(get(attribute)); }
    void set(const std::string& attribute, std::string_view value) const;
    /// Returns 0 or the errno.
    int try_set(const std::string& attribute, std::string_view value) const;

    /// Waits until the newest frame is on the glass (true) or has failed (false).
    bool settle(std::chrono::milliseconds limit = patience) const;
    /// Waits until the newest frame is on the glass, through any failures.
    void wait_shown(std::chrono::milliseconds limit = patience) const;

private:
    bool wait_for_frame(bool failure_ends, std::chrono::milliseconds limit) const;

    std::size_t index_;
    const epaper::Panel* panel_;
    std::string spec_;
    std::string device_;
};

// The whole guest.

/// Findings of every panel that nobody has taken yet.
std::string take_findings();

/// The kernel's messages since the last call, one a line.
std::string take_kernel_log();

/// Suspends every device, and returns after they have resumed a second later.
void suspend_and_resume();

/// Shuts every device down, as before a power-off. The test lives on, and can look at the glass.
void shut_down();

} // namespace rig
