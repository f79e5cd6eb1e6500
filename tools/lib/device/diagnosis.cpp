// SPDX-License-Identifier: MIT
#include "device/diagnosis.hpp"

#include <elf.h>
#include <fcntl.h>
#include <sys/klog.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include <fmt/core.h>

#include "core/catalogue.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "device/device_tree.hpp"
#include "device/explain.hpp"
#include "device/usb_bridges.hpp"
#include "epaper/controls.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

namespace fs = std::filesystem;
using device_tree::Node;

bool has_32_bit_programs()
{
    std::array<char, EI_NIDENT> header{};
    const UniqueFd program(::open("/usr/bin/env", O_RDONLY | O_CLOEXEC));
    return ::read(program.get(), header.data(), header.size()) > EI_CLASS &&
           header[EI_CLASS] == ELFCLASS32;
}

std::string explain_missing_module(const utsname& system)
{
    std::error_code error;
    const std::string_view machine = system.machine;
    if ((machine == "aarch64" || machine == "armv8l") && has_32_bit_programs() &&
        !fs::exists(fs::path("/lib/modules") / system.release / "build", error))
        return fmt::format(
            "epaper_drm cannot be built: this is a 32-bit system on a 64-bit kernel, "
            "{}, whose headers it cannot install. Install the 64-bit Raspberry Pi "
            "OS. Or, on a Pi 4 that has kernel7l.img beside config.txt, add "
            "arm_64bit=0 to that file, reboot and install epaper-drm again. A Pi 5 "
            "has no 32-bit kernel",
            system.release);
    return fmt::format("epaper_drm is not installed for kernel {}. Install that kernel's headers "
                       "and epaper-drm, then see 'dkms status'",
                       system.release);
}

// BUSY is the one thing that tells the families apart without a byte being sent.
std::string explain_stuck_busy(const Panel& panel)
{
    const bool solomon = is_solomon_style(panel.chip);
    constexpr std::string_view low = "low, as on a Solomon-style chip (SSD16xx)";
    constexpr std::string_view high = "high, as on an UltraChip-style chip (UC81xx, and colour)";
    std::string text =
        fmt::format("{}. It rests {}, but on {} it should rest {}", explain_fault("busy-stuck"),
                    solomon ? high : low, panel.name, solomon ? "low" : "high");
    std::vector<const Panel*> others = search_panels(fmt::format("{:g}in", panel.inches));
    std::erase_if(others, [&](const Panel* other) {
        return is_solomon_style(other->chip) == solomon || other->vendor != panel.vendor;
    });
    std::vector<std::string_view> names;
    names.reserve(others.size());
    for (const Panel* other : others)
        names.push_back(other->name);
    if (!names.empty())
        text += fmt::format(". The maker's panels of this size that would fit: {}", join(names));
    if (!solomon)
        text += ". If the glass draws with its maker's program, BUSY may float: add busy-pull=up "
                "to the overlay, and timed-busy if it then never moves";
    return text;
}

std::string explain_missing_tree()
{
    std::string text = "no panel is bound to the driver, and this system shows no device tree to "
                       "describe one in. In a container, run this on its host";
    if (const std::vector<std::string_view> bridges = usb_spi_bridges(); !bridges.empty())
        text += fmt::format(". A USB bridge is plugged in ({}), but such a bridge", join(bridges));
    else
        text += ". A USB bridge, such as an FT232H or a CH341,";
    return text + " cannot carry a panel yet: that takes a board with SPI pins of its own, such "
                  "as a Raspberry Pi. 'epaper convert' and 'epaper lut' work without a panel";
}

// Debian's own trees for the Pi have no spidev, which the shipped overlay names.
bool is_pi_without_spidev()
{
    return device_tree::text(device_tree::root, "compatible").starts_with("raspberrypi,") &&
           !device_tree::has(device_tree::root / "__symbols__", "spidev0");
}

// Each check returns what it found, or throws an Error with the remedy.

std::string check_module(bool has_panels)
{
    std::error_code error;
    if (fs::exists("/sys/bus/spi/drivers/epaper", error))
        return "epaper_drm is loaded";

    utsname system{};
    uname(&system);
    const fs::recursive_directory_iterator modules(fs::path("/lib/modules") / system.release,
                                                   error);
    if (std::none_of(begin(modules), end(modules), [](const fs::directory_entry& file) {
            return file.path().filename().string().starts_with("epaper_drm.ko");
        }))
        throw Error(explain_missing_module(system));
    if (has_panels)
        throw Error("epaper_drm is installed but not loaded. Run: sudo modprobe epaper_drm");
    return "epaper_drm is installed, and loads when an overlay asks for it";
}

