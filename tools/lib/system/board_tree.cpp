// SPDX-License-Identifier: MIT
#include "system/board_tree.hpp"

#include <array>
#include <cstring>

#include <fmt/core.h>
extern "C" {
#include <libfdt.h>
}

#include "core/file.hpp"
#include "epaper/error.hpp"

namespace epaper::system {
namespace {

constexpr std::size_t tree_size_limit = std::size_t{16} << 20;

std::string first_string(std::string_view bytes)
{
    return std::string(bytes.substr(0, bytes.find('\0')));
}

} // namespace

BoardTree::BoardTree(const std::filesystem::path& file)
{
    constexpr std::string_view hint =
        "give the board's .dtb file, or /sys/firmware/fdt for the tree that is running";
    if (std::error_code error; std::filesystem::is_directory(file, error))
        throw Error(fmt::format("{} is a folder: {}", file.string(), hint));
    const std::string bytes = read_file(file, tree_size_limit);
    blob_.resize((bytes.size() + sizeof(fdt_header)) / sizeof(std::uint64_t));
    std::memcpy(blob_.data(), bytes.data(), bytes.size());
    if (fdt_check_full(fdt(), bytes.size()) != 0 || find("/__fixups__"))
        throw Error(
            fmt::format("{} is not a whole, compiled device tree: {}", file.string(), hint));
}

int BoardTree::offset_of(const std::string& node) const
{
    return fdt_path_offset(fdt(), node.c_str());
}

std::optional<std::string> BoardTree::path_at(int offset) const
{
    std::array<char, 1024> path{};
    if (offset < 0 || fdt_get_path(fdt(), offset, path.data(), path.size()) != 0)
        return std::nullopt;
    return path.data();
}

std::optional<std::string> BoardTree::find(const std::string& name) const
{
    std::string path = name;
    for (const char* table : {"/__symbols__", "/aliases"}) {
        if (!path.starts_with('/'))
            path = first_string(bytes(table, name.c_str()));
    }
    // libfdt would take /soc/spi for the first node of that name, whatever its address.
    return path.starts_with('/') && path_at(offset_of(path)) == path ? std::optional(path)
                                                                     : std::nullopt;
}

std::optional<std::string> BoardTree::with_phandle(std::uint32_t phandle) const
{
    return path_at(fdt_node_offset_by_phandle(fdt(), phandle));
}

std::vector<std::string> BoardTree::children(const std::string& node) const
{
    std::vector<std::string> found;
    for (int child = fdt_first_subnode(fdt(), offset_of(node)); child >= 0;
         child = fdt_next_subnode(fdt(), child))
        found.push_back(
            fmt::format("{}/{}", node == "/" ? "" : node, fdt_get_name(fdt(), child, nullptr)));
    return found;
}

std::vector<std::string> BoardTree::nodes() const
{
    std::vector<std::string> found;
    for (int offset = 0; offset >= 0; offset = fdt_next_node(fdt(), offset, nullptr)) {
        if (const std::optional<std::string> path = path_at(offset))
            found.push_back(*path);
    }
    return found;
}

std::optional<std::string> BoardTree::label(const std::string& node) const
{
    for (int property = fdt_first_property_offset(fdt(), offset_of("/__symbols__")); property >= 0;
         property = fdt_next_property_offset(fdt(), property)) {
        const char* name = nullptr;
        int size = 0;
        const void* path = fdt_getprop_by_offset(fdt(), property, &name, &size);
        if (path != nullptr &&
            first_string({static_cast<const char*>(path), static_cast<std::size_t>(size)}) == node)
            return name;
    }
    return std::nullopt;
}

bool BoardTree::has(const std::string& node, const char* property) const
{
    return fdt_getprop(fdt(), offset_of(node), property, nullptr) != nullptr;
}

std::string_view BoardTree::bytes(const std::string& node, const char* property) const
{
    int size = 0;
    const void* value = fdt_getprop(fdt(), offset_of(node), property, &size);
    if (value == nullptr)
        return {};
    return {static_cast<const char*>(value), static_cast<std::size_t>(size)};
}

std::vector<std::uint32_t> BoardTree::cells(const std::string& node, const char* property) const
{
    const std::string_view value = bytes(node, property);
    std::vector<std::uint32_t> numbers(value.size() / sizeof(fdt32_t));
    for (std::size_t i = 0; i < numbers.size(); ++i)
        numbers[i] = fdt32_ld(reinterpret_cast<const fdt32_t*>(value.data()) + i);
    return numbers;
}

} // namespace epaper::system
