// SPDX-License-Identifier: MIT
// The harness for shell scripts in the guest.
#include <algorithm>
#include <cstdio>

#include <fcntl.h>
#include <unistd.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"

#include "harness/selftest.hpp"
#include "harness/socket.hpp"

namespace rig {
namespace {

using namespace std::chrono_literals;
using Words = std::span<const std::string_view>;

constexpr std::string_view usage = R"(usage: rigctl [-p PANEL] VERB...    PANEL counts from 0
  status [FIELD]         what the simulated panel is doing, and its counters
  last-refresh [FIELD]   the newest refresh; `refreshes` lists them all
  glass FILE             write the glass as an ink picture
  shows FILE             fail unless the glass equals this ink picture
  count INK [X Y W H]    how many pixels are black, white, accent, red, dark-grey...
  findings, trace        those since the last call
  fault WORD..., release, heal, celsius N, unseen-reset, unseen-power-loss
  settle                 wait for the newest frame; fail if its refresh does
  bind, unbind, suspend, shutdown
  card, fbdev, sysfs     print a path)";

std::string select_field(const std::string& line, Words field)
{
    return field.empty() ? line : Fields(line).text(field.front()) + '\n';
}

std::string last_refresh(const TestPanel& panel)
{
    const auto count = panel.status()["refreshes"];
    if (count == 0)
        throw epaper::Error("there has been no refresh");
    return panel.ask(fmt::format("refreshes {}", count - 1));
}

epaper::Ink find_ink(const epaper::InkList& inks, std::string_view name)
{
    for (std::size_t i = 0; i < inks.size(); ++i)
        if (name == name_of(inks.swatches[i].pigment))
            return static_cast<epaper::Ink>(i);
    if (name != "accent")
        throw epaper::UsageError(fmt::format("the panel has no ink '{}'", name));
    return epaper::Ink::accent;
}

int count_ink(const TestPanel& panel, Words arguments)
{
    if (arguments.size() != 1 && arguments.size() != 5)
        throw epaper::UsageError(std::string(usage));
    const epaper::Ink ink = find_ink(panel.inks(), arguments.front());
    const epaper::InkImage glass = panel.glass();

    std::int64_t box[] = {0, 0, glass.width(), glass.height()};
    std::ranges::transform(arguments.subspan(1), box, to_integer);
    const auto [left, top, width, height] = box;
    if (std::ranges::min(box) < 0 || left + width > glass.width() || top + height > glass.height())
        throw epaper::UsageError("the rectangle is not on the glass");

    int count = 0;
    for (auto y = top; y < top + height; ++y)
        count += std::ranges::count(glass.row(y).subspan(left, width), ink);
    return count;
}

void flush_fbdev(const TestPanel& panel)
{
    fsync(epaper::UniqueFd(open(panel.fbdev().c_str(), O_RDWR | O_CLOEXEC)).get());
}

/// The end of every run. A frame that the driver holds back for long is left to the unbind.
void finish_run()
{
    const auto panels = TestPanel::all();
    const bool shut_down = Fields(ask("board"))["shut_down"] != 0;
    for (const auto& panel : panels) {
        panel.release();
        if (shut_down || !std::filesystem::exists(panel.sysfs() / "epaper"))
            continue;
        flush_fbdev(panel);
        eventually([&] { return panel.get("state") != "waiting"; }, 1s);
        eventually([&] { return panel.get("state") != "refreshing"; }, panel.panel().refresh_limit);
        panel.unbind();
    }
    ask("finish");
}

void must(int error, std::string_view verb)
{
    errno = error;
    if (error != 0)
        epaper::throw_errno(verb);
}

/// The verbs that print nothing. Returns whether `verb` is one.
bool act(const TestPanel& panel, std::string_view verb, Words arguments)
{
    if (verb == "glass" && arguments.size() == 1) {
        epaper::write_file(arguments[0], epaper::encode_png(panel.glass(), panel.inks()));
    } else if (verb == "shows" && arguments.size() == 1) {
        const auto how =
            difference(panel.glass(), epaper::read_ink_png(arguments[0], panel.inks()));
        if (!how.empty())
            throw epaper::Error(fmt::format("the glass is not {}: {}", arguments[0], how));
    } else if (verb == "settle") {
        flush_fbdev(panel);
        if (!panel.settle())
            throw epaper::Error("the refresh failed: " + panel.get("error"));
    } else if (verb == "bind" || verb == "unbind") {
        must(verb == "bind" ? panel.bind() : panel.unbind(), verb);
    } else if (verb == "suspend") {
        suspend_and_resume();
    } else if (verb == "shutdown") {
        shut_down();
    } else if (verb == "finish") {
        finish_run();
    } else {
        return false;
    }
    return true;
}

std::string carry_out(const TestPanel& panel, Words words)
{
    const auto verb = words.front();
    const auto arguments = words.subspan(1);
    if (verb == "status")
        return select_field(panel.ask("status"), arguments);
    if (verb == "last-refresh")
        return select_field(last_refresh(panel), arguments);
    if (verb == "count" && !arguments.empty())
        return fmt::format("{}\n", count_ink(panel, arguments));
    if (verb == "trace")
        return panel.take_trace();
    if (verb == "all-findings")
        return take_findings();
    if (verb == "card")
        return panel.card().string() + '\n';
    if (verb == "fbdev")
        return panel.fbdev().string() + '\n';
    if (verb == "sysfs")
        return (panel.sysfs() / "epaper").string() + '\n';
    return act(panel, verb, arguments) ? "" : panel.ask(epaper::join(words, " "));
}

} // namespace
} // namespace rig

int main(int argc, char** argv)
{
    try {
        const std::vector<std::string_view> all(argv + 1, argv + argc);
        const bool chosen = all.size() > 1 && all[0] == "-p";
        const auto words = rig::Words(all).subspan(chosen ? 2 : 0);
        if (words.empty() || words.front().starts_with('-'))
            throw epaper::UsageError(std::string(rig::usage));
        const rig::TestPanel panel(chosen ? rig::to_integer(all[1]) : 0);
        fmt::print("{}", rig::carry_out(panel, words));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "rigctl: %s\n", error.what());
        return dynamic_cast<const epaper::UsageError*>(&error) ? 2 : 1;
    }
}
