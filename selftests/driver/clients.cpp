// SPDX-License-Identifier: MIT
// What stock clients lean on: one refresh a picture, blanks, shared buffers, and streams.
// The exact waits are tested on the host. Here they are made too long for any load to matter.
//
// boot: --panel gdey0154d67 --panel hink-e0154a79,rotation=90,flip-vertical \
//       --panel gdey0154d67,no-reset
#include <algorithm>

#include <linux/fb.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <xf86drm.h>

#include "epaper/ink_png.hpp"
#include "support/support.hpp"

namespace rig {
namespace {

/// Even a twentieth of it outlasts `patience`.
constexpr std::string_view longest_wait = "3600000";

bool wired(const TestPanel& panel)
{
    return !option(panel, "no-reset");
}

bool flash_free(const TestPanel& panel)
{
    return wired(panel) && has_fast_mode(panel);
}

std::int64_t refreshes(const TestPanel& panel)
{
    return panel.status()["refreshes"];
}

void screenshot(const TestPanel& panel)
{
    const std::string file = fmt::format("/tmp/shot-{}.png", panel.device());
    const std::string command =
        fmt::format("epaper screenshot -o {} --device {}", file, panel.card().string());
    const Outcome early = run(command);
    expect(early.status == 1 && contains(early.output, "nothing has been drawn"), early.output);

    Client client{panel};
    const InkImage shown = client.picture = noise(client.kms.size(), 1, has_accent(panel));
    client.show();
    panel.fault("hold");
    client.poke();
    client.commit();
    await(panel, "refreshing");
    expect_equal(run(command).output, "", "the command's output");
    expect_equal(difference(epaper::read_ink_png(file), shown), "", "the difference");
    panel.release();
    client.verify();
}

void black_first_frame(const TestPanel& panel)
{
    Client{panel}.start();
    panel.set("settle_ms", longest_wait);
    const auto before = refreshes(panel);
    Client client{panel};
    client.buffer = client.kms.make_buffer();
    expect_equal(client.kms.set_crtc(client.buffer), 0, "SetCrtc's errno");
    expect_equal(client.kms.commit(client.buffer), 0, "the commit's errno");
    expect_silence(panel);
    expect_equal(panel.get("state"), "waiting", "the state");
    client.show();
    expect_equal(refreshes(panel) - before, 1, "the number of refreshes");

    // From now on, black is a picture like any other.
    client.picture = InkImage{client.kms.size(), Ink::black};
    client.show();
}

void black_that_stays(const TestPanel& panel)
{
    Client{panel}.start();
    panel.set("settle_ms", "500");
    Client client{panel};
    client.buffer = client.kms.make_buffer();
    client.picture = InkImage{client.kms.size(), Ink::black};
    const auto began = Clock::now();
    client.show();
    expect(Clock::now() - began >= 490ms, "a wait");
}

void the_command_is_not_delayed(const TestPanel& panel)
{
    Client{panel}.start();
    panel.set("settle_ms", longest_wait);
    const InkImage black{panel.panel().size, Ink::black};
    expect_equal(run(show_command(panel, black) + " --no-wait").output, "", "the output");
    panel.wait_shown();
    expect_glass(panel, black);
}

/// Each band reaches the driver by itself. The first equals the glass.
void bands_are_one_refresh(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    const auto [width, height] = fbdev.size();
    InkImage picture{fbdev.size()};
    panel.set("settle_ms", "0");
    expect_equal(fbdev.write(picture, {0, height - 1, width, 1}), 0, "write's errno");
    await_glass(panel, picture);

    for (const bool mapped : {false, true}) {
        panel.set("settle_ms", longest_wait);
        const auto before = refreshes(panel);
        fill(picture, {mapped ? 90 : 10, height / 4, 30, height}, Ink::black);
        for (int top = 0; top < height; top += height / 4) {
            expect_equal(refreshes(panel), before, "the number of refreshes");
            const Rect band{0, top, width, height / 4};
            {
                // While there is a master, no stall of this test can split the band.
                const Kms master{panel.card()};
                if (mapped)
                    fbdev.store(picture, band);
                else
                    expect_equal(fbdev.write(picture, band), 0, "write's errno");
                fsync(fbdev.fd());
            }
            std::this_thread::sleep_for(60ms);
        }
        // Flash-free glass goes on once the foot is reached, and the other after a pause.
        if (!has_fast_mode(panel))
            panel.set("settle_ms", "1000");
        await_glass(panel, picture);
        expect_equal(refreshes(panel) - before, 1, "the number of refreshes");
    }
}

void fbdev_stream_is_not_held(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    InkImage picture = fbdev.load();
    panel.set("settle_ms", longest_wait);
    for (const int x : {150, 160, 170}) {
        const Rect block{x, 40, 8, 8};
        fill(picture, block, Ink::black);
        fbdev.store(picture, block);
        await_glass(panel, picture);
    }
}

drmVBlankReply wait_for_blanks(const Kms& kms, unsigned count)
{
    drmVBlank blank{.request = {.type = DRM_VBLANK_RELATIVE, .sequence = count}};
    expect_equal(drmWaitVBlank(kms.fd(), &blank), 0, "drmWaitVBlank's result");
    return blank.reply;
}

void blanks_come_at_ten_hertz(const TestPanel& panel)
{
    Client{panel}.start();
    // The mode outlives that client, and kmssink counts on its blanks.
    Client client{panel};
    const drmVBlankReply first = wait_for_blanks(client.kms, 1);
    std::this_thread::sleep_for(350ms);
    const drmVBlankReply last = wait_for_blanks(client.kms, 1);
    const std::int64_t blanks = last.sequence - first.sequence;
    expect(blanks >= 4, "blanks to be counted while nobody waits");
    expect_equal((last.tval_sec - first.tval_sec) * 1'000'000 + last.tval_usec - first.tval_usec,
                 blanks * 100'000, "the time between them in microseconds");

    client.start();
    const auto began = Clock::now();
    std::uint32_t sequence = last.sequence;
    for (int flip = 0; flip < 5; ++flip) {
        expect_equal(client.kms.page_flip(client.buffer), 0, "the flip's errno");
        const drm_event_vblank event = client.kms.wait_for_flip();
        expect(event.sequence > sequence, "each flip at a later blank");
        sequence = event.sequence;
    }
    expect(Clock::now() - began >= 300ms, "a flip loop to be paced");

    expect_equal(client.kms.disable_crtc(), 0, "switching the CRTC off: errno");
    drmVBlank blank{.request = {.type = DRM_VBLANK_RELATIVE, .sequence = 1}};
    expect(drmWaitVBlank(client.kms.fd(), &blank) != 0, "no blank without a mode");
}

void fbdev_pans_and_syncs(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    fb_var_screeninfo mode{};
    expect_equal(ioctl(fbdev.fd(), FBIOGET_VSCREENINFO, &mode), 0, "FBIOGET_VSCREENINFO");
    expect_equal(ioctl(fbdev.fd(), FBIOPAN_DISPLAY, &mode), 0, "FBIOPAN_DISPLAY");
    mode.yoffset = 1;
    expect_equal(ioctl(fbdev.fd(), FBIOPAN_DISPLAY, &mode), -1, "a pan beyond the buffer");
    const auto began = Clock::now();
    for (std::uint32_t crtc = 0, round = 0; round < 3; ++round)
        expect_equal(ioctl(fbdev.fd(), FBIO_WAITFORVSYNC, &crtc), 0, "FBIO_WAITFORVSYNC");
    expect(Clock::now() - began >= 200ms, "two whole frames");
}

void imported_buffer_draws()
{
    const TestPanel panel{0};
    const Kms exporter{TestPanel{1}.card()};
    Client client{panel};
    client.buffer = client.kms.import_buffer(exporter, exporter.make_buffer());
    expect_equal(client.buffer.error(), 0, "AddFB2's errno");
    client.start();
    client.update();
}

/// A slow machine may let the stream end before this looks, so it tries until it sees the rails up.
void raise_rails(Client& client)
{
    client.panel.set("fast_limit", "0");
    expect(eventually([&] {
               client.update();
               return client.panel.status()["rails_on"] != 0;
           }),
           "the rails to stay up in a stream");
}

void stream_keeps_rails_up(const TestPanel& panel)
{
    const auto rails_are_off = [&] { return panel.status()["rails_on"] == 0; };
    Client client{panel};
    client.start();
    client.update();
    expect(rails_are_off(), "the rails off after a lone update");

    raise_rails(client);
    expect(eventually(rails_are_off), "the rails off after the stream");

    raise_rails(client);
    panel.set("min_interval_ms", "86400000");
    client.poke();
    client.commit();
    expect(eventually(rails_are_off), "the rails off while a frame is held back");
    panel.set("min_interval_ms", "0");
    client.verify();

    raise_rails(client);
    const auto errors = panel.number("error_count");
    panel.fault("spi-error=1");
    client.poke();
    client.commit();
    panel.wait_shown();
    expect(panel.number("error_count") > errors && rails_are_off(), "the rails off after a fault");

    raise_rails(client);
    client.poke();
    client.commit();
    expect_equal(panel.unbind(), 0, "unbind's errno");
    expect_at_rest(panel);
    expect_glass(panel, client.picture);
}

void suspend_ends_a_stream()
{
    const TestPanel panel{2};
    Client client{panel};
    client.start();
    raise_rails(client);
    suspend_and_resume();
    expect_at_rest(panel);
    client.update();
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    test_panels("a screenshot is the glass, beside a master and during a refresh", wired,
                screenshot);
    test_panels("a black first frame costs no refresh", wired, black_first_frame);
    test_panels("a picture that stays black is drawn", wired, black_that_stays);
    test_panels("epaper show is not held, even in black", wired, the_command_is_not_delayed);
    test_panels("fbdev written from top to foot costs one refresh", wired, bands_are_one_refresh);
    test_panels("flash-free updates through fbdev are not held", flash_free,
                fbdev_stream_is_not_held);
    test_panels("blanks come at 10 Hz, and pace flips", wired, blanks_come_at_ten_hertz);
    test_panels("fbdev pans and waits for a blank", flash_free, fbdev_pans_and_syncs);
    test("a buffer from another card draws", imported_buffer_draws);
    test_panels("the rails stay up in a stream, and no longer", has_fast_mode,
                stream_keeps_rails_up);
    test("a suspend takes them down", suspend_ends_a_stream);
    return finish();
}
