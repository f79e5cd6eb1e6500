// SPDX-License-Identifier: MIT
#include "device/explain.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include <fmt/core.h>

#include "core/text.hpp"

namespace epaper {
namespace {

constexpr std::string_view name_the_controller =
    "its controller to be known: add controller=uc8253 or controller=uc8171c to the overlay, or "
    "'read' if the board can read";

std::string explain_border(const Controls& controls, std::string_view value)
{
    const Panel& panel = controls.panel();
    if (value == "accent" && panel.accent == Accent::none)
        return fmt::format("{} has no accent ink", panel.name);
    if (const std::string inks = controls.get("inks");
        value != "accent" && inks.find(value) == std::string::npos)
        return fmt::format("{} has no {} ink; it has: {}", panel.name, value, inks);
    if (controls.get("controller") != "unknown")
        return fmt::format("no way is known to change the border of {}", panel.name);
    return fmt::format("for another border than white, {} needs {}", panel.name,
                       name_the_controller);
}

long number(const Controls& controls, std::string_view name)
{
    return has_attribute(controls, name) ? std::stol(controls.get(name)) : 0;
}

std::string duration(long seconds)
{
    if (seconds <= 120)
        return fmt::format("{} s", seconds);
    return seconds <= 5400 ? fmt::format("{} minutes", (seconds + 30) / 60)
                           : fmt::format("{} hours", (seconds + 1800) / 3600);
}

} // namespace

std::span<const Setting> settings()
{
    static constexpr std::array all{
        Setting{"mode", "auto, full or fast"},
        Setting{"fast_limit", "0 (never) to 1000000 refreshes"},
        Setting{"full_percent", "0 to 100"},
        Setting{"fast_min_celsius", "auto, or -40 to 85"},
        Setting{"fast_max_celsius", "auto, or -40 to 85"},
        Setting{"quick_full", "off or on"},
        Setting{"accent", "ink or black"},
        Setting{"redraw_interval_s", "0 (never) to 2000000"},
        Setting{"min_interval_ms", "0 to 86400000"},
        Setting{"sleep_delay_ms", "0 to 86400000"},
        Setting{"dither", "ordered or threshold"},
        Setting{"greys", "off or on"},
        Setting{"settle_ms", "0 (never wait) to 3600000"},
        Setting{"temperature", "auto, or -40 to 85 degrees Celsius"},
        Setting{"border", "white, black, accent, or another of the panel's inks"},
    };
    return all;
}

std::string explain_fault(std::string_view fault)
{
    if (fault == "busy-stuck")
        return "BUSY is stuck: check the ribbon cable, the BUSY and reset pins, the supply and "
               "the panel's name";
    if (fault == "no-panel")
        return "BUSY never became active, so no panel answers: check the ribbon cable, the "
               "supply, the pins and the panel's name";
    if (fault == "bus")
        return "the SPI bus failed: check the SPI controller in dmesg, and try a lower speed";
    return fmt::format("the driver reports '{}'", fault);
}

std::string explain_retries(const Controls& controls)
{
    const long spoilt = number(controls, "spoilt_refreshes");
    const long pause_s = number(controls, "retry_in_s");
    const std::chrono::milliseconds limit(number(controls, "busy_limit_ms"));
    std::vector<std::string> parts;
    if (spoilt > 0)
        parts.push_back(spoilt == 1 ? "a refresh was cut short"
                                    : fmt::format("{} refreshes in a row were cut short", spoilt));
    if (pause_s > 0)
        parts.push_back("the next try is in " + duration(pause_s));
    if (limit > controls.panel().refresh_limit)
        parts.push_back(fmt::format("a refresh may now take {}, as ink is slow in the cold",
                                    duration(limit.count() / 1000)));
    std::string text = join(parts, "; ");
    // No other pause is as long.
    if (pause_s > std::max(60L, number(controls, "min_interval_ms") / 1000 + 1))
        text += ". The pause spares the glass; once the cause is gone, 'epaper set redraw' ends it";
    return text;
}

std::string explain_failure(const Controls& controls, std::string_view fault)
{
    if (number(controls, "spoilt_refreshes") == 0)
        return explain_fault(fault);
    return fmt::format("{}. So far {}", explain_fault(fault), explain_retries(controls));
}

bool has_attribute(const Controls& controls, std::string_view name)
{
    std::error_code error;
    return std::filesystem::exists(controls.sysfs() / "epaper" / name, error);
}

std::string explain_missing_vcom()
{
    return "the panel's VCOM: read it from the sticker on the glass or its ribbon, or ask the "
           "seller, and give it to 'epaper setup' or the overlay, as vcom-uv=1500000 for -1.5 V";
}

std::string explain_missing_reads(const Controls& controls)
{
    if (controls.get("reads") != "refused")
        return "";
    return "this SPI host cannot read on the data pin, as a Raspberry Pi 5's cannot. The panel "
           "draws, but gives no temperature or ID";
}

std::string explain_missing_fast(const Controls& controls)
{
    const std::string needs = controls.get("fast_needs");
    const std::string_view panel = controls.panel().name;
    if (needs == "nothing")
        return "";
    if (needs == "option")
        return fmt::format("for the fast mode, {} needs the overlay's 'fast' option, or a fast "
                           "waveform from 'epaper lut load'",
                           panel);
    if (needs == "controller")
        return fmt::format("for the fast mode, {} needs {}", panel, name_the_controller);
    if (needs == "vcom")
        return fmt::format("for the fast mode, {} needs {}", panel, explain_missing_vcom());
    return fmt::format("{} has no fast mode: no flash-free waveform is known for its controller",
                       panel);
}

std::string explain_permission(const std::filesystem::path& file)
{
    return fmt::format("no permission for {}: join the group 'video' (sudo adduser $USER video, "
                       "then log in again) or use sudo",
                       file.string());
}

std::string explain_refusal(const Controls& controls, std::string_view attribute,
                            std::string_view value, int error)
{
    const bool denied = error == EACCES || error == EPERM;
    if (attribute == "waveform")
        return denied ? "only root may load a waveform: use sudo"
                      : "the driver refused the waveform: " + controls.get("waveform_error");
    if (denied)
        return explain_permission(controls.sysfs() / "epaper" / attribute);
    if (error == EOPNOTSUPP && attribute == "greys")
        return fmt::format("{} cannot show greys", controls.panel().name);
    if (error == EOPNOTSUPP && attribute == "quick_full")
        return fmt::format("no quicker full refresh is known for {}", controls.panel().name);
    if (error == EOPNOTSUPP)
        return attribute == "border" ? explain_border(controls, value)
                                     : explain_missing_fast(controls);
    if (error == ENODATA)
        return "there is no picture to redraw yet";
    if (error == EIO)
        return explain_fault(controls.get("error"));
    for (const Setting& setting : settings()) {
        if (setting.name == attribute && (error == EINVAL || error == ERANGE))
            return fmt::format("{} cannot be '{}': it takes {}", attribute, value, setting.values);
    }
    return fmt::format("cannot set {} to '{}': {}", attribute, value,
                       std::generic_category().message(error));
}

} // namespace epaper
