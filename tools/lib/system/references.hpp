// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "system/board_tree.hpp"

namespace epaper::system {

/// Turns a user's names for a board's nodes into an overlay's source. Without the board's tree,
/// labels are taken on trust. Every member may throw UsageError.
class References {
public:
    enum class Kind { any, spi, gpio };

    explicit References(const std::optional<BoardTree>& tree) : tree_(tree ? &*tree : nullptr) {}

    /// The node's path in the tree; empty without one.
    std::string path(std::string_view node, Kind kind = Kind::any) const;
    /// What opens a fragment, such as "&spi0".
    std::string target(std::string_view node, Kind kind = Kind::any) const;
    /// The cell that points at it.
    std::string pointer(std::string_view node, Kind kind = Kind::any);
    /// Such as "&pio 2 7": all of a GPIO specifier but its flags. `option` is for messages.
    std::string line(std::string_view option, std::string_view pin);
    /// The specifiers in a property of the tree, as source.
    std::vector<std::string> lines_in(const std::string& node, const char* property);

    /// Source that the pointers need.
    std::string declarations() const;
    /// A pointer stands for a node that has no label, and so fits only this build of the tree.
    bool fits_one_build() const { return fits_one_build_; }

private:
    const BoardTree* tree_;
    std::vector<std::string> unnumbered_;
    bool fits_one_build_ = false;
};

} // namespace epaper::system
