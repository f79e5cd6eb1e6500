// SPDX-License-Identifier: MIT
#include "sim/reading.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "sim/solomon_chips.hpp"
#include "sim/two_plane_chips.hpp"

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
constexpr Doubt planes_stay{"planes-stay", &Reading::planes_stay};
constexpr Doubt busy_stays{"busy-stays", &Reading::busy_stays};
constexpr Doubt reset_loses_ram{"reset-loses-ram", &Reading::reset_loses_ram};
constexpr Doubt flash_only{"flash-only", &Reading::flash_only};
constexpr Doubt tricolour_otp{"tricolour-otp", &Reading::tricolour_otp};
constexpr Doubt vendor_init{"vendor-init", &Reading::vendor_init};

/// For these, no published driver settles what the datasheets leave open.
std::optional<std::vector<Doubt>> doubts_about_datasheets(std::string_view panel)
{
    if (panel == "hink-e075a12")
        return {{printed_size, reset_loses_ram, flash_only}};
    if (panel == "hink-e027a16")
        return {{printed_size, reset_loses_ram, vendor_init}};
    if (panel == "hink-e0213a167")
        return {{printed_size, two_byte_size, short_window, swap, reset_loses_ram, tricolour_otp}};
    if (panel == "hink-e037a39")
        return {{uc8171c, printed_size, swap, reset_loses_ram}};
    if (panel == "epd4in37b")
        return {{uc8171c}};
    if (panel == "gdey037t03")
        return {{printed_size, swap}};
    return std::nullopt;
}

std::vector<Doubt> doubts_about(const Panel& panel)
{
    if (const auto doubts = doubts_about_datasheets(panel.name))
        return *doubts;
    if (const SolomonChip* chip = find_solomon(panel.chip))
        return chip->one_plane ? std::vector{reset_loses_ram}
                               : std::vector{swap, reset_loses_ram, planes_stay};
    if (make_of(panel.name).busy_may_stay)
        return {busy_stays};
    if (panel.accent != Accent::none || panel.chip == Chip::uc8159c || is_colour_chip(panel.chip))
        return {};
    const TwoPlaneChip& chip = find_two_plane(panel.chip);
    if (chip.copies_plane)
        return {planes_stay};
    return chip.chip == Chip::uc8253 || chip.chip == Chip::jd79653 ? std::vector{swap}
                                                                   : std::vector<Doubt>{};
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
    if (together.size() > 1)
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
