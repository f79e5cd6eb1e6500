// SPDX-License-Identifier: MIT
#include "picture/decode/program.hpp"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>

#include <fmt/core.h>

#include "core/text.hpp"

namespace epaper::picture {
namespace {

constexpr unsigned most_seconds = 60;
constexpr int not_found = 127;

void lower_limit(int resource, rlim_t most)
{
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = std::min(limit.rlim_cur, most);
    setrlimit(resource, &limit);
}

/// In the child of a process that may have threads, so it allocates nothing.
[[noreturn]] void become(char* const* words, std::array<int, 3> streams, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() != parent)
        _exit(1);
    // If the caller has closed a standard stream, one of these may have its number.
    for (int& stream : streams)
        stream = fcntl(stream, F_DUPFD_CLOEXEC, 3);
    for (int number = 0; number < 3; ++number)
        dup2(streams[number], number);
    lower_limit(RLIMIT_DATA, most_megabytes << 20);
    lower_limit(RLIMIT_FSIZE, most_megabytes << 20);
    lower_limit(RLIMIT_STACK, 2 << 20); // Each thread's stack counts as data.
    lower_limit(RLIMIT_CORE, 0);
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
    std::signal(SIGALRM, SIG_DFL);
    std::signal(SIGXFSZ, SIG_DFL);
    alarm(most_seconds);
    execvp(words[0], words);
    _exit(not_found);
}

std::string first_line(const UniqueFd& file)
{
    std::string text(200, '\0');
    text.resize(std::max<ssize_t>(pread(file.get(), text.data(), text.size(), 0), 0));
    text = trim(text);
    text.erase(std::ranges::find_if(text, [](unsigned char c) { return c < ' '; }), text.end());
    return text;
}

void check_ending(const Program& program, int status, const std::string& complaint)
{
    if (status == 0)
        return;
    if (WIFEXITED(status) && WEXITSTATUS(status) == not_found)
        throw Error(fmt::format("{} files need {}: install the package {}", program.format,
                                program.name, program.package));
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM)
        throw Error(fmt::format("the {} file takes longer to read than the limit of {} seconds",
                                program.format, most_seconds));
    if (WIFSIGNALED(status))
        throw Error(fmt::format("the {} file is corrupt, or needs more than the limit of {} MB of "
                                "memory",
                                program.format, most_megabytes));
    throw Error(fmt::format("the {} file is cut short, corrupt or not supported ({})",
                            program.format, complaint));
}

} // namespace

UniqueFd run(const Program& program, std::vector<std::string> arguments, const UniqueFd& input)
{
    arguments.emplace(arguments.begin(), program.name);
    std::vector<char*> words(arguments.size() + 1);
    std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
    UniqueFd output = memory_file();
    const UniqueFd complaints = memory_file();
    lseek(input.get(), 0, SEEK_SET);

    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
        throw_errno(program.name);
    if (child == 0)
        become(words.data(), {input.get(), output.get(), complaints.get()}, parent);
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    check_ending(program, status, first_line(complaints));
    lseek(output.get(), 0, SEEK_SET);
    return output;
}

void RelayDecoder::relay(UniqueFd file)
{
    decoder_.reset();
    input_ = std::make_unique<Input>(std::move(file));
    decoder_ = open_decoder(*input_);
    header_ = decoder_->header();
}

int RelayDecoder::reduce(double most)
{
    const int factor = decoder_->reduce(most);
    header_.size = decoder_->header().size;
    return factor;
}

} // namespace epaper::picture
