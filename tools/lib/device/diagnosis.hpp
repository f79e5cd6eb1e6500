// SPDX-License-Identifier: MIT
// Why is the screen blank?
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace epaper {

struct Check {
    std::string_view subject;
    bool passed = false;
    /// What was found and, after a failure, the remedy.
    std::string text;
    /// The panel draws, but not all that its owner asked for works.
    bool is_note = false;
};

/// Checks the way from the module to the glass, for `device` or for every panel of the device
/// tree, and stops at the first failure. Draws nothing. Returns whether all is well.
bool diagnose(const std::filesystem::path& device, const std::function<void(const Check&)>& report);

} // namespace epaper
