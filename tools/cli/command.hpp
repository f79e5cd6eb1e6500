// SPDX-License-Identifier: MIT
// A description of a command line. The parser, the manual pages and the shell completion all
// read it, and only parse.cpp pays for compiling CLI11.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace epaper::cli {

struct Option {
    std::string names;      ///< "-o,--output", or a positional's name such as "FILE".
    std::string value_name; ///< Such as "PATH"; empty for a flag.
    std::string help;
    std::function<void(const std::string&)> store; ///< May throw UsageError.
    std::vector<std::string> choices;              ///< For help and completion.
    bool is_required = false;
    bool repeats = false;

    bool is_positional() const { return !names.starts_with('-'); }
    Option& required();
    Option& suggest(std::vector<std::string> values);
};

/// These throw UsageError. Numbers must be finite.
void parse_value(const std::string& text, std::string& value);
void parse_value(const std::string& text, int& value);
void parse_value(const std::string& text, double& value);

template <typename T>
void parse_value(const std::string& text, std::optional<T>& value)
{
    parse_value(text, value.emplace());
}

template <typename T>
void parse_value(const std::string& text, std::vector<T>& values)
{
    parse_value(text, values.emplace_back());
}

/// Index of `text` in `choices`, ignoring case. Throws a UsageError that lists them.
std::size_t parse_choice(const std::string& text, const std::vector<std::string>& choices);

struct Command {
    std::string name;
    std::string summary;               ///< One line, no full stop.
    std::string details;               ///< Paragraphs for --help and the manual.
    std::vector<std::string> examples; ///< Whole command lines.
    std::function<int()> run;          ///< Returns the exit status, or throws.
    std::list<Option> options;
    std::list<Command> subcommands;
    std::vector<std::shared_ptr<void>> storage;

    /// A place for the options' values that lives as long as the command.
    template <typename T>
    T& arguments()
    {
        return *static_cast<T*>(storage.emplace_back(std::make_shared<T>()).get());
    }

    /// An option whose value goes to a function.
    Option& custom(std::string names, std::string value_name, std::string help,
                   std::function<void(const std::string&)> store);

    /// T is string, int or double, or an optional or a vector of one.
    template <typename T>
    Option& option(std::string names, std::string value_name, T& value, std::string help)
    {
        Option& added = custom(std::move(names), std::move(value_name), std::move(help),
                               [&value](const std::string& text) { parse_value(text, value); });
        added.repeats = !std::is_same_v<T, std::string> && requires
        {
            value.begin();
        };
        return added;
    }

    /// Required, unless T is an optional.
    template <typename T>
    Option& positional(const std::string& value_name, T& value, std::string help)
    {
        Option& added = option(value_name, value_name, value, std::move(help));
        added.is_required = !requires
        {
            value.has_value();
        };
        return added;
    }

    Option& flag(std::string names, bool& value, std::string help);

    template <typename T>
    Option& choice(std::string names, T& value,
                   const std::vector<std::pair<std::string, std::type_identity_t<T>>>& choices,
                   std::string help)
    {
        std::vector<std::string> words;
        words.reserve(choices.size());
        for (const auto& each : choices)
            words.push_back(each.first);
        const auto store = [&value, choices, words](const std::string& text) {
            value = choices[parse_choice(text, words)].second;
        };
        return custom(std::move(names), "WORD", std::move(help), store).suggest(words);
    }
};

/// Adds a subcommand from its own file:
///
///     const Subcommand registered{"lut check", "Check a waveform's balance", define};
///
/// A group such as "lut" is registered in the same way, with a `define` that sets no `run`.
struct Subcommand {
    Subcommand(std::string_view path, std::string_view summary, void (*define)(Command&)) noexcept;
};

/// `epaper` with every registered subcommand, in alphabetical order.
Command root_command();

/// Parses the arguments, runs the chosen subcommand and returns the exit status.
int parse_and_run(const Command& root, int argc, const char* const* argv);

} // namespace epaper::cli
