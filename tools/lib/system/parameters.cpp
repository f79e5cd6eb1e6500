// SPDX-License-Identifier: MIT
#include "system/parameters.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/core.h>

#include "core/catalogue.hpp"
#include "core/number.hpp"
#include "core/rows.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

extern "C" {
#include "chips/lut.h"
}

namespace epaper::system {
namespace {

using enum Parameter::Kind;

constexpr std::array<Parameter, 28> all{{
    {"waveshare", board, "", "Waveshare's HAT: the default pins, its power pin and a short reset"},
    {"inky", board, "", "The pins of Pimoroni's Inky"},
    {"adafruit", board, "", "The pins of Adafruit's bonnet"},
    {"dc-pin", pin, "dc-gpios", "The data/command line"},
    {"reset-pin", pin, "reset-gpios", "The reset line"},
    {"busy-pin", pin, "busy-gpios", "The BUSY line"},
    {"busy-pull", word, "", "The host's resistor on it (default: up on newer Inkys)", 0, 0,
     "up,down,none"},
    {"timed-busy", flag, "holitech,timed-busy", "BUSY never moves: wait out each time limit"},
    {"enable-pin", pin, "enable-gpios", "A line that is high to power the board"},
    {"select0-pin", pin, "", "On a panel with two chip selects: the first chip's"},
    {"select1-pin", pin, "", "The second chip's"},
    {"three-wire", flag, "", "There is no data/command line: send 9-bit words"},
    {"no-reset", flag, "", "There is no reset line"},
    {"reset-us", number, "reset-assert-us", "Length of the reset pulse (usually 5000)", 50, 200000},
    {"cs", number, "", "Chip select (default: 0)", 0, 255},
    {"cs-pin", pin, "", "Put that chip select on this line"},
    {"speed", number, "", "SPI clock in hertz (default: 4000000)", 1000, 10000000},
    {"read", flag, "holitech,read", "Read on the data pin, if the host can: temperature and ID"},
    {"rotation", number, "rotation", "How far counter-clockwise the panel is mounted", 0, 270,
     "0,90,180,270"},
    {"flip-horizontal", flag, "flip-horizontal", "Mirror the picture left to right"},
    {"flip-vertical", flag, "flip-vertical", "Mirror the picture top to bottom"},
    {"console", flag, "linux,fb-console", "Let the kernel's console use the panel"},
    {"fast", flag, "holitech,fast", "Go beyond a HINK panel's datasheet for flash-free updates"},
    {"waveform", file, "firmware-name", "A compiled waveform under /lib/firmware"},
    {"vcom-uv", number, "vcom-microvolt", "VCOM from the panel's label: 1500000 is -1.5 V", 200000,
     3000000},
    {"vendor-init", flag, "holitech,vendor-init", "JD79651: send its siblings' register block"},
    {"tricolour-otp", flag, "holitech,tricolour-otp", "UC8252C: the waveform is for three inks"},
    {"controller", word, "holitech,controller", "The chip, on a panel that may have either", 0, 0,
     "uc8253,uc8171c"},
}};

std::string firmware_name(std::string_view text)
{
    constexpr std::string_view folder = "/lib/firmware/";
    if (text.starts_with(folder))
        text.remove_prefix(folder.size());
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || std::string_view("+-./_").find(c) != std::string_view::npos;
    };
    if (text.empty() || text.starts_with('/') || text.find("..") != std::string_view::npos ||
        !std::all_of(text.begin(), text.end(), is_plain))
        throw UsageError(fmt::format("'{}' is not a name under {} of letters, digits and + - . / _",
                                     text, folder));
    if (text.ends_with(".toml"))
        throw UsageError("compile the waveform first, with 'epaper lut export --format firmware'");
    return std::string(text);
}

} // namespace

std::span<const Parameter> parameters()
{
    return all;
}

