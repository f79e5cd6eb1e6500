// SPDX-License-Identifier: MIT
// The lock is on the panel's folder in sysfs, which every user can open, even if it is read-only.
#include "turn.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace epaper::cli {

UniqueFd take_turn(const Controls& controls)
{
    constexpr unsigned patience_seconds = 60;
    UniqueFd folder(::open(controls.sysfs().c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    struct sigaction interrupt {};
    struct sigaction before {};
    interrupt.sa_handler = [](int /*signal*/) {};
    ::sigaction(SIGALRM, &interrupt, &before);
    // While pictures keep arriving, the queue moves.
    for (bool is_moving = true; is_moving;) {
        const Frame newest = controls.newest_frame();
        ::alarm(patience_seconds);
        const bool timed_out = ::flock(folder.get(), LOCK_EX) != 0 && errno == EINTR;
        ::alarm(0);
        is_moving = timed_out && controls.newest_frame() != newest;
    }
    ::sigaction(SIGALRM, &before, nullptr);
    return folder;
}

} // namespace epaper::cli
