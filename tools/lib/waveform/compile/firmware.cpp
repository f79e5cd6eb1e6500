// SPDX-License-Identifier: MIT
#include <cstring>

#include <endian.h>
#include <zlib.h>

#include "epaper/error.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/entry.hpp"
#include "waveform/compile/export.hpp"

namespace epaper::waveform {
namespace {

void append_waveform(Bytes& file, const Waveform& waveform)
{
    const Entry entry = to_entry(waveform);
    const std::size_t start = file.size();
    file.resize(start + sizeof entry.head);
    std::memcpy(&file[start], &entry.head, sizeof entry.head);
    file.insert(file.end(), entry.tables.begin(), entry.tables.end());
}

} // namespace

Bytes to_firmware(const Waveforms& waveforms)
{
    const Waveform& first = waveforms.at(0);
    if (const std::vector<std::string> faults = find_faults(waveforms); !faults.empty())
        throw Error(faults.front());

    epaper_waveform_header header{};
    Bytes file(sizeof header);
    for (const Waveform& waveform : waveforms)
        append_waveform(file, waveform);

    std::memcpy(header.magic, EPAPER_WAVEFORM_MAGIC, sizeof header.magic);
    header.version = htole16(EPAPER_WAVEFORM_VERSION);
    header.chip = static_cast<std::uint8_t>(first.chip);
    header.entries = static_cast<std::uint8_t>(waveforms.size());
    header.size = htole32(static_cast<std::uint32_t>(file.size()));
    std::memcpy(file.data(), &header, sizeof header);

    constexpr std::size_t checked_from = offsetof(epaper_waveform_header, version);
    header.crc = htole32(crc32_z(0, &file[checked_from], file.size() - checked_from));
    std::memcpy(file.data(), &header, sizeof header);
    return file;
}

} // namespace epaper::waveform
