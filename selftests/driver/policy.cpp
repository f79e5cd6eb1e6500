// SPDX-License-Identifier: MIT
// The settings of docs/reference.md, judged by what the simulator sees.
//
// boot: --panel gdey0154d67 --panel gdey037t03,read --panel hink-e0154a79,fast,read \
//       --panel hink-e0213a167,fast,vcom-uv=1500000 --panel hink-e027a16,fast \
//       --panel hink-e037a39,fast \
//       --panel hink-e037a39,controller=uc8171c,reading=uc8171c --panel hink-e075a12,fast \
//       --panel hink-e037a39,controller=uc8253
#include "support/support.hpp"

namespace rig {
namespace {

bool fast_with_accent(const TestPanel& panel)
{
    return has_fast_mode(panel) && has_accent(panel);
}

/// For what does not depend on the chip.
const Filter one_panel = named("gdey0154d67");

void missing_modes_are_refused(const TestPanel& panel)
{
    const std::string_view name = panel.panel().name;
    std::string needs = "nothing";
    if (name == "hink-e075a12")
        needs = "impossible";
    else if (!has_fast_mode(panel) && !option(panel, "fast"))
        needs = "option";
    else if (!has_fast_mode(panel))
        needs = name == "hink-e027a16" ? "vcom" : "controller";
    expect_equal(panel.get("fast_needs"), needs, "fast_needs");
    for (const char* attribute : {"mode", "next_mode"})
        expect_equal(panel.try_set(attribute, "fast"), has_fast_mode(panel) ? 0 : EOPNOTSUPP,
                     attribute);
    if (!has_accent(panel))
        expect_equal(panel.try_set("border", "accent"), EOPNOTSUPP, "an accent border's errno");
}

void fast_limit(const TestPanel& panel)
{
    Client client{panel};
    panel.set("fast_limit", "2");
    client.start();
    const auto fast = panel.number("fast_count");
    const auto full = panel.number("full_count");
    for (int round = 0; round < 2; ++round) {
        expect_flash_free(client.update());
        expect_flash_free(client.update());
        expect_equal(panel.get("last_refresh"), "fast", "last_refresh");
        expect_full(client.update());
        expect_equal(panel.get("last_refresh"), "full", "last_refresh");
    }
    expect_equal(panel.number("fast_count") - fast, 4, "the rise of fast_count");
    expect_equal(panel.number("full_count") - full, 2, "the rise of full_count");
    panel.set("fast_limit", "0");
    expect_flash_free(client.update());
}

void windows_count_towards_the_limit(const TestPanel& panel)
{
    Client client{panel};
    panel.set("fast_limit", "1");
    client.start();
    const auto windows = panel.number("window_count");
    expect(client.update()["after_reset"] == 0, "a window without a reset");
    expect_equal(panel.get("last_refresh"), "window", "last_refresh");
    expect_full(client.update());
    expect_equal(panel.number("window_count") - windows, 1, "the rise of window_count");
}

void full_percent(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    client.invert({0, 0, 200, 100});
    expect_flash_free(client.show());
    client.invert({0, 0, 200, 100});
    client.invert({0, 199, 1, 1});
    expect_full(client.show());
    panel.set("full_percent", "100");
    client.invert({0, 0, 200, 200});
    expect_flash_free(client.show());
    panel.set("full_percent", "0");
    expect_full(client.update());
}

void modes(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    panel.set("mode", "full");
    expect_full(client.update());
    panel.set("next_mode", "fast");
    expect_flash_free(client.update());
    expect_equal(panel.get("next_mode"), "none", "next_mode after its frame");
    expect_full(client.update());

    panel.set("mode", "fast");
    panel.set("fast_limit", "1");
    panel.set("full_percent", "0");
    panel.set("temperature", "-20000");
    expect_flash_free(client.update());
    expect_flash_free(client.update());
}

void unknown_glass_gets_a_full_refresh(const TestPanel& panel)
{
    Client{panel}.start();
    rebind(panel);
    panel.set("mode", "fast");
    Client client{panel};
    client.picture = InkImage{client.picture.size()};
    expect_full(client.show());
}

void redraws(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const auto refreshes = panel.status()["refreshes"];
    panel.set("next_mode", "full");
    expect_full(client.show());
    panel.set("redraw", "1");
    client.verify();
    expect_full(last_refresh(panel));
    expect_equal(panel.status()["refreshes"] - refreshes, 2, "the number of redraws");
}

void forced_full_survives_merging(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    panel.fault("hold");
    client.poke();
    client.commit();
    await(panel, "refreshing");
    panel.set("redraw", "1");
    client.poke();
    client.commit();
    panel.release();
    client.verify();
    expect_full(last_refresh(panel));
}

void accent_needs_the_colour_waveform(const TestPanel& panel)
{
    const auto expect_colour = [](const Fields& refresh) {
        expect(refresh.text("kind") != "differential" && refresh["register_waveform"] == 0,
               "the factory's colour waveform");
    };
    Client client{panel};
    panel.set("mode", "fast");
    client.start();
    const Rect spot{150, 150, 4, 4};
    fill(client.picture, spot, Ink::accent);
    expect_colour(client.show());
    expect_colour(client.update());
    fill(client.picture, spot, Ink::white);
    expect_colour(client.show());
    expect_flash_free(client.update());

    panel.set("accent", "black");
    fill(client.picture, spot, Ink::accent);
    client.commit();
    fill(client.picture, spot, Ink::black);
    client.verify();
    expect_flash_free(last_refresh(panel));
}

void outside_temperature(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    for (const char* extreme : {"-10000", "70000"}) {
        panel.set("temperature", extreme);
        expect(client.update().text("kind") != "differential", "no fast refresh");
    }
    panel.set("fast_min_celsius", "-10");
    panel.set("fast_max_celsius", "70");
    expect_flash_free(client.update());
    panel.set("temperature", "-10000");
    expect_flash_free(client.update());
    panel.set("temperature", "-10001");
    expect(client.update().text("kind") != "differential", "no fast refresh");
}

void measured_temperature(const TestPanel& panel)
{
    Client client{panel};
    panel.set_celsius(-5);
    doze(panel);
    client.start();
    expect(client.update().text("kind") != "differential", "no fast refresh in the cold");
    panel.set_celsius(23);
    doze(panel);
    expect_flash_free(client.update());
}

void borders(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    // No setting but white means the same on both chips that this panel may have.
    if (panel.get("controller") == "unknown")
        return expect_equal(panel.try_set("border", "black"), EOPNOTSUPP, "the border's errno");
    for (const std::string border : {"accent", "black"}) {
        if (border == "accent" && !has_accent(panel))
            continue;
        panel.set("border", border);
        client.verify();
        expect_equal(panel.status().text("border"), border, "the border");
    }
    client.update();
    expect_equal(panel.status().text("border"), "black", "after an update, the border");
    panel.set("border", "white");
    client.verify();
    expect_equal(panel.status().text("border"), "white", "the border");
}

// A loaded machine can only make these three late, so they assert no upper bound.

void sleep_delay(const TestPanel& panel)
{
    Client client{panel};
    panel.set("sleep_delay_ms", "600");
    const auto before = Clock::now();
    client.start();
    await(panel, "asleep");
    expect(Clock::now() - before >= 600ms, "no sleep before its time");
    expect_flash_free(client.update());
    panel.set("sleep_delay_ms", "86400000");
    client.update();
    std::this_thread::sleep_for(800ms);
    expect_equal(panel.get("state"), "idle", "the state");
    expect(panel.status()["asleep"] == 0, "the chip awake");
}

void min_interval(const TestPanel& panel)
{
    Client client{panel};
    const auto first = client.start()["start_ms"];
    panel.set("min_interval_ms", "700");
    expect(client.update()["start_ms"] - first >= 700, "the interval kept");

    panel.set("min_interval_ms", "86400000");
    client.poke();
    client.commit();
    expect_silence(panel);
    expect_equal(panel.get("state"), "waiting", "the state");
    panel.set("min_interval_ms", "0");
    client.verify();
}

void periodic_redraw(const TestPanel& panel)
{
    Client client{panel};
    const auto first = client.start()["start_ms"];
    doze(panel);
    const auto refreshes = panel.status()["refreshes"];
    panel.set("redraw_interval_s", "1");
    expect(eventually([&] { return panel.status()["refreshes"] >= refreshes + 2; }), "two redraws");
    panel.set("redraw_interval_s", "0");
    const std::vector<Fields> redraws = panel.refreshes(refreshes);
    expect_full(redraws[0]);
    expect(redraws[0]["start_ms"] - first >= 1000, "the first redraw a second later");
    expect(redraws[1]["start_ms"] - redraws[0]["start_ms"] >= 1000, "and the next");
    doze(panel);
    client.verify();
    expect_silence(panel);
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    const auto fast_with_reads = [](const TestPanel& panel) {
        return has_fast_mode(panel) && option(panel, "read");
    };
    test_panels("a mode that the panel lacks is refused, with the reason",
                missing_modes_are_refused);
    test_panels("a full refresh follows fast_limit fast ones", has_fast_mode, fast_limit);
    test_panels("windows count towards fast_limit", with("controller"),
                windows_count_towards_the_limit);
    test_panels("more change than full_percent gets a full refresh", one_panel, full_percent);
    test_panels("mode and next_mode overrule the limits", one_panel, modes);
    test_panels("unknown glass gets a full refresh, even if white", has_fast_mode,
                unknown_glass_gets_a_full_refresh);
    test_panels("an unchanged picture can be redrawn", has_fast_mode, redraws);
    test_panels("a redraw survives merging", one_panel, forced_full_survives_merging);
    test_panels("accent ink needs the colour waveform, unless drawn black", fast_with_accent,
                accent_needs_the_colour_waveform);
    test_panels("a temperature from outside limits the fast mode", has_fast_mode,
                outside_temperature);
    test_panels("so does the chip's own", fast_with_reads, measured_temperature);
    test_panels("the border can be chosen, and updates keep it", borders);
    test_panels("deep sleep follows sleep_delay_ms", one_panel, sleep_delay);
    test_panels("min_interval_ms holds a frame back", one_panel, min_interval);
    test_panels("redraw_interval_s wakes the panel for a full refresh", one_panel, periodic_redraw);
    return finish();
}