std::string check_overlay(const std::vector<Node>& nodes)
{
    if (nodes.empty() && is_pi_without_spidev())
        throw Error(
            "the device tree describes no panel. It is not Raspberry Pi OS's, so the overlay "
            "that 'epaper setup' names does not apply to it. Write one that does: sudo "
            "epaper overlay --tree /sys/firmware/fdt --panel NAME");
    if (nodes.empty())
        throw Error(
            "the device tree describes no panel. On a Raspberry Pi, run 'sudo epaper setup "
            "--panel NAME' and reboot; a name written into config.txt by hand must be spelt "
            "as in 'epaper panels'. On other boards, see 'epaper overlay --help'");
    std::string found;
    for (const Node& node : nodes)
        found += (found.empty() ? "" : ", ") + device_tree::text(node, "compatible");
    return found;
}

void check_chip_select(const Node& node)
{
    const Node bus = node.parent_path();
    if (device_tree::has(bus, "cs-gpios") && device_tree::cells(bus, "cs-gpios").empty() &&
        !device_tree::has(node, "select-gpios"))
        throw Error(
            fmt::format("the bus {} has an empty cs-gpios, so the panel is never selected. "
                        "dtoverlay=spi0-0cs does that, and Pimoroni's installer adds it. "
                        "Take it out of config.txt, or run 'epaper setup' again; then reboot",
                        bus.filename().string()));
}

fs::path spi_device_of(const Node& node)
{
    if (const std::optional<fs::path> device = device_tree::device_of(node, "spi"))
        return *device;

    const Node bus = node.parent_path();
    for (const fs::directory_entry& other : fs::directory_iterator(bus)) {
        if (other.path() != node && other.is_directory() && device_tree::is_enabled(other.path()) &&
            device_tree::cells(other.path(), "reg") == device_tree::cells(node, "reg"))
            throw Error(fmt::format("{} has the panel's chip select. Remove its overlay, or give "
                                    "the panel another with cs=N",
                                    other.path().filename().string()));
    }
    if (device_tree::has(node, "spi-3wire"))
        throw Error(fmt::format("the bus {} has no device for the panel. Its host may refuse "
                                "spi-3wire, as a Raspberry Pi 5's does: put holitech,read in its "
                                "place, as this release's overlays do. Otherwise check that the "
                                "bus is enabled and has this chip select",
                                bus.filename().string()));
    throw Error(
        fmt::format("the bus {} has no device for the panel. Check that the bus is enabled, "
                    "that its driver is loaded and that it has this chip select",
                    bus.filename().string()));
}

std::string last_log_line(const std::string& device)
{
    constexpr int read_all = 3;
    std::string log(std::size_t{1} << 20, '\0');
    log.resize(static_cast<std::size_t>(
        std::max(klogctl(read_all, log.data(), static_cast<int>(log.size())), 0)));
    const std::string prefix = fmt::format("epaper {}: ", device);
    std::string last = "see 'sudo dmesg'";
    for (const std::string_view line : split(log, '\n')) {
        const std::size_t start = line.find(prefix);
        if (start != std::string_view::npos && line.find("failed with error") == std::string::npos)
            last = line.substr(start + prefix.size());
    }
    return last;
}

Controls controls_of(const Node& node, const fs::path& spi)
{
    for (const Controls& controls : Controls::all()) {
        if (controls.sysfs() == spi)
            return controls;
    }
    const std::string name = spi.filename();
    const std::string bind =
        fmt::format("echo {} | sudo tee /sys/bus/spi/drivers/epaper/bind", name);
    const std::optional<device_tree::HeldPin> pin = device_tree::held_pin(node);
    if (pin && pin->property == "select-gpios" && pin->holder.starts_with("spi"))
        throw Error(
            fmt::format("GPIO {} (select-gpios) is held by '{}', but this panel drives its "
                        "chip selects itself. Take spi0-1cs and spi0-2cs out of config.txt, "
                        "or empty the bus's cs-gpios; then reboot",
                        pin->number, pin->holder));
    if (pin)
        throw Error(fmt::format("GPIO {} ({}) is held by '{}'. Stop that program or remove its "
                                "overlay, or move the wire and name the new pin in the overlay. "
                                "Then reboot, or run: {}",
                                pin->number, pin->property, pin->holder, bind));
    throw Error(fmt::format("the driver does not hold {} ({}). Correct the overlay and reboot, or "
                            "run: {}",
                            name, last_log_line(name), bind));
}

// As in most containers.
bool sysfs_is_read_only(const Controls& controls)
{
    return ::access((controls.sysfs() / "epaper/check").c_str(), W_OK) != 0 && errno == EROFS;
}

std::string check_permissions(const Controls& controls)
{
    if (::access(controls.device().c_str(), R_OK | W_OK) != 0)
        throw Error(explain_permission(controls.device()));
    const fs::path check = controls.sysfs() / "epaper/check";
    if (::access(check.c_str(), W_OK) != 0 && !sysfs_is_read_only(controls))
        throw Error(explain_permission(check));
    return fmt::format("{} may be used", controls.device().string());
}

