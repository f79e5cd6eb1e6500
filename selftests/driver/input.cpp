// SPDX-License-Identifier: MIT
// Odd input is drawn correctly. Bad input is refused, and the glass stays as it was.
//
// boot: --panel hink-e0213a167,fast,vcom-uv=1500000,rotation=90 --panel hink-e0154a79 \
//       --panel gdey0154d67 --property 'rotation = <45>' \
//       --panel gdey0154d67 --property 'rotation = "90"' \
//       --panel gdey0154d67 --property 'rotation = <360>' \
//       --panel gdey0154d67 --property 'reset-assert-us = <49>' \
//       --panel gdey0154d67 --property 'reset-assert-us = <200001>' \
//       --panel gdey0154d67 --property 'vcom-microvolt = <1500>' \
//       --panel gdey0154d67 --property 'vcom-microvolt = <(-1500000)>' \
//       --panel gdey0154d67 --property 'vcom-microvolt' \
//       --panel gdey0154d67 --property 'firmware-name = [61 62]' \
//       --panel gdey0154d67 --property 'holitech,vendor-init' \
//       --panel gdey0154d67 --property 'holitech,tricolour-otp' \
//       --panel gdey037t03 --property 'holitech,controller = "uc8253"' \
//       --panel hink-e037a39 --property 'holitech,controller = "ssd1681"' \
//       --panel hink-e037a39 --property 'holitech,controller = <1>' \
//       --panel gdey0154d67 --property '/delete-property/ busy-gpios' \
//       --panel gdey0154d67 --property 'busy-gpios = <&gpio 999 0>'
#include <algorithm>
#include <climits>

#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/support.hpp"

