// SPDX-License-Identifier: MIT
// What a selftest in C++ includes. docs/rig.md has an example.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include <fmt/core.h>

#include "harness/kms.hpp"
#include "harness/test_panel.hpp"

namespace rig {

/// Prints one TAP line. The test fails if `body` throws, or leaves a finding that it did not take.
void test(std::string_view name, const std::function<void()>& body);

/// test() for each panel of the boot. The panel is healed afterwards.
void test_each_panel(std::string_view name, const std::function<void(const TestPanel&)>& body);

/// Ends the running test as skipped.
[[noreturn]] void skip(const std::string& reason);

/// Prints a TAP comment.
void note(std::string_view text);

/// Prints the plan. Returns main()'s exit status.
int finish();

/// Ends the running test as failed, naming the caller's line.
[[noreturn]] void fail(std::string_view why, int line = __builtin_LINE());

void expect(bool condition, std::string_view what, int line = __builtin_LINE());

template <typename Actual, typename Wanted>
void expect_equal(const Actual& actual, const Wanted& wanted, std::string_view what,
                  int line = __builtin_LINE())
{
    if (!(actual == static_cast<Actual>(wanted)))
        fail(fmt::format("{} is {}, not {}", what, actual, wanted), line);
}

/// Compares the glass as it is now, and says where it differs.
void expect_glass(const TestPanel& panel, const epaper::InkImage& wanted,
                  int line = __builtin_LINE());

/// How two pictures differ; empty if they do not.
std::string difference(const epaper::InkImage& actual, const epaper::InkImage& wanted);

/// Seeded noise in black and white, and accent too if asked for.
epaper::InkImage noise(epaper::Size size, unsigned seed, bool accent = false);
epaper::InkImage noise(epaper::Size size, unsigned seed, const epaper::InkList& inks);

/// Clipped to the picture.
void fill(epaper::InkImage& image, epaper::Rect rect, epaper::Ink ink);

struct Outcome {
    int status = 0;
    /// Standard output and standard error.
    std::string output;
};

/// Runs a shell command.
Outcome run(const std::string& command);

} // namespace rig
