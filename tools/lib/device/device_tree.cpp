// SPDX-License-Identifier: MIT
#include "device/device_tree.hpp"

#include <endian.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cstring>

#include "core/catalogue.hpp"
#include "core/file.hpp"

namespace epaper::device_tree {
namespace {

namespace fs = std::filesystem;

std::string bytes(const Node& node, std::string_view property)
{
    return has(node, property) ? read_file(node / property) : "";
}

bool is_panel(const Node& node)
{
    const std::string compatible = text(node, "compatible");
    return std::ranges::count(panels(), compatible, compatible_of) != 0;
}

std::optional<std::string> holder_of(std::uint32_t phandle, std::uint32_t pin)
{
    std::error_code error;
    for (const fs::directory_entry& chip : fs::directory_iterator("/sys/bus/gpio/devices", error)) {
        if (cells(chip.path() / "of_node", "phandle") != std::vector{phandle})
            continue;
        const UniqueFd fd(::open(("/dev" / chip.path().filename()).c_str(), O_RDONLY | O_CLOEXEC));
        gpio_v2_line_info line{.offset = pin};
        if (fd && ::ioctl(fd.get(), GPIO_V2_GET_LINEINFO_IOCTL, &line) == 0 &&
            (line.flags & GPIO_V2_LINE_FLAG_USED) != 0)
            return line.consumer[0] != '\0' ? line.consumer : "another function of the chip";
    }
    return std::nullopt;
}

} // namespace

bool has(const Node& node, std::string_view property)
{
    std::error_code error;
    return fs::is_regular_file(node / property, error);
}

std::string text(const Node& node, std::string_view property)
{
    const std::string value = bytes(node, property);
    return value.substr(0, value.find('\0'));
}

std::vector<std::uint32_t> cells(const Node& node, std::string_view property)
{
    const std::string value = bytes(node, property);
    std::vector<std::uint32_t> numbers(value.size() / 4);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
        std::memcpy(&numbers[i], &value[4 * i], 4);
        numbers[i] = be32toh(numbers[i]);
    }
    return numbers;
}

bool is_enabled(const Node& node)
{
    const std::string status = text(node, "status");
    return status.empty() || status == "okay" || status == "ok";
}

std::vector<Node> panel_nodes()
{
    std::vector<Node> nodes;
    std::error_code error;
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root, error)) {
        if (entry.is_directory(error) && is_panel(entry.path()) && is_enabled(entry.path()))
            nodes.push_back(entry.path());
    }
    std::sort(nodes.begin(), nodes.end());
    return nodes;
}

std::optional<fs::path> device_of(const Node& node, std::string_view bus)
{
    std::error_code error;
    for (const fs::directory_entry& device :
         fs::directory_iterator(fs::path("/sys/bus") / bus / "devices", error)) {
        if (fs::equivalent(device.path() / "of_node", node, error))
            return fs::canonical(device.path());
    }
    return std::nullopt;
}

std::optional<HeldPin> held_pin(const Node& panel)
{
    for (const std::string_view property :
         {"busy-gpios", "reset-gpios", "dc-gpios", "enable-gpios", "select-gpios"}) {
        // The controller, then the pin, then its flags. Longer forms are the controller's own.
        const std::vector<std::uint32_t> lines = cells(panel, property);
        if (lines.size() != (property == "select-gpios" ? 6 : 3))
            continue;
        for (std::size_t i = 0; i < lines.size(); i += 3) {
            if (const std::optional<std::string> holder = holder_of(lines[i], lines[i + 1]))
                return HeldPin{std::string(property), lines[i + 1], *holder};
        }
    }
    return std::nullopt;
}

} // namespace epaper::device_tree
