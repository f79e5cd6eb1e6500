// SPDX-License-Identifier: MIT
#include "status_report.hpp"

#include <array>
#include <optional>

#include <fmt/core.h>

#include "core/catalogue.hpp"
#include "core/file.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"
#include "json.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

constexpr std::array word_attributes{"controller",    "state",    "error",          "last_refresh",
                                     "fast_needs",    "waveform", "waveform_error", "supply",
                                     "chip_revision", "user_id",  "glass",          "reads"};
constexpr std::array number_attributes{
    "rotation",     "frame_queued", "frame_shown",  "frame_failed", "error_count",
    "last_busy_ms", "full_count",   "window_count", "fast_count",   "stored_vcom_mv"};

// The first entry of a class's folder under the SPI device.
std::optional<fs::path> child(const Controls& controls, std::string_view device_class)
{
    std::error_code error;
    const fs::directory_iterator first(controls.sysfs() / device_class, error);
    return first == fs::directory_iterator() ? std::nullopt : std::optional(first->path());
}

std::string framebuffer(const Controls& controls)
{
    const std::optional<fs::path> folder = child(controls, "graphics");
    return folder ? "/dev/" + folder->filename().string() : "unknown";
}

std::optional<double> chip_celsius(const Controls& controls)
{
    const std::optional<fs::path> folder = child(controls, "hwmon");
    try {
        return folder ? std::optional(std::stod(read_file(*folder / "temp1_input")) / 1000)
                      : std::nullopt;
    } catch (const Error&) {
        // The chip gave no answer.
        return std::nullopt;
    }
}

std::string json_string(std::string_view text)
{
    return text == "unknown" ? "null" : json_text(text);
}

std::string json_number(std::string_view text)
{
    const bool is_number = text.find_first_not_of("-0123456789") == std::string_view::npos;
    return is_number ? std::string(text) : json_string(text);
}

JsonObject json_object(const Controls& controls)
{
    JsonObject object;
    const auto add = [&](std::string_view key, const std::string& value) {
        object.emplace_back(key, value);
    };
    add("device", json_string(controls.device().string()));
    add("framebuffer", json_string(framebuffer(controls)));
    add("spi", json_string(controls.sysfs().filename().string()));
    add("panel", json_string(controls.panel().name));
    add("width", std::to_string(controls.size().width));
    add("height", std::to_string(controls.size().height));
    add("accent_ink", json_string(name_of(controls.panel().accent)));
    add("inks", json_inks(ink_list(controls.panel())));
    const std::optional<double> celsius = chip_celsius(controls);
    add("chip_celsius", celsius ? fmt::format("{:g}", *celsius) : "null");
    for (const char* name : word_attributes)
        add(name, json_string(controls.get(name)));
    for (const char* name : number_attributes)
        add(name, json_number(controls.get(name)));
    for (const char* name : {"spoilt_refreshes", "retry_in_s", "busy_limit_ms"})
        add(name, has_attribute(controls, name) ? json_number(controls.get(name)) : "null");
    for (const Setting& setting : settings())
        add(setting.name, json_number(controls.get(setting.name)));
    return object;
}

} // namespace

std::string status_text(const Controls& controls)
{
    const auto get = [&](std::string_view name) { return controls.get(name); };
    std::string text = fmt::format("{}: {}, {}x{}, on {}\n", controls.device().string(),
                                   controls.panel().name, controls.size().width,
                                   controls.size().height, controls.sysfs().filename().string());
    const auto add = [&](std::string_view label, const std::string& value) {
        if (value != "unknown")
            text += fmt::format("  {:<16}{}\n", label, value);
    };

    add("state", get("state"));
    if (const std::string fault = get("error"); fault != "none")
        add("error", explain_fault(fault));
    if (const std::string retries = explain_retries(controls); !retries.empty())
        add("retries", retries);
    add("framebuffer", framebuffer(controls));
    add("controller", get("controller"));
    add("inks", ink_names(ink_list(controls.panel())));
    if (const std::string missing = explain_missing_reads(controls); !missing.empty())
        add("reads", missing);
    add("rotation", get("rotation"));
    add("mode", get("mode"));
    const std::string missing = explain_missing_fast(controls);
    add("fast mode", missing.empty() ? "available" : missing);
    if (controls.panel().greys)
        add("greys", get("greys") == "on" ? "on" : "available");
    if (get("quick_full") == "on")
        add("full refresh", "quick");
    add("waveform", get("waveform"));
    if (const std::string refusal = get("waveform_error"); refusal != "none")
        add("last refusal", refusal);
    add("refreshes", fmt::format("{} full, {} window, {} fast; {} errors", get("full_count"),
                                 get("window_count"), get("fast_count"), get("error_count")));
    if (const std::string kind = get("last_refresh"); kind != "none")
        add("last refresh", fmt::format("{}, BUSY for {} ms", kind, get("last_busy_ms")));
    if (const std::optional<double> celsius = chip_celsius(controls))
        add("temperature", fmt::format("{:.1f} C", *celsius));
    add("supply", get("supply"));
    add("glass", get("glass"));
    add("chip revision", get("chip_revision"));
    add("user ID", get("user_id"));
    if (const std::string vcom = get("stored_vcom_mv"); vcom != "unknown")
        add("stored VCOM", vcom + " mV");
    return text;
}

std::string status_json(const std::vector<Controls>& attached)
{
    std::vector<JsonObject> objects;
    objects.reserve(attached.size());
    for (const Controls& controls : attached)
        objects.push_back(json_object(controls));
    return json_array(objects);
}

} // namespace epaper::cli
