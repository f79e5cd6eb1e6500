// SPDX-License-Identifier: MIT
#include "command.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::cli {
namespace {

struct Registration {
    std::string_view summary;
    void (*define)(Command&);
};

std::map<std::string_view, Registration>& registry()
{
    static std::map<std::string_view, Registration> subcommands;
    return subcommands;
}

Command& child_of(Command& parent, std::string_view name)
{
    for (Command& child : parent.subcommands) {
        if (child.name == name)
            return child;
    }
    return parent.subcommands.emplace_back(Command{.name = std::string(name)});
}

template <typename Number>
void parse_number(const std::string& text, Number& value, std::string_view expected)
{
    std::string_view digits = trim(text);
    if (digits.starts_with('+') && !digits.starts_with("+-"))
        digits.remove_prefix(1);
    const char* const last = digits.data() + digits.size();
    const auto [end, error] = std::from_chars(digits.data(), last, value);
    if (error == std::errc::result_out_of_range)
        throw UsageError(fmt::format("'{}' is out of range", text));
    if (error != std::errc() || end != last || !std::isfinite(static_cast<double>(value)))
        throw UsageError(fmt::format("'{}' is not {}", text, expected));
}

} // namespace

Option& Option::required()
{
    is_required = true;
    return *this;
}

Option& Option::suggest(std::vector<std::string> values)
{
    choices = std::move(values);
    return *this;
}

void parse_value(const std::string& text, std::string& value)
{
    value = text;
}

void parse_value(const std::string& text, int& value)
{
    parse_number(text, value, "a whole number");
}

void parse_value(const std::string& text, double& value)
{
    parse_number(text, value, "a number such as 1.5");
}

std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices)
{
    const auto found = std::find(choices.begin(), choices.end(), lower_case(trim(text)));
    if (found == choices.end())
        throw UsageError(fmt::format("'{}' is not one of {}", text, join(choices)));
    return static_cast<std::size_t>(found - choices.begin());
}

Option& Command::custom(std::string names, std::string value_name, std::string help,
                        std::function<void(const std::string&)> store)
{
    return options.emplace_back(Option{.names = std::move(names),
                                       .value_name = std::move(value_name),
                                       .help = std::move(help),
                                       .store = std::move(store)});
}

Option& Command::flag(std::string names, bool& value, std::string help)
{
    return custom(std::move(names), "", std::move(help),
                  [&value](const std::string&) { value = true; });
}

Subcommand::Subcommand(std::string_view path, std::string_view summary,
                       void (*define)(Command&)) noexcept
{
    registry().emplace(path, Registration{summary, define});
}

Command root_command()
{
    Command root{
        .name = "epaper",
        .summary = "Show pictures on SPI e-paper panels, and tune their waveforms",
        .details = "The exit status is 0 for success, 1 for failure and 2 for a wrong call.",
        .examples = {"epaper show photo.jpg",
                     "epaper convert photo.jpg --panel hink-e037a39 -o inks.png", "epaper doctor"}};
    for (const auto& [path, registration] : registry()) {
        Command* command = &root;
        for (const std::string_view name : split(path, ' '))
            command = &child_of(*command, name);
        command->summary = registration.summary;
        registration.define(*command);
    }
    for (Command& group : root.subcommands) {
        if (!group.examples.empty())
            continue;
        for (const Command& child : group.subcommands) {
            if (!child.examples.empty())
                group.examples.push_back(child.examples.front());
        }
    }
    return root;
}

} // namespace epaper::cli
