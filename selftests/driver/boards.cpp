// SPDX-License-Identifier: MIT
// Boards as they come: buses, supplies, rescue options and reads.
//
// boot: --panel hink-e075a12,read,host-limit=4096,speed=32000000,vcom-uv=2000000 \
//       --panel hink-e075a12,three-wire,host-limit=4096 --panel gdey037t03,three-wire,host-9bit \
//       --panel hink-e0154a79,three-wire,host-9bit,host-limit=4096 --panel gdey0154d67,three-wire \
//       --panel hink-e0213a167,three-wire,fast,vcom-uv=1500000,host-limit=100 \
//       --panel hink-e0154a79,read,supply,vcom-uv=2000000 --panel gdey0154d67,enable-pin=200 \
//       --panel hink-e027a16,read,vendor-init,vcom-uv=2000000,fast,reading=vendor-init \
//       --panel hink-e0213a167,read,tricolour-otp,reset-us=150000,reading=tricolour-otp \
//       --panel hink-e037a39,read,fast,vcom-uv=2000000 \
//       --panel hink-e037a39,read,fast,vcom-uv=2000000,reading=uc8171c \
//       --panel gdey037t03,no-reset --panel gdey0154d67,no-reset \
//       --panel=hink-e0213a167,rotation={90,180,270}
#include <algorithm>

#include "core/text.hpp"
#include "support/support.hpp"

