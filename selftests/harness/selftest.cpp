// SPDX-License-Identifier: MIT
#include "harness/selftest.hpp"

#include <algorithm>
#include <cstdio>
#include <random>

#include <sys/wait.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace rig {
namespace {

struct Skipped {
    std::string reason;
};

int test_count = 0;
bool any_failed = false;

} // namespace

void test(std::string_view name, const std::function<void()>& body)
{
    std::string trouble;
    std::string directive;
    try {
        body();
    } catch (const Skipped& skipped) {
        directive = " # SKIP " + skipped.reason;
    } catch (const std::exception& error) {
        trouble = fmt::format("{}\n", error.what());
    }
    trouble += take_findings();

    any_failed |= !trouble.empty();
    fmt::print("{} {} - {}{}\n", trouble.empty() ? "ok" : "not ok", ++test_count, name,
               trouble.empty() ? directive : "");
    note(trouble);
}

void test_each_panel(std::string_view name, const std::function<void(const TestPanel&)>& body)
{
    for (const auto& panel : TestPanel::all()) {
        test(fmt::format("{}: {}", panel.spec(), name), [&] { body(panel); });
        panel.heal();
    }
}

void skip(const std::string& reason)
{
    throw Skipped{reason};
}

void note(std::string_view text)
{
    for (const auto line : epaper::split(text, '\n'))
        fmt::print("# {}\n", line);
    std::fflush(stdout);
}

int finish()
{
    fmt::print("1..{}\n", test_count);
    return any_failed ? 1 : 0;
}

void fail(std::string_view why, int line)
{
    throw epaper::Error(fmt::format("line {}: {}", line, why));
}

void expect(bool condition, std::string_view what, int line)
{
    if (!condition)
        fail(fmt::format("expected: {}", what), line);
}

std::string difference(const epaper::InkImage& actual, const epaper::InkImage& wanted)
{
    if (actual.size() != wanted.size())
        return fmt::format("the size is {}x{}, not {}x{}", actual.width(), actual.height(),
                           wanted.width(), wanted.height());
    if (actual == wanted)
        return {};

    int count = 0, left = actual.width(), top = actual.height(), right = 0, bottom = 0;
    for (int y = 0; y < actual.height(); ++y) {
        for (int x = 0; x < actual.width(); ++x) {
            if (actual.at(x, y) == wanted.at(x, y))
                continue;
            ++count;
            left = std::min(left, x);
            right = std::max(right, x);
            top = std::min(top, y);
            bottom = y;
        }
    }
    return fmt::format("{} pixels differ, from ({}, {}) to ({}, {})", count, left, top, right,
                       bottom);
}

void expect_glass(const TestPanel& panel, const epaper::InkImage& wanted, int line)
{
    if (const auto how = difference(panel.glass(), wanted); !how.empty())
        fail("on the glass, " + how, line);
}

epaper::InkImage noise(epaper::Size size, unsigned seed, bool accent)
{
    return noise(size, seed, epaper::named_inks(accent ? "bwr" : "bw"));
}

epaper::InkImage noise(epaper::Size size, unsigned seed, const epaper::InkList& inks)
{
    std::minstd_rand random(seed + 1);
    epaper::InkImage image(size);
    for (auto& ink : image.pixels())
        ink = static_cast<epaper::Ink>((random() >> 8) % inks.size());
    return image;
}

void fill(epaper::InkImage& image, epaper::Rect rect, epaper::Ink ink)
{
    for (int y = std::max(rect.y, 0); y < std::min(rect.y + rect.height, image.height()); ++y)
        for (int x = std::max(rect.x, 0); x < std::min(rect.x + rect.width, image.width()); ++x)
            image.at(x, y) = ink;
}

Outcome run(const std::string& command)
{
    // NOLINTNEXTLINE(bugprone-command-processor): tests write their own command lines.
    std::FILE* pipe = popen(("exec 2>&1; " + command).c_str(), "re");
    if (!pipe)
        epaper::throw_errno(command);
    Outcome outcome;
    for (int byte = 0; (byte = std::fgetc(pipe)) != EOF;)
        outcome.output += static_cast<char>(byte);
    const int status = pclose(pipe);
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    return outcome;
}

} // namespace rig
