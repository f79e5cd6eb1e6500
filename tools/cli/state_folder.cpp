// SPDX-License-Identifier: MIT
#include "state_folder.hpp"

#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <cstdlib>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

/// Empty unless the variable holds a whole path. systemd may give a list.
fs::path named_by(const char* variable)
{
    const char* const value = std::getenv(variable);
    return value != nullptr && value[0] == '/' ? fs::path(split(value, ':').front()) : fs::path();
}

/// Empty if the caller has no home.
fs::path usual_folder()
{
    for (const auto& [variable, below] : {std::pair{"STATE_DIRECTORY", "."},
                                          {"XDG_STATE_HOME", "epaper"},
                                          {"HOME", ".local/state/epaper"}})
        if (const fs::path folder = named_by(variable); !folder.empty())
            return folder / below;
    return {};
}

/// Anyone can take a name in /tmp first.
bool is_private(const fs::path& folder)
{
    struct stat status {};
    return ::lstat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
           status.st_uid == ::geteuid() && (status.st_mode & 077) == 0;
}

/// The caller's own folder in `shared`. Empty if there can be none.
fs::path private_folder_in(const fs::path& shared)
{
    const fs::path folder = shared / fmt::format("epaper-{}", ::geteuid());
    if (!shared.empty())
        ::mkdir(folder.c_str(), 0700);
    return !shared.empty() && is_private(folder) && ::access(folder.c_str(), W_OK) == 0
               ? folder
               : fs::path();
}

bool is_in_memory(const fs::path& folder)
{
    struct statfs status {};
    return ::statfs(folder.c_str(), &status) == 0 && status.f_type == TMPFS_MAGIC;
}

} // namespace

fs::path state_folder()
{
    std::error_code ignored;
    fs::path usual = usual_folder();
    fs::create_directories(usual, ignored);
    if (::access(usual.c_str(), W_OK) == 0)
        return usual;
    if (fs::path spare = private_folder_in(fs::temp_directory_path(ignored)); !spare.empty())
        return spare;
    throw Error("neither a home folder nor a temporary one can be written");
}

fs::path cache_folder()
{
    if (fs::path runtime = named_by("RUNTIME_DIRECTORY"); ::access(runtime.c_str(), W_OK) == 0)
        return runtime;
    // A service may keep nothing else between its runs. /dev/shm comes first, since it is the same
    // for cron and for a login.
    if (named_by("STATE_DIRECTORY").empty())
        for (const fs::path& shared : {fs::path("/dev/shm"), named_by("XDG_RUNTIME_DIR"), {"/run"}})
            if (fs::path own = is_in_memory(shared) ? private_folder_in(shared) : ""; !own.empty())
                return own;
    return state_folder();
}

} // namespace epaper::cli
