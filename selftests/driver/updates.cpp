// SPDX-License-Identifier: MIT
// What reaches the wire and the glass for a change, from KMS and from fbdev.
//
// boot: --panel=hink-e075a12{,\,fast} --panel=hink-e0154a79{,\,fast} \
//       --panel=hink-e027a16{,\,fast\,vcom-uv=1500000} \
//       --panel=hink-e0213a167{,\,fast\,vcom-uv=1500000} --panel=gdey{0154d67,037t03} \
//       --panel=hink-e037a39{,\,fast\,vcom-uv=1500000\,controller=uc8253}
#include <algorithm>
#include <cstring>

#include "support/support.hpp"

namespace rig {
namespace {

bool plain(const TestPanel& panel)
{
    return !option(panel, "fast");
}

/// One panel with three inks and one with two, for what does not depend on the chip.
bool small(const TestPanel& panel)
{
    return plain(panel) && panel.panel().size == Size{200, 200};
}

void loading_draws_nothing(const TestPanel& panel)
{
    expect_equal(panel.status()["refreshes"], 0, "the number of refreshes");
    expect_equal(panel.get("state"), "asleep", "the state");
    expect_equal(panel.try_set("redraw", "1"), ENODATA, "redraw's errno");
    for (const auto& [name, value] : default_settings())
        expect_equal(panel.get(name), value, name);
}

void fbdev_draws(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    InkImage picture{fbdev.size()};
    expect(fbdev.load() == picture, "fbdev to start white");

    const Rect corner{picture.width() - 21, picture.height() - 3, 21, 3};
    fill(picture, corner, has_accent(panel) ? Ink::accent : Ink::black);
    expect_equal(fbdev.write(picture, corner), 0, "write's errno");
    await_glass(panel, picture);
    // A page that was flushed once has to be noticed again.
    for (const Rect rect : {Rect{3, 5, 50, 40}, Rect{60, 6, 1, 1}}) {
        fill(picture, rect, Ink::black);
        fbdev.store(picture, rect);
        await_glass(panel, picture);
    }
}

void fbdev_yields_to_a_master(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    InkImage picture = fbdev.load();
    {
        Client client{panel};
        client.start();
        fill(picture, {100, 100, 9, 2}, Ink::black);
        expect_equal(fbdev.write(picture, {100, 100, 9, 2}), 0, "write's errno");
        expect_silence(panel);
        client.verify();
    }
    fill(picture, {100, 110, 9, 1}, Ink::black);
    expect_equal(fbdev.write(picture, {100, 110, 9, 1}), 0, "write's errno");
    await_glass(panel, picture);
}

void bars_have_their_inks(const TestPanel& panel)
{
    Client client{panel};
    const Size size = client.picture.size();
    client.picture = InkImage{size};
    fill(client.picture, {0, 0, size.width / 3, size.height}, Ink::black);
    if (has_accent(panel))
        fill(client.picture, {size.width / 3, 0, size.width / 3, size.height}, Ink::accent);
    client.buffer = client.kms.make_buffer();
    const Fields refresh = client.start();
    expect_full(refresh);
    expect(refresh["register_waveform"] == 0, "the factory's waveform");
    expect_equal(panel.status().text("border"), "white", "the border");
}

void small_changes(const TestPanel& panel)
{
    Client client{panel};
    client.start();

    const auto transfers = panel.status()["transfers"];
    client.show();
    expect_equal(panel.status()["transfers"], transfers, "after the same frame, the transfers");

    client.update();
    const Fields refresh = client.update();
    if (has_fast_mode(panel))
        expect_flash_free(refresh);
    else
        expect(refresh["flashing"] != 0 && refresh["register_waveform"] == 0, "a factory refresh");

    const std::string_view name = panel.panel().name;
    const bool windowed =
        plain(panel)
            ? name.starts_with("gdey") || name == "hink-e0154a79" || name == "hink-e037a39"
            : name != "hink-e0213a167" && (!has_fast_mode(panel) || name == "hink-e0154a79");
    const Size size = panel.panel().size;
    if (windowed)
        expect(refresh["wire_bytes"] <= 300, fmt::format("{} <= 300 bytes", refresh["wire_bytes"]));
    else if (plain(panel))
        expect(refresh["wire_bytes"] > size.width * size.height / 8,
               "no window without the option");
}

void unaligned_change_is_small(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    for (const Rect rect : {Rect{35, 67, 16, 16}, Rect{101, 3, 16, 16}}) {
        client.invert(rect);
        const auto bytes = client.show()["wire_bytes"];
        expect(bytes <= 300, fmt::format("{} <= 300 bytes", bytes));
    }
}

void coordinates_beyond_a_byte(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const bool wide = client.picture.width() > 280;
    for (const auto& [from, to] : {std::pair{248, 255}, {255, 256}, {256, 280}, {280, 280}}) {
        const int length = to - from + 1;
        client.invert({wide ? from : 101, from, wide ? length : 3, length});
        client.show();
    }
}

void damage_clips_are_used(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const Rect told{8, 8, 20, 20};
    client.invert(told);
    const InkImage wanted = client.picture;
    client.invert({150, 150, 20, 20});
    client.commit({&told, 1});
    client.picture = wanted;
    client.verify();
}

void frames_merge(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const auto refreshes = panel.status()["refreshes"];
    panel.fault("hold");
    client.poke();
    client.commit();
    await(panel, "refreshing");
    // The refresh cannot end, so each commit that returns has not waited for it.
    for (int frame = 0; frame < 3; ++frame) {
        const Rect block = client.poke();
        client.commit({&block, 1});
    }
    expect_equal(panel.get("state"), "refreshing", "the state");
    expect_equal(panel.number("frame_queued") - panel.number("frame_shown"), 4, "the backlog");
    panel.release();
    client.verify();
    expect_equal(panel.status()["refreshes"] - refreshes, 2, "the number of refreshes");
}

void undone_change_is_drawn(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    panel.fault("hold");
    const Rect block = client.poke();
    client.commit();
    await(panel, "refreshing");
    client.invert(block);
    client.commit();
    panel.release();
    client.verify();
}

/// The glass after an XRGB8888 frame of one colour for each column.
InkImage show_columns(Client& client, const std::function<std::uint32_t(int)>& colour)
{
    client.buffer = client.kms.make_buffer();
    const Layout& layout = client.buffer.layout();
    for (int y = 0; y < layout.size.height; ++y) {
        for (int x = 0; x < layout.size.width; ++x) {
            const std::uint32_t pixel = colour(x);
            std::memcpy(&client.buffer.bytes()[y * layout.pitch + 4 * x], &pixel, sizeof pixel);
        }
    }
    expect_equal(client.kms.commit(client.buffer), 0, "the commit's errno");
    expect(client.panel.settle(), "a refresh");
    return client.panel.glass();
}

long count(const InkImage& image, Ink ink)
{
    return std::ranges::count(image.pixels(), ink);
}

void greys_are_dithered(const TestPanel& panel)
{
    Client client{panel};
    const auto ramp = [](int x) { return 0xff000000U | 0x010101U * (x * 255 / 199); };
    const InkImage first = show_columns(client, ramp);
    expect(!first.has_accent(), "no accent in greys");

    InkImage second = show_columns(client, [&](int x) { return x == 60 ? 0xe0e0e0 : ramp(x); });
    expect(second != first, "the changed column to change");
    for (int y = 0; y < first.height(); ++y)
        second.at(60, y) = first.at(60, y);
    expect(second == first, "no other column to change");

    const auto white = [&](std::uint32_t colour) {
        return count(show_columns(client, [=](int) { return colour; }), Ink::white);
    };
    const long dark = white(0x606060);
    const long light = white(0xd0d0d0);
    expect(0 < dark && dark < light && light < 40000, "lighter greys to have more white");
    expect(white(0xff0000) < 40000 / 3, "red to stand out from white");
    panel.set("dither", "threshold");
    expect(white(0x606060) == 0 && white(0xd0d0d0) == 40000, "solid areas under a threshold");
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    test("loading draws nothing, and the defaults are as documented",
         [] { at_once(any_panel, loading_draws_nothing); });
    test_panels("fbdev starts white, and draws by write() and mmap()", plain, fbdev_draws);
    test_panels("fbdev waits while a master holds the card", small, fbdev_yields_to_a_master);
    test_panels("black, white and accent bars have their inks", plain, bars_have_their_inks);
    test_panels("no change sends nothing; 16x16 takes the cheapest way allowed", small_changes);
    test_panels(
        "a 16x16 change off the byte grid fits in 300 bytes too",
        [](const TestPanel& panel) {
            return small(panel) || (plain(panel) && panel.panel().size == Size{240, 416});
        },
        unaligned_change_is_small);
    test_panels(
        "windows at 248, 255, 256 and 280 land in place",
        [](const TestPanel& panel) {
            return panel.panel().size.height > 256 &&
                   plain(panel) == (panel.panel().size.height == 416);
        },
        coordinates_beyond_a_byte);
    test_panels("only the damage clips are read", small, damage_clips_are_used);
    test_panels("frames merge during a refresh, and the newest wins", plain, frames_merge);
    test_panels("a change undone during its refresh is undone", small, undone_change_is_drawn);
    test_panels("greys are dithered pixel by pixel, without accent", small, greys_are_dithered);
    return finish();
}
