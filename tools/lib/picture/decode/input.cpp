// SPDX-License-Identifier: MIT
#include "picture/decode/input.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <system_error>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

constexpr std::size_t head_size = 1024;
constexpr std::size_t chunk_size = std::size_t{64} << 10;

[[noreturn]] void throw_system_error(int number)
{
    throw Error(std::generic_category().message(number));
}

} // namespace

Input::Input(const std::filesystem::path& file) : buffer_(chunk_size)
{
    fd_ = UniqueFd(file == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                               : open(file.c_str(), O_RDONLY | O_CLOEXEC));
    if (!fd_)
        throw_system_error(errno);
    if (isatty(fd_.get()) != 0)
        throw Error("a terminal, not a picture");
    while (head_.size() < head_size && refill())
        head_ += unread_;
    if (error_ != 0)
        throw_system_error(error_);
    unread_ = head_;
}

bool Input::refill() noexcept
{
    ssize_t count = 0;
    do
        count = ::read(fd_.get(), buffer_.data(), buffer_.size());
    while (count < 0 && errno == EINTR);
    if (count < 0)
        error_ = errno;
    unread_ = {buffer_.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0))};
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

std::vector<std::uint8_t> Input::read_all()
{
    std::vector<std::uint8_t> bytes;
    struct stat status = {};
    if (fstat(fd_.get(), &status) == 0) {
        check_memory("this file", status.st_size);
        bytes.reserve(status.st_size);
    }
    do {
        check_memory("this file", bytes.size() + unread_.size());
        bytes.insert(bytes.end(), unread_.begin(), unread_.end());
    } while (refill());
    if (error_ != 0)
        throw_system_error(error_);
    return bytes;
}

void Input::fail(std::string_view format, std::string_view complaint) const
{
    if (error_ != 0)
        throw_system_error(error_);
    if (ran_out_)
        throw_cut_short(format);
    throw_corrupt(format, complaint);
}

} // namespace epaper::picture
