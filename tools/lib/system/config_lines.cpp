// SPDX-License-Identifier: MIT
#include "system/config_lines.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/text.hpp"

namespace epaper::system {
namespace {

std::string_view unquoted(std::string_view text)
{
    const bool is_quoted = (text.starts_with('"') || text.starts_with('\'')) &&
                           text.find(text.front(), 1) == text.size() - 1;
    return is_quoted ? trim(text.substr(1, text.size() - 2)) : text;
}

} // namespace

std::string_view without_ending(std::string_view bytes)
{
    return bytes.substr(0, bytes.find_first_of("\r\n"));
}

std::vector<Line> lines_of(std::string_view config)
{
    std::vector<Line> lines;
    if (config.starts_with(byte_order_mark))
        config.remove_prefix(byte_order_mark.size());
    while (!config.empty()) {
        const std::size_t length = without_ending(config).size();
        const std::size_t ending = config.substr(length).starts_with("\r\n") ? 2 : 1;
        Line& line = lines.emplace_back(Line{.bytes = config.substr(0, length + ending)});
        config.remove_prefix(line.bytes.size());
        line.text = trim(line.bytes.substr(0, line.bytes.find('#')));
        const std::size_t end = std::min(line.text.find_first_of("= \t"), line.text.size());
        line.key = lower_case(line.text.substr(0, end));
        line.value = trim(line.text.substr(end));
        if (line.value.starts_with('='))
            line.value = trim(line.value.substr(1));
        line.value = unquoted(line.value);
    }
    return lines;
}

bool starts_overlay(const Line& line)
{
    return line.key == "dtoverlay" || line.key == "device_tree_overlay";
}

bool sets_parameters(const Line& line)
{
    return line.key == "dtparam" || line.key == "device_tree_param";
}

// The overlay's name, if any, ends at a comma or a colon.
std::string_view overlay_name(const Line& line)
{
    return unquoted(trim(line.value.substr(0, line.value.find_first_of(",:"))));
}

Words parameters_on(const Line& line)
{
    const std::size_t start = starts_overlay(line) ? line.value.find_first_of(",:") + 1 : 0;
    Words words = split(line.value.substr(start), ',');
    std::transform(words.begin(), words.end(), words.begin(), trim);
    return words;
}

std::string_view name_in(std::string_view word)
{
    return word.substr(0, word.find('='));
}

std::string_view value_in(std::string_view word)
{
    return unquoted(word.substr(std::min(word.size(), name_in(word).size() + 1)));
}

std::optional<long> number_in(std::string_view word)
{
    const std::string value(value_in(word));
    char* end = nullptr;
    const long number = std::strtol(value.c_str(), &end, 0);
    return value.empty() || *end != '\0' ? std::nullopt : std::optional(number);
}

bool is_on(std::string_view word)
{
    const Words yes{"", "y", "yes", "on", "true"};
    return number_in(word).value_or(0) != 0 || std::ranges::count(yes, value_in(word)) != 0;
}

std::vector<std::size_t> live_lines(const std::vector<Line>& lines)
{
    std::vector<std::size_t> live;
    bool switched_off = false;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const std::string& key = lines[index].key;
        switched_off = key == "[none]" || key == "[tryboot]" || (switched_off && key != "[all]");
        if (!switched_off)
            live.push_back(index);
    }
    return live;
}

std::optional<std::size_t> selects_left_by(const Line& line)
{
    const std::string_view name = starts_overlay(line) ? overlay_name(line) : "";
    if (name == "spi0-0cs")
        return 0;
    if (name == "spi0-1cs")
        return 1;
    return name == "spi0-2cs" || name == "spi0-cs" ? std::optional<std::size_t>(2) : std::nullopt;
}

} // namespace epaper::system
