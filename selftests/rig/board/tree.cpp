// SPDX-License-Identifier: MIT
#include "rig/board/tree.hpp"

#include <algorithm>

#include <fmt/core.h>
extern "C" {
#include <libfdt.h>
}

#include "epaper/error.hpp"

namespace rig {
namespace {

constexpr int room_to_grow = 64 << 10;
constexpr std::size_t cell_size = sizeof(fdt32_t);

int checked(int result, std::string_view subject)
{
    if (result < 0)
        throw epaper::Error(fmt::format("{}: {}", subject, fdt_strerror(result)));
    return result;
}

} // namespace

std::uint32_t load_cell(std::string_view bytes)
{
    if (bytes.size() < cell_size)
        throw epaper::Error("a device-tree cell is cut short");
    return fdt32_ld(reinterpret_cast<const fdt32_t*>(bytes.data()));
}

Tree::Tree(std::string_view blob) : fdt_(blob.begin(), blob.end())
{
    fdt_.resize(blob.size() + room_to_grow);
    checked(fdt_check_full(fdt_.data(), blob.size()), "not a compiled device tree");
    checked(fdt_open_into(fdt_.data(), fdt_.data(), static_cast<int>(fdt_.size())), "device tree");
}

std::string Tree::blob() const
{
    auto packed = fdt_;
    fdt_pack(packed.data());
    return {packed.data(), fdt_totalsize(packed.data())};
}

int Tree::offset_of(const std::string& path) const
{
    return checked(fdt_path_offset(fdt_.data(), path.c_str()), path);
}

bool Tree::has(const std::string& path) const
{
    return fdt_path_offset(fdt_.data(), path.c_str()) >= 0;
}

std::vector<std::string> Tree::children(const std::string& path) const
{
    std::vector<std::string> paths;
    if (!has(path))
        return paths;
    const void* fdt = fdt_.data();
    for (int node = fdt_first_subnode(fdt, offset_of(path)); node >= 0;
         node = fdt_next_subnode(fdt, node))
        paths.push_back((path == "/" ? path : path + '/') + fdt_get_name(fdt, node, nullptr));
    return paths;
}

std::vector<std::string> Tree::properties(const std::string& path) const
{
    std::vector<std::string> names;
    if (!has(path))
        return names;
    const void* fdt = fdt_.data();
    for (int property = fdt_first_property_offset(fdt, offset_of(path)); property >= 0;
         property = fdt_next_property_offset(fdt, property)) {
        const char* name = nullptr;
        fdt_getprop_by_offset(fdt, property, &name, nullptr);
        names.emplace_back(name);
    }
    return names;
}

std::string Tree::path_of(std::uint32_t phandle) const
{
    char path[512];
    const int node = checked(fdt_node_offset_by_phandle(fdt_.data(), phandle), "phandle");
    checked(fdt_get_path(fdt_.data(), node, path, sizeof path), "phandle");
    return path;
}

std::uint32_t Tree::phandle(const std::string& path)
{
    auto phandle = fdt_get_phandle(fdt_.data(), offset_of(path));
    if (phandle == 0) {
        checked(fdt_generate_phandle(fdt_.data(), &phandle), path);
        set_cell(path, "phandle", phandle);
    }
    return phandle;
}

void Tree::add(const std::string& parent, const std::string& name)
{
    checked(fdt_add_subnode(fdt_.data(), offset_of(parent), name.c_str()), name);
}

void Tree::rename(const std::string& path, const std::string& name)
{
    checked(fdt_set_name(fdt_.data(), offset_of(path), name.c_str()), path);
}

void Tree::remove(const std::string& path)
{
    if (has(path))
        checked(fdt_del_node(fdt_.data(), offset_of(path)), path);
}

std::optional<std::string> Tree::get(const std::string& path, const std::string& name) const
{
    int size = 0;
    const void* bytes =
        has(path) ? fdt_getprop(fdt_.data(), offset_of(path), name.c_str(), &size) : nullptr;
    if (!bytes)
        return std::nullopt;
    return std::string(static_cast<const char*>(bytes), static_cast<std::size_t>(size));
}

std::optional<std::string> Tree::get_string(const std::string& path, const std::string& name) const
{
    const auto bytes = get(path, name);
    return bytes ? std::optional(bytes->substr(0, bytes->find('\0'))) : std::nullopt;
}

std::optional<std::uint32_t> Tree::get_cell(const std::string& path, const std::string& name,
                                            std::size_t offset) const
{
    const auto bytes = get(path, name);
    if (!bytes || bytes->size() < offset + cell_size)
        return std::nullopt;
    return load_cell(bytes->substr(offset));
}

void Tree::set(const std::string& path, const std::string& name, std::string_view bytes)
{
    checked(fdt_setprop(fdt_.data(), offset_of(path), name.c_str(), bytes.data(),
                        static_cast<int>(bytes.size())),
            name);
}

void Tree::set_string(const std::string& path, const std::string& name, const std::string& text)
{
    set(path, name, text + '\0');
}

void Tree::set_cell(const std::string& path, const std::string& name, std::uint32_t value,
                    std::size_t offset)
{
    auto bytes = get(path, name).value_or("");
    bytes.resize(std::max(bytes.size(), offset + cell_size));
    fdt32_st(&bytes[offset], value);
    set(path, name, bytes);
}

void Tree::erase(const std::string& path, const std::string& name)
{
    if (get(path, name))
        checked(fdt_delprop(fdt_.data(), offset_of(path), name.c_str()), name);
}

void Tree::merge(Tree overlay)
{
    checked(fdt_overlay_apply(fdt_.data(), overlay.fdt_.data()), "the overlay does not apply");
}

} // namespace rig
