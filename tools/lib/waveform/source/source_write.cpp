// SPDX-License-Identifier: MIT
// Written by hand rather than by toml++, which can keep neither comments nor a group to a line.
#include <fmt/core.h>

#include "core/text.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/source/source.hpp"

namespace epaper::waveform {
namespace {

void append_item(std::string& list, std::string_view item)
{
    list += list.empty() ? "" : ", ";
    list += item;
}

std::string format_runs(const Group& group)
{
    std::string list;
    for (const Run& run : group.runs) {
        std::string phases;
        for (const Phase& phase : run.phases)
            append_item(phases, format_phase(phase));
        if (run.repeat > 1)
            append_item(list, fmt::format("{{ repeat = {}, phases = [{}] }}", run.repeat, phases));
        else if (!phases.empty())
            append_item(list, phases);
    }
    return list;
}

std::string format_group(const Group& group)
{
    std::string keys;
    if (group.repeat > 1)
        append_item(keys, fmt::format("repeat = {}", group.repeat));
    if (group.frame_rate)
        append_item(keys, fmt::format("frame_rate = {:g}", *group.frame_rate));
    append_item(keys, fmt::format("phases = [{}]", format_runs(group)));
    return fmt::format("{{ {} }}", keys);
}

std::string format_table(const Table& table)
{
    if (table.groups.empty())
        return "[]";
    const Group& first = table.groups.front();
    if (table.groups.size() == 1 && first.repeat == 1 && !first.frame_rate &&
        first.runs.size() == 1 && first.runs[0].repeat == 1)
        return fmt::format("[{}]", format_runs(first));
    std::string text = "[\n";
    for (const Group& group : table.groups)
        text += fmt::format("    {},\n", format_group(group));
    return text + "]";
}

std::string format_extra(const Extra& extra)
{
    std::string keys = extra.length ? fmt::format("length = {}", *extra.length) : "";
    for (auto next = extra.bytes.begin(); next != extra.bytes.end();) {
        const std::size_t start = next->first;
        std::string run;
        for (std::size_t at = start; next != extra.bytes.end() && next->first == at; ++next, ++at)
            run += fmt::format("{}{:02x}", at == start ? "" : " ", next->second);
        append_item(keys, fmt::format(R"({} = "{}")", start, run));
    }
    return fmt::format("{{ {} }}", keys);
}

std::string format_waveform(const Waveform& waveform)
{
    std::string text = fmt::format("\n[[waveform]]\nkind = \"{}\"\ncelsius = [{}, {}]\n"
                                   "frame_rate = {:g} # Hz\n",
                                   word(waveform.kind), waveform.min_celsius, waveform.max_celsius,
                                   waveform.frame_rate.value);
    if (waveform.ending != Ending::normal)
        text += fmt::format("ending = \"{}\"\n", word(waveform.ending));
    if (waveform.inverted)
        text += "inverted = true # Its driver has 1 for black; exports keep that order.\n";

    text += "\n[waveform.volts] # A rail that is left out keeps the panel's own value.\n";
    for (const auto& [rail, setting] : waveform.volts)
        text += fmt::format("{} = {:g}\n", word(rail), setting.value);

    text +=
        "\n[waveform.tables] # Level and frames. Positive drives to black, negative to white.\n";
    for (const auto& [role, table] : waveform.tables)
        text += fmt::format("{} = {}\n", word(role), format_table(table));

    if (!waveform.extras.empty()) {
        text +=
            "\n# Imported bytes that change nothing above, by register and offset. Exports to a\n"
            "# trace or to C give them back. The driver never sends them.\n[waveform.extra]\n";
    }
    for (const auto& [opcode, extra] : waveform.extras)
        text += fmt::format("{:02x} = {}\n", opcode, format_extra(extra));
    return text;
}

/// A remark may hold a file's name, which must not end the comment or spoil the encoding.
std::string format_remark(std::string remark)
{
    for (char& each : remark) {
        const auto code = static_cast<unsigned char>(each);
        if (code < ' ' || code > '~')
            each = '?';
    }
    return fmt::format("# {}\n", remark);
}

} // namespace

std::string format_phase(const Phase& phase)
{
    return fmt::format(R"(["{}", {}])", word(phase.level), phase.frames);
}

std::string format_source(const Waveforms& waveforms, std::span<const std::string> remarks)
{
    std::string text;
    for (const std::string& remark : remarks)
        text += format_remark(remark);
    text += fmt::format("version = {}\ncontroller = \"{}\"\n", source_version,
                        name_of(waveforms.at(0).chip));
    for (const Waveform& waveform : waveforms)
        text += format_waveform(waveform);
    return text;
}

std::string append_source(std::string_view bytes, const std::string& file, const Waveform& waveform,
                          std::span<const std::string> remarks)
{
    for (const Waveform& earlier : parse_source(bytes, file)) {
        if (!play_alike(earlier.chip, waveform.chip))
            earlier.fail({}, fmt::format("the file is for the {}, not the {}",
                                         name_of(earlier.chip), name_of(waveform.chip)));
        if (earlier.overlaps(waveform))
            earlier.fail({}, fmt::format("there is a {} already", describe(earlier)));
    }
    std::string text = decode_text(bytes, file) + '\n';
    for (const std::string& remark : remarks)
        text += format_remark(remark);
    return text + format_waveform(waveform);
}

} // namespace epaper::waveform
