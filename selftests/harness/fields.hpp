// SPDX-License-Identifier: MIT
// How the rig's parts talk: lines of "key=value key=value".
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace rig {

/// Throws UsageError unless all of `text` is a decimal number.
std::int64_t to_integer(std::string_view text);
double to_real(std::string_view text);

class Fields {
public:
    explicit Fields(std::string_view line);

    bool has(std::string_view key) const { return values_.contains(key); }
    /// These two throw Error for an unknown key.
    const std::string& text(std::string_view key) const;
    std::int64_t operator[](std::string_view key) const { return to_integer(text(key)); }

private:
    std::map<std::string, std::string, std::less<>> values_;
};

/// One for each line.
std::vector<Fields> parse_records(std::string_view text);

} // namespace rig
