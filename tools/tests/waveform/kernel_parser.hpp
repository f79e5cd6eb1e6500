// SPDX-License-Identifier: MIT
// The driver's own parser, for the tests and the fuzzers.
#pragma once

#include <cstring>

#include <endian.h>
#include <zlib.h>

#include "waveform/model.hpp"

extern "C" {
#include "epaper_waveform.h"
}

namespace epaper::test {

inline constexpr std::array driver_chips{Chip::uc8159c, Chip::ssd1681, Chip::jd79651,
                                         Chip::uc8252c, Chip::uc8253,  Chip::uc8171c};

/// A panel that takes whatever its chip can play.
inline epaper_waveform_target easy_target(Chip chip)
{
    return {static_cast<epaper_chip_id>(chip), true, true, 120000};
}

/// The driver's reason, or "" if it takes the file.
inline std::string refusal(const waveform::Bytes& file, const epaper_waveform_target& target)
{
    epaper_waveform_set set{};
    const char* reason = epaper_waveform_parse(&set, file.data(), file.size(), &target);
    return reason == nullptr ? "" : reason;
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
