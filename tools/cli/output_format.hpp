// SPDX-License-Identifier: MIT
// One rule for every command that can write several kinds of file.
#pragma once

#include <optional>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace epaper::cli {

/// Which of `suffixes`, such as ".png", ends `output`, in any case. Throws UsageError if it ends
/// in the suffix of some other well-known format.
std::optional<std::size_t> find_suffix(std::string_view output,
                                       const std::vector<std::string_view>& suffixes);

/// --format wins. Without it, a suffix that names a format picks it or is refused, and any other
/// gives `usual`.
template <typename Format>
Format output_format(std::optional<Format> asked, std::string_view output,
                     const std::vector<std::pair<std::string_view, Format>>& by_suffix,
                     std::type_identity_t<Format> usual)
{
    if (asked)
        return *asked;
    std::vector<std::string_view> suffixes;
    suffixes.reserve(by_suffix.size());
    for (const auto& each : by_suffix)
        suffixes.push_back(each.first);
    const std::optional<std::size_t> found = find_suffix(output, suffixes);
    return found ? by_suffix[*found].second : usual;
}

} // namespace epaper::cli
