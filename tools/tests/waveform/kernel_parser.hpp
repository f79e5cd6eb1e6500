// SPDX-License-Identifier: MIT
// The driver's own parser, for the tests and the fuzzers.
#pragma once

#include <cstring>

#include <endian.h>
#include <zlib.h>

#include "waveform/compile/registers.hpp"
#include "waveform/generate/generate.hpp"

extern "C" {
#include "waveform/waveform.h"
}

namespace epaper::test {

/// The styles that a chip can play.
inline std::vector<waveform::Style> playable_styles(Chip chip)
{
    using waveform::Style;
    const epaper_lut_chip& facts = waveform::facts_of(chip);
    std::vector<Style> styles;
    for (const auto& [style, layout] : {std::pair{Style::fast, facts.fast},
                                        {Style::full, facts.full},
                                        {Style::three_ink, facts.three_inks},
                                        {Style::grey, facts.grey}}) {
        if (layout != nullptr)
            styles.push_back(style);
    }
    return styles;
}

/// Sets each voltage that the chip lets a waveform set, and is short enough for any layout.
inline waveform::Recipe with_every_voltage(Chip chip, waveform::Style style)
{
    using namespace waveform;
    Recipe recipe{.chip = chip,
                  .styles = {style},
                  .drive_ms = 400,
                  .shakes = style == Style::fast ? 0 : 2,
                  .accent_volts = 5};
    recipe.volts = rail_scale(chip, Rail::positive).nearest(15).value;
    if (!rail_scale(chip, Rail::vcom).steps.empty())
        recipe.vcom = 1.5;
    return recipe;
}

/// A panel that takes whatever its chip can play.
inline epaper_waveform_target easy_target(Chip chip, bool has_accent = true)
{
    return {static_cast<epaper_chip_id>(chip), has_accent, true, 120000};
}

/// The driver's reason, or "" if it takes the file.
inline std::string refusal(const waveform::Bytes& file, const epaper_waveform_target& target)
{
    epaper_waveform_set set{};
    const char* reason = epaper_waveform_parse(&set, file.data(), file.size(), &target);
    return reason == nullptr ? "" : reason;
}

/// What the driver sends to load `loaded`.
inline waveform::Registers registers_sent(const epaper_waveform& loaded)
{
    waveform::Registers sent;
    epaper_waveform_command each{};
    for (unsigned i = 0; epaper_waveform_register(&loaded, i, &each); ++i)
        sent[each.command].assign(each.data, each.data + each.size);
    return sent;
}

/// With the length and CRC put right, so that a change reaches the checks behind them.
inline waveform::Bytes resealed(waveform::Bytes file)
{
    epaper_waveform_header header{};
    if (file.size() < sizeof header)
        return file;
    const std::uint32_t size = htole32(static_cast<std::uint32_t>(file.size()));
    std::memcpy(&file[offsetof(epaper_waveform_header, size)], &size, sizeof size);
    constexpr std::size_t from = offsetof(epaper_waveform_header, version);
    const std::uint32_t crc = htole32(crc32_z(0, &file[from], file.size() - from));
    std::memcpy(&file[offsetof(epaper_waveform_header, crc)], &crc, sizeof crc);
    return file;
}

} // namespace epaper::test
