// SPDX-License-Identifier: MIT
#include "rig/board/overlay.hpp"

#include <algorithm>
#include <cstdlib>
#include <limits>

#include <fmt/format.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace rig {
namespace {

using epaper::Error;
using epaper::UsageError;

/// Reads the value of a property in __overrides__: a mixture of cells and strings.
class Cursor {
public:
    explicit Cursor(std::string_view bytes) : rest_(bytes) {}

    bool done() const { return rest_.empty(); }

    bool skip(char expected)
    {
        const bool found = rest_.starts_with(expected);
        if (found)
            rest_.remove_prefix(1);
        return found;
    }

    std::uint32_t cell()
    {
        const auto value = load_cell(rest_);
        rest_.remove_prefix(sizeof value);
        return value;
    }

    /// Stops before any of `stops`, or the end of the string.
    std::string until(std::string stops = {})
    {
        stops += '\0';
        std::string text(rest_.substr(0, rest_.find_first_of(stops)));
        rest_.remove_prefix(text.size());
        return text;
    }

private:
    std::string_view rest_;
};

std::uint32_t to_cell(const std::string& value)
{
    if (value == "y" || value == "yes" || value == "on" || value == "true")
        return 1;
    if (value == "n" || value == "no" || value == "off" || value == "false")
        return 0;
    char* end = nullptr;
    const auto number = std::strtoull(value.c_str(), &end, 0);
    if (value.empty() || *end != '\0' || number > std::numeric_limits<std::uint32_t>::max())
        throw UsageError(fmt::format("'{}' is not a number", value));
    return static_cast<std::uint32_t>(number);
}

/// One answer in a lookup table: a cell, a quoted string or a bare one.
std::string read_answer(Cursor& cursor)
{
    if (cursor.skip('\0'))
        return std::to_string(cursor.cell());
    if (!cursor.skip('\''))
        return cursor.until(",}");
    auto quoted = cursor.until("'");
    cursor.skip('\'');
    return quoted;
}

/// In "{a=1,b,=3}", a gives 1, b gives itself, and anything else gives 3.
std::string look_up(Cursor& cursor, const std::string& key)
{
    std::map<std::string, std::string> table;
    std::vector<std::string> keys;
    while (!cursor.skip('}')) {
        if (cursor.done() || cursor.skip('\0'))
            throw Error("a lookup table of the overlay has no end");
        keys.push_back(cursor.until("=,}"));
        table.emplace(keys.back(), cursor.skip('=') ? read_answer(cursor) : key);
        cursor.skip(',');
    }
    cursor.skip('\0');
    for (const auto& candidate : {key, std::string()})
        if (const auto found = table.find(candidate); found != table.end())
            return found->second;
    throw UsageError(fmt::format("'{}' is none of: {}", key, fmt::join(keys, ", ")));
}

/// What follows a target: a literal, a lookup, or nothing, which means the user's value.
std::string read_value(Cursor& cursor, const std::string& given, bool for_string)
{
    if (cursor.skip('{'))
        return look_up(cursor, given);
    const bool has_literal = cursor.skip('=');
    auto literal = cursor.until();
    cursor.skip('\0');
    if (!has_literal)
        return given;
    return literal.empty() && !for_string ? std::to_string(cursor.cell()) : literal;
}

/// +N wakes fragment N and -N puts it to sleep; =N follows the value and !N opposes it.
void switch_fragments(Tree& overlay, Cursor& cursor, const std::string& value)
{
    while (!cursor.skip('\0')) {
        bool awake = cursor.skip('+');
        if (cursor.skip('='))
            awake = to_cell(value) != 0;
        else if (cursor.skip('!'))
            awake = to_cell(value) == 0;
        else if (!awake && !cursor.skip('-'))
            throw Error("a fragment switch of the overlay is malformed");
        const auto body = overlay.children("/fragment@" + cursor.until("+-=!"));
        if (body.empty())
            throw Error("the overlay switches a fragment that it lacks");
        overlay.rename(body.front(), awake ? "__overlay__" : "__dormant__");
    }
}

void set_cell(Tree& overlay, const std::string& node, const std::string& property,
              std::size_t offset, std::uint32_t value)
{
    overlay.set_cell(node, property, value, offset);
    const auto name = node.substr(node.rfind('/') + 1);
    if (const auto at = name.find('@'); property == "reg" && offset == 0 && at != std::string::npos)
        overlay.rename(node, fmt::format("{}@{:x}", name.substr(0, at), value));
}

void set_target(Tree& overlay, const std::string& node, Cursor& cursor, const std::string& given)
{
    const auto property = cursor.until(".;:#?![{=");
    const auto kind = cursor.until("{=");
    const auto value = read_value(cursor, given, kind.empty());
    if (kind.empty() && property == "name")
        overlay.rename(node, value);
    else if (kind.empty())
        overlay.set_string(node, property, value);
    else if (kind.starts_with(':'))
        set_cell(overlay, node, property, to_cell(kind.substr(1)), to_cell(value));
    else if (kind != "?" && kind != "!")
        throw Error(fmt::format("the rig cannot set a target such as '{}{}'", property, kind));
    else if ((to_cell(value) != 0) == (kind == "?"))
        overlay.set(node, property);
    else
        overlay.erase(node, property);
}

void set_parameter(Tree& overlay, const std::string& parameter)
{
    const auto equals = parameter.find('=');
    const auto value = equals == std::string::npos ? "true" : parameter.substr(equals + 1);
    const auto targets = overlay.get("/__overrides__", parameter.substr(0, equals));
    if (!targets)
        throw UsageError(fmt::format("no such option; the overlay has: {}",
                                     fmt::join(overlay.properties("/__overrides__"), ", ")));
    for (Cursor cursor(*targets); !cursor.done();) {
        if (const auto phandle = cursor.cell(); phandle == 0)
            switch_fragments(overlay, cursor, value);
        else
            set_target(overlay, overlay.path_of(phandle), cursor, value);
    }
}

/// Comes before the parameters, which copy such references and rename the nodes that hold them.
void resolve_labels(Tree& base, Tree& overlay, const Labels& labels)
{
    for (const auto& label : overlay.properties("/__fixups__")) {
        const auto path =
            labels.contains(label) ? labels.at(label) : base.get_string("/__symbols__", label);
        if (!path)
            throw Error(fmt::format("the rig's board has no label '{}'", label));
        const auto uses = overlay.get("/__fixups__", label).value_or("");
        for (const auto use : epaper::split(uses, '\0')) {
            const auto parts = epaper::split(use, ':');
            overlay.set_cell(std::string(parts.at(0)), std::string(parts.at(1)),
                             base.phandle(*path), to_cell(std::string(parts.at(2))));
        }
    }
    overlay.remove("/__fixups__");
}

/// The firmware lets a fragment add to the body of a later one, which libfdt does not.
void merge_into_bodies(Tree& overlay)
{
    for (const auto& fragment : overlay.children("/")) {
        const auto body = fragment + "/__overlay__";
        if (!overlay.has(body) || !overlay.get("/__local_fixups__" + fragment, "target"))
            continue;
        const auto target = overlay.path_of(overlay.get_cell(fragment, "target").value_or(0));
        if (!target.ends_with("/__overlay__") && !target.ends_with("/__dormant__"))
            continue;
        if (!overlay.children(body).empty())
            throw Error("the rig cannot add nodes to the body of another fragment");
        for (const auto& name : overlay.properties(body))
            if (name != "phandle")
                overlay.set(target, name, overlay.get(body, name).value_or(""));
        overlay.rename(body, "__dormant__");
    }
}

} // namespace

void apply_overlay(Tree& base, Tree overlay, std::span<const std::string> parameters,
                   const Labels& labels)
{
    resolve_labels(base, overlay, labels);
    for (const auto& parameter : parameters) {
        try {
            set_parameter(overlay, parameter);
        } catch (const UsageError& error) {
            throw UsageError(fmt::format("{}: {}", parameter, error.what()));
        }
    }

    merge_into_bodies(overlay);
    for (const auto* used_up :
         {"/__overrides__", "/__local_fixups__/__overrides__", "/__symbols__"})
        overlay.remove(used_up);
    // libfdt would replace the target's own phandle with this one.
    for (const auto& fragment : overlay.children("/"))
        overlay.erase(fragment + "/__overlay__", "phandle");
    base.merge(std::move(overlay));
}

} // namespace rig
