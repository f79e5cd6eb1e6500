// SPDX-License-Identifier: MIT
// A fault is reported, leaves the rails off, and is forgotten once it clears.
// Usage: driver-faults [sweep|limits]
//
// boot: --timeout 3600 \
//       --panel={hink-{e075a12,e0154a79,e027a16,e0213a167,e037a39},gdey{0154d67,037t03}}
#include "support/support.hpp"

namespace rig {
namespace {

struct Fault {
    std::string word;
    std::string error;
    /// What `epaper show` and the log have to name.
    std::string culprit;
};

const std::array faults{Fault{"busy-stuck", "busy-stuck", "BUSY"},
                        Fault{"no-panel", "no-panel", "BUSY"},
                        Fault{"spi-errors-from=1", "bus", "SPI"}};

void expect_failure(const TestPanel& panel, std::string_view error,
                    std::chrono::milliseconds limit = patience, int line = __builtin_LINE())
{
    expect(!panel.settle(limit), "the frame to fail", line);
    expect_equal(panel.get("error"), error, "the error", line);
}

void expect_recovery(const Client& client, int line = __builtin_LINE())
{
    client.panel.heal();
    client.panel.wait_shown();
    client.verify(line);
    expect_equal(client.panel.get("error"), "none", "the error", line);
}

void fails_and_recovers(const TestPanel& panel, const Fault& fault)
{
    Client client{panel};
    client.start();
    const auto errors = panel.number("error_count");
    const auto refreshes = panel.status()["refreshes"];
    panel.fault(fault.word);
    client.poke();
    client.commit();
    expect_failure(panel, fault.error);
    expect(panel.number("error_count") > errors, "error_count to rise");
    expect(eventually([&] { return panel.get("state") == "error"; }), "the state error");
    expect(panel.status()["rails_on"] == 0, "the rails off");

    client.poke();
    client.commit();
    expect_recovery(client);
    expect_full(panel.refreshes(refreshes).at(0));
}

void test_fault(const Fault& fault)
{
    take_kernel_log();
    test_panels(fault.word + " is reported, and the newest picture follows its end",
                [&](const TestPanel& panel) { fails_and_recovers(panel, fault); });
    const std::string log = take_kernel_log();
    test_panels(
        fault.word + " is logged once, naming " + fault.culprit, [&](const TestPanel& panel) {
            std::string said;
            for (const std::string& line : lines_with(log, panel.device() + ":"))
                if (!contains(line, "SPI transfer failed")) // The SPI core's own line.
                    said += line + '\n';
            expect(lines_with(said, fault.culprit).size() == 1, "one such line in:\n" + said);
        });
}

void the_command_explains(const TestPanel& panel)
{
    for (unsigned seed = 0; const Fault& fault : faults) {
        const InkImage picture = noise(panel.panel().size, ++seed);
        panel.fault(fault.word);
        const Outcome outcome = run(show_command(panel, picture));
        expect_equal(outcome.status, 1, "the exit status");
        expect(contains(outcome.output, fault.culprit) && contains(outcome.output, "heck"),
               fmt::format("{} and what to check in: {}", fault.culprit, outcome.output));
        panel.heal();
        panel.wait_shown();
        expect_glass(panel, picture);
    }
}

void retries_back_off(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const auto errors = panel.number("error_count");
    const auto began = Clock::now();
    panel.fault("spi-errors-from=1");
    client.poke();
    client.commit();
    expect(eventually([&] { return panel.number("error_count") - errors >= 4; }), "three retries");
    expect(Clock::now() - began >= 250ms + 500ms + 1000ms, "pauses that double from 0.25 s");
    expect_recovery(client);
}

/// Fails the first transfer of an update, then the second, and so on until one gets through.
void sweep(Client& client, bool lasting, const std::function<void()>& prepare)
{
    const TestPanel& panel = client.panel;
    for (int transfer = 1;; ++transfer) {
        prepare();
        const auto errors = panel.number("error_count");
        const auto injected = panel.status()["spi_errors"];
        panel.fault(fmt::format("{}={}", lasting ? "spi-errors-from" : "spi-error", transfer));
        client.poke();
        client.commit();
        try {
            panel.settle();
            if (panel.status()["spi_errors"] == injected) {
                expect(transfer > 8, "more transfers in an update");
                return expect_recovery(client);
            }
            expect(panel.number("error_count") > errors, "the error to be counted");
            if (lasting) {
                expect_failure(panel, "bus");
                expect(option(panel, "no-reset") || panel.status()["rails_on"] == 0, "rails off");
            }
            expect_recovery(client);
            expect_equal(panel.take_findings(), "", "what the simulator found");
        } catch (const std::exception& error) {
            fail(fmt::format("at transfer {}: {}", transfer, error.what()));
        }
    }
}

void sweep_full(const TestPanel& panel, bool lasting)
{
    Client client{panel};
    panel.set("mode", "full");
    client.start();
    sweep(client, lasting, [] {});
}

void sweep_small(const TestPanel& panel, bool lasting, bool from_sleep)
{
    Client client{panel};
    client.start();
    sweep(client, lasting, [&] {
        if (from_sleep)
            doze(panel);
    });
}

void error_on_the_way_to_sleep(const TestPanel& panel)
{
    Client client{panel};
    for (const int transfer : {1, 2}) {
        panel.set("sleep_delay_ms", "86400000");
        client.update();
        const auto injected = panel.status()["spi_errors"];
        panel.fault(fmt::format("spi-error={}", transfer));
        panel.set("sleep_delay_ms", "0");
        await(panel, "asleep");
        expect(panel.status()["spi_errors"] > injected, "the error to strike");
    }
    client.update();
}

void slow_refresh(const TestPanel& panel, std::chrono::milliseconds duration)
{
    Client client{panel};
    const auto errors = panel.number("error_count");
    panel.fault(fmt::format("refresh-ms={}", duration.count()));
    panel.set("next_mode", "full");
    client.commit();
    expect(panel.settle(duration + patience), "success");
    client.verify();
    expect_equal(panel.number("error_count"), errors, "error_count");
    expect(panel.number("last_busy_ms") > duration.count() / 2, "last_busy_ms to say so");
}

void unseen_mishaps(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    panel.unseen_reset();
    panel.set("redraw", "1");
    client.verify();

    // This update may spoil the glass, and the driver cannot know.
    panel.unseen_power_loss();
    client.poke();
    client.commit();
    panel.wait_shown();
    const auto full = panel.number("full_count");
    panel.set("redraw_interval_s", "1");
    expect(eventually([&] { return panel.number("full_count") > full; }), "the periodic redraw");
    panel.set("redraw_interval_s", "0");
    doze(panel);
    client.verify();
}

void hung_refresh(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    panel.fault("busy-stuck-from-refresh");
    client.poke();
    client.commit();
    await(panel, "refreshing");
    // Otherwise a retry could have the rails up again before a slow machine looks.
    panel.set("min_interval_ms", "86400000");
    expect_failure(panel, "busy-stuck", panel.panel().refresh_limit + patience);
    expect(panel.status()["rails_on"] == 0, "the rails off");
    panel.heal();
    panel.set("min_interval_ms", "0");
    expect_recovery(client);
}

/// With no reset line, only a command can take the high voltage off.
void wire_breaks_in_mid_refresh(const TestPanel& panel)
{
    Client client{panel};
    panel.fault("hold");
    client.commit();
    await(panel, "refreshing");
    panel.fault("busy-stuck");
    panel.release();
    expect_failure(panel, "busy-stuck", panel.panel().refresh_limit + patience);
    expect(eventually([&] { return panel.status()["rails_on"] == 0; }), "the rails off");
    expect_recovery(client);
}

void check_tests_busy(const TestPanel& panel)
{
    const auto refreshes = panel.status()["refreshes"];
    for (const Fault& fault : faults) {
        panel.fault(fault.word);
        expect(panel.try_set("check", "1") != 0, "check to fail under " + fault.word);
        expect_equal(panel.get("error"), fault.error, "the error");
        panel.heal();
    }
    panel.set("check", "1");
    expect_equal(panel.get("error"), "none", "the error");
    expect_equal(panel.status()["refreshes"], refreshes, "the number of refreshes");
    expect(panel.status()["rails_on"] == 0, "the rails off");
}

bool updates_differ(const TestPanel& panel)
{
    return panel.panel().factory_fast || panel.panel().name == "hink-e037a39";
}

void usual_tests()
{
    for (const Fault& fault : faults)
        test_fault(fault);
    test_panels("epaper show exits with 1 and names the cause", named("gdey0154d67"),
                the_command_explains);
    test_panels("retries back off", named("hink-e0213a167"), retries_back_off);
    test_panels("an SPI error at any transfer of a full update, or of a small one",
                [](const TestPanel& panel) {
                    if (!panel.panel().factory_fast)
                        sweep_full(panel, true);
                    if (updates_differ(panel))
                        sweep_small(panel, true, false);
                });
    test_panels("an SPI error on the way to sleep", error_on_the_way_to_sleep);
    test_panels("the next full refresh mends an unseen reset or power loss", unseen_mishaps);
    test_panels("check finds each fault, and draws nothing", check_tests_busy);
}

void every_sweep()
{
    for (const bool lasting : {false, true}) {
        const std::string error = lasting ? "a lasting SPI error" : "one SPI error";
        test_panels(error + " at any transfer of a full update",
                    [&](const TestPanel& panel) { sweep_full(panel, lasting); });
        test_panels(error + " at any transfer of a small update",
                    [&](const TestPanel& panel) { sweep_small(panel, lasting, false); });
    }
    test_panels(
        "an SPI error at any transfer of an update from sleep",
        [](const TestPanel& panel) { return has_fast_mode(panel) && !option(panel, "no-reset"); },
        [](const TestPanel& panel) { sweep_small(panel, false, true); });
}

void real_limits()
{
    // Spelled out, so that the panel table cannot shorten a limit unnoticed.
    test_panels("a refresh just within its limit succeeds", [](const TestPanel& panel) {
        const std::string_view name = panel.panel().name;
        const bool slowest = name == "hink-e075a12" || name == "hink-e027a16";
        slow_refresh(panel, slowest ? 118s : has_accent(panel) ? 58s : 28s);
    });
    test_panels("BUSY that never ends is given up on, with the rails off",
                [](const TestPanel& panel) {
                    (option(panel, "no-reset") ? wire_breaks_in_mid_refresh : hung_refresh)(panel);
                });
}

} // namespace
} // namespace rig

int main(int argc, char** argv)
{
    const std::string_view set = argc > 1 ? argv[1] : "";
    if (set == "sweep")
        rig::every_sweep();
    else if (set == "limits")
        rig::real_limits();
    else
        rig::usual_tests();
    return rig::finish();
}
