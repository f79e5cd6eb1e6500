// SPDX-License-Identifier: MIT
// Which register an array is for, by the names that vendors give them.
#include <algorithm>
#include <cctype>
#include <set>

#include <fmt/core.h>
#include <fnmatch.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "waveform/import/arrays.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/source/source.hpp"

namespace epaper::waveform {
namespace {

using Target = ArrayTarget;

bool has_one_table(const Target& target)
{
    return registers_of(target.layout()).size() == 1;
}

/// "EPD_lutVcomDC1" gives epd, lut, vcom and dc1.
std::vector<std::string> words_of(std::string_view name)
{
    std::vector<std::string> words(1);
    bool after_lower = false;
    for (const char each : name) {
        const auto code = static_cast<unsigned char>(each);
        if (std::isalnum(code) == 0 || (after_lower && std::isupper(code) != 0))
            words.emplace_back();
        if (std::isalnum(code) != 0)
            words.back() += static_cast<char>(std::tolower(code));
        after_lower = std::islower(code) != 0;
    }
    return words;
}

/// By a word such as "r22", or "22" if `prefix` is empty.
std::optional<std::uint8_t> by_number(const std::vector<std::string>& words,
                                      std::string_view prefix, const Target& target)
{
    for (auto each = words.rbegin(); each != words.rend(); ++each) {
        for (const RegisterName& known :
             register_names(target.chip, target.kind, target.three_inks)) {
            const std::string number = fmt::format("{}{:02x}", prefix, known.opcode);
            if ((*each == number || *each == number + "h") &&
                (!prefix.empty() || is_table_register(target.chip, known.opcode)))
                return known.opcode;
        }
    }
    return std::nullopt;
}

std::map<std::string, std::uint8_t> keywords_for(const Target& target)
{
    static const std::map<Role, std::string_view> by_role{
        {Role::vcom, "vcom vcomdc lutc"},        {Role::white_to_white, "ww w2w"},
        {Role::black_to_white, "bw kw b2w k2w"}, {Role::white_to_black, "wb wk w2b w2k"},
        {Role::black_to_black, "bb kk b2b k2k"}, {Role::to_accent, "red yellow accent lutr"},
        {Role::to_white, "white lutw"},          {Role::to_black, "black lutb lutk"}};
    std::map<std::string, std::uint8_t> keywords;
    // Those drivers tell their two VCOM tables apart by a digit alone.
    if (has_row(target.layout(), Role::then_vcom))
        return keywords;
    const auto add = [&](std::uint8_t opcode, std::string_view list) {
        for (const std::string_view each : split(list, ' '))
            keywords.emplace(each, opcode);
    };
    // Drivers of three-ink glass name their arrays by the transitions too.
    const epaper_lut_chip& facts = facts_of(target.chip);
    for (const epaper_lut_layout* layout : {&target.layout(), facts.full, facts.fast}) {
        for (const epaper_lut_row& row : rows_of(layout != nullptr ? *layout : target.layout())) {
            const std::optional<Role> role = role_of(row, Kind::full);
            add(opcode_of(layout != nullptr ? *layout : target.layout(), row),
                role ? by_role.at(*role) : "xon gates");
        }
    }
    if (facts.grey != nullptr)
        add(facts.last_table, "bd border");
    return keywords;
}

std::optional<std::uint8_t> by_keyword(const std::vector<std::string>& words, const Target& target)
{
    const auto keywords = keywords_for(target);
    for (std::size_t i = words.size(); i-- > 0;) {
        const std::string stem = words[i].substr(0, words[i].find_last_not_of("0123456789") + 1);
        const std::string joined = i > 0 && words[i - 1] == "lut" ? "lut" + stem : stem;
        for (const std::string& each :
             {joined, stem, stem.starts_with("lut") ? stem.substr(3) : ""}) {
            if (keywords.contains(each))
                return keywords.at(each);
        }
    }
    return std::nullopt;
}

std::optional<std::uint8_t> register_for(const Array& array, const Target& target)
{
    if (array.opcode)
        return array.opcode;
    const std::vector<std::string> words = words_of(array.name);
    if (const auto opcode = by_number(words, "r", target))
        return opcode;
    if (has_one_table(target)) {
        const epaper_lut_register& table = target.layout().registers[0];
        const std::size_t surplus = array.bytes.size() - table.size;
        const bool fits = surplus <= 1 || (surplus >= 5 && surplus <= max_appended_bytes);
        return fits ? std::optional(table.command) : std::nullopt;
    }
    const auto opcode = by_keyword(words, target);
    return opcode ? opcode : by_number(words, "", target);
}

std::string label(const Array& array)
{
    return array.name.empty() ? fmt::format("the array at line {}", array.line) : array.name;
}

std::string list_of(std::span<const Array> arrays)
{
    constexpr std::size_t most = 20;
    std::string list;
    for (const Array& array : arrays.first(std::min(most, arrays.size())))
        list += fmt::format("{}{} ({} bytes)", list.empty() ? "" : ", ", label(array),
                            array.bytes.size());
    return arrays.size() > most ? list + ", ..." : list;
}

void require_readable(const Array& array, const Target& target)
{
    if (!array.problem.empty()) {
        throw Error(fmt::format("{}:{}: {}{}", target.file, array.line,
                                array.name.empty() ? "" : array.name + ": ", array.problem));
    }
}

/// The register that a pattern such as "23=lut_bb" names.
std::optional<std::uint8_t> register_in(std::string_view pattern, const Target& target)
{
    const std::size_t sign = pattern.find('=');
    if (sign == std::string_view::npos)
        return std::nullopt;
    std::string_view number = pattern.substr(0, sign);
    if (number.starts_with("0x"))
        number.remove_prefix(2);
    if (const auto opcode = by_number(words_of(number), "", target))
        return opcode;
    throw UsageError(fmt::format("--array {}: the {} has no table in register {}", pattern,
                                 name_of(target.chip), number));
}

std::vector<Array> matching(const std::vector<Array>& arrays, std::span<const std::string> patterns,
                            const Target& target)
{
    std::vector<Array> chosen;
    std::set<std::string> placed;
    for (const std::string& pattern : patterns) {
        const std::optional<std::uint8_t> opcode = register_in(pattern, target);
        const std::string names = opcode ? pattern.substr(pattern.find('=') + 1) : pattern;
        const std::size_t before = chosen.size();
        for (const Array& array : arrays) {
            if (fnmatch(names.c_str(), array.name.c_str(), 0) != 0)
                continue;
            chosen.emplace_back(array).opcode = opcode;
            if (opcode)
                placed.insert(array.name);
        }
        if (chosen.size() == before)
            throw Error(
                fmt::format("{} has no array '{}', only {}", target.file, names, list_of(arrays)));
    }
    std::erase_if(chosen,
                  [&](const Array& array) { return !array.opcode && placed.contains(array.name); });
    for (const Array& array : chosen)
        require_readable(array, target);
    return chosen;
}

using Assignment = std::map<std::uint8_t, Array>;

Assignment assign_by_name(const std::vector<Array>& arrays, const Target& target)
{
    Assignment assigned;
    for (const Array& array : arrays) {
        const std::optional<std::uint8_t> opcode = register_for(array, target);
        if (!opcode)
            continue;
        const auto [earlier, is_new] = assigned.emplace(*opcode, array);
        if (!is_new && earlier->second.bytes != array.bytes) {
            throw Error(fmt::format("{}:{}: {} and {} (line {}) are both for register {:02x}; "
                                    "choose with --array, which takes wildcards",
                                    target.file, array.line, label(array), label(earlier->second),
                                    earlier->second.line, *opcode));
        }
    }
    return assigned;
}

/// One array for each table, with or without those that only keep time, or one that holds them all.
Assignment assign_by_order(const std::vector<Array>& arrays, const Target& target)
{
    const epaper_lut_layout& layout = target.layout();
    std::vector<std::uint8_t> opcodes;
    for (const epaper_lut_row& row : rows_of(layout)) {
        if (role_of(row, target.kind) || arrays.size() == rows_of(layout).size())
            opcodes.push_back(opcode_of(layout, row));
    }
    const std::size_t size = layout.groups * layout.rows[0].format->level.per_group / 8;
    Assignment assigned;
    for (std::size_t i = 0; i < opcodes.size(); ++i) {
        if (arrays.size() == opcodes.size()) {
            assigned[opcodes[i]] = arrays[i];
        } else if (arrays.size() == 1 && arrays[0].bytes.size() == size * opcodes.size()) {
            const auto part = std::span(arrays[0].bytes).subspan(i * size, size);
            (assigned[opcodes[i]] = arrays[0]).bytes.assign(part.begin(), part.end());
        }
    }
    return assigned;
}

/// The first table that pixels need and that has no array.
std::optional<std::uint8_t> first_missing(const Assignment& assigned, const Target& target)
{
    for (const epaper_lut_row& row : rows_of(target.layout())) {
        const std::uint8_t opcode = opcode_of(target.layout(), row);
        const bool is_needed = row.role < EPAPER_ROLE_VCOM || row.role == EPAPER_ROLE_THEN_ACCENT;
        if (is_needed && !assigned.contains(opcode))
            return opcode;
    }
    return std::nullopt;
}

/// A driver has other arrays too, such as its frame buffer.
bool may_be_table(const Array& array, const Target& target)
{
    constexpr int pasted_lines = 10;
    constexpr std::size_t shortest = 15;
    const std::vector<std::string> words = words_of(array.name);
    const bool is_named = std::any_of(words.begin(), words.end(), [](const std::string& each) {
        return each.starts_with("lut") || each.starts_with("wave") || each == "wf" || each == "ws";
    });
    const std::size_t size = array.bytes.size();
    return is_named || array.line <= pasted_lines || register_for(array, target) ||
           (size >= shortest && size < max_register_bytes);
}

[[noreturn]] void explain_missing(std::uint8_t opcode, const std::vector<Array>& arrays,
                                  const Target& target)
{
    for (const Array& array : arrays) {
        // Among many, only one that began like a table may be the missing one.
        if (arrays.size() <= 5 ||
            (array.bytes.size() > 2 && array.bytes.size() < max_register_bytes))
            require_readable(array, target);
    }
    const std::string advice =
        has_one_table(target)
            ? fmt::format("the {} takes {} bytes, which its voltages may follow",
                          name_of(target.chip), target.layout().registers[0].size)
            : "name the arrays in the order of their registers with --array, and add --three-inks "
              "if they are for three";
    throw Error(fmt::format("{}: no array for register {:02x} among {}; {}", target.file, opcode,
                            list_of(arrays), advice));
}

/// Vendors put the command before a table, or the codes of the other registers after it.
void split_off_settings(Registers& registers, const Target& target)
{
    const epaper_lut_register& whole = target.layout().registers[0];
    Bytes& table = registers[whole.command];
    if (table.size() == whole.size + 1U && table[0] == whole.command)
        table.erase(table.begin());
    std::size_t all = 0;
    for (const epaper_lut_setting& setting : settings_of(target.chip))
        all += setting.size;
    // Those with a frame rate after them may lack VCOM.
    const bool lacks_vcom = has_fixed_rate(target.chip) &&
                            !rail_scale(target.chip, Rail::vcom).steps.empty() &&
                            table.size() + 1 == whole.size + all;
    if ((table.size() < whole.size + all && !lacks_vcom) ||
        table.size() > whole.size + max_appended_bytes)
        return;
    auto next = table.begin() + whole.size;
    for (const epaper_lut_setting& setting : settings_of(target.chip)) {
        if (lacks_vcom && setting.bytes[0] == (EPAPER_LUT_CODE | unsigned{EPAPER_CODE_VCOM}))
            continue;
        registers.emplace(setting.command, Bytes(next, next + setting.size));
        next += setting.size;
    }
    table.resize(whole.size);
}

} // namespace

ArrayChoice assign_arrays(std::vector<Array> arrays, std::span<const std::string> patterns,
                          const ArrayTarget& target)
{
    const std::string& file = target.file;
    if (arrays.size() > max_arrays)
        throw Error(
            fmt::format("{} has over {} arrays; paste only the waveform's", file, max_arrays));
    if (std::none_of(arrays.begin(), arrays.end(), [&](const Array& array) {
            return !patterns.empty() || may_be_table(array, target);
        })) {
        throw Error(
            fmt::format("{} holds no waveform table: neither a trace nor an array that could "
                        "be one. If it is a driver, its panel uses the factory's waveform",
                        file));
    }
    if (!patterns.empty())
        arrays = matching(arrays, patterns, target);

    Assignment assigned = assign_by_name(arrays, target);
    // Names that say something must not be overruled by mere order, unless the user gave it.
    if (!has_one_table(target) && first_missing(assigned, target) &&
        (assigned.empty() || patterns.size() == arrays.size()))
        assigned = assign_by_order(arrays, target);
    if (const auto missing = first_missing(assigned, target)) {
        std::erase_if(arrays, [&](const Array& array) {
            return patterns.empty() && !may_be_table(array, target);
        });
        explain_missing(*missing, arrays, target);
    }

    ArrayChoice choice;
    for (const auto& [opcode, array] : assigned) {
        require_readable(array, target);
        choice.registers[opcode] = array.bytes;
        choice.summary += fmt::format("{}{:02x} from {}", choice.summary.empty() ? "" : ", ",
                                      opcode, label(array));
    }
    if (has_one_table(target))
        split_off_settings(choice.registers, target);
    return choice;
}

} // namespace epaper::waveform
