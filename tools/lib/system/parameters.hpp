// SPDX-License-Identifier: MIT
// How a panel is wired and mounted, in the words of the Raspberry Pi overlay's parameters.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/panel.hpp"

namespace epaper::system {

struct Parameter {
    enum class Kind { board, flag, number, pin, word, file };

    std::string_view name;
    Kind kind;
    std::string_view property; ///< In the panel's node; empty if it adds none of its own.
    std::string_view help;
    std::uint32_t min = 0;
    std::uint32_t max = 0;
    std::string_view choices; ///< Between commas; empty for any value.

    bool takes_value() const { return kind != Kind::board && kind != Kind::flag; }
};

/// All but `panel`, in the order in which they must be applied.
std::span<const Parameter> parameters();

struct Wiring {
    const Panel* panel = nullptr;
    std::map<std::string_view, std::string> values; ///< By parameter; empty for a flag.

    /// Throws UsageError if the value does not suit. Pins are checked where they are used.
    void set(const Parameter& parameter, std::string_view value);
    bool has(std::string_view name) const { return values.contains(name); }
    std::string value_or(std::string_view name, std::string_view otherwise) const;

    /// Throws UsageError for what the driver would refuse after the reboot.
    void check() const;
    /// `fast` will have no effect until the owner gives the panel's VCOM.
    bool lacks_vcom() const;
};

/// A decimal number from `min` to `max`. Throws UsageError.
std::uint32_t parse_number(std::string_view text, std::uint32_t min, std::uint32_t max);

/// Throws UsageError if two of the parameters, given with their pins, have the same one.
void check_distinct(const std::map<std::string_view, std::string>& pins);

} // namespace epaper::system