std::string check_busy(const Controls& controls)
{
    if (sysfs_is_read_only(controls))
        return "not tested, as /sys is read-only";
    try {
        controls.set("check", "1");
    } catch (const Error&) {
        if (controls.get("error") == "busy-stuck")
            throw Error(explain_stuck_busy(controls.panel()));
        if (controls.get("error") == "no-panel")
            throw Error(fmt::format("{}. If the glass draws with its maker's program, its BUSY may "
                                    "never move: give 'epaper setup' --timed-busy, or the overlay "
                                    "timed-busy, to wait out each time limit instead",
                                    explain_fault("no-panel")));
        throw;
    }
    if (device_tree::has(controls.sysfs() / "of_node", "holitech,timed-busy"))
        return fmt::format("rests as it should. With timed-busy it need not move, so only "
                           "--test-card shows that a panel is there, and takes up to {} s",
                           controls.panel().refresh_limit / std::chrono::seconds(1));
    return fmt::format("rests {} after a reset, and is active during power-on",
                       is_solomon_style(controls.panel().chip) ? "low (Solomon-style)"
                                                               : "high (UltraChip-style)");
}

std::string check_last_error(const Controls& controls, const std::string& fault)
{
    if (fault != "none")
        throw Error(
            (sysfs_is_read_only(controls) ? "" : "the panel answers now, but before that ") +
            explain_failure(controls, fault));
    if (controls.get("supply") == "low")
        throw Error("the panel's supply is low. Give it a steady 3.3 V through short wires");
    if (const std::string refusal = controls.get("waveform_error"); refusal != "none")
        return fmt::format("none, but a waveform was refused: {}", refusal);
    if (controls.get("glass") == "broken")
        return "none, but the glass check failed; it also does on glass that has no test loop";
    if (const std::string count = controls.get("error_count"); count != "0")
        return fmt::format("none, but earlier attempts failed ({}), as with a loose cable", count);
    return "none";
}

class Examination {
public:
    explicit Examination(const std::function<void(const Check&)>& report) : report_(report) {}

    bool passed() const { return passed_; }

    void step(std::string_view subject, const std::function<std::string()>& check)
    {
        if (!passed_)
            return;
        std::string text;
        try {
            text = check();
        } catch (const Error& error) {
            passed_ = false;
            text = error.what();
        }
        report_({subject, passed_, text});
    }

    void note(std::string_view subject, const std::string& text) const
    {
        if (!text.empty())
            report_({.subject = subject, .passed = true, .text = text, .is_note = true});
    }

private:
    const std::function<void(const Check&)>& report_;
    bool passed_ = true;
};

void examine_bound(Examination& examination, const Controls& controls)
{
    std::string fault;
    examination.step("permissions", [&] { return check_permissions(controls); });
    examination.step("BUSY", [&] {
        // The test replaces the driver's record.
        fault = controls.get("error");
        return check_busy(controls);
    });
    examination.step("last error", [&] { return check_last_error(controls, fault); });
    if (!examination.passed())
        return;

    examination.note("retries", explain_retries(controls));
    examination.note("reads", explain_missing_reads(controls));
    // These two mean that the owner asked for the fast mode.
    if (const std::string needs = controls.get("fast_needs");
        needs == "vcom" || needs == "controller")
        examination.note("fast mode", explain_missing_fast(controls));
}

void examine_node(Examination& examination, const Node& node)
{
    fs::path spi;
    std::optional<Controls> controls;
    examination.step("SPI device", [&] {
        spi = spi_device_of(node);
        check_chip_select(node);
        return spi.filename().string();
    });
    examination.step("pins", [&] {
        controls = controls_of(node, spi);
        return "held by the driver";
    });
    if (controls)
        examine_bound(examination, *controls);
}

void examine_tree(Examination& examination, const std::optional<Controls>& chosen)
{
    const std::vector<Node> nodes = chosen ? std::vector{fs::canonical(chosen->sysfs() / "of_node")}
                                           : device_tree::panel_nodes();
    examination.step("module", [&] { return check_module(!nodes.empty()); });
    examination.step("overlay", [&] { return check_overlay(nodes); });
    for (const Node& node : nodes)
        examine_node(examination, node);
}

// A PC has none, and a container hides it.
void examine_without_tree(Examination& examination, const std::optional<Controls>& chosen)
{
    const std::vector<Controls> bound = chosen ? std::vector{*chosen} : Controls::all();
    if (bound.empty())
        examination.step("device tree",
                         []() -> std::string { throw Error(explain_missing_tree()); });
    for (const Controls& controls : bound) {
        examination.step("SPI device", [&] {
            return fmt::format("{} is bound as {}; there is no device tree to check",
                               controls.sysfs().filename().string(), controls.panel().name);
        });
        examine_bound(examination, controls);
    }
}

} // namespace

bool diagnose(const fs::path& device, const std::function<void(const Check&)>& report)
{
    std::error_code error;
    std::optional<Controls> chosen;
    // A node that does not exist is the very thing to be explained.
    if (fs::exists(device, error))
        chosen = Controls::find(device);

    Examination examination(report);
    if (fs::exists(chosen ? chosen->sysfs() / "of_node" : device_tree::root, error))
        examine_tree(examination, chosen);
    else
        examine_without_tree(examination, chosen);
    if (!device.empty())
        examination.step("device", [&] { return Controls::find(device).device().string(); });
    return examination.passed();
}

} // namespace epaper