namespace rig {
namespace {

constexpr std::size_t sound_panels = 2;

/// What the log has to say of each of the other panels, in the boot's order.
const std::vector<std::vector<std::string_view>> complaints{
    {"rotation"},
    {"rotation"},
    {"rotation"},
    {"reset-assert-us"},
    {"reset-assert-us"},
    {"vcom-microvolt"},
    {"vcom-microvolt"},
    {"vcom-microvolt"},
    {"firmware-name"},
    {"holitech,vendor-init"},
    {"holitech,tricolour-otp"},
    {"holitech,controller"},
    {"holitech,controller"},
    {"holitech,controller"},
    {"busy-gpios"},
    {"busy-gpios"},
};

bool sound(const TestPanel& panel)
{
    return panel.panel().vendor == "holitech" && panel.panel().name != "hink-e037a39";
}

void bad_trees_fail_the_probe()
{
    // To the kernel, a line that no chip has yet may still come.
    std::string log = take_kernel_log() + epaper::read_file("/sys/kernel/debug/devices_deferred");
    std::ranges::replace(log, '\t', ':');
    expect_equal(TestPanel::all().size(), sound_panels + complaints.size(), "the boot's panels");
    for (std::size_t i = 0; i < complaints.size(); ++i) {
        const TestPanel panel{sound_panels + i};
        expect(!panel.bound(), panel.device() + " unbound");
        expect_equal(panel.status()["transfers"], 0, "the number of transfers");
        const auto lines = lines_with(log, panel.device() + ":");
        for (const std::string_view word : complaints[i])
            expect(std::ranges::any_of(lines, [&](auto& line) { return contains(line, word); }),
                   fmt::format("{} in the log of {}", word, panel.device()));
    }
}

std::vector<std::uint32_t> formats_of(const TestPanel& panel)
{
    std::vector<std::uint32_t> formats{DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565,
                                       DRM_FORMAT_R1};
    if (has_accent(panel))
        formats.push_back(DRM_FORMAT_C2);
    return formats;
}

void odd_pitches_and_offsets(const TestPanel& panel)
{
    Client client{panel};
    expect(std::ranges::equal(client.kms.formats(), formats_of(panel)), "the documented formats");
    for (const std::uint32_t format : formats_of(panel)) {
        const std::uint32_t tight = client.kms.make_buffer({.format = format}).layout().pitch;
        for (const auto& [padding, offset] : {std::pair{1U, 3U}, {4093U, 4097U}}) {
            client.buffer = client.kms.make_buffer(
                {.format = format, .pitch = tight + padding, .offset = offset});
            expect_equal(client.buffer.error(), 0, "AddFB2's errno");
            std::ranges::fill(client.buffer.bytes(), 0xa5);
            client.update();
        }
    }
}

/// The plane shows the bottom right corner of a larger buffer, so that an overrun leaves it.
void panned_buffer(const TestPanel& panel)
{
    Client client{panel};
    const Size size = client.kms.size();
    for (const std::uint32_t format : formats_of(panel)) {
        InkImage large = noise({size.width + 3, size.height + 5}, format);
        const Buffer buffer = client.kms.make_buffer({.format = format, .size = large.size()});
        // Damage is in the buffer's coordinates.
        const std::vector<Rect> patch{{40, 50, 9, 7}};
        for (const std::vector<Rect>& damage : {std::vector<Rect>{}, patch}) {
            fill(large, patch[0], damage.empty() ? Ink::white : Ink::black);
            buffer.paint(large);
            expect_equal(
                client.kms.commit(buffer, damage, 0, {{"SRC_X", 3 << 16}, {"SRC_Y", 5 << 16}}), 0,
                "the commit's errno");
        }
        for (int y = 0; y < size.height; ++y)
            std::ranges::copy(large.row(y + 5).subspan(3), client.picture.row(y).begin());
        client.verify();
    }
}

/// In the middle, then over each of two corners. All around it is white.
void small_buffer(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const Size size = client.kms.size();
    const InkImage small = noise({37, 21}, 5);
    const Buffer buffer = client.kms.make_buffer({.format = DRM_FORMAT_R1, .size = small.size()});
    buffer.paint(small);
    const Rect speck{0, 0, 1, 1};
    for (const auto& [left, top] :
         {std::pair{50, 31}, {-5, -9}, {size.width - 11, size.height - 2}}) {
        expect_equal(client.kms.commit(buffer, {&speck, 1}, 0,
                                       {{"CRTC_X", left},
                                        {"CRTC_Y", top},
                                        {"CRTC_W", 37},
                                        {"CRTC_H", 21},
                                        {"SRC_W", 37 << 16},
                                        {"SRC_H", 21 << 16}}),
                     0, "the commit's errno");
        client.picture = InkImage{size};
        for (int y = 0; y < small.height(); ++y)
            for (int x = 0; x < small.width(); ++x)
                fill(client.picture, {left + x, top + y, 1, 1}, small.at(x, y));
        client.verify();
    }
}

void mode_clocks(const TestPanel& panel)
{
    Client client{panel};
    client.buffer.paint(client.picture);
    drm_mode_modeinfo mode = client.kms.mode();
    const std::uint32_t ten_hertz = mode.clock;
    for (const std::uint32_t clock : {0U, 1U, 25 * ten_hertz, 10'000'000U, 0x7fffffffU}) {
        mode.clock = clock;
        expect_equal(client.kms.set_crtc(client.buffer, mode), EINVAL,
                     fmt::format("the errno at {} kHz", clock));
    }
    mode.clock = 6 * ten_hertz;
    expect_equal(client.kms.set_crtc(client.buffer, mode), 0, "the errno at 60 Hz");
    client.verify();
}

/// Newer kernels refuse a clip that leaves the buffer before the driver sees it.
void draw_or_refuse(Client& client, Rect changed, Rect clip)
{
    client.invert(changed);
    client.buffer.paint(client.picture);
    if (const int error = client.kms.commit(client.buffer, {&clip, 1})) {
        expect_equal(error, EINVAL, "the commit's errno");
        client.invert(changed);
    }
    client.verify();
}

void odd_damage_clips(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const Size size = client.kms.size();
    for (const Rect nowhere : {Rect{5, 5, 0, 0}, Rect{50, 50, -20, -20}, Rect{-90, -90, 40, 40},
                               Rect{size.width, 0, 10, 10}, Rect{INT_MAX - 1, INT_MAX - 1, 1, 1},
                               Rect{INT_MIN, INT_MIN, 1, 1}})
        draw_or_refuse(client, {}, nowhere);
    const Rect corner{size.width - 3, size.height - 3, 3, 3};
    draw_or_refuse(client, {0, 0, 3, 3}, {-1000000, -1000000, 1000003, 1000003});
    draw_or_refuse(client, corner, {corner.x, corner.y, 1000000, 1000000});

    std::vector<Rect> specks;
    for (int i = 0; i < 200; ++i)
        client.invert(specks.emplace_back(Rect{i * 7 % size.width, i * 11 % size.height, 1, 1}));
    client.commit(specks);
    client.verify();
}

void bad_buffers(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const Kms& kms = client.kms;
    const Size size = kms.size();
    const auto frame = panel.number("frame_queued");
    const auto width = static_cast<std::uint32_t>(size.width);
    const std::vector<std::pair<std::string_view, Layout>> layouts{
        {"a narrow buffer", {.size = {size.width - 1, size.height}}},
        {"a short buffer", {.size = {size.width, size.height - 1}}},
        {"a short pitch", {.pitch = 4 * width - 4}},
        {"a huge buffer", {.format = DRM_FORMAT_R1, .size = {8193, size.height}}},
        {"a short R1 pitch", {.format = DRM_FORMAT_R1, .pitch = (width + 7) / 8 - 1}},
        {"too little memory", {.bytes = 4096}},
        {"too little memory for R1", {.format = DRM_FORMAT_R1, .offset = 4000, .bytes = 4096}},
        {"a pitch that overflows", {.pitch = 0x80000000, .bytes = 1 << 20}},
        {"an offset that overflows", {.offset = 0xfffffff0, .bytes = 1 << 20}},
        {"an unknown format", {.format = DRM_FORMAT_YUYV}},
        {"a format of other panels", {.format = has_accent(panel) ? DRM_FORMAT_C8 : DRM_FORMAT_C2}},
    };
    for (const auto& [what, layout] : layouts) {
        const Buffer buffer = kms.make_buffer(layout);
        expect(buffer.error() != 0 || kms.commit(buffer) != 0, fmt::format("{} refused", what));
    }

    const Buffer black = kms.make_buffer();
    for (const auto& [property, value] :
         {std::pair<std::string, std::uint64_t>{"CRTC_W", width / 2},
          {"SRC_W", width << 15},
          {"SRC_X", 1 << 16}})
        expect(kms.commit(black, {}, 0, {{property, value}}) != 0, property + " refused");
    expect_equal(kms.commit(black, {}, DRM_MODE_ATOMIC_TEST_ONLY), 0, "a test commit's errno");
    expect_equal(panel.number("frame_queued"), frame, "frame_queued");
    client.verify();
}

void unused_bits(const TestPanel& panel)
{
    Client client{panel};
    std::ranges::fill(client.buffer.bytes(), 0xff);
    expect_equal(client.kms.commit(client.buffer), 0, "the commit's errno");
    client.picture = InkImage{client.kms.size(), has_accent(panel) ? Ink::accent : Ink::white};
    client.verify();
}

void expect_refused(const TestPanel& panel, const std::string& name, const std::string& value,
                    int error)
{
    expect_equal(panel.try_set(name, value), error,
                 fmt::format("the errno for '{}' in {}", value.substr(0, 30), name));
}

void nonsense_in_sysfs(const TestPanel& panel)
{
    Client client{panel};
    client.start();
    const auto frame = panel.number("frame_queued");
    panel.set("sleep_delay_ms", "10000");
    const std::vector<std::string> nonsense{"\n",  "banana",   "1 2",  "1.5",
                                            "12x", "\xff\xfe", "%s%n", std::string(4000, 'a')};
    for (const std::string& value : nonsense) {
        for (const auto& setting : default_settings())
            if (setting.first != "waveform")
                expect_refused(panel, setting.first, value, EINVAL);
        expect_refused(panel, "redraw", value, EINVAL);
        expect_refused(panel, "check", value, EINVAL);
        expect(panel.try_set("waveform", value) != 0, "no such waveform");
    }
    for (const char* path : {"../../etc/passwd", "/dev/zero", "."})
        expect(panel.try_set("waveform", path) != 0, "no such waveform");
    for (const char* fact : {"state", "frame_shown", "error", "panel", "rotation"})
        expect_refused(panel, fact, "1", EACCES);

    for (const auto& [name, value] : default_settings())
        expect_equal(panel.get(name), value, name);
    expect_equal(panel.number("frame_queued"), frame, "frame_queued");
    client.verify();
}

void ranges_in_sysfs(const TestPanel& panel)
{
    struct Range {
        std::string name;
        long long low, high;
    };
    for (const auto& [name, low, high] :
         {Range{"fast_limit", 0, 1000000}, Range{"full_percent", 0, 100},
          Range{"fast_min_celsius", -40, 85}, Range{"fast_max_celsius", -40, 85},
          Range{"redraw_interval_s", 0, 2000000}, Range{"min_interval_ms", 0, 86400000},
          Range{"sleep_delay_ms", 0, 86400000}, Range{"settle_ms", 0, 3600000},
          Range{"temperature", -40000, 85000}}) {
        const std::string before = panel.get(name);
        for (const long long value : {low, high}) {
            panel.set(name, fmt::format("{}\n", value));
            expect_equal(panel.number(name), value, name);
        }
        for (const long long value : {low - 1, high + 1, (1LL << 32) + 1})
            expect_refused(panel, name, std::to_string(value), ERANGE);
        expect_refused(panel, name, std::string(30, '9'), ERANGE);
        expect_equal(panel.number(name), high, name);
        panel.set(name, before);
    }
}

void only_root_loads_waveforms()
{
    constexpr uid_t nobody = 65534;
    const std::filesystem::path attribute = TestPanel{0}.sysfs() / "epaper/waveform";
    // As a careless udev rule would.
    expect_equal(chmod(attribute.c_str(), 0666), 0, "chmod's result");
    const pid_t child = fork();
    if (child == 0)
        _exit(setuid(nobody) == 0 ? write_attribute(attribute, "factory") : 0);
    int status = 0;
    waitpid(child, &status, 0);
    expect_equal(WEXITSTATUS(status), EPERM, "the errno");
}

} // namespace
} // namespace rig

int main()
{
    using namespace rig;
    test("a bad device tree fails the probe, naming the property", bad_trees_fail_the_probe);
    test_panels("odd pitches and offsets are drawn correctly", sound, odd_pitches_and_offsets);
    test_panels("a larger buffer is panned", sound, panned_buffer);
    test_panels("a smaller one is placed on white", sound, small_buffer);
    test_panels("absurd mode clocks are refused", sound, mode_clocks);
    test_panels("empty, outlying, huge and many damage clips", sound, odd_damage_clips);
    test_panels("bad buffers and scaling are refused", sound, bad_buffers);
    test_panels("padding bits are ignored, and C2's 3 is the accent", sound, unused_bits);
    test_panels("nonsense in sysfs changes nothing", sound, nonsense_in_sysfs);
    test_panels("each number in sysfs has its documented range", sound, ranges_in_sysfs);
    test("only root loads waveforms", only_root_loads_waveforms);
    return finish();
}
