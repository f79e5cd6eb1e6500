// SPDX-License-Identifier: MIT
#include "harness/fields.hpp"

#include <fmt/core.h>

#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace rig {
namespace {

template <typename Number>
Number require_number(std::string_view text)
{
    if (const auto number = epaper::to_number<Number>(text))
        return *number;
    throw epaper::UsageError(fmt::format("'{}' is not a number", text));
}

} // namespace

std::int64_t to_integer(std::string_view text)
{
    return require_number<std::int64_t>(text);
}

double to_real(std::string_view text)
{
    return require_number<double>(text);
}

Fields::Fields(std::string_view line)
{
    for (const auto field : epaper::split(epaper::trim(line), ' ')) {
        const auto equals = field.find('=');
        if (equals != std::string_view::npos)
            values_[std::string(field.substr(0, equals))] = field.substr(equals + 1);
    }
}

const std::string& Fields::text(std::string_view key) const
{
    const auto found = values_.find(key);
    if (found == values_.end())
        throw epaper::UsageError(fmt::format("there is no field '{}'", key));
    return found->second;
}

std::vector<Fields> parse_records(std::string_view text)
{
    std::vector<Fields> records;
    for (const auto line : epaper::split(text, '\n'))
        records.emplace_back(line);
    return records;
}

} // namespace rig
