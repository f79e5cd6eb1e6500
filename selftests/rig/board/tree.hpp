// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rig {

/// A flattened device tree that is edited by path. Every failure throws Error.
class Tree {
public:
    explicit Tree(std::string_view blob);
    std::string blob() const;

    bool has(const std::string& path) const;
    /// Full paths; none if `path` does not exist.
    std::vector<std::string> children(const std::string& path) const;
    std::vector<std::string> properties(const std::string& path) const;
    std::string path_of(std::uint32_t phandle) const;
    /// Gives the node a phandle if it has none.
    std::uint32_t phandle(const std::string& path);
    void add(const std::string& parent, const std::string& name);
    void rename(const std::string& path, const std::string& name);
    void remove(const std::string& path);

    std::optional<std::string> get(const std::string& path, const std::string& name) const;
    std::optional<std::string> get_string(const std::string& path, const std::string& name) const;
    std::optional<std::uint32_t> get_cell(const std::string& path, const std::string& name,
                                          std::size_t offset = 0) const;
    void set(const std::string& path, const std::string& name, std::string_view bytes = {});
    void set_string(const std::string& path, const std::string& name, const std::string& text);
    /// `offset` is in bytes. The property is created or lengthened as needed.
    void set_cell(const std::string& path, const std::string& name, std::uint32_t value,
                  std::size_t offset = 0);
    void erase(const std::string& path, const std::string& name);

    void merge(Tree overlay);

private:
    int offset_of(const std::string& path) const;

    std::vector<char> fdt_;
};

/// The big-endian number that `bytes` starts with.
std::uint32_t load_cell(std::string_view bytes);

} // namespace rig
