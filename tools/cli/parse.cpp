// SPDX-License-Identifier: MIT
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/core.h>

#include "command.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/version.hpp"

namespace epaper::cli {
namespace {

std::string help_of(const Option& option)
{
    if (option.choices.empty())
        return option.help;
    return fmt::format("{}\n[{}]", option.help, join(option.choices, "|"));
}

std::string footer_of(const Command& command)
{
    std::string footer = command.details;
    if (!command.examples.empty())
        footer += footer.empty() ? "Examples:" : "\n\nExamples:";
    for (const std::string& example : command.examples)
        footer += "\n  " + example;
    return footer;
}

void declare(CLI::App& app, const Option& option)
{
    const auto store = [&option](const CLI::results_t& values) {
        try {
            for (const std::string& value : values)
                option.store(value);
        } catch (const UsageError& error) {
            const std::string name = option.names.substr(option.names.rfind(',') + 1);
            throw UsageError(fmt::format("{}: {}", name, error.what()));
        }
        return true;
    };
    if (option.value_name.empty()) {
        app.add_flag_callback(
            option.names, [&option] { option.store(""); }, option.help);
        return;
    }
    CLI::Option* added = app.add_option(option.names, store, help_of(option));
    added->type_name(option.is_positional() ? "" : option.value_name);
    added->required(option.is_required);
    added->multi_option_policy(option.repeats ? CLI::MultiOptionPolicy::TakeAll
                                              : CLI::MultiOptionPolicy::TakeLast);
    if (option.repeats && option.is_positional())
        added->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
}

void declare(CLI::App& app, const Command& command)
{
    app.footer(footer_of(command));
    for (const Option& option : command.options)
        declare(app, option);
    app.require_subcommand(0, 1);
    for (const Command& child : command.subcommands)
        declare(*app.add_subcommand(child.name, child.summary), child);
}

int run_chosen(const CLI::App& app, const Command& command, const std::string& parents)
{
    for (const Command& child : command.subcommands) {
        if (app.got_subcommand(child.name))
            return run_chosen(*app.get_subcommand(child.name), child,
                              parents + (parents.empty() ? "" : " ") + command.name);
    }
    if (command.run)
        return command.run();
    fmt::print(stderr, "{}", app.help(parents));
    return 2;
}

std::string path_of(const CLI::App& app)
{
    const std::vector<CLI::App*> chosen = app.get_subcommands();
    return app.get_name() + (chosen.empty() ? "" : " " + path_of(*chosen.front()));
}

} // namespace

int parse_and_run(const Command& root, int argc, const char* const* argv)
{
    CLI::App app(root.summary, root.name);
    app.set_version_flag("--version", fmt::format("epaper {}", version()));
    declare(app, root);
    try {
        app.parse(argc, argv);
    } catch (const CLI::Success& done) {
        return app.exit(done);
    } catch (const CLI::ParseError& error) {
        throw UsageError(fmt::format("{}; see '{} --help'", error.what(), path_of(app)));
    }
    return run_chosen(app, root, "");
}

} // namespace epaper::cli
