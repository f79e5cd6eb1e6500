// SPDX-License-Identifier: MIT
// Colours and greys, from each kind of client.
//
// boot: --panel epd1in64g,rotation=90 --panel epd3in6e --panel gdey0213b74,rotation=270 \
//       --panel gdew0213i5f --panel epd2in13
#include <algorithm>
#include <random>

#include "epaper/ink_png.hpp"
#include "support/support.hpp"

namespace rig {
namespace {

bool has_greys(const TestPanel& panel)
{
    return panel.panel().greys;
}

std::string command(const TestPanel& panel, std::string_view words)
{
    return fmt::format("epaper {} --device {}", words, panel.card().string());
}

void expect_outcome(const std::string& line, int status, std::string_view text = "")
{
    const Outcome outcome = run(line);
    expect(outcome.status == status && contains(outcome.output, text),
           fmt::format("status {} and '{}' from {}: {}", status, text, line, outcome.output));
}

void formats_and_names(const TestPanel& panel)
{
    const std::map<std::string_view, std::pair<std::string_view, std::vector<std::uint32_t>>> kinds{
        {"bw", {"black white", {}}},
        {"grey4", {"black white", {DRM_FORMAT_R2}}},
        {"bwry", {"black white red yellow", {DRM_FORMAT_C2, DRM_FORMAT_C4, DRM_FORMAT_C8}}},
        {"spectra6", {"black white red yellow green blue", {DRM_FORMAT_C4, DRM_FORMAT_C8}}}};
    const auto& [names, formats] = kinds.at(panel.inks().name);
    expect_equal(panel.get("inks"), names, "the inks");
    const Kms kms{panel.card()};
    expect(std::ranges::equal(kms.formats().subspan(4), formats), "the documented formats");
}

void every_ink_arrives(const TestPanel& panel)
{
    if (has_greys(panel))
        panel.set("greys", "on");
    Client client{panel};
    for (const std::uint32_t format : client.kms.formats()) {
        // Those lack the inks, or the bits for a grey; the host's tests have them.
        if (format == DRM_FORMAT_R1 || format == DRM_FORMAT_RGB565 || format == DRM_FORMAT_ARGB8888)
            continue;
        client.buffer = client.kms.make_buffer({.format = format});
        client.picture = noise(client.kms.size(), format, panel.inks());
        client.show();
    }
}

/// The simulator reports a code that is no ink.
void any_bytes_are_inks(const TestPanel& panel)
{
    Client client{panel};
    client.buffer = client.kms.make_buffer({.format = DRM_FORMAT_C8});
    std::ranges::generate(client.buffer.bytes(), std::minstd_rand{1});
    const std::size_t inks = panel.inks().size();
    std::ranges::transform(client.buffer.bytes(), client.picture.pixels().begin(),
                           [&](std::uint8_t byte) { return byte < inks ? Ink{byte} : Ink::white; });
    expect_equal(client.kms.commit(client.buffer), 0, "the commit's errno");
    client.verify();
}

void the_command_draws(const TestPanel& panel)
{
    const InkImage picture = noise(Kms{panel.card()}.size(), 7, panel.inks());
    expect_outcome(show_command(panel, picture) + (has_greys(panel) ? " --greys" : ""), 0);
    expect_glass(panel, mounted(panel, picture));

    const std::string file = fmt::format("/tmp/shot-{}.png", panel.device());
    expect_outcome(command(panel, "screenshot -o " + file), 0);
    expect_equal(difference(epaper::read_ink_png(file, panel.inks()), picture), "",
                 "the difference");
}

void clears_and_borders(const TestPanel& panel)
{
    const epaper::InkList inks = panel.inks();
    const auto last = static_cast<Ink>(inks.size() - 1);
    const std::string name{name_of(inks[last].pigment)};
    expect_outcome(command(panel, "clear --ink " + name), 0);
    expect_glass(panel, InkImage{panel.panel().size, last});
    expect_outcome(command(panel, "clear --ink orange"), 1, "no orange ink");

    expect_outcome(command(panel, "set border=" + name), 0);
    expect_equal(panel.get("border"), name, "the setting");
    expect_equal(panel.status().text("border"), name, "the border");
    expect_outcome(command(panel, "set border=orange"), 1, "no orange ink");
}

void missing_features_are_refused(const TestPanel& panel)
{
    expect_outcome(command(panel, "set greys=on"), 1, "cannot show greys");
    expect_outcome(command(panel, "set quick_full=on"), 1, "no quicker full refresh");
    expect_outcome(command(panel, "set border=black"), 1, "no way is known");
}

void fbdev_gets_greys(const TestPanel& panel)
{
    const Fbdev fbdev{panel};
    InkImage picture{fbdev.size()};
    const Rect block{8, 8, 64, 64};
    fill(picture, block, Ink{3});
    const auto frame = panel.number("frame_shown");
    fbdev.store(picture, block);
    expect(eventually([&] { return panel.number("frame_shown") > frame; }), "a frame");
    expect(std::ranges::max(panel.glass().pixels()) == Ink::white, "black and white by default");

    // The setting reaches all of the next frame, however little of it is written.
    panel.set("greys", "on");
    const Rect corner{picture.width() - 4, picture.height() - 4, 4, 4};
    fill(picture, corner, Ink{2});
    fbdev.store(picture, corner);
    await_glass(panel, picture);
}

void between_greys_and_flash_free(const TestPanel& panel)
{
    Client client{panel};
    panel.set("mode", "fast");
    client.start();
    for (const bool asleep : {false, true}) {
        const Rect block{20, 20, 30, 30};
        expect_flash_free(client.update());
        expect_flash_free(client.update());
        fill(client.picture, block, asleep ? Ink{2} : Ink{3});
        expect_full(client.show());
        expect_full(client.update());
        if (asleep)
            doze(panel);
        fill(client.picture, block, Ink::white);
        expect_full(client.show());
    }
    expect_flash_free(client.update());
}

void quick_full_is_shorter(const TestPanel& panel)
{
    const auto full_refresh_ms = [&](Client& client) {
        client.poke();
        const Fields refresh = client.start();
        expect_full(refresh);
        return refresh["duration_ms"];
    };
    Client client{panel};
    const auto usual = full_refresh_ms(client);
    expect_outcome(command(panel, "set quick_full=on"), 0);
    expect(full_refresh_ms(client) < usual, "a shorter refresh");
    panel.set("temperature", "5000");
    expect(full_refresh_ms(client) >= usual, "the usual one in the cold");
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    const Filter quick = named("gdey0213b74");
    test_panels("the inks and formats are as documented", formats_and_names);
    test_panels("every ink arrives, by index and by colour", has_shades, every_ink_arrives);
    test_panels("an index that is no ink is drawn white", has_accent, any_bytes_are_inks);
    test_panels("epaper show draws every ink, and screenshot saves it", has_shades,
                the_command_draws);
    test_panels("the glass and its border take any ink", has_accent, clears_and_borders);
    test_panels("what a panel lacks is refused, with the reason", named("epd2in13"),
                missing_features_are_refused);
    test_panels("fbdev gets greys once they are switched on", has_greys, fbdev_gets_greys);
    test_panels("going between greys and flash-free updates leaves the right picture", has_greys,
                between_greys_and_flash_free);
    test_panels("quick_full shortens a full refresh, but not in the cold", quick,
                quick_full_is_shorter);
    return finish();
}
