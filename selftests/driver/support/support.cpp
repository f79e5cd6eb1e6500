// SPDX-License-Identifier: MIT
#include "support.hpp"

#include <algorithm>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"

namespace rig {
namespace {

void restore(const TestPanel& panel)
{
    panel.heal();
    panel.set_celsius(23);
    if (!panel.bound())
        expect_equal(panel.bind(), 0, "bind's errno");
    for (const auto& [name, value] : default_settings())
        if (name != "sleep_delay_ms" && panel.get(name) != value)
            panel.set(name, value);
}

std::string trouble_of(const std::function<void()>& action)
{
    try {
        action();
    } catch (const std::exception& error) {
        return fmt::format("{}\n", error.what());
    }
    return {};
}

} // namespace

void at_once(const Filter& chosen, const Body& body)
{
    static const std::vector<TestPanel> panels = TestPanel::all();
    std::vector<std::future<std::string>> runs;
    for (const TestPanel& panel : panels) {
        if (!chosen(panel))
            continue;
        runs.push_back(std::async(std::launch::async, [&] {
            std::string trouble = trouble_of([&] { body(panel); });
            trouble += panel.take_findings();
            return trouble.empty() ? trouble : fmt::format("{}: {}", panel.spec(), trouble);
        }));
    }
    std::string trouble = runs.empty() ? "the boot has no panel for this test" : "";
    for (auto& run : runs)
        trouble += run.get();
    if (!trouble.empty())
        throw epaper::Error(std::string{epaper::trim(trouble)});
}

void test_panels(std::string_view name, const Filter& chosen, const Body& body)
{
    test(name, [&] {
        at_once(chosen, [&](const TestPanel& panel) {
            std::string trouble = trouble_of([&] {
                panel.set("sleep_delay_ms", "86400000");
                body(panel);
            });
            trouble += trouble_of([&] { restore(panel); });
            if (!trouble.empty())
                throw epaper::Error(std::string{epaper::trim(trouble)});
        });
    });
}

void test_panels(std::string_view name, const Body& body)
{
    test_panels(name, any_panel, body);
}

bool any_panel(const TestPanel&)
{
    return true;
}

bool has_accent(const TestPanel& panel)
{
    return panel.panel().accent != epaper::Accent::none;
}

bool has_shades(const TestPanel& panel)
{
    return has_accent(panel) || panel.panel().greys;
}

bool has_fast_mode(const TestPanel& panel)
{
    const epaper::Panel& row = panel.panel();
    if (row.factory_fast)
        return true;
    if (!option(panel, "fast") || row.vendor != "holitech" || row.chip == epaper::Chip::uc8159c)
        return false;
    if (row.other_chip && !option(panel, "controller") && !option(panel, "read"))
        return false;
    return row.chip == epaper::Chip::ssd1681 || option(panel, "vcom-uv");
}

Filter with(std::string key)
{
    return
        [key = std::move(key)](const TestPanel& panel) { return option(panel, key).has_value(); };
}

Filter named(std::string name)
{
    return [name = std::move(name)](const TestPanel& panel) { return panel.panel().name == name; };
}

std::optional<std::string> option(const TestPanel& panel, std::string_view key)
{
    for (const std::string_view word : epaper::split(panel.spec(), ','))
        if (word.substr(0, word.find('=')) == key)
            return std::string{word.substr(std::min(word.size(), key.size() + 1))};
    return std::nullopt;
}

std::span<const std::pair<std::string, std::string>> default_settings()
{
    static const std::vector<std::pair<std::string, std::string>> settings{
        {"mode", "auto"},
        {"next_mode", "none"},
        {"fast_limit", "10"},
        {"full_percent", "50"},
        {"fast_min_celsius", "auto"},
        {"fast_max_celsius", "auto"},
        {"quick_full", "off"},
        {"accent", "ink"},
        {"redraw_interval_s", "86400"},
        {"min_interval_ms", "0"},
        {"sleep_delay_ms", "10000"},
        {"border", "white"},
        {"dither", "ordered"},
        {"settle_ms", "5000"},
        {"greys", "off"},
        {"temperature", "auto"},
        {"waveform", "factory"},
    };
    return settings;
}

std::uint32_t ink_format(const TestPanel& panel)
{
    if (panel.panel().greys)
        return DRM_FORMAT_R2;
    const std::size_t inks = panel.inks().size();
    return inks > 4 ? DRM_FORMAT_C4 : inks > 2 ? DRM_FORMAT_C2 : DRM_FORMAT_R1;
}

InkImage mounted(const TestPanel& panel, const InkImage& picture)
{
    const auto turns = to_integer(option(panel, "rotation").value_or("0")) / 90;
    const bool flip_x = option(panel, "flip-horizontal").has_value();
    const bool flip_y = option(panel, "flip-vertical").has_value();
    if (turns == 0 && !flip_x && !flip_y)
        return picture;

    InkImage glass{panel.panel().size};
    const int right = glass.width() - 1;
    const int bottom = glass.height() - 1;
    for (int y = 0; y < picture.height(); ++y) {
        const auto row = picture.row(flip_y ? picture.height() - 1 - y : y);
        for (int x = 0; x < picture.width(); ++x) {
            const Ink ink = row[flip_x ? picture.width() - 1 - x : x];
            if (turns == 0)
                glass.at(x, y) = ink;
            else if (turns == 1) // The picture's top lands on the right edge.
                glass.at(right - y, x) = ink;
            else if (turns == 2)
                glass.at(right - x, bottom - y) = ink;
            else
                glass.at(y, bottom - x) = ink;
        }
    }
    return glass;
}

bool contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

std::vector<std::string> lines_with(std::string_view text, std::string_view part)
{
    std::vector<std::string> found;
    for (const std::string_view line : epaper::split(text, '\n'))
        if (contains(line, part))
            found.emplace_back(line);
    return found;
}

void rebind(const TestPanel& panel)
{
    expect_equal(panel.unbind(), 0, "unbind's errno");
    expect_equal(panel.bind(), 0, "bind's errno");
}

void doze(const TestPanel& panel, int line)
{
    const std::string delay = panel.get("sleep_delay_ms");
    panel.set("sleep_delay_ms", "0");
    await(panel, "asleep", line);
    expect(eventually([&] { return panel.get("state") == "asleep"; }), "the state asleep", line);
    panel.set("sleep_delay_ms", delay);
}

void await(const TestPanel& panel, std::string_view field, int line)
{
    expect(eventually([&] { return panel.status()[field] != 0; }), field, line);
}

void expect_at_rest(const TestPanel& panel, int line)
{
    const Fields status = panel.status();
    expect(status["rails_on"] == 0 && status["refreshing"] == 0, "the rails off", line);
    if (!option(panel, "no-reset") && status["powered"] != 0)
        expect(status["asleep"] != 0, "deep sleep", line);
}

void expect_silence(const TestPanel& panel, int line)
{
    expect(eventually([&] { return panel.status()["rails_on"] == 0; }), "the rails off", line);
    const auto before = panel.status()["transfers"];
    std::this_thread::sleep_for(400ms);
    expect_equal(panel.status()["transfers"] - before, 0, "the number of transfers", line);
}

std::string show_command(const TestPanel& panel, const InkImage& picture)
{
    const std::string file = fmt::format("/tmp/{}.png", panel.device());
    epaper::write_file(file, epaper::encode_png(picture, panel.inks()));
    return fmt::format("epaper show {} --device {}", file, panel.card().string());
}

} // namespace rig
