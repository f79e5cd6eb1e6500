// SPDX-License-Identifier: MIT
// Noise reaches the glass exactly, in each of a panel's modes. This boot has the smallest panel of
// each chip, and each kind of inks and way of pairing two chips.
// Usage: driver-catalogue [part]
//
// boot: --timeout 3600 --panel={epd2in9,epd2in13,inky-phat-yellow,gdeh0213b73,inky-what-red} \
//       --panel={ed037tc1,gdey0213b74,depg0150bn,epd5in79,gdey029t71h,gdew0213i5f,epd2in13b-v3} \
//       --panel={gdew0371w7,epd1in02,epd4in2,epd5in83-v2,hink-e0213a167,gdeq031t10,se0420nq04} \
//       --panel={epd1in54b,epd2in7b,hink-e027a16,gdew0154m09,epd5in84,epd4in01f,epd2in13g-v2} \
//       --panel={epd5in79g,epd3in97g,epd3in6e,epd13in3e}
// kernels: 6.12 debug
#include <algorithm>

#include "support/support.hpp"

namespace rig {
namespace {

void expect_every_kind()
{
    const std::vector<TestPanel> boot = TestPanel::all();
    for (const epaper::Panel& panel : epaper::panels()) {
        const auto expect_same = [&](std::string_view what, auto property) {
            const auto is_same = [&](auto& each) {
                return property(each.panel()) == property(panel);
            };
            expect(std::ranges::any_of(boot, is_same),
                   fmt::format("a panel with the {} of {}", what, panel.name));
        };
        expect_same("chip", [](const epaper::Panel& each) { return each.chip; });
        expect_same("inks", [](const epaper::Panel& each) { return ink_list(each).name; });
        expect_same("chip selects", [](const epaper::Panel& each) { return each.chip_selects; });
    }
}

void shows_noise(const TestPanel& panel)
{
    const epaper::Panel& row = panel.panel();
    expect_equal(panel.get("panel"), row.name, "the driver's panel");
    const bool forgets = row.chip == epaper::Chip::ssd1608 || row.chip == epaper::Chip::il3895;
    expect_equal(panel.get("sleep_delay_ms"), forgets ? "86400000" : "10000", "sleep_delay_ms");
    panel.set("sleep_delay_ms", "86400000");

    Client client{panel};
    client.picture = noise(row.size, 1, ink_list(row));
    expect_full(client.show());
    if (row.factory_fast) {
        // Where two chips meet.
        client.invert({row.size.width / 2 - 7, 3, 16, 16});
        const Fields refresh = client.show();
        expect_equal(panel.get("last_refresh"), "fast", "the driver's kind of refresh");
        // Some vendors' tables drive unchanged pixels as hard, and so need no old plane.
        if (refresh["register_waveform"] != 0)
            expect(refresh["flashing"] + refresh["border_driven"] == 0, "no flash, and no border");
        else
            expect_flash_free(refresh);
    }
    if (row.greys) {
        client.picture = noise(row.size, 2, panel.inks());
        client.show();
    }
    doze(panel);
    expect_at_rest(panel);
}

} // namespace
} // namespace rig

int main(int argc, char**)
{
    using namespace rig;
    if (argc == 1)
        test("the boot has every chip, and every kind of inks", expect_every_kind);
    test_each_panel("noise arrives in each mode", shows_noise);
    return finish();
}
