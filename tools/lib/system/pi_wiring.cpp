// SPDX-License-Identifier: MIT
#include "system/pi_wiring.hpp"

#include <fmt/core.h>

#include "core/number.hpp"
#include "epaper/error.hpp"

namespace epaper::system {
namespace {

constexpr std::uint32_t last_gpio = 27;
/// The overlay's cs-pin can add one to the usual two.
constexpr std::size_t most_selects = 3;

std::string gpio_number(std::string_view name, std::string_view text)
{
    static const std::map<std::uint32_t, int> gpio_at_position{
        {29, 5}, {31, 6}, {32, 12}, {33, 13}, {35, 19}, {36, 16}, {37, 26}, {38, 20}, {40, 21}};
    const auto number = to_number<std::uint32_t>(text);
    if (number && *number <= last_gpio)
        return std::to_string(*number);

    std::string message = fmt::format("--{}: '{}' is not a GPIO from 0 to {}. Give the GPIO's "
                                      "number, not its position on the header",
                                      name, text, last_gpio);
    if (number && gpio_at_position.contains(*number))
        message += fmt::format(": position {} is GPIO {}", *number, gpio_at_position.at(*number));
    throw UsageError(message);
}

} // namespace

Wiring with_implied_board(Wiring wiring)
{
    if (wiring.has("waveshare") || wiring.has("inky") || wiring.has("adafruit"))
        return wiring;
    const bool own_pins = wiring.has("dc-pin") || wiring.has("reset-pin") || wiring.has("busy-pin");
    if (wiring.panel->wiring == BoardWiring::inky)
        wiring.values["inky"];
    else if (wiring.panel->wiring == BoardWiring::waveshare && !own_pins)
        wiring.values["waveshare"];
    return wiring;
}

std::map<std::string_view, std::string> pins_of(const Wiring& wiring)
{
    const bool inky = wiring.has("inky") || wiring.has("adafruit");
    std::map<std::string_view, std::string> pins{{"busy-pin", inky ? "17" : "24"}};
    if (!wiring.has("three-wire"))
        pins["dc-pin"] = inky ? "22" : "25";
    if (!wiring.has("no-reset"))
        pins["reset-pin"] = inky ? "27" : "17";
    if (wiring.has("waveshare"))
        pins["enable-pin"] = "18";
    if (wiring.panel->chip_selects == 2) {
        const bool pimoroni =
            wiring.has("inky") || (inky && wiring.panel->wiring == BoardWiring::inky);
        pins["select0-pin"] = pimoroni ? "26" : "8";
        pins["select1-pin"] = pimoroni ? "16" : "7";
    }
    for (const Parameter& parameter : parameters()) {
        if (parameter.kind == Parameter::Kind::pin && wiring.has(parameter.name))
            pins[parameter.name] = gpio_number(parameter.name, wiring.values.at(parameter.name));
    }
    check_distinct(pins);
    return pins;
}

void check_bus(const Wiring& wiring, const Spi0& bus)
{
    std::map<long, std::string_view> held{{10, "data line"}, {11, "clock"}};
    if (bus.has_miso)
        held[9] = "MISO";
    // The overlay frees the chip selects for a panel that has two.
    if (wiring.panel->chip_selects == 1) {
        const std::size_t select = std::stoul(wiring.value_or("cs", "0"));
        if (select >= (wiring.has("cs-pin") ? most_selects : bus.chip_selects.size()))
            throw UsageError(fmt::format("--cs: SPI0 has no chip select {}, only {}", select,
                                         bus.chip_selects.size() == 1
                                             ? "0, as config.txt has dtoverlay=spi0-1cs"
                                             : "0 and 1, and 2 with --cs-pin"));
        for (std::size_t other = 0; other < bus.chip_selects.size(); ++other) {
            if (other != select || !wiring.has("cs-pin"))
                held[bus.chip_selects[other]] = "chip select";
        }
    }
    for (const auto& [name, pin] : pins_of(wiring)) {
        if (const auto use = held.find(std::stol(pin)); use != held.end())
            throw UsageError(fmt::format("{} and SPI0's {} are both {}: the bus holds that pin "
                                         "even if it is not wired, so choose another",
                                         name, use->second, pin));
    }
}

std::vector<std::string> config_lines(const Wiring& wiring)
{
    wiring.check();
    if (wiring.panel->chip_selects == 2 && wiring.has("cs-pin"))
        throw UsageError(fmt::format("{} has two chip selects: name them with --select0-pin and "
                                     "--select1-pin, not --cs-pin",
                                     wiring.panel->name));
    const auto pins = pins_of(wiring);
    std::vector<std::string> lines{fmt::format("dtoverlay=epaper,panel={}", wiring.panel->name)};
    for (const Parameter& parameter : parameters()) {
        const std::string_view name = parameter.name;
        if (!wiring.has(name))
            continue;
        std::string word(name);
        if (parameter.takes_value())
            word += '=' + (pins.contains(name) ? pins : wiring.values).at(name);
        // The carriage return of a file from Windows may count too.
        if (lines.back().size() + 1 + word.size() < config_line_limit)
            lines.back() += ',' + word;
        else
            lines.push_back("dtparam=" + word);
        if (lines.back().size() >= config_line_limit)
            throw UsageError(
                fmt::format("--{} is too long: the firmware reads {} characters a line", name,
                            config_line_limit));
    }
    return lines;
}

} // namespace epaper::system