namespace rig {
namespace {

void identifies_its_chip(const TestPanel& panel)
{
    expect_equal(panel.get("controller"), option(panel, "reading").value_or("uc8253"), "the chip");
    expect_equal(panel.get("fast_needs"), "nothing", "fast_needs");
}

void draws(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const Fields refresh = client.update();
    if (has_fast_mode(panel))
        expect_flash_free(refresh);
    if (const auto limit = option(panel, "host-limit"))
        expect(panel.status()["longest_transfer"] <= to_integer(*limit), "the host's limit kept");
    if (const auto microvolts = option(panel, "vcom-uv"))
        expect_equal(refresh["vcom_millivolts"], -to_integer(*microvolts) / 1000, "VCOM");
}

void frame_and_corner(const TestPanel& panel)
{
    Client client{panel};
    const auto turns = to_integer(option(panel, "rotation").value_or("0")) / 90;
    const Size size = turns % 2 == 0 ? Size{122, 250} : Size{250, 122};
    expect(client.kms.size() == size, "a mode of the turned size");
    client.picture = InkImage{size, Ink::black};
    fill(client.picture, {1, 1, size.width - 2, size.height - 2}, Ink::white);
    client.picture.at(1, 1) = Ink::black;
    client.show();

    // The top left corner goes clockwise round the glass.
    InkImage wanted{{122, 250}, Ink::black};
    fill(wanted, {1, 1, 120, 248}, Ink::white);
    wanted.at(turns == 1 || turns == 2 ? 120 : 1, turns >= 2 ? 248 : 1) = Ink::black;
    expect_glass(panel, wanted);
}

void bus_is_free_during_a_refresh()
{
    std::map<std::string, InkImage> pictures;
    for (unsigned seed = 0; const TestPanel& panel : TestPanel::all())
        pictures[panel.device()] = noise(Kms{panel.card()}.size(), ++seed);
    // No refresh ends until every one has begun.
    at_once(any_panel, [&](const TestPanel& panel) {
        Client client{panel};
        client.picture = pictures.at(panel.device());
        panel.fault("hold");
        client.commit();
        await(panel, "refreshing");
    });
    at_once(any_panel, [&](const TestPanel& panel) {
        panel.release();
        expect(panel.settle(), "success");
        expect_glass(panel, mounted(panel, pictures.at(panel.device())));
    });
}

void powered_while_bound(const TestPanel& panel)
{
    expect(panel.status()["powered"] != 0, "power");
    Client{panel}.start();
    panel.take_trace();
    expect_equal(panel.unbind(), 0, "unbind's errno");
    expect(panel.status()["powered"] == 0, "no power after unbind");
    const std::vector<std::string> pauses = lines_with(panel.take_trace(), "delay ");
    expect(!pauses.empty() && std::stod(pauses.back().substr(6)) >= 2000,
           "2 s between deep sleep and the loss of power");
    expect_equal(panel.bind(), 0, "bind's errno");
    Client{panel}.start();
}

void reset_pulse(const TestPanel& panel)
{
    panel.take_trace();
    Client{panel}.start();
    const std::vector<std::string> pulses = lines_with(panel.take_trace(), "# low for ");
    expect(!pulses.empty(), "a reset");
    for (const std::string& pulse : pulses)
        expect(to_integer(epaper::split(pulse, ' ')[3]) >=
                   to_integer(option(panel, "reset-us").value_or("5000")),
               "a longer pulse than: " + pulse);
}

void never_sleeps_without_reset(const TestPanel& panel)
{
    panel.set("sleep_delay_ms", "0");
    Client{panel}.start();
    expect_silence(panel);
    rebind(panel);
    expect(panel.status()["asleep"] == 0, "no deep sleep");
    Client{panel}.start();
}

std::filesystem::path hwmon(const TestPanel& panel)
{
    return std::filesystem::directory_iterator
    {
        panel.sysfs() / "hwmon"
        } -> path();
}

std::string read_line(const std::filesystem::path& path)
{
    return std::string{epaper::trim(epaper::read_file(path))};
}

void temperature(const TestPanel& panel)
{
    expect_equal(read_line(hwmon(panel) / "name"), "epaper", "the hwmon device's name");
    for (const int celsius : {-12, 0, 31}) {
        panel.set_celsius(celsius);
        panel.set("check", "1");
        expect_equal(read_line(hwmon(panel) / "temp1_input"), std::to_string(celsius * 1000),
                     "temp1_input");
    }
    panel.set_celsius(17);
    rebind(panel);
    expect_equal(read_line(hwmon(panel) / "temp1_input"), "17000", "unasked, temp1_input");
    expect_at_rest(panel);
}

void health(const TestPanel& panel)
{
    const bool solomon = panel.panel().chip == epaper::Chip::ssd1681;
    const bool checks_glass = !solomon && panel.panel().chip != epaper::Chip::uc8159c;
    Client client{panel};
    client.start();
    expect(panel.get("chip_revision") != "unknown", "a revision");
    expect_equal(panel.get("supply"), "ok", "the supply");
    expect_equal(panel.get("glass"), checks_glass ? "ok" : "unknown", "the glass");
    expect_equal(panel.get("stored_vcom_mv"), solomon ? "-1700" : "unknown", "the stored VCOM");
    std::string id = panel.get("user_id");
    std::erase(id, ' ');
    expect_equal(id, solomon ? "73696d756c6174656401" : "unknown", "the user ID");

    panel.fault("low-supply broken-glass");
    client.start();
    expect_equal(panel.get("supply"), "low", "the supply");
    expect_equal(panel.get("glass"), checks_glass ? "broken" : "unknown", "the glass");
}

void expect_nothing_known(const TestPanel& panel)
{
    for (const char* fact : {"chip_revision", "user_id", "stored_vcom_mv", "supply", "glass"})
        expect_equal(panel.get(fact), "unknown", fact);
}

void dead_reads(const TestPanel& panel)
{
    for (const char* fault : {"reads-zeros", "reads-ones"}) {
        panel.fault(fault);
        rebind(panel);
        Client client{panel};
        client.start();
        client.update();
        expect_nothing_known(panel);
        expect(run(fmt::format("cat {}/temp1_input", hwmon(panel).string())).status != 0,
               "no temperature");
        if (panel.panel().name == "hink-e037a39")
            expect_equal(panel.get("controller"), "unknown", "the controller");
    }
}

void write_only(const TestPanel& panel)
{
    expect(!std::filesystem::exists(panel.sysfs() / "hwmon"), "no hwmon device");
    expect_nothing_known(panel);
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    const auto switched = [](const TestPanel& panel) {
        return option(panel, "supply") || option(panel, "enable-pin");
    };
    const auto timed = [](const TestPanel& panel) {
        return option(panel, "reset-us") || option(panel, "enable-pin");
    };
    test_panels("a read identifies the 3.7-inch panel's chip", named("hink-e037a39"),
                identifies_its_chip);
    test_panels("every board draws, within its host's limit and with its VCOM", draws);
    test_panels("122 pixels survive every rotation", named("hink-e0213a167"), frame_and_corner);
    test("panels on one bus refresh at the same time", bus_is_free_during_a_refresh);
    test_panels("a supply or enable line is on while bound, and 2 s beyond deep sleep", switched,
                powered_while_bound);
    test_panels("the reset pulse has its length", timed, reset_pulse);
    test_panels("without a reset line there is no deep sleep", with("no-reset"),
                never_sleeps_without_reset);
    test_panels("hwmon gives the chip's temperature", with("read"), temperature);
    test_panels("revision, supply, glass, VCOM and ID are read", with("read"), health);
    test_panels("reads of zeros or ones mean no answer, and drawing goes on", with("read"),
                dead_reads);
    test_panels(
        "a board that cannot read claims to know nothing",
        [](const TestPanel& panel) { return !option(panel, "read"); }, write_only);
    return finish();
}
