// SPDX-License-Identifier: MIT
#include <csignal>
#include <cstdio>
#include <exception>
#include <new>

#include "command.hpp"
#include "core/file.hpp"
#include "epaper/error.hpp"
#include "notes.hpp"

namespace {

int fail(const char* message, int status)
{
    std::fflush(stdout);
    std::fprintf(stderr, "epaper: %s\n", message);
    return status;
}

} // namespace

int main(int argc, char** argv)
{
    epaper::cli::reserve_standard_streams();
    // Past a limit on the size of files, a write is to fail as it does on a full disk.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const int status = epaper::cli::parse_and_run(epaper::cli::root_command(), argc, argv);
        if (std::fflush(stdout) != 0)
            epaper::throw_errno("standard output");
        return status;
    } catch (const epaper::UsageError& error) {
        return fail(error.what(), 2);
    } catch (const std::bad_alloc&) {
        return fail("out of memory", 1);
    } catch (const std::exception& error) {
        return fail(error.what(), 1);
    }
}
