// SPDX-License-Identifier: MIT
#include "system/references.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "system/parameters.hpp"

namespace epaper::system {
namespace {

using Kind = References::Kind;

bool is_made_of(std::string_view text, std::string_view punctuation)
{
    return std::all_of(text.begin(), text.end(), [punctuation](unsigned char c) {
        return std::isalnum(c) != 0 || punctuation.find(c) != std::string_view::npos;
    });
}

// A path or a label that is safe to write into source.
std::string checked(std::string_view node)
{
    node = trim(node);
    if (node.starts_with("/dev/") || node.starts_with("/sys/"))
        throw UsageError(fmt::format("'{}' is not in the device tree: give a label, such as spi0, "
                                     "or a node's path, such as /soc/spi@5010000",
                                     node));
    if (node.starts_with('/') && is_made_of(node, "+,-./@_"))
        return std::string(node);
    if (node.starts_with('&'))
        node.remove_prefix(1);
    if (node.empty() || !is_made_of(node, "_") || std::isdigit(node.front()) != 0)
        throw UsageError(fmt::format("'{}' is not a device-tree label", node));
    return std::string(node);
}

bool is_a(const BoardTree& tree, const std::string& node, Kind kind)
{
    const std::string name = node.substr(node.rfind('/') + 1);
    if (kind == Kind::spi)
        return name.find("spi") != std::string::npos && tree.has(node, "compatible") &&
               !tree.has(node, "spi-max-frequency") && !name.starts_with("spidev");
    return kind == Kind::any || tree.has(node, "gpio-controller");
}

std::string list_all(const BoardTree& tree, Kind kind)
{
    if (kind == Kind::any)
        return "";
    std::vector<std::string> names;
    for (const std::string& node : tree.nodes()) {
        if (is_a(tree, node, kind))
            names.push_back(tree.label(node).value_or(node));
    }
    return fmt::format(". Its {} controllers: {}", kind == Kind::spi ? "SPI" : "GPIO",
                       names.empty() ? "none" : join(names));
}

} // namespace

std::string References::path(std::string_view node, Kind kind) const
{
    const std::string name = checked(node);
    if (tree_ == nullptr)
        return "";
    const std::optional<std::string> found = tree_->find(name);
    // A bus may have any name, but only a GPIO controller has lines.
    if (!found || (kind == Kind::gpio && !is_a(*tree_, *found, kind)))
        throw UsageError(fmt::format("the tree has no {}'{}'{}", found ? "GPIO controller " : "",
                                     name, list_all(*tree_, kind)));
    return checked(*found);
}

std::string References::target(std::string_view node, Kind kind) const
{
    std::string name = checked(node);
    if (tree_ != nullptr) {
        const std::string found = path(node, kind);
        name = checked(tree_->label(found).value_or(found));
    }
    return name.starts_with('/') ? fmt::format("&{{{}}}", name) : '&' + name;
}

std::string References::pointer(std::string_view node, Kind kind)
{
    if (std::string name = target(node, kind); !name.starts_with("&{"))
        return name;
    if (tree_ == nullptr)
        throw UsageError(fmt::format("to point at '{}' by its path, give --tree", node));

    fits_one_build_ = true;
    const std::string found = path(node, kind);
    if (const auto phandle = tree_->cells(found, "phandle"); !phandle.empty())
        return fmt::format("{:#x}", phandle.front());
    // Only now may the overlay give it a phandle: it would replace one that others point at.
    if (std::ranges::count(unnumbered_, found) == 0)
        unnumbered_.push_back(found);
    return fmt::format("&epaper_node{}",
                       std::ranges::find(unnumbered_, found) - unnumbered_.begin());
}

std::string References::line(std::string_view option, std::string_view pin)
{
    std::vector<std::string_view> parts = split(pin, ':');
    if (parts.size() == 1)
        parts.insert(parts.begin(), "gpio");
    try {
        if (parts.size() != 2 && parts.size() != 3)
            throw UsageError(fmt::format("'{}' is not a pin", pin));
        std::string numbers;
        for (const std::string_view cell : std::span(parts).subspan(1))
            numbers += fmt::format(" {}", parse_number(cell, 0, 65535));
        const std::string controller = path(parts.front(), Kind::gpio);
        if (tree_ != nullptr && tree_->cells(controller, "#gpio-cells") !=
                                    std::vector{static_cast<std::uint32_t>(parts.size())})
            throw UsageError(
                fmt::format("{} takes {} bank", controller, parts.size() == 2 ? "a" : "no"));
        return pointer(parts.front(), Kind::gpio) + numbers;
    } catch (const UsageError& error) {
        throw UsageError(fmt::format("--{}: {}; write LABEL:N, such as gpio1:24, or LABEL:BANK:N",
                                     option, error.what()));
    }
}

std::vector<std::string> References::lines_in(const std::string& node, const char* property)
{
    std::vector<std::string> lines;
    if (tree_ == nullptr)
        return lines;
    const std::vector<std::uint32_t> cells = tree_->cells(node, property);
    for (auto cell = cells.begin(); cell != cells.end();) {
        const std::optional<std::string> controller = tree_->with_phandle(*cell++);
        std::string& line = lines.emplace_back(controller ? pointer(*controller) : "0");
        if (!controller)
            continue;
        const std::vector<std::uint32_t> size = tree_->cells(*controller, "#gpio-cells");
        for (auto left = size.empty() ? 0 : size.front(); left > 0 && cell != cells.end(); --left)
            line += fmt::format(" {}", *cell++);
    }
    return lines;
}

std::string References::declarations() const
{
    // Clear of the numbers that dtc gives the other fragments.
    constexpr std::size_t first_fragment = 1000;
    std::string source;
    for (std::size_t index = 0; index < unnumbered_.size(); ++index)
        source += fmt::format("\n/ {{\n\tfragment@{} {{\n\t\ttarget-path = \"{}\";\n\n"
                              "\t\tepaper_node{}: __overlay__ {{\n\t\t}};\n\t}};\n}};\n",
                              first_fragment + index, unnumbered_[index], index);
    return source;
}

} // namespace epaper::system
