// SPDX-License-Identifier: MIT
#include "system/pin_clashes.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>

#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "system/config_lines.hpp"
#include "system/config_txt.hpp"
#include "system/pi_wiring.hpp"

namespace epaper::system {
namespace {

using Pins = std::set<long>;

constexpr std::string_view i2s_pins = "18-21";

struct Default {
    std::string_view overlay; ///< With a final *, any that starts so.
    std::string_view pins;
    std::string_view moved_by; ///< The start of a parameter's name.
};

// From the README of Raspberry Pi's overlays.
constexpr auto defaults = std::to_array<Default>({
    {"adau*", i2s_pins},
    {"allo-*", i2s_pins},
    {"audioinjector-*", i2s_pins},
    {"audremap", "12,13", "pins_"},
    {"dht11", "4", "gpiopin"},
    {"dpi18", "0-21"},
    {"dpi24", "0-27"},
    {"enc28j60", "25", "int_pin"},
    {"googlevoicehat-soundcard", "16,18-21"},
    {"gpio-fan", "12", "gpiopin"},
    {"gpio-ir", "18", "gpio_pin"},
    {"gpio-ir-tx", "18", "gpio_pin"},
    {"gpio-key", "3", "gpio="},
    {"gpio-poweroff", "26", "gpiopin"},
    {"gpio-shutdown", "3", "gpio_pin"},
    {"hifiberry-*", i2s_pins},
    {"i2c-gpio", "23", "i2c_gpio_sda"},
    {"i2c-gpio", "24", "i2c_gpio_scl"},
    {"i2s-*", i2s_pins},
    {"iqaudio-*", i2s_pins},
    {"justboom-*", i2s_pins},
    {"max98357a", i2s_pins},
    {"mcp2515-can*", "25", "interrupt"},
    {"pps-gpio", "18", "gpiopin"},
    {"pwm", "18", "pin="},
    {"pwm-2chan", "18", "pin="},
    {"pwm-2chan", "19", "pin2"},
    {"pwm-ir-tx", "18", "gpio_pin"},
    {"rotary-encoder", "4", "pin_a"},
    {"rotary-encoder", "17", "pin_b"},
    {"rpi-codeczero", i2s_pins},
    {"rpi-dac*", i2s_pins},
    {"rpi-digiampplus", i2s_pins},
    {"sdio", "22-27", "gpios_"},
    {"seeed-*", i2s_pins},
    {"spi1-*", "19-21"},
    {"spi1-*", "18", "cs0_pin"},
    {"spi1-2cs", "17", "cs1_pin"},
    {"spi1-3cs", "17", "cs1_pin"},
    {"spi1-3cs", "16", "cs2_pin"},
    {"w1-gpio*", "4", "gpiopin"},
    {"wm8960-soundcard", i2s_pins},
});

/// A dtoverlay line with the dtparam lines that follow it, or any other line.
struct Use {
    const Line* line = nullptr;
    Words words;

