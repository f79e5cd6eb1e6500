// SPDX-License-Identifier: MIT
#pragma once

#include <sys/types.h>

#include <filesystem>

#include "core/file.hpp"

namespace epaper::picture {

/// A private folder that goes with this object, or with the process if that is killed.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

private:
    void start_sweeper();

    std::filesystem::path path_;
    UniqueFd lifeline_; ///< The sweeper waits for the end of this pipe.
    pid_t sweeper_ = -1;
};

} // namespace epaper::picture
