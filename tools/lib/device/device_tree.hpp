// SPDX-License-Identifier: MIT
// The running kernel's device tree, as sysfs shows it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace epaper::device_tree {

using Node = std::filesystem::path;

inline const Node root = "/sys/firmware/devicetree/base";

bool has(const Node& node, std::string_view property);
/// The first string of a property; empty if there is none.
std::string text(const Node& node, std::string_view property);
/// A property's 32-bit cells; empty if there is none.
std::vector<std::uint32_t> cells(const Node& node, std::string_view property);
bool is_enabled(const Node& node);

/// The enabled nodes that describe a supported panel.
std::vector<Node> panel_nodes();

/// The sysfs folder of the device that `node` became on a bus such as "spi".
std::optional<std::filesystem::path> device_of(const Node& node, std::string_view bus);

struct HeldPin {
    std::string property;
    std::uint32_t number = 0;
    std::string holder;
};

/// The first of a panel's pins that is in use, as far as /dev/gpiochipN may be asked.
std::optional<HeldPin> held_pin(const Node& panel);

} // namespace epaper::device_tree
