// SPDX-License-Identifier: MIT
#include "state_folder.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

/// Empty if the caller has no home.
fs::path usual_folder()
{
    for (const auto& [variable, below] : {std::pair{"STATE_DIRECTORY", "."},
                                          {"XDG_STATE_HOME", "epaper"},
                                          {"HOME", ".local/state/epaper"}})
        if (const char* value = std::getenv(variable); value != nullptr && value[0] == '/')
            return fs::path(split(value, ':').front()) / below;
    return {};
}

/// Anyone can take a name in /tmp first.
bool is_private(const fs::path& folder)
{
    struct stat status {};
    return ::lstat(folder.c_str(), &status) == 0 && S_ISDIR(status.st_mode) &&
           status.st_uid == ::geteuid() && (status.st_mode & 077) == 0;
}

} // namespace

fs::path state_folder()
{
    std::error_code ignored;
    fs::path usual = usual_folder();
    fs::create_directories(usual, ignored);
    if (::access(usual.c_str(), W_OK) == 0)
        return usual;
    if (const fs::path shared = fs::temp_directory_path(ignored); !shared.empty()) {
        fs::path spare = shared / fmt::format("epaper-{}", ::geteuid());
        ::mkdir(spare.c_str(), 0700);
        if (is_private(spare) && ::access(spare.c_str(), W_OK) == 0)
            return spare;
    }
    throw Error("neither a home folder nor a temporary one can be written");
}

} // namespace epaper::cli
