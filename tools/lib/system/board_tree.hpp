// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace epaper::system {

/// A board's compiled device tree. A node is named by its full path.
class BoardTree {
public:
    /// Throws Error if the file is no such tree.
    explicit BoardTree(const std::filesystem::path& file);

    /// The node with this path, label or alias.
    std::optional<std::string> find(const std::string& name) const;
    std::optional<std::string> with_phandle(std::uint32_t phandle) const;
    /// Every node, parents first.
    std::vector<std::string> nodes() const;
    std::vector<std::string> children(const std::string& node) const;

    std::optional<std::string> label(const std::string& node) const;
    bool has(const std::string& node, const char* property) const;
    /// These two are empty if there is no such property.
    std::string_view bytes(const std::string& node, const char* property) const;
    std::vector<std::uint32_t> cells(const std::string& node, const char* property) const;

private:
    const void* fdt() const { return blob_.data(); }
    int offset_of(const std::string& node) const;
    std::optional<std::string> path_at(int offset) const;

    /// libfdt wants this alignment.
    std::vector<std::uint64_t> blob_;
};

} // namespace epaper::system
