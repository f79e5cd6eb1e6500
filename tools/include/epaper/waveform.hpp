// SPDX-License-Identifier: MIT
// Waveform files: the TOML that `epaper lut` reads and writes, described in docs/waveforms.md.
// Each function that takes a file throws Error, with the line, if that is unreadable or malformed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "epaper/controls.hpp"
#include "epaper/panel.hpp"

namespace epaper {

enum class WaveformStyle { fast, full, three_ink, grey };

/// What is left out is the panel's own figure where one is known, and else a usual one.
struct WaveformRecipe {
    Chip chip = Chip::ssd1681;
    std::vector<WaveformStyle> styles; ///< None means the fast one, if the panel or chip has one.
    std::optional<int> drive_ms;       ///< To take a pixel from black to white at 20 °C.
    std::optional<int> shakes;         ///< Cycles before the drive; usually none if fast, else 3.
    std::optional<int> accent_ms;
    double slowdown = 1; ///< How much longer the ink takes for each 10 °C colder.
    int min_celsius = 10;
    int max_celsius = 40;
    std::optional<double> frame_rate;
    std::optional<double> volts; ///< Of both main rails.
    std::optional<double> accent_volts;
    std::optional<double> vcom; ///< Either sign; rounded to the chip's steps.
    /// From white to that grey; or, if negative, from black.
    std::optional<int> dark_ms;
    std::optional<int> light_ms;
    const Panel* panel = nullptr; ///< Optional. `chip` must be set all the same.

    bool operator==(const WaveformRecipe&) const = default;
};

/// The text of a file of balanced waveforms. Throws UsageError for a recipe that is out of range,
/// or that the chip or the panel cannot play.
std::string generate_waveform(const WaveformRecipe& recipe);

/// The text of a file with the waveforms that are built into the driver for `panel`. Where they
/// are its vendor's they may be unbalanced. Empty if the panel plays only its factory's.
std::string built_in_waveform(const Panel& panel);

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
