// SPDX-License-Identifier: MIT
// The TOML form of waveforms.
#pragma once

#include <filesystem>

#include "waveform/model/model.hpp"

namespace epaper::waveform {

inline constexpr int source_version = 1;
inline constexpr std::size_t max_source_bytes = std::size_t{1} << 20;
inline constexpr std::size_t max_register_bytes = 1024;

/// Takes a file's bytes, however they were saved. Throws Error as "FILE:LINE: cause".
/// Whether the waveforms fit their chip is left to encode().
Waveforms parse_source(std::string_view bytes, const std::string& file);
Waveforms read_source(const std::filesystem::path& path);

/// `remarks` become comment lines at the top.
std::string format_source(const Waveforms& waveforms, std::span<const std::string> remarks = {});

/// The text of a file with `waveform` added at its end. Throws Error, naming `file`, if that has
/// another chip, or a waveform of this kind for any of these temperatures.
std::string append_source(std::string_view bytes, const std::string& file, const Waveform& waveform,
                          std::span<const std::string> remarks);

/// Such as `["positive", 15]`.
std::string format_phase(const Phase& phase);

} // namespace epaper::waveform
