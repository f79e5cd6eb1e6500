// SPDX-License-Identifier: MIT
#include "picture/decode/input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

constexpr std::size_t head_size = 1024;
constexpr std::size_t chunk_size = std::size_t{64} << 10;
constexpr std::int64_t metadata_megabytes = 32;
/// For a file that has to be kept in memory, since it comes through a pipe.
constexpr std::uint64_t most_piped_megabytes = 64;

[[noreturn]] void throw_system_error(int number)
{
    throw Error(std::generic_category().message(number));
}

UniqueFd open_or_throw(const std::filesystem::path& path)
{
    UniqueFd file(path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                              : open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file)
        throw_system_error(errno);
    return file;
}

void append(const UniqueFd& file, const void* bytes, std::size_t size)
{
    if (write(file.get(), bytes, size) != static_cast<ssize_t>(size))
        throw_errno("cannot write a temporary file");
}

} // namespace

UniqueFd memory_file(std::span<const std::uint8_t> bytes)
{
    UniqueFd file(memfd_create("epaper", MFD_CLOEXEC));
    if (!file)
        throw_errno("cannot make a temporary file");
    append(file, bytes.data(), bytes.size());
    return file;
}

std::uint64_t size_of(const UniqueFd& file)
{
    struct stat status = {};
    return fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
}

Input::Input(const std::filesystem::path& file) : Input(open_or_throw(file))
{
    if (file != "-" && size_of(fd_) != 0)
        path_ = file;
}

std::filesystem::path Input::folder() const
{
    std::error_code gone;
    return std::filesystem::canonical(path_, gone).parent_path();
}

Input::Input(UniqueFd file) : fd_(std::move(file)), buffer_(chunk_size)
{
    expect(0);
    if (isatty(fd_.get()) != 0)
        throw Error("a terminal, not a picture");
    while (head_.size() < head_size && refill())
        head_ += unread_;
    if (error_ != 0)
        throw_system_error(error_);
    unread_ = head_;
}

void Input::expect(std::uint64_t bytes)
{
    allowance_ = static_cast<std::int64_t>(bytes) + (metadata_megabytes << 20);
}

bool Input::refill() noexcept
{
    if (allowance_ < 0)
        return false;
    ssize_t count = 0;
    do
        count = ::read(fd_.get(), buffer_.data(), buffer_.size());
    while (count < 0 && errno == EINTR);
    if (count < 0)
        error_ = errno;
    unread_ = {buffer_.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
    allowance_ -= std::ssize(unread_);
    return count > 0;
}

std::size_t Input::read(void* out, std::size_t size) noexcept
{
    std::size_t done = 0;
    while (done < size && (!unread_.empty() || refill())) {
        const std::size_t count = unread_.copy(static_cast<char*>(out) + done, size - done);
        unread_.remove_prefix(count);
        done += count;
    }
    ran_out_ = done < size;
    return done;
}

std::vector<std::uint8_t> Input::read_all(std::uint64_t most)
{
    if (const std::uint64_t size = size_of(fd_); size != 0)
        most = std::min(most, size);
    check_memory("this file", most);
    expect(most);
    std::vector<std::uint8_t> bytes;
    bytes.reserve(most);
    do {
        unread_ = unread_.substr(0, most - bytes.size());
        bytes.insert(bytes.end(), unread_.begin(), unread_.end());
    } while (bytes.size() < most && refill());
    if (error_ != 0)
        throw_system_error(error_);
    return bytes;
}

UniqueFd Input::as_file()
{
    if (size_of(fd_) > most_megabytes << 20)
        throw Error(fmt::format("larger than the limit of {} MB", most_megabytes));
    if (size_of(fd_) != 0 && lseek(fd_.get(), 0, SEEK_CUR) == std::ssize(head_)) {
        lseek(fd_.get(), 0, SEEK_SET);
        return std::move(fd_);
    }
    UniqueFd copy = memory_file();
    allowance_ = most_piped_megabytes << 20;
    do
        append(copy, unread_.data(), unread_.size());
    while (refill());
    if (error_ != 0)
        throw_system_error(error_);
    if (allowance_ < 0)
        throw Error(fmt::format("larger than the limit of {} MB for this format through a pipe",
                                most_piped_megabytes));
    lseek(copy.get(), 0, SEEK_SET);
    return copy;
}

void Input::fail(std::string_view format, std::string_view complaint) const
{
    if (error_ != 0)
        throw_system_error(error_);
    if (allowance_ < 0)
        throw Error(fmt::format("the {} file holds more than the limit of {} MB besides its pixels",
                                format, metadata_megabytes));
    if (ran_out_)
        throw_cut_short(format);
    throw_corrupt(format, complaint);
}

} // namespace epaper::picture
