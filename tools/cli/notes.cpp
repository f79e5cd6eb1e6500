// SPDX-License-Identifier: MIT
#include "notes.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <string>

namespace epaper::cli {

void say(std::string_view text) noexcept
{
    // A pipe without a reader would end the process by a signal.
    sigset_t fatal;
    sigset_t before;
    sigemptyset(&fatal);
    sigaddset(&fatal, SIGPIPE);
    pthread_sigmask(SIG_BLOCK, &fatal, &before);
    while (!text.empty()) {
        const ssize_t written = ::write(STDERR_FILENO, text.data(), text.size());
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0) {
            const timespec at_once{};
            sigtimedwait(&fatal, nullptr, &at_once);
            break;
        }
        text.remove_prefix(static_cast<std::size_t>(written));
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
}

void note(std::string_view text)
{
    say("epaper: note: " + std::string(text) + '\n');
}

void reserve_standard_streams()
{
    // Reading or writing such a descriptor fails, as it does for a closed one.
    for (int number = 0; number <= STDERR_FILENO; ++number)
        if (::fcntl(number, F_GETFD) < 0 && ::open("/", O_PATH) != number)
            return;
}

} // namespace epaper::cli
