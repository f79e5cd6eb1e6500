// SPDX-License-Identifier: MIT
#pragma once

#include <charconv>
#include <optional>
#include <string_view>

namespace epaper {

/// Nothing unless the whole text is one number that fits. An integer may be given a base.
template <typename Number, typename... Base>
std::optional<Number> to_number(std::string_view text, Base... base)
{
    Number value{};
    const char* const last = text.data() + text.size();
    const auto [end, error] = std::from_chars(text.data(), last, value, base...);
    if (error != std::errc{} || end != last)
        return std::nullopt;
    return value;
}

} // namespace epaper
