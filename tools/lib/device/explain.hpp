// SPDX-License-Identifier: MIT
// The driver's one-word answers, in words that say what to do.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "epaper/controls.hpp"

namespace epaper {

/// An attribute that the `video` group may change.
struct Setting {
    std::string_view name;
    std::string_view values;
};

std::span<const Setting> settings();

/// For a value of the `error` attribute.
std::string explain_fault(std::string_view fault);

/// What the driver is doing about refreshes that failed or were slow; empty if there are none.
std::string explain_retries(const Controls& controls);

/// explain_fault(), and what follows if a waveform was cut short.
std::string explain_failure(const Controls& controls, std::string_view fault);

/// False for an attribute that is newer than the module which is still loaded after an upgrade.
bool has_attribute(const Controls& controls, std::string_view name);

/// Follows "needs": what a register waveform lacks on a UC-style chip, and where to find it.
std::string explain_missing_vcom();

/// Why a board that is wired for reads has none; empty if it has them, or did not ask.
std::string explain_missing_reads(const Controls& controls);

/// What the panel lacks for fast updates; empty if nothing.
std::string explain_missing_fast(const Controls& controls);

/// Why writing `value` to `attribute` failed with `error`.
std::string explain_refusal(const Controls& controls, std::string_view attribute,
                            std::string_view value, int error);

/// For a file that the user may not open.
std::string explain_permission(const std::filesystem::path& file);

} // namespace epaper
