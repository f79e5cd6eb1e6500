// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace epaper {

/// Owns a file descriptor. A negative one, as from a failed open(), owns nothing.
class UniqueFd {
public:
    explicit UniqueFd(int fd = -1) : fd_(fd) {}
    UniqueFd(UniqueFd&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
    UniqueFd& operator=(UniqueFd&& other) noexcept
    {
        std::swap(fd_, other.fd_);
        return *this;
    }
    ~UniqueFd();

    int get() const { return fd_; }
    explicit operator bool() const { return fd_ >= 0; }

private:
    int fd_;
};

/// Throws an Error that reads "subject: what errno says".
[[noreturn]] void throw_errno(std::string_view subject);

constexpr std::size_t default_size_limit = std::size_t{256} << 20;

/// A whole file, or standard input for "-". Throws Error if it is larger than `limit` bytes.
std::string read_file(const std::filesystem::path& path, std::size_t limit = default_size_limit);

/// read_file() through decode_text().
std::string read_text(const std::filesystem::path& path, std::size_t limit = default_size_limit);

/// Throws what write_file() would for a wrong path, so that a command can fail before it acts.
void require_writable(const std::filesystem::path& path);

/// Replaces a file in one step, so that after a failure it is as it was. Links are followed and
/// permissions kept. "-" is standard output; pipes and devices are written in place.
void write_file(const std::filesystem::path& path, std::string_view bytes);
void write_file(const std::filesystem::path& path, std::span<const std::uint8_t> bytes);

} // namespace epaper
