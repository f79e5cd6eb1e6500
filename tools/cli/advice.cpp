// SPDX-License-Identifier: MIT
#include "advice.hpp"

#include <ctime>
#include <sstream>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "notes.hpp"
#include "state_folder.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

/// Waveshare's advice for the time between two refreshes.
constexpr std::int64_t rest_seconds = 180;
/// Fewer are a try, and no habit.
constexpr std::int64_t least_hasty_refreshes = 3;

void give_once(std::string_view topic, const Controls& controls, std::string_view advice)
{
    const fs::path mark =
        state_folder() / fmt::format("advised-{}-{}", topic, controls.panel().name);
    if (fs::exists(mark))
        return;
    say(fmt::format("epaper: advice: {} (said only once)\n", advice));
    write_file(mark, "");
}

/// The count of flashing refreshes at some time since the boot.
struct Tally {
    std::int64_t seconds = 0;
    std::int64_t refreshes = 0;
};

Tally tally_of(const Controls& controls)
{
    timespec now{};
    ::clock_gettime(CLOCK_BOOTTIME, &now);
    return {now.tv_sec,
            std::stoll(controls.get("full_count")) + std::stoll(controls.get("window_count"))};
}

std::optional<Tally> read_tally(const fs::path& file)
{
    Tally tally;
    std::istringstream text(fs::exists(file) ? read_file(file, 4096) : "");
    return text >> tally.seconds >> tally.refreshes ? std::optional(tally) : std::nullopt;
}

/// In thousandths of a degree: an outside sensor's, or else the chip's.
std::optional<int> temperature_of(const Controls& controls)
{
    if (const auto outside = to_number<int>(controls.get("temperature")))
        return outside;
    std::error_code absent;
    const fs::directory_iterator sensor(controls.sysfs() / "hwmon", absent);
    if (sensor == fs::directory_iterator())
        return std::nullopt;
    return to_number<int>(trim(read_file(sensor->path() / "temp1_input")));
}

} // namespace

void advise_on_pace(const Controls& controls) noexcept
try {
    const Panel& panel = controls.panel();
    if (ink_list(panel).size() < 3 ||
        std::stoll(controls.get("min_interval_ms")) >= 1000 * rest_seconds)
        return;
    const fs::path file = cache_folder() / ("pace-" + controls.sysfs().filename().string());
    const Tally now = tally_of(controls);
    const std::optional<Tally> start = read_tally(file);
    const std::int64_t refreshes = start ? now.refreshes - start->refreshes : -1;
    const std::int64_t seconds = start ? now.seconds - start->seconds : -1;
    if (refreshes < 0 || seconds < 0 || seconds >= (refreshes + 1) * rest_seconds)
        write_file(file, fmt::format("{} {}\n", now.seconds, now.refreshes));
    else if (refreshes >= least_hasty_refreshes && seconds < (refreshes - 1) * rest_seconds)
        give_once(
            "pace", controls,
            fmt::format("colour glass lasts longer with {} s between refreshes, which 'epaper "
                        "set min_interval_ms={}' enforces, and {} is made for {} to {} C",
                        rest_seconds, 1000 * rest_seconds, panel.name, panel.min_celsius,
                        panel.max_celsius));
} catch (const std::exception&) {
    return;
}

void advise_on_temperature(const Controls& controls) noexcept
try {
    const Panel& panel = controls.panel();
    const std::optional<int> temperature = temperature_of(controls);
    if (temperature &&
        (*temperature < 1000 * panel.min_celsius || *temperature > 1000 * panel.max_celsius))
        give_once("temperature", controls,
                  fmt::format("{} is made to be refreshed at {} to {} C, and it is at {:.0f} C: "
                              "leave its picture as it is until it is back in that range",
                              panel.name, panel.min_celsius, panel.max_celsius,
                              *temperature / 1000.0));
} catch (const std::exception&) {
    return;
}

} // namespace epaper::cli
