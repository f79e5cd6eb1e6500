// SPDX-License-Identifier: MIT
// One waveform as a compiled file holds it.
#pragma once

#include "waveform/compile/registers.hpp"
#include "waveform/format.h"

namespace epaper::waveform {

struct Entry {
    epaper_waveform_entry head{};
    Bytes tables;
};

/// Throws like encode().
Entry to_entry(const Waveform& waveform);
/// For an entry that the driver accepts. `file` is for messages.
Waveform from_entry(const Entry& entry, Chip chip, const std::string& file);

} // namespace epaper::waveform
