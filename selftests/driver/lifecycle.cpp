// SPDX-License-Identifier: MIT
// Whenever a client, the driver or the machine goes, the waveform finishes and the panel sleeps.
//
// boot: --panel={hink-{e075a12,e0154a79,e027a16,e037a39},gdey{0154d67,037t03}} \
//       --panel hink-e0213a167,fast,vcom-uv=1500000,supply
#include <csignal>
#include <mutex>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "core/text.hpp"
#include "support/support.hpp"

namespace rig {
namespace {

using Pictures = std::map<std::string, InkImage>;

/// Leaves a refresh running under `fault` and a newer frame waiting, which it returns.
InkImage leave_work(Client& client, const std::string& fault)
{
    client.start();
    const auto refreshes = client.panel.status()["refreshes"];
    client.panel.fault(fault);
    client.poke();
    client.commit();
    expect(eventually([&] { return client.panel.status()["refreshes"] > refreshes; }), "a refresh");
    client.poke();
    client.commit();
    return client.picture;
}

/// leave_work() on every panel, by clients that have gone when this returns.
Pictures leave_work_everywhere(const std::string& fault)
{
    Pictures pictures;
    std::mutex lock;
    at_once(any_panel, [&](const TestPanel& panel) {
        panel.set("sleep_delay_ms", "86400000");
        Client client{panel};
        InkImage picture = leave_work(client, fault);
        const std::scoped_lock locked{lock};
        pictures[panel.device()] = std::move(picture);
    });
    return pictures;
}

void expect_all_finished(const Pictures& pictures)
{
    at_once(any_panel, [&](const TestPanel& panel) {
        expect_glass(panel, pictures.at(panel.device()));
        expect_at_rest(panel);
    });
}

void picture_outlives_its_client(const TestPanel& panel)
{
    InkImage picture;
    {
        Client client{panel};
        picture = leave_work(client, "hold");
        expect_equal(client.kms.disable(), 0, "switching the CRTC off: errno");
    }
    panel.release();
    panel.wait_shown();
    expect_silence(panel);
    expect_glass(panel, picture);
    doze(panel);
}

void client_is_killed(const TestPanel& panel)
{
    const InkImage picture = noise(panel.panel().size, 77, has_accent(panel));
    panel.fault("hold");
    const Outcome started = run(show_command(panel, picture) + " >/dev/null 2>&1 & echo $!");
    const auto pid = static_cast<pid_t>(to_integer(epaper::trim(started.output)));
    await(panel, "refreshing");
    expect_equal(kill(pid, SIGKILL), 0, "kill's result");
    expect(eventually([&] { return !std::filesystem::exists(fmt::format("/proc/{}/fd/1", pid)); }),
           "the client to die while the refresh runs");
    panel.release();
    panel.wait_shown();
    expect_glass(panel, picture);
    expect(panel.status()["rails_on"] == 0, "the rails off");
}

void unbind_waits_and_draws(const TestPanel& panel)
{
    Client client{panel};
    const InkImage picture = leave_work(client, "hold");
    auto unbinding = std::async(std::launch::async, [&] { return panel.unbind(); });
    const bool waited = unbinding.wait_for(300ms) == std::future_status::timeout;
    panel.release();
    expect_equal(unbinding.get(), 0, "unbind's errno");
    expect(waited, "unbind to wait for the refresh");
    expect_glass(panel, picture);
    expect_at_rest(panel);
}

void unbind_at_any_moment(const TestPanel& panel)
{
    for (const auto pause : {0ms, 15ms, 40ms, 90ms}) {
        Client client{panel};
        client.start();
        client.poke();
        client.commit();
        std::this_thread::sleep_for(pause);
        expect_equal(panel.unbind(), 0, "unbind's errno");
        expect_glass(panel, client.picture);
        expect_at_rest(panel);
        expect_equal(panel.bind(), 0, "bind's errno");
    }
}

void unbind_does_not_linger(const TestPanel& panel)
{
    const auto unbind_promptly = [&] {
        const auto began = Clock::now();
        expect_equal(panel.unbind(), 0, "unbind's errno");
        expect(Clock::now() - began < patience, "a prompt unbind");
        expect(panel.status()["rails_on"] == 0, "the rails off");
    };
    {
        Client client{panel};
        client.start();
        panel.set("min_interval_ms", "86400000");
        client.poke();
        client.commit();
        unbind_promptly();
        expect_glass(panel, client.picture);
    }
    panel.fault("no-panel");
    expect_equal(panel.bind(), 0, "with no panel, bind's errno");
    Client client{panel};
    client.commit();
    expect(!panel.settle(), "the frame to fail");
    unbind_promptly();
}

void unbind_while_open_and_mapped(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    const InkImage black{fbdev.size(), Ink::black};
    Client client{panel};
    client.start();
    const epaper::UniqueFd state{open((panel.sysfs() / "epaper/state").c_str(), O_RDONLY)};
    fbdev.store(black, {0, 0, 64, 64});
    expect_equal(panel.unbind(), 0, "unbind's errno");
    const auto transfers = panel.status()["transfers"];

    pollfd change{state.get(), POLLPRI, 0};
    expect_equal(poll(&change, 1, 0), 1, "the pollers of state that are woken");
    client.buffer.paint(black);
    expect_equal(client.kms.commit(client.buffer), ENODEV, "a late commit's errno");
    expect_equal(fbdev.write(black, {0, 0, 8, 1}), ENODEV, "a late write's errno");
    fbdev.scribble();
    expect_silence(panel);
    expect_equal(panel.status()["transfers"], transfers, "the number of transfers");
    expect_glass(panel, client.picture);

    expect_equal(panel.bind(), 0, "beside the old files, bind's errno");
    Client{panel}.start();
}

void probe_waits_for_its_supply(const TestPanel& panel)
{
    const std::filesystem::path driver = "/sys/bus/platform/drivers/reg-fixed-voltage";
    const std::string supply = fmt::format("supply-{}", TestPanel::all().size() - 1);
    expect_equal(panel.unbind(), 0, "unbind's errno");
    expect_equal(write_attribute(driver / "unbind", supply), 0, "unbinding the supply: errno");
    write_attribute("/sys/bus/spi/drivers_probe", panel.device());
    const bool deferred = !panel.bound();
    expect_equal(write_attribute(driver / "bind", supply), 0, "binding the supply: errno");
    expect(deferred, "no probe without the supply");
    expect(eventually([&] { return std::filesystem::exists(panel.sysfs() / "epaper/state"); }),
           "the probe to be tried again");
    // Looking at a device waits for its probe to end.
    write_attribute("/sys/bus/spi/drivers_probe", panel.device());
    Client{panel}.start();
}

/// Runs `ending`, which has to wait for the held refreshes, and lets them go meanwhile.
void release_during(const std::function<void()>& ending)
{
    auto ended = std::async(std::launch::async, ending);
    const bool waited = ended.wait_for(1s) == std::future_status::timeout;
    at_once(any_panel, [](const TestPanel& panel) { panel.release(); });
    ended.get();
    expect(waited, "a wait for the refreshes");
}

void module_is_removed()
{
    const Pictures pictures = leave_work_everywhere("hold");
    release_during([] { expect_equal(run("rmmod epaper_drm").output, "", "rmmod's output"); });
    expect_all_finished(pictures);
    expect_equal(run("modprobe epaper_drm").output, "", "modprobe's output");
    at_once(any_panel, [&](const TestPanel& panel) {
        expect(eventually([&] { return panel.bound(); }), "the driver to bind again");
        expect_silence(panel);
        expect_glass(panel, pictures.at(panel.device()));
    });
}

void suspend_in_mid_refresh()
{
    // This program is frozen too, so the refreshes have to end by themselves.
    const Pictures pictures = leave_work_everywhere("refresh-ms=2000");
    at_once(any_panel, [](const TestPanel& panel) {
        panel.heal();
        panel.ask("take-trace");
    });
    suspend_and_resume();
    at_once(any_panel, [&](const TestPanel& panel) {
        panel.wait_shown();
        expect_glass(panel, pictures.at(panel.device()));
        const bool solomon = panel.panel().chip == epaper::Chip::ssd1681;
        expect(contains(panel.take_trace(), solomon ? "cmd 10\n" : "cmd 07\n"), "deep sleep");
    });
}

void frame_waits_for_the_resume()
{
    const TestPanel panel{4};
    Client client{panel};
    client.start();
    panel.set("min_interval_ms", "86400000");
    client.poke();
    client.commit();
    const auto refreshes = panel.status()["refreshes"];
    suspend_and_resume();
    expect_equal(panel.status()["refreshes"], refreshes, "the number of refreshes");
    expect_at_rest(panel);
    panel.set("min_interval_ms", "0");
    client.verify();
    client.update();
}

void machine_shuts_down()
{
    const Pictures pictures = leave_work_everywhere("hold");
    release_during(shut_down);
    expect_all_finished(pictures);
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    const auto one_of_each_family = [](const TestPanel& panel) {
        return named("gdey0154d67")(panel) || named("hink-e0213a167")(panel);
    };
    test_panels("the picture outlives its CRTC and its client", picture_outlives_its_client);
    test_panels("a client is killed in mid-refresh", one_of_each_family, client_is_killed);
    test_panels("unbind ends the refresh and draws what waits", unbind_waits_and_draws);
    test_panels("unbind at any moment of an update", one_of_each_family, unbind_at_any_moment);
    test_panels("unbind waits for no interval and no retry", one_of_each_family,
                unbind_does_not_linger);
    test_panels("unbind while the card and fbdev are open and mapped", one_of_each_family,
                unbind_while_open_and_mapped);
    test_panels("the probe is deferred until its supply comes", with("supply"),
                probe_waits_for_its_supply);
    test("suspend in mid-refresh", suspend_in_mid_refresh);
    test("a waiting frame is kept over a suspend", frame_waits_for_the_resume);
    test("rmmod in mid-refresh", module_is_removed);
    test("shutdown in mid-refresh", machine_shuts_down);
    return finish();
}
