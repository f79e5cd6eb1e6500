// SPDX-License-Identifier: MIT
// Waveform files: the TOML that `epaper lut` reads and writes, described in docs/waveforms.md.
// Each function throws Error, with the file and line, if the file is unreadable or malformed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "epaper/controls.hpp"

namespace epaper {

/// Messages and figures are for people; their wording may change.
struct WaveformReport {
    /// Out of limits, or not for this chip. Such a file never loads.
    std::vector<std::string> faults;
    /// Cycles that leave more than 0.5 volt-seconds on a pixel, and how to mend each.
    std::vector<std::string> imbalances;
    /// Worth knowing, but no reason to refuse the file.
    std::vector<std::string> cautions;
    /// A table of voltages, durations and net drive.
    std::string figures;
    /// Changes of ink that are not driven, or driven the wrong way. Empty if there is a fault.
    std::vector<std::string> misdrives;

    bool is_sound() const { return faults.empty() && imbalances.empty() && misdrives.empty(); }
};

WaveformReport check_waveform(const std::filesystem::path& file);

/// The firmware file for the driver. Throws Error at a fault, but not at an imbalance.
std::vector<std::uint8_t> compile_waveform(const std::filesystem::path& file);

/// An unbalanced waveform damages the glass over time. `allow` also lets a misdrive pass.
enum class Unbalanced { refuse, allow };

/// Compiles the file into /lib/firmware/epaper/ and activates it for the next refresh, which needs
/// root. Returns its name under /lib/firmware. Throws Error at a fault, an imbalance or misdrive
/// that is not allowed, or the driver's refusal; the previous waveform and its file then stay.
/// `controls.set("waveform", "factory")` goes back.
std::string load_waveform(const Controls& controls, const std::filesystem::path& file,
                          Unbalanced unbalanced = Unbalanced::refuse);

} // namespace epaper
