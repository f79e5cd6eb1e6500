// SPDX-License-Identifier: MIT
// A panel has a list of inks, and each pixel of a picture is an index into it.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace epaper {

/// An index into an InkList. Only the first three have names; they are the values of the driver's
/// C2 format.
enum class Ink : std::uint8_t { black, white, accent };

inline constexpr std::size_t max_inks = 7;

/// The third ink.
enum class Accent { none, red, yellow };

enum class Pigment : std::uint8_t {
    black,
    white,
    red,
    yellow,
    green,
    blue,
    orange,
    dark_grey,
    light_grey,
};

/// A colour in CIELAB.
struct Lab {
    double l = 0;
    double a = 0;
    double b = 0;
};

struct Swatch {
    Pigment pigment = Pigment::black;
    std::optional<Lab> colour{}; ///< What it really looks like, where that is known.
};

/// Black and white come first.
struct InkList {
    std::string_view name; ///< bw, bwr, bwy, bwry, spectra6, acep or grey4.
    std::vector<Swatch> swatches;
    bool dot_gain = false; ///< Dark dots are known to spread into light ones.

    std::size_t size() const { return swatches.size(); }
    /// Throws std::out_of_range for an ink that the list lacks.
    const Swatch& operator[](Ink ink) const { return swatches.at(static_cast<std::size_t>(ink)); }
    std::optional<Ink> find(Pigment pigment) const;
};

/// The list that InkList::name names. Throws UsageError for any other.
const InkList& named_inks(std::string_view name);
const InkList& named_inks(Accent accent);

/// Black, white, dark grey and light grey.
const InkList& grey_inks();

/// Such as "red" or "dark-grey".
std::string_view name_of(Pigment pigment);

/// The red, green and blue by which an ink picture spells it.
std::array<std::uint8_t, 3> code_of(Pigment pigment);

} // namespace epaper
