// SPDX-License-Identifier: MIT
#include "waveform/compile/entry.hpp"

#include <algorithm>

#include <endian.h>

namespace epaper::waveform {
namespace {

struct RailField {
    Rail rail;
    __u8 epaper_waveform_entry::*code;
    std::uint8_t flag;
};

constexpr std::array<RailField, rail_names.size()> rail_fields{{
    {Rail::positive, &epaper_waveform_entry::vsh, EPAPER_WAVEFORM_HAS_SOURCE},
    {Rail::negative, &epaper_waveform_entry::vsl, EPAPER_WAVEFORM_HAS_SOURCE},
    {Rail::accent, &epaper_waveform_entry::accent, EPAPER_WAVEFORM_HAS_ACCENT},
    {Rail::gate, &epaper_waveform_entry::gate, EPAPER_WAVEFORM_HAS_GATE},
    {Rail::vcom, &epaper_waveform_entry::vcom, EPAPER_WAVEFORM_HAS_VCOM},
}};

std::uint8_t rate_field(const Waveform& waveform)
{
    if (epaper_lut_has_code(&facts_of(waveform.chip), EPAPER_CODE_ENDING))
        return ending_codes.at(static_cast<std::size_t>(waveform.ending));
    return layout_of(waveform).rate.bits != 0 ? 0 : rate_code(waveform, waveform.frame_rate);
}

} // namespace

Entry to_entry(const Waveform& waveform)
{
    Entry entry;
    for (const auto& [opcode, bytes] : encode(waveform)) {
        if (is_table_register(waveform.chip, opcode))
            entry.tables.insert(entry.tables.end(), bytes.begin(), bytes.end());
    }
    epaper_waveform_entry& head = entry.head;
    head.kind = static_cast<std::uint8_t>(waveform.kind);
    head.inks = static_cast<std::uint8_t>(waveform.inks().size());
    head.min_celsius = static_cast<std::int8_t>(waveform.min_celsius);
    head.max_celsius = static_cast<std::int8_t>(waveform.max_celsius);
    head.rate = rate_field(waveform);
    head.table_size = htole16(static_cast<std::uint16_t>(entry.tables.size()));
    for (const auto& [rail, code, flag] : rail_fields) {
        if (waveform.volts.contains(rail)) {
            head.*code = rail_code(waveform, rail);
            head.flags |= flag;
        }
    }
    return entry;
}

Waveform from_entry(const Entry& entry, Chip chip, const std::string& file)
{
    const epaper_waveform_entry& head = entry.head;
    const auto kind = static_cast<Kind>(head.kind);
    const epaper_lut_layout& layout = layout_of(chip, kind, head.inks == 3);
    Registers registers;
    auto next = entry.tables.begin();
    for (const epaper_lut_register& each : registers_of(layout)) {
        registers[each.command].assign(next, next + each.size);
        next += each.size;
    }

    Waveform waveform = decode(registers, chip, head.inks == 3, file, kind);
    waveform.min_celsius = int{head.min_celsius};
    waveform.max_celsius = int{head.max_celsius};
    if (epaper_lut_has_code(&facts_of(chip), EPAPER_CODE_ENDING))
        waveform.ending =
            static_cast<Ending>(std::ranges::find(ending_codes, head.rate) - ending_codes.begin());
    else if (layout.rate.bits == 0)
        waveform.frame_rate.value = rate_scale(chip).value_of(head.rate).value();
    for (const auto& [rail, code, flag] : rail_fields) {
        if ((head.flags & flag) != 0)
            waveform.volts[rail] = {rail_scale(chip, rail).value_of(head.*code).value()};
    }
    return waveform;
}

} // namespace epaper::waveform
