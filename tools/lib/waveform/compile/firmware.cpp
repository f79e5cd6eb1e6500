// SPDX-License-Identifier: MIT
#include <cstring>

#include <endian.h>
#include <zlib.h>

#include "epaper/error.hpp"
#include "epaper_waveform_format.h"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/model/chips.hpp"

namespace epaper::waveform {
namespace {

std::uint8_t rate_field(const Waveform& waveform)
{
    if (epaper_lut_has_code(&facts_of(waveform.chip), EPAPER_CODE_ENDING))
        return ending_codes.at(static_cast<std::size_t>(waveform.ending));
    return layout_of(waveform).rate.bits != 0 ? 0 : rate_code(waveform, waveform.frame_rate);
}

epaper_waveform_entry entry_for(const Waveform& waveform)
{
    epaper_waveform_entry entry{};
    entry.kind = static_cast<std::uint8_t>(waveform.kind);
    entry.inks = static_cast<std::uint8_t>(waveform.inks().size());
    entry.min_celsius = static_cast<std::int8_t>(waveform.min_celsius);
    entry.max_celsius = static_cast<std::int8_t>(waveform.max_celsius);
    entry.rate = rate_field(waveform);

    const auto set = [&](std::uint8_t& code, Rail rail, std::uint8_t flag) {
        if (waveform.volts.contains(rail)) {
            code = rail_code(waveform, rail);
            entry.flags |= flag;
        }
    };
    set(entry.gate, Rail::gate, EPAPER_WAVEFORM_HAS_GATE);
    set(entry.vsh, Rail::positive, EPAPER_WAVEFORM_HAS_SOURCE);
    set(entry.vsl, Rail::negative, EPAPER_WAVEFORM_HAS_SOURCE);
    set(entry.accent, Rail::accent, EPAPER_WAVEFORM_HAS_ACCENT);
    set(entry.vcom, Rail::vcom, EPAPER_WAVEFORM_HAS_VCOM);
    return entry;
}

void append_waveform(Bytes& file, const Waveform& waveform)
{
    const Registers registers = encode(waveform);
    epaper_waveform_entry entry = entry_for(waveform);
    const std::size_t start = file.size();
    file.resize(start + sizeof entry);
    for (const auto& [opcode, bytes] : registers) {
        if (is_table_register(waveform.chip, opcode))
            file.insert(file.end(), bytes.begin(), bytes.end());
    }
    entry.table_size = htole16(static_cast<std::uint16_t>(file.size() - start - sizeof entry));
    std::memcpy(&file[start], &entry, sizeof entry);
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
