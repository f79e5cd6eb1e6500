// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/file.hpp"

namespace epaper::picture {

/// A file, pipe or standard input, read once from start to end. Its errors do not name it.
class Input {
public:
    explicit Input(const std::filesystem::path& file);
    explicit Input(UniqueFd file);

    /// Where a regular file lies, without links. Empty for standard input or a pipe.
    std::filesystem::path folder() const;

    /// The first bytes, from which the format is told. Reading starts with them all the same.
    std::string_view head() const { return head_; }

    /// Gives fewer bytes than asked only at the end, or on an error that fail() then names.
    std::size_t read(void* out, std::size_t size) noexcept;

    /// Lets `bytes` more be read, besides an allowance for metadata, which is all that there is
    /// at first. Beyond that, reading fails, so that no input is endless.
    void expect(std::uint64_t bytes);

    /// In place of read(): the first `most` bytes, or all if there are fewer.
    std::vector<std::uint8_t> read_all(std::uint64_t most);

    /// In place of read(), for what has to seek. Throws Error if it is past the limit.
    UniqueFd as_file();

    /// Throws the Error for a decoder that gave up with `complaint`, unless it was the input
    /// that failed or ran out.
    [[noreturn]] void fail(std::string_view format, std::string_view complaint) const;

private:
    bool refill() noexcept;

    std::filesystem::path path_;
    UniqueFd fd_;
    std::string head_;
    std::vector<char> buffer_;
    std::string_view unread_;
    int error_ = 0;
    std::int64_t allowance_ = 0;
    bool ran_out_ = false;
};

/// A file without a name.
UniqueFd memory_file(std::span<const std::uint8_t> bytes = {});

/// 0 for what is no regular file.
std::uint64_t size_of(const UniqueFd& file);

} // namespace epaper::picture
