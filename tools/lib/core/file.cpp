// SPDX-License-Identifier: MIT
#include "core/file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <system_error>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

namespace fs = std::filesystem;

std::string input_name(const fs::path& path)
{
    return path == "-" ? "standard input" : path.string();
}

void write_all(int fd, std::string_view bytes, std::string_view name)
{
    while (!bytes.empty()) {
        const ssize_t written = ::write(fd, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR)
            throw_errno(name);
        if (written > 0)
            bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

// Unlike fs::canonical(), this also follows a link to a file that is yet to be written.
fs::path follow_links(fs::path path)
{
    std::error_code error;
    for (int depth = 0; depth < 40 && fs::is_symlink(path, error); ++depth)
        path = path.parent_path() / fs::read_symlink(path, error);
    return path;
}

void replace(const fs::path& path, std::string_view bytes, const struct stat* old)
{
    static std::atomic<unsigned> serial;
    const fs::path target = follow_links(path);
    const fs::path draft = target.parent_path() / fmt::format(".epaper-{}-{}", getpid(), serial++);
    // A draft of this name can only be left over from a process that died.
    ::unlink(draft.c_str());
    const UniqueFd file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (!file)
        throw_errno(path.string());
    try {
        write_all(file.get(), bytes, path.string());
        if (old != nullptr) {
            // FAT and some network file systems have neither owners nor modes.
            [[maybe_unused]] const int ignored = ::fchown(file.get(), old->st_uid, old->st_gid);
            ::fchmod(file.get(), old->st_mode & 0777);
            // Otherwise a power cut could leave an empty file in the old one's place.
            if (::fdatasync(file.get()) != 0 && errno != EINVAL)
                throw_errno(path.string());
        }
        if (::rename(draft.c_str(), target.c_str()) != 0)
            throw_errno(path.string());
    } catch (...) {
        ::unlink(draft.c_str());
        throw;
    }
}

} // namespace

UniqueFd::~UniqueFd()
{
    if (fd_ >= 0)
        ::close(fd_);
}

void throw_errno(std::string_view subject)
{
    throw Error(fmt::format("{}: {}", subject, std::generic_category().message(errno)));
}

std::string read_file(const fs::path& path, std::size_t limit)
{
    const std::string name = input_name(path);
    const UniqueFd file(path == "-" ? ::dup(STDIN_FILENO)
                                    : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file)
        throw_errno(name);
    const auto check_size = [&](std::uint64_t size) {
        if (size > limit)
            throw Error(fmt::format("{}: larger than the limit of {} KiB", name, limit >> 10));
    };
    std::string bytes;
    if (struct stat status{}; ::fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode)) {
        check_size(status.st_size);
        bytes.reserve(status.st_size);
    }
    std::array<char, 16384> chunk;
    while (const ssize_t count = ::read(file.get(), chunk.data(), chunk.size())) {
        if (count < 0 && errno != EINTR)
            throw_errno(name);
        if (count < 0)
            continue;
        check_size(bytes.size() + count);
        bytes.append(chunk.data(), static_cast<std::size_t>(count));
    }
    return bytes;
}

std::string read_text(const fs::path& path, std::size_t limit)
{
    return decode_text(read_file(path, limit), input_name(path));
}

void require_writable(const fs::path& path)
{
    if (path == "-")
        return;
    struct stat old {};
    const bool exists = ::stat(path.c_str(), &old) == 0;
    if (exists ? ::access(path.c_str(), W_OK) != 0 : errno != ENOENT || path.empty())
        throw_errno(path.string());
    if (exists && S_ISDIR(old.st_mode)) {
        errno = EISDIR;
        throw_errno(path.string());
    }
    const fs::path folder = follow_links(path).parent_path() / ".";
    if ((!exists || S_ISREG(old.st_mode)) && ::access(folder.c_str(), W_OK) != 0)
        throw_errno(path.string());
}

void write_file(const fs::path& path, std::string_view bytes)
{
    if (path == "-") {
        std::fflush(stdout);
        write_all(STDOUT_FILENO, bytes, "standard output");
        return;
    }
    struct stat old {};
    if (::stat(path.c_str(), &old) != 0) {
        if (errno != ENOENT)
            throw_errno(path.string());
        replace(path, bytes, nullptr);
        return;
    }
    // Opening it also proves that we may write it, which a rename would not ask.
    const UniqueFd file(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!file)
        throw_errno(path.string());
    if (S_ISREG(old.st_mode))
        replace(path, bytes, &old);
    else
        write_all(file.get(), bytes, path.string());
}

void write_file(const fs::path& path, std::span<const std::uint8_t> bytes)
{
    write_file(path, std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size()));
}

} // namespace epaper
