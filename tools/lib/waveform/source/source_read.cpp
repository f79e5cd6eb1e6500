// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>

#include <fmt/core.h>
#include <toml++/toml.h>

#include "core/file.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "waveform/format.h"
#include "waveform/model/chips.hpp"
#include "waveform/source/source.hpp"

namespace epaper::waveform {
namespace {

constexpr int max_count = 100000;
/// Each dot of a key nests a table, and toml++ recurses through them without a limit.
constexpr std::ptrdiff_t max_dots = 5000;

/// What is wrong, before the file's name is added.
struct Mistake {
    std::size_t line;
    std::string message;
};

Line line_of(const toml::node& node)
{
    return {static_cast<int>(node.source().begin.line)};
}

[[noreturn]] void fail(const toml::node& node, std::string message)
{
    throw Mistake{node.source().begin.line, std::move(message)};
}

const toml::table& as_table(const toml::node& node, std::string_view what)
{
    if (!node.is_table())
        fail(node, fmt::format("{} must be a table of keys and values", what));
    return *node.as_table();
}

void allow_keys(const toml::table& table, std::span<const std::string_view> known)
{
    for (const auto& [key, value] : table) {
        if (std::find(known.begin(), known.end(), key.str()) == known.end())
            fail(value,
                 fmt::format("unknown key '{}'; expected one of {}", key.str(), join(known)));
    }
}

const toml::node& required(const toml::table& table, std::string_view key)
{
    const toml::node* node = table.get(key);
    if (node == nullptr)
        fail(table, fmt::format("'{}' is missing", key));
    return *node;
}

std::optional<double> as_number(const toml::node& node)
{
    if (node.is_string())
        fail(node, "a number must stand without quotes or a unit");
    if (node.is_integer())
        return static_cast<double>(node.as_integer()->get());
    if (node.is_floating_point())
        return node.as_floating_point()->get();
    return std::nullopt;
}

double read_number(const toml::node& node, std::string_view what, double low, double high)
{
    const std::optional<double> value = as_number(node);
    if (!value || !(*value >= low && *value <= high))
        fail(node, fmt::format("{} must be a number from {:g} to {:g}", what, low, high));
    return *value;
}

int read_integer(const toml::node& node, std::string_view what, int low, int high)
{
    const std::optional<double> value = as_number(node);
    if (!value || !(*value >= low && *value <= high) || *value != std::floor(*value))
        fail(node, fmt::format("{} must be a whole number from {} to {}", what, low, high));
    return static_cast<int>(*value);
}

template <typename Enum>
Enum read_word(const toml::node& node, std::string_view what,
               std::span<const std::string_view> words)
{
    const std::string text = lower_case(trim(node.value_or(std::string_view{})));
    const auto found = std::find(words.begin(), words.end(), text);
    if (found == words.end())
        fail(node, fmt::format("{} must be one of {}, in quotes", what, join(words)));
    return static_cast<Enum>(found - words.begin());
}

double read_rate(const toml::node& node, Chip chip)
{
    return unrounded_rate(chip, read_number(node, "frame_rate", 1, 1000));
}

Phase read_phase(const toml::node& node)
{
    const toml::array* pair = node.as_array();
    if (pair == nullptr || pair->size() != 2)
        fail(node, R"(a phase is a level and its frames, such as ["positive", 15])");
    return {read_word<Level>((*pair)[0], "a level", level_names),
            read_integer((*pair)[1], "frames", 0, max_count), line_of(node)};
}

int read_repeat(const toml::table& table)
{
    const toml::node* node = table.get("repeat");
    return node == nullptr ? 1 : read_integer(*node, "repeat", 1, max_count);
}

const toml::array& as_list(const toml::node& node, std::string_view what)
{
    if (!node.is_array())
        fail(node, fmt::format(R"({} must be a list, such as [["positive", 15]])", what));
    return *node.as_array();
}

void add_phase(Group& group, const Phase& phase)
{
    if (group.runs.empty() || group.runs.back().repeat != 1)
        group.runs.emplace_back();
    group.runs.back().phases.push_back(phase);
}

Run read_run(const toml::table& table)
{
    allow_keys(table, Names<2>{"repeat", "phases"});
    Run run{read_repeat(table), {}};
    for (const toml::node& phase : as_list(required(table, "phases"), "phases")) {
        if (phase.is_table())
            fail(phase, "repeats can be nested only two deep");
        run.phases.push_back(read_phase(phase));
    }
    return run;
}

Group read_group(const toml::table& table, Chip chip)
{
    allow_keys(table, Names<3>{"repeat", "phases", "frame_rate"});
    Group group{read_repeat(table), {}, {}, line_of(table)};
    if (const toml::node* rate = table.get("frame_rate"))
        group.frame_rate = read_rate(*rate, chip);
    for (const toml::node& item : as_list(required(table, "phases"), "phases")) {
        if (item.is_table())
            group.runs.push_back(read_run(*item.as_table()));
        else
            add_phase(group, read_phase(item));
    }
    return group;
}

/// Phases that stand outside any group make one of their own.
Table read_table(const toml::node& node, std::string_view name, Chip chip)
{
    Table table{{}, line_of(node)};
    bool is_open = false;
    for (const toml::node& item : as_list(node, name)) {
        if (item.is_table()) {
            table.groups.push_back(read_group(*item.as_table(), chip));
        } else {
            if (!is_open)
                table.groups.push_back({1, {}, {}, line_of(item)});
            add_phase(table.groups.back(), read_phase(item));
        }
        is_open = !item.is_table();
    }
    return table;
}

void read_tables(Waveform& waveform, const toml::table& tables)
{
    allow_keys(tables, role_names);
    for (std::size_t i = 0; i < role_names.size(); ++i) {
        if (const toml::node* node = tables.get(role_names[i]))
            waveform.tables[static_cast<Role>(i)] = read_table(*node, role_names[i], waveform.chip);
    }
    const auto exclude = [&](Role role, Role other) {
        if (waveform.tables.contains(role) && waveform.tables.contains(other)) {
            fail(*tables.get(word(role)),
                 fmt::format("{} cannot stand beside {}, which ignores the old picture", word(role),
                             word(other)));
        }
    };
    for (const Role role :
         {Role::black_to_black, Role::white_to_black, Role::black_to_white, Role::white_to_white}) {
        const bool to_black = role == Role::black_to_black || role == Role::white_to_black;
        exclude(role, to_black ? Role::to_black : Role::to_white);
        exclude(role, Role::to_accent);
        exclude(role, Role::then_accent);
    }
    exclude(Role::to_accent, Role::then_accent);
    for (const auto& entry : waveform.tables) {
        const Role role = entry.first;
        const bool is_grey = role == Role::to_dark || role == Role::to_light;
        const bool suits_grey =
            (role >= Role::to_black && role <= Role::to_white) || role == Role::vcom;
        const toml::node& node = *tables.get(word(role));
        if (is_grey && waveform.kind != Kind::grey)
            fail(node, fmt::format(R"({} needs kind = "grey")", word(role)));
        if (!suits_grey && waveform.kind == Kind::grey)
            fail(node, "a grey waveform has to_black, to_dark, to_light and to_white");
        if (is_second_part(role) && !waveform.has_second_part())
            fail(node, fmt::format("{} needs then_accent too", word(role)));
    }
    if (const toml::node* second = tables.get("to_accent_on_white");
        second && !tables.contains("to_accent"))
        fail(*second, "to_accent_on_white needs to_accent too");
    if (waveform.has_accent() && waveform.kind == Kind::fast)
        fail(*tables.get(waveform.has_second_part() ? "then_accent" : "to_accent"),
             R"(a waveform with three inks must have kind = "full")");
}

void read_volts(Waveform& waveform, const toml::table& volts)
{
    allow_keys(volts, rail_names);
    for (std::size_t i = 0; i < rail_names.size(); ++i) {
        const toml::node* node = volts.get(rail_names[i]);
        if (node == nullptr)
            continue;
        const auto rail = static_cast<Rail>(i);
        const double value = read_number(*node, rail_names[i], -1000, 1000);
        const bool below_zero = rail == Rail::negative || rail == Rail::vcom;
        if (below_zero ? value >= 0 : value <= 0)
            fail(*node,
                 fmt::format("{} must be {} 0 V", word(rail), below_zero ? "below" : "above"));
        waveform.volts[rail] = {value, line_of(*node)};
    }
    if (volts.contains("positive") != volts.contains("negative"))
        fail(volts, "set both of positive and negative, or neither");
}

std::optional<std::size_t> parse_digits(std::string_view text, int base, std::size_t limit)
{
    const auto value = to_number<std::size_t>(text, base);
    return value <= limit ? value : std::nullopt;
}

Extra read_extra(const toml::table& table)
{
    Extra extra;
    for (const auto& [key, value] : table) {
        if (key == "length") {
            extra.length = read_integer(value, "length", 0, max_register_bytes);
            continue;
        }
        std::optional<std::size_t> at = parse_digits(key.str(), 10, max_register_bytes);
        if (!at || !value.is_string())
            fail(value, R"(extra bytes are an offset and hexadecimal text, such as 6 = "00 42")");
        for (const std::string_view text : split(trim(value.as_string()->get()), ' ')) {
            const std::optional<std::size_t> byte = parse_digits(text, 16, 0xff);
            if (!byte)
                fail(value, fmt::format("'{}' is not a hexadecimal byte", text));
            extra.bytes[(*at)++] = static_cast<std::uint8_t>(*byte);
        }
    }
    return extra;
}

void read_extras(Waveform& waveform, const toml::table& extras)
{
    const std::vector<RegisterName> known = register_names(waveform);
    for (const auto& [key, value] : extras) {
        const std::optional<std::size_t> opcode = parse_digits(key.str(), 16, 0xff);
        if (std::none_of(known.begin(), known.end(),
                         [&](const RegisterName& each) { return opcode == each.opcode; })) {
            fail(value, fmt::format("'{}' is not a waveform register of the {}; remove it",
                                    key.str(), name_of(waveform.chip)));
        }
        waveform.extras[static_cast<std::uint8_t>(*opcode)] =
            read_extra(as_table(value, key.str()));
    }
}

void read_celsius(Waveform& waveform, const toml::node& node)
{
    const toml::array* range = node.as_array();
    if (range == nullptr || range->size() != 2)
        fail(node, "celsius is the lowest and the highest temperature, such as [10, 40]");
    waveform.min_celsius = read_integer((*range)[0], "the lowest temperature",
                                        EPAPER_WAVEFORM_MIN_CELSIUS, EPAPER_WAVEFORM_MAX_CELSIUS);
    waveform.max_celsius = read_integer((*range)[1], "the highest temperature",
                                        waveform.min_celsius, EPAPER_WAVEFORM_MAX_CELSIUS);
}

Waveform read_waveform(const toml::table& table, Chip chip, const std::string& file)
{
    allow_keys(table, Names<8>{"kind", "celsius", "frame_rate", "ending", "inverted", "volts",
                               "tables", "extra"});
    Waveform waveform;
    waveform.file = file;
    waveform.line = line_of(table);
    waveform.chip = chip;
    waveform.kind = read_word<Kind>(required(table, "kind"), "kind", kind_names);
    read_celsius(waveform, required(table, "celsius"));
    const toml::node& rate = required(table, "frame_rate");
    waveform.frame_rate = {read_rate(rate, chip), line_of(rate)};
    if (const toml::node* ending = table.get("ending"))
        waveform.ending = read_word<Ending>(*ending, "ending", ending_names);
    if (const toml::node* inverted = table.get("inverted")) {
        if (!inverted->is_boolean() || waveform.kind != Kind::grey)
            fail(*inverted, "inverted is true or false, and only for a grey waveform");
        waveform.inverted = inverted->value_or(false);
    }
    if (const toml::node* volts = table.get("volts"))
        read_volts(waveform, as_table(*volts, "volts"));
    read_tables(waveform, as_table(required(table, "tables"), "tables"));
    if (const toml::node* extras = table.get("extra"))
        read_extras(waveform, as_table(*extras, "extra"));
    return waveform;
}

Chip read_chip(const toml::node& node)
{
    if (!node.is_string())
        fail(node, R"(controller must be a name in quotes, such as "ssd1681")");
    try {
        return find_table_chip(node.as_string()->get());
    } catch (const UsageError& error) {
        fail(node, error.what());
    }
}

/// These names once stood for the UC8151D. A file that needs its higher rails still means that.
Chip as_first_meant(Chip chip, const toml::table& root)
{
    const std::string name = lower_case(trim(root["controller"].value_or(std::string_view{})));
    if (name != "il0373" && name != "il0398" && name != "uc8176")
        return chip;
    const auto waveform = root["waveform"].is_table() ? root["waveform"] : root["waveform"][0];
    const double highest = rail_scale(chip, Rail::positive).nearest(max_source_volts).value;
    return waveform["volts"]["positive"].value_or(0.0) > highest ? find_table_chip("uc8151") : chip;
}

Waveforms read_root(const toml::table& root, const std::string& file)
{
    const toml::node& version = required(root, "version");
    if (read_integer(version, "version", 1, max_count) > source_version)
        fail(version,
             fmt::format("this release reads only version {}; upgrade epaper", source_version));
    allow_keys(root, Names<3>{"version", "controller", "waveform"});
    const Chip chip = as_first_meant(read_chip(required(root, "controller")), root);

    const toml::node& node = required(root, "waveform");
    if (node.is_table())
        return {read_waveform(*node.as_table(), chip, file)};
    const toml::array* list = node.as_array();
    if (list == nullptr || list->empty() || list->size() > EPAPER_WAVEFORM_MAX_ENTRIES)
        fail(node,
             fmt::format("a file has 1 to {} [[waveform]] sections", EPAPER_WAVEFORM_MAX_ENTRIES));
    Waveforms waveforms;
    for (const toml::node& each : *list)
        waveforms.push_back(read_waveform(as_table(each, "waveform"), chip, file));
    return waveforms;
}

/// Text that is copied from a web page has no-break spaces, which TOML forbids.
std::string with_plain_spaces(std::string text)
{
    constexpr std::string_view no_break = "\u00a0";
    for (std::size_t at = text.find(no_break); at != std::string::npos;
         at = text.find(no_break, at))
        text[at] = text[at + 1] = ' ';
    return text;
}

} // namespace

Waveforms parse_source(std::string_view bytes, const std::string& file)
{
    if (bytes.starts_with(EPAPER_WAVEFORM_MAGIC))
        throw Error(fmt::format("{} is a compiled waveform; give its TOML source", file));
    const std::string text = with_plain_spaces(decode_text(bytes, file));
    if (std::count(text.begin(), text.end(), '.') > max_dots)
        throw Error(fmt::format("{} has over {} dots, too many for a waveform", file, max_dots));
    try {
        return read_root(toml::parse(text), file);
    } catch (const toml::parse_error& error) {
        throw Error(fmt::format("{}:{}: {}", file, error.source().begin.line, error.description()));
    } catch (const Mistake& mistake) {
        throw Error(fmt::format("{}:{}: {}", file, mistake.line, mistake.message));
    }
}

Waveforms read_source(const std::filesystem::path& path)
{
    return parse_source(read_file(path, max_source_bytes), path.string());
}

} // namespace epaper::waveform
