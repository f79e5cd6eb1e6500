// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>

#include "waveform/model/model.hpp"

namespace epaper::waveform {

/// The file that the driver loads. Throws Error at the first of find_faults().
Bytes to_firmware(const Waveforms& waveforms);

/// These two write any voltage that the chip has a code for. They throw like encode().
std::string to_trace(const Waveform& waveform);
/// The arrays' names start with `prefix`, which must be a C identifier.
std::string to_c(const Waveform& waveform, std::string_view prefix);

/// A file's name as a letter and then letters, digits, underscores and `separator`.
std::string plain_stem(const std::filesystem::path& file, char separator);

} // namespace epaper::waveform
