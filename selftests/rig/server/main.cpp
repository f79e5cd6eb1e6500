// SPDX-License-Identifier: MIT
// rig-server: the far end of the bridge. It plays the panels, and answers tests on a socket.
#include <algorithm>
#include <bitset>
#include <cstdio>
#include <cstring>

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <unistd.h>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"

#include "harness/socket.hpp"
#include "rig/server/control.hpp"

namespace rig {
namespace {

/// Shared with the host.
const std::filesystem::path exchange = "/rig";

class Server {
public:
    Server();
    [[noreturn]] void run();

private:
    void serve_bridge();
    void reply(std::int32_t result, std::span<const std::uint8_t> bytes = {});
    bool get_line(Time time, unsigned line);
    void serve_test();
    std::string answer(std::span<const std::string_view> words);
    void shut_down();
    void finish();

    epaper::UniqueFd bridge_{open("/dev/epaper-bridge", O_RDWR | O_CLOEXEC)};
    epaper::UniqueFd listener_;
    std::vector<WiredPanel> panels_;
    std::bitset<BRIDGE_LINES> levels_;
    std::vector<std::uint8_t> buffer_;
    /// A test wants to look at the panels after a shutdown, so the power stays on until finish().
    bool hold_shutdown_ = false;
    bool shut_down_ = false;
    bool finished_ = false;
};

Server::Server() : buffer_(sizeof(bridge_request) + BRIDGE_MAX_TRANSFER)
{
    if (!bridge_)
        epaper::throw_errno("/dev/epaper-bridge");
    for (auto& wiring : parse_records(epaper::read_file(exchange / "panels")))
        panels_.emplace_back(std::move(wiring),
                             exchange / fmt::format("wire-{}.trace", panels_.size()));
    listener_ = listen_for_tests();
}

void Server::run()
{
    while (true) {
        pollfd sources[] = {{bridge_.get(), POLLIN, 0}, {listener_.get(), POLLIN, 0}};
        poll(sources, std::size(sources), -1);
        if (sources[0].revents != 0)
            serve_bridge();
        if (sources[1].revents != 0)
            serve_test();
    }
}

void Server::reply(std::int32_t result, std::span<const std::uint8_t> bytes)
{
    std::vector<std::uint8_t> message(sizeof result + bytes.size());
    std::memcpy(message.data(), &result, sizeof result);
    std::ranges::copy(bytes, message.begin() + sizeof result);
    if (write(bridge_.get(), message.data(), message.size()) < 0)
        epaper::throw_errno("replying to the bridge");
}

bool Server::get_line(Time time, unsigned line)
{
    const auto panel = std::ranges::find(panels_, std::optional(line), &WiredPanel::busy_line);
    return panel != panels_.end() ? panel->sample_busy(time) : levels_.test(line);
}

void Server::serve_bridge()
{
    if (read(bridge_.get(), buffer_.data(), buffer_.size()) < 0)
        epaper::throw_errno("reading from the bridge");
    bridge_request request;
    std::memcpy(&request, buffer_.data(), sizeof request);
    const Time time(request.time_ns);

    switch (request.kind) {
    case BRIDGE_LINE_LOW:
    case BRIDGE_LINE_HIGH:
        levels_.set(request.target, request.kind == BRIDGE_LINE_HIGH);
        for (auto& panel : panels_)
            panel.set_line(time, request.target, request.kind == BRIDGE_LINE_HIGH);
        return reply(0);
    case BRIDGE_LINE_GET:
        return reply(get_line(time, request.target));
    case BRIDGE_PULL_UP:
    case BRIDGE_PULL_DOWN:
    case BRIDGE_PULL_NONE:
        for (auto& panel : panels_)
            panel.set_pull(request.target, static_cast<bridge_kind>(request.kind));
        return reply(0);
    case BRIDGE_SHUTDOWN:
        return shut_down();
    default:
        const auto bytes = std::span(buffer_).subspan(sizeof request, request.length);
        const bool receiving = request.kind == BRIDGE_RECEIVE;
        if (receiving)
            std::ranges::fill(bytes, 0xff);
        const auto panel = std::ranges::find(panels_, request.target, &WiredPanel::target);
        const int result = panel != panels_.end() ? panel->transfer(request, bytes) : 0;
        return reply(result, bytes.first(receiving ? bytes.size() : 0));
    }
}

/// A request is a verb about the whole board, or a panel's number and a verb about that panel.
std::string Server::answer(std::span<const std::string_view> words)
{
    if (words.size() > 1) {
        const auto index = static_cast<std::size_t>(to_integer(words.front()));
        if (index >= panels_.size())
            throw epaper::UsageError(fmt::format("there is no panel {}", words.front()));
        return control(panels_[index], words.subspan(1));
    }

    const auto verb = words.empty() ? "" : words.front();
    std::string text;
    if (verb == "hold-shutdown")
        hold_shutdown_ = true;
    else if (verb == "finish")
        finish();
    else if (verb == "board")
        text = fmt::format("panels={} shut_down={:d}", panels_.size(), shut_down_);
    else if (verb == "findings")
        for (std::size_t i = 0; i < panels_.size(); ++i) {
            const auto findings = panels_[i].take_findings();
            for (const auto line : epaper::split(findings, '\n'))
                text +=
                    fmt::format("panel {} ({}): {}\n", i, panels_[i].wiring().text("spec"), line);
        }
    else
        throw epaper::UsageError(fmt::format("unknown request '{}'", verb));
    return text;
}

void Server::serve_test()
{
    answer_test(listener_,
                [this](std::string_view line) { return answer(epaper::split(line, ' ')); });
}

/// Either the end of a run, or a command that powers off, which then counts as its success.
void Server::shut_down()
{
    shut_down_ = true;
    if (finished_) {
        reply(0);
    } else if (!hold_shutdown_) {
        epaper::write_file(exchange / "status", "0\n");
        finish();
    }
}

/// Leaves the results for the host. The list of findings comes last, and says that all is there.
void Server::finish()
{
    for (std::size_t i = 0; auto& panel : panels_) {
        panel.finish();
        epaper::write_file(
            exchange / fmt::format("glass-{}.png", i++),
            epaper::encode_png(panel.simulator().glass(), epaper::sim::glass_inks(panel.panel())));
    }
    const std::string_view request[] = {"findings"};
    epaper::write_file(exchange / "findings", answer(request));
    finished_ = true;
    if (shut_down_)
        reply(0);
}

} // namespace
} // namespace rig

int main()
{
    try {
        rig::Server server;
        if (daemon(0, 1) != 0)
            epaper::throw_errno("daemon");
        // A panel answers at once, however busy the guest is.
        const sched_param priority{.sched_priority = 1};
        sched_setscheduler(0, SCHED_FIFO, &priority);
        server.run();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "rig-server: %s\n", error.what());
        return 1;
    }
}
