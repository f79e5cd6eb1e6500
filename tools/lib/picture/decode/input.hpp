// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/file.hpp"

namespace epaper::picture {

/// A file, pipe or standard input, read once from start to end. Its errors do not name it.
class Input {
public:
    explicit Input(const std::filesystem::path& file);

    /// The first bytes, from which the format is told. Reading starts with them all the same.
    std::string_view head() const { return head_; }

    /// Gives fewer bytes than asked only at the end, or on an error that fail() then names.
    std::size_t read(void* out, std::size_t size) noexcept;

    /// Throws Error if there is more than a picture may take in memory.
    std::vector<std::uint8_t> read_all();

    /// Throws the Error for a decoder that gave up with `complaint`, unless it was the input
    /// that failed or ran out.
    [[noreturn]] void fail(std::string_view format, std::string_view complaint) const;

private:
    bool refill() noexcept;

    UniqueFd fd_;
    std::string head_;
    std::vector<char> buffer_;
    std::string_view unread_;
    int error_ = 0;
    bool ran_out_ = false;
};

} // namespace epaper::picture
