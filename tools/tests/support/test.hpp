// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include <doctest/doctest.h>

#include "epaper/error.hpp"

namespace epaper::test {

/// Counts the running test case as skipped. Return from it afterwards.
void skip(std::string reason);

/// A path under $EPAPER_TEST_DATA. Where that is absent, skips the test case and returns nothing.
std::optional<std::filesystem::path> shared_data(std::string_view relative);

/// A folder that is removed with this object.
class TempDir {
public:
    TempDir();
    TempDir(const TempDir&) = delete;
    TempDir& operator=(const TempDir&) = delete;
    ~TempDir();

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(std::string_view name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

/// The message of the Error that `action` throws, or "" if it throws none.
template <typename Action>
std::string error_of(Action action)
{
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

inline bool contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

} // namespace epaper::test
