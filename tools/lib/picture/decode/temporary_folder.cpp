// SPDX-License-Identifier: MIT
// A library may not take over signals, and nobody can catch SIGKILL. So a shell in a session of its
// own waits for our end, and then removes the folder.
#include "picture/decode/temporary_folder.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>

namespace epaper::picture {
namespace {

namespace fs = std::filesystem;

/// With less, the disk counts as full, and memory has to serve.
constexpr std::uintmax_t ample_bytes = 64 << 20;

std::uintmax_t room_in(const fs::path& folder)
{
    std::error_code error;
    const std::uintmax_t room = fs::space(folder, error).available;
    return error || ::access(folder.c_str(), W_OK) != 0 ? 0 : room;
}

} // namespace

TemporaryFolder::TemporaryFolder()
{
    std::error_code error;
    fs::path parent = fs::temp_directory_path(error);
    if (error)
        parent = "/tmp";
    if (room_in(parent) < ample_bytes && room_in("/dev/shm") > room_in(parent))
        parent = "/dev/shm";
    std::string name = parent / "epaper-XXXXXX";
    if (mkdtemp(name.data()) == nullptr)
        throw_errno("cannot make a temporary folder");
    path_ = name;
    start_sweeper();
}

TemporaryFolder::~TemporaryFolder()
{
    std::error_code ignored;
    fs::remove_all(path_, ignored);
    if (sweeper_ < 0)
        return;
    // A program that forks meanwhile would hold the pipe open.
    ::kill(sweeper_, SIGKILL);
    while (::waitpid(sweeper_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

/// The folder serves without one, so a failure here is no error.
void TemporaryFolder::start_sweeper()
{
    std::array<int, 2> ends{};
    if (::pipe2(ends.data(), O_CLOEXEC) != 0)
        return;
    const UniqueFd far_end(ends[0]);
    lifeline_ = UniqueFd(ends[1]);

    // The second try is for a file that a dying decoder has just made.
    std::array<std::string, 5> words{
        "sh", "-c",
        R"(trap '' HUP INT TERM; exec >/dev/null 2>&1; read -r end; rm -rf -- "$1" || rm -rf -- "$1")",
        "epaper-sweeper", path_};
    std::array<char*, 6> arguments{};
    for (std::size_t i = 0; i < words.size(); ++i)
        arguments[i] = words[i].data();
    std::array<char*, 1> no_environment{};

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, far_end.get(), STDIN_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
    if (posix_spawn(&sweeper_, "/bin/sh", &actions, &attributes, arguments.data(),
                    no_environment.data()) != 0)
        sweeper_ = -1;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
}

} // namespace epaper::picture
