// SPDX-License-Identifier: MIT
#include <algorithm>

#include <fmt/core.h>

#include "command.hpp"
#include "core/catalogue.hpp"
#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/version.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

std::string replaced(std::string text, char from, char to)
{
    std::replace(text.begin(), text.end(), from, to);
    return text;
}

// Text that stays text in roff, and can be copied from the page into a shell.
std::string roff(std::string_view text)
{
    std::string escaped = text.starts_with('.') ? "\\&" : "";
    for (const char c : text) {
        if (c == '\\')
            escaped += "\\e";
        else if (c == '-')
            escaped += "\\-";
        else if (c == '\'')
            escaped += "\\(aq";
        else
            escaped += c == '\n' ? ' ' : c;
    }
    return escaped;
}

// An empty line ends a paragraph, and indented lines are a table.
std::string roff_paragraphs(std::string_view text)
{
    std::string page;
    bool in_table = false;
    for (const std::string_view line : split(text, '\n')) {
        if (std::exchange(in_table, line.starts_with(' ')) != line.starts_with(' '))
            page += in_table ? ".nf\n" : ".fi\n";
        page += line.empty() ? ".PP\n" : roff(line) + '\n';
    }
    return page + (in_table ? ".fi\n" : "");
}

std::string synopsis(const Command& command, const std::string& path)
{
    std::string line = fmt::format("\\fB{}\\fR", roff(path));
    bool has_optional = false;
    for (const Option& option : command.options) {
        const std::string value =
            fmt::format("\\fI{}\\fR{}", roff(option.value_name), option.repeats ? "..." : "");
        if (option.is_positional())
            line += option.is_required ? " " + value : " [" + value + "]";
        else if (option.is_required)
            line += fmt::format(" \\fB{}\\fR {}", roff(split(option.names, ',').front()), value);
        else
            has_optional = true;
    }
    if (!command.subcommands.empty())
        line += " \\fICOMMAND\\fR";
    return line + (has_optional ? " [\\fIOPTION\\fR...]\n" : "\n");
}

std::string option_entry(const Option& option)
{
    std::string entry = ".TP\n";
    if (!option.is_positional())
        entry += fmt::format("\\fB{}\\fR", roff(join(split(option.names, ','))));
    if (!option.value_name.empty())
        entry +=
            fmt::format("{}\\fI{}\\fR", option.is_positional() ? "" : " ", roff(option.value_name));
    entry += fmt::format("\n{}\n", roff(option.help));
    if (!option.choices.empty())
        entry += fmt::format(".br\nValues: {}\n", roff(join(option.choices, ", ")));
    return entry;
}

std::string manual_page(const Command& command, const std::string& path)
{
    const std::string name = replaced(path, ' ', '-');
    const std::size_t last_word = path.rfind(' ');
    std::string page = fmt::format(".TH {} 1 \"\" \"epaper {}\"\n.nh\n.ad l\n", name, version());
    page += fmt::format(".SH NAME\n{} \\- {}\n", roff(name), roff(command.summary));
    page += ".SH SYNOPSIS\n" + synopsis(command, path);
    page += fmt::format(".SH DESCRIPTION\n{}.\n", roff(command.summary));
    page += roff_paragraphs(command.details);
    if (!command.subcommands.empty())
        page += ".SH COMMANDS\n";
    for (const Command& child : command.subcommands)
        page += fmt::format(".TP\n\\fB{}\\fR(1)\n{}\n", roff(name + '-' + child.name),
                            roff(child.summary));
    page += ".SH OPTIONS\n";
    for (const Option& option : command.options)
        page += option_entry(option);
    page += option_entry({.names = "-h,--help", .help = "Print a summary of this page"});
    if (last_word == std::string::npos)
        page += option_entry({.names = "--version", .help = "Print the release"});
    if (!command.examples.empty())
        page += ".SH EXAMPLES\n";
    for (const std::string& example : command.examples)
        page += fmt::format(".HP\n{}\n", roff(example));
    if (last_word != std::string::npos)
        page += fmt::format(".SH SEE ALSO\n\\fB{}\\fR(1)\n", roff(name.substr(0, last_word)));
    return page;
}

// The rows of two tables in Bash: what may follow a command, and what may follow an option.
struct Completions {
    std::string words;
    std::string values;
};

// The panels are too many for --help and the manual, so the option does not list them.
std::vector<std::string> values_of(const Option& option)
{
    if (option.names != "--panel")
        return option.choices;
    std::vector<std::string> names;
    for (const Panel* panel : search_panels(""))
        names.emplace_back(panel->name);
    return names;
}

void add_completions(Completions& completions, const Command& command, const std::string& path)
{
    std::vector<std::string> words{"--help"};
    if (path == "epaper")
        words.emplace_back("--version");
    for (const Command& child : command.subcommands)
        words.push_back(child.name);
    for (const Option& option : command.options) {
        if (option.is_positional()) {
            words.insert(words.end(), option.choices.begin(), option.choices.end());
            continue;
        }
        for (const std::string_view name : split(option.names, ',')) {
            words.emplace_back(name);
            if (!option.value_name.empty())
                completions.values +=
                    fmt::format("\t\t['{} {}']='{}'\n", path, name, join(values_of(option), " "));
        }
    }
    completions.words += fmt::format("\t\t['{}']='{}'\n", path, join(words, " "));
}

std::string completion_script(const Completions& completions)
{
    return fmt::format("# Bash completion, written by 'epaper manual'.\n_epaper() {{\n"
                       "\tlocal -A words=(\n{}\t)\n\tlocal -A values=(\n{}\t)\n",
                       completions.words, completions.values) +
           R"(	local current=$2 previous=$3 path=epaper word
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ ! ${words[$path $word]+set} ]] || path+=" $word"
	done
	# Bash splits --option=value in three.
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
	COMPREPLY=()
	if [[ ${values[$path $previous]+set} ]]; then
		mapfile -t COMPREPLY < <(compgen -W "${values[$path $previous]}" -- "$current")
	elif [[ $current == -* ]]; then
		mapfile -t COMPREPLY < <(compgen -W "${words[$path]}" -- "$current")
	else
		mapfile -t COMPREPLY < <(compgen -W "${words[$path]}" -X '-*' -- "$current")
	fi
}
# Where there is no word to offer, Bash offers files.
complete -o default -F _epaper epaper
)";
}

void describe(const Command& command, const std::string& path, const fs::path& folder,
              Completions& completions)
{
    write_file(folder / (replaced(path, ' ', '-') + ".1"), manual_page(command, path));
    add_completions(completions, command, path);
    for (const Command& child : command.subcommands)
        describe(child, path + ' ' + child.name, folder, completions);
}

int write_manual(const fs::path& folder)
{
    std::error_code error;
    fs::create_directories(folder, error);
    if (error)
        throw Error(fmt::format("{}: {}", folder.string(), error.message()));
    Completions completions;
    describe(root_command(), "epaper", folder, completions);
    write_file(folder / "epaper.bash", completion_script(completions));
    return 0;
}

void define(Command& command)
{
    auto& folder = command.arguments<std::string>();
    command.positional("FOLDER", folder, "Gets a page for each command, and epaper.bash");
    command.details = "Installing epaper does this for you.";
    command.examples = {"epaper manual pages && man -l pages/epaper-show.1"};
    command.run = [&folder] { return write_manual(folder); };
}

const Subcommand registered{"manual", "Write the manual pages and the Bash completion", define};

} // namespace
} // namespace epaper::cli