std::uint32_t parse_number(std::string_view text, std::uint32_t min, std::uint32_t max)
{
    const auto value = to_number<std::uint32_t>(text);
    if (!value || *value < min || *value > max)
        throw UsageError(fmt::format("'{}' is not a whole number from {} to {}", text, min, max));
    return *value;
}

void Wiring::set(const Parameter& parameter, std::string_view value)
{
    std::string text(trim(value));
    // Without leading zeros, which dtc and the firmware would take for octal.
    if (parameter.kind == number)
        text = std::to_string(parse_number(text, parameter.min, parameter.max));
    if (parameter.kind == word)
        text = lower_case(text);
    if (parameter.kind == file)
        text = firmware_name(text);
    const std::vector<std::string_view> choices = split(parameter.choices, ',');
    if (!choices.empty() && std::find(choices.begin(), choices.end(), text) == choices.end())
        throw UsageError(fmt::format("'{}' is not one of {}", value, join(choices)));
    values[parameter.name] = text;
}

std::string Wiring::value_or(std::string_view name, std::string_view otherwise) const
{
    return has(name) ? values.at(name) : std::string(otherwise);
}

void Wiring::check() const
{
    constexpr std::array<std::array<std::string_view, 2>, 7> contradictions{{
        {"waveshare", "inky"},
        {"waveshare", "adafruit"},
        {"inky", "adafruit"},
        {"three-wire", "dc-pin"},
        {"three-wire", "read"},
        {"no-reset", "reset-pin"},
        {"no-reset", "reset-us"},
    }};
    for (const auto& [one, other] : contradictions) {
        if (has(one) && has(other))
            throw UsageError(fmt::format("--{} and --{} do not go together", one, other));
    }

    const auto only_if = [this](std::string_view name, bool applies) {
        if (has(name) && !applies)
            throw UsageError(fmt::format("--{} does not apply to {}", name, panel->name));
    };
    const epaper_lut_chip* tables = epaper_lut_find(static_cast<unsigned>(panel->chip));
    only_if("waveform", tables != nullptr && !panel->colours);
    only_if("vcom-uv", tables != nullptr && tables->rails[EPAPER_CODE_VCOM] != nullptr);
    only_if("vendor-init", takes_vendor_init(*panel));
    only_if("tricolour-otp", may_be_tricolour(*panel));
    only_if("controller", panel->other_chip.has_value());
    only_if("select0-pin", panel->chip_selects == 2);
    only_if("select1-pin", panel->chip_selects == 2);
    if (panel->chip_selects == 2 && value_or("cs", "0") != "0")
        throw UsageError(fmt::format("{} has two chip selects: name them with --select0-pin and "
                                     "--select1-pin, not --cs",
                                     panel->name));

    if (has("no-reset") && needs_reset(*panel))
        throw UsageError(fmt::format("{} needs a reset line: nothing else ends the BUSY that may "
                                     "follow its power off",
                                     panel->name));

    if (!panel->other_chip || has("controller") || has("read"))
        return;
    for (const std::string_view name : {"vcom-uv", "waveform"}) {
        if (has(name))
            throw UsageError(
                fmt::format("on {}, --{} needs --controller or --read", panel->name, name));
    }
}

bool Wiring::lacks_vcom() const
{
    // A panel that has a fast mode without that option has its vendor's VCOM too.
    const bool plays_ours = has("fast") && !panel->factory_fast &&
                            (row_of(*panel).flags & EPAPER_PANEL_FAST_OPTION) != 0;
    return plays_ours && !is_solomon_style(panel->chip) && !panel->coding && !has("vcom-uv");
}

void check_distinct(const std::map<std::string_view, std::string>& pins)
{
    std::map<std::string_view, std::string_view> users;
    for (const auto& [name, line] : pins) {
        if (const auto [first, is_new] = users.emplace(line, name); !is_new)
            throw UsageError(fmt::format("{} and {} are both {}", first->second, name, line));
    }
}

} // namespace epaper::system
