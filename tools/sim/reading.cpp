// SPDX-License-Identifier: MIT
#include "sim/reading.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::sim {
namespace {

struct Doubt {
    std::string_view name;
    bool Reading::*flag;
};

constexpr Doubt uc8171c{"uc8171c", &Reading::uc8171c};
constexpr Doubt printed_size{"printed-size", &Reading::printed_size};
constexpr Doubt two_byte_size{"two-byte-size", &Reading::two_byte_size};
constexpr Doubt short_window{"short-window", &Reading::short_window};
constexpr Doubt swap{"swap", &Reading::planes_swap};
constexpr Doubt reset_loses_ram{"reset-loses-ram", &Reading::reset_loses_ram};
constexpr Doubt flash_only{"flash-only", &Reading::flash_only};
constexpr Doubt tricolour_otp{"tricolour-otp", &Reading::tricolour_otp};
constexpr Doubt vendor_init{"vendor-init", &Reading::vendor_init};

std::vector<Doubt> doubts_about(const Panel& panel)
{
    switch (panel.chip) {
    case Chip::uc8159c:
        return {printed_size, reset_loses_ram, flash_only};
    case Chip::ssd1681:
        return {swap, reset_loses_ram};
    case Chip::jd79651:
        return {printed_size, reset_loses_ram, vendor_init};
    case Chip::uc8252c:
        return {printed_size, two_byte_size, short_window, swap, reset_loses_ram, tricolour_otp};
    case Chip::uc8253:
        // Published drivers for the B/W glass name its chip, and rely on RAM over a soft reset.
        if (panel.accent == Accent::none)
            return {printed_size, swap};
        return {uc8171c, printed_size, swap, reset_loses_ram};
    default:
        return {printed_size, swap, reset_loses_ram};
    }
}

} // namespace

std::vector<Reading> readings(const Panel& panel)
{
    std::vector<Reading> all(1);
    std::vector<std::string_view> together;
    for (const Doubt& doubt : doubts_about(panel)) {
        all.push_back(find_reading(panel, doubt.name));
        if (!all.back().needs_option())
            together.push_back(doubt.name);
    }
    all.push_back(find_reading(panel, join(together, "+")));
    return all;
}

Reading find_reading(const Panel& panel, std::string_view name)
{
    const std::string wanted = lower_case(trim(name));
    Reading reading;
    if (wanted.empty() || wanted == reading.name)
        return reading;
    reading.name = wanted;
    const std::vector<Doubt> doubts = doubts_about(panel);
    for (const std::string_view part : split(wanted, '+')) {
        const auto found = std::find_if(doubts.begin(), doubts.end(),
                                        [part](const Doubt& doubt) { return doubt.name == part; });
        if (found == doubts.end()) {
            std::vector<std::string_view> names{"default"};
            for (const Doubt& doubt : doubts)
                names.push_back(doubt.name);
            throw UsageError(
                fmt::format("{} has no reading '{}'; it has {}", panel.name, part, join(names)));
        }
        reading.*found->flag = true;
    }
    return reading;
}

} // namespace epaper::sim
