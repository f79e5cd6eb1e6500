// SPDX-License-Identifier: MIT
#include "waveform/compile/built_in.hpp"

#include <cstring>

#include <endian.h>

#include "core/rows.hpp"
#include "waveform/compile/entry.hpp"

namespace epaper::waveform {
namespace {

/// A chip that has a row for each transition got a target ink's table in two of them.
void join_equal_rows(Waveform& waveform)
{
    const auto same = [&](Role a, Role b) { return waveform.table(a) == waveform.table(b); };
    if (waveform.kind != Kind::full || !waveform.tables.contains(Role::black_to_black) ||
        !same(Role::black_to_black, Role::white_to_black) ||
        !same(Role::white_to_white, Role::black_to_white))
        return;
    waveform.tables[Role::to_black] = waveform.table(Role::black_to_black);
    waveform.tables[Role::to_white] = waveform.table(Role::white_to_white);
    std::erase_if(waveform.tables, [](const auto& each) { return each.first < Role::to_black; });
}

} // namespace

Waveforms built_in_waveforms(const Panel& panel, Chip chip)
{
    Waveforms waveforms;
    for (const epaper_compiled* compiled : row_of(panel).waveforms) {
        epaper_waveform_header header{};
        if (compiled != nullptr)
            std::memcpy(&header, compiled->file, sizeof header);
        if (compiled == nullptr ||
            epaper_lut_find(header.chip) != epaper_lut_find(static_cast<unsigned>(chip)))
            continue;
        for (const std::uint8_t* next = compiled->file + sizeof header;
             waveforms.size() < header.entries;) {
            Entry entry;
            std::memcpy(&entry.head, next, sizeof entry.head);
            next += sizeof entry.head;
            entry.tables.assign(next, next + le16toh(entry.head.table_size));
            next += entry.tables.size();
            join_equal_rows(waveforms.emplace_back(from_entry(entry, chip, "")));
        }
    }
    return waveforms;
}

} // namespace epaper::waveform