    std::string_view overlay() const { return starts_overlay(*line) ? overlay_name(*line) : ""; }
    bool has(std::string_view start) const
    {
        return std::ranges::any_of(words, [start](auto word) { return word.starts_with(start); });
    }
};

// Such as "4,18-21".
Pins listed(std::string_view list)
{
    Pins pins;
    for (const std::string_view range : split(list, ',')) {
        const auto first = to_number<std::uint8_t>(trim(range.substr(0, range.find('-'))));
        const auto last = to_number<std::uint8_t>(trim(range.substr(range.find('-') + 1)));
        for (long pin = first.value_or(0); first && last && pin <= *last; ++pin)
            pins.insert(pin);
    }
    return pins;
}

bool names_a_pin(std::string_view name)
{
    const auto has = [name](std::string_view part) { return name.find(part) != name.npos; };
    const Words others{"pull", "func", "delay", "base", "active", "polarity", "trigger", "mode"};
    const Words whole{"interrupt", "irq",       "penirq",       "reset",         "sleep",
                      "extpullup", "backlight", "rx_interrupt", "xceiver_enable"};
    return std::ranges::count(whole, name) != 0 ||
           ((has("pin") || has("gpio")) && std::ranges::none_of(others, has));
}

Pins pins_in(std::string_view word)
{
    const std::string_view name = name_in(word);
    if (name.starts_with("pins_") && is_on(word)) {
        std::string list(name.substr(name.find('_') + 1));
        std::ranges::replace(list, '_', ',');
        return listed(list);
    }
    if (name == "i2s" && is_on(word))
        return listed(i2s_pins);
    if ((name == "i2c_arm" || name == "i2c" || name == "i2c1") && is_on(word))
        return {2, 3};
    const std::optional<long> pin = number_in(word);
    return pin && names_a_pin(name) ? Pins{*pin} : Pins{};
}

Pins pins_on(const Line& line)
{
    if (line.key == "gpio")
        return listed(name_in(line.value));
    if (line.key == "enable_uart" && line.value == "1")
        return {14, 15};
    Pins pins;
    if (starts_overlay(line) || sets_parameters(line)) {
        for (const std::string_view word : parameters_on(line))
            pins.merge(pins_in(word));
    }
    return pins;
}

// A line that was written by hand may make no sense, and then implies nothing.
Pins panel_pins(const Words& words)
{
    Pins pins;
    try {
        Wiring wiring;
        for (const std::string_view word : words) {
            if (name_in(word) == "panel")
                wiring.panel = &find_panel(value_in(word));
            else if (is_on(word) || number_in(word))
                wiring.values[name_in(word)] = value_in(word);
        }
        if (wiring.panel == nullptr)
            return {};
        for (const auto& [name, pin] : pins_of(with_implied_board(wiring)))
            pins.insert(std::stol(pin));
    } catch (const Error&) {
        return {};
    }
    return pins;
}

Pins implied_pins(const Use& use)
{
    if (use.overlay() == "epaper")
        return panel_pins(use.words);
    Pins pins;
    for (const auto& [pattern, list, moved_by] : defaults) {
        const bool matches = pattern.ends_with('*')
                                 ? use.overlay().starts_with(pattern.substr(0, pattern.size() - 1))
                                 : use.overlay() == pattern;
        if (matches && (moved_by.empty() || !use.has(moved_by)))
            pins.merge(listed(list));
    }
    return pins;
}

// Every line that stays beside the panel's own, which `lines` has once.
std::vector<Use> other_uses(const std::vector<Line>& lines, const std::vector<std::string>& own)
{
    std::vector<Use> uses;
    std::optional<std::size_t> open;
    std::size_t own_seen = 0;
    for (const std::size_t index : live_lines(lines)) {
        const Line& line = lines[index];
        if (own_seen < own.size() && line.text == own[own_seen]) {
            ++own_seen;
            open.reset();
            continue;
        }
        if (starts_overlay(line))
            open = uses.size();
        uses.push_back({&line});
        if (open && (starts_overlay(line) || sets_parameters(line)))
            std::ranges::copy(parameters_on(line), std::back_inserter(uses[*open].words));
    }
    return uses;
}

std::string with_panel(std::string_view config, const Wiring& wiring)
{
    return add_panel(clear_the_bus(config, *wiring.panel).text, config_lines(wiring)).text;
}

} // namespace

std::vector<PinClash> pin_clashes(std::string_view config, const Wiring& wiring)
{
    const std::string after = with_panel(config, wiring);
    const std::vector<Line> lines = lines_of(after);
    const auto ours = pins_of(wiring);
    std::vector<PinClash> clashes;
    for (const Use& use : other_uses(lines, config_lines(wiring))) {
        Pins pins = pins_on(*use.line);
        pins.merge(implied_pins(use));
        for (const auto& [name, pin] : ours) {
            if (pins.contains(std::stol(pin)))
                clashes.push_back({std::string(use.line->text), std::stol(pin), name});
        }
    }
    return clashes;
}

void check_select_pin(std::string_view config, const Wiring& wiring)
{
    if (!wiring.has("cs-pin"))
        return;
    const std::string after = with_panel(config, wiring);
    const std::vector<Line> lines = lines_of(after);
    for (const Use& use : other_uses(lines, config_lines(wiring))) {
        if (selects_left_by(*use.line) || (use.overlay() == "epaper" && use.has("cs-pin")))
            throw UsageError(fmt::format(
                "--cs-pin: '{}' sets SPI0's chip selects too, and only one line can. Name them "
                "all in one, as in dtoverlay=spi0-2cs,cs0_pin=5,cs1_pin=6, and choose with --cs",
                use.line->text));
    }
}

} // namespace epaper::system
