// SPDX-License-Identifier: MIT
// Which register an array is for, by the names that vendors give them.
#include <algorithm>
#include <cctype>

#include <fmt/core.h>
#include <fnmatch.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "waveform/arrays.hpp"
#include "waveform/chips.hpp"
#include "waveform/source.hpp"

namespace epaper::waveform {
namespace {

/// Vendors append the end option, gate, three source and VCOM codes to the SSD1681's table.
constexpr std::size_t ssd_size_with_voltages = ssd::table_size + 6;

struct Target {
    Chip chip;
    bool three_inks;
    std::string file;
};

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
        for (const RegisterName& known : register_names(target.chip, target.three_inks)) {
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
    std::map<std::string, std::uint8_t> keywords;
    const auto add = [&](std::uint8_t opcode, std::string_view list) {
        for (const std::string_view each : split(list, ' '))
            keywords.emplace(each, opcode);
    };
    add(0x20, "vcom vcomdc lutc");
    if (target.chip == Chip::uc8159c) {
        add(0x21, "black lutb");
        add(0x22, "white lutw");
        add(0x29, "xon gates");
        return keywords;
    }
    add(0x21, "ww w2w");
    add(0x22, "bw kw b2w k2w");
    add(0x23, "wb wk w2b w2k");
    add(0x24, "bb kk b2b k2k");
    add(0x25, "bd border");
    if (target.three_inks) {
        add(0x22, "red yellow accent lutr");
        add(0x23, "white lutw");
        add(0x24, "black lutb lutk");
    }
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
    const std::vector<std::string> words = words_of(array.name);
    if (const auto opcode = by_number(words, "r", target))
        return opcode;
    if (target.chip == Chip::ssd1681) {
        const std::size_t size = array.bytes.size();
        const bool fits = size == ssd::table_size || size == ssd_size_with_voltages;
        return fits ? std::optional(ssd::table) : std::nullopt;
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

std::vector<Array> matching(const std::vector<Array>& arrays, std::span<const std::string> patterns,
                            const Target& target)
{
    std::vector<Array> chosen;
    for (const std::string& pattern : patterns) {
        const std::size_t before = chosen.size();
        std::copy_if(arrays.begin(), arrays.end(), std::back_inserter(chosen),
                     [&](const Array& array) {
                         return fnmatch(pattern.c_str(), array.name.c_str(), 0) == 0;
                     });
        if (chosen.size() == before)
            throw Error(fmt::format("{} has no array '{}', only {}", target.file, pattern,
                                    list_of(arrays)));
    }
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

/// One array for each table, or one that holds them all.
Assignment assign_by_order(const std::vector<Array>& arrays, const Target& target)
{
    const std::vector<TableRegister> tables = table_registers(target.chip, target.three_inks);
    const std::size_t size = shape_of(target.chip, target.three_inks).groups * tables[0].group_size;
    Assignment assigned;
    for (std::size_t i = 0; i < tables.size(); ++i) {
        if (arrays.size() == tables.size()) {
            assigned[tables[i].opcode] = arrays[i];
        } else if (arrays.size() == 1 && arrays[0].bytes.size() == size * tables.size()) {
            const auto part = std::span(arrays[0].bytes).subspan(i * size, size);
            (assigned[tables[i].opcode] = arrays[0]).bytes.assign(part.begin(), part.end());
        }
    }
    return assigned;
}

/// The first table that pixels need and that has no array.
std::optional<std::uint8_t> first_missing(const Assignment& assigned, const Target& target)
{
    if (target.chip == Chip::ssd1681)
        return assigned.contains(ssd::table) ? std::nullopt : std::optional(ssd::table);
    for (const TableRegister& table : table_registers(target.chip, target.three_inks)) {
        if (table.role != Role::vcom && !assigned.contains(table.opcode))
            return table.opcode;
    }
    return std::nullopt;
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
    const std::string_view advice =
        target.chip == Chip::ssd1681
            ? "the ssd1681 takes 153 bytes, or 159 with the voltages"
            : "name the arrays in the order of their registers with --array, and add --three-inks "
              "if they are for three";
    throw Error(fmt::format("{}: no array for register {:02x} among {}; {}", target.file, opcode,
                            list_of(arrays), advice));
}

void split_off_voltages(Registers& registers)
{
    Bytes& table = registers[ssd::table];
    if (table.size() != ssd_size_with_voltages)
        return;
    const auto tail = std::span(table).last(6);
    registers.emplace(ssd::ending, Bytes{tail[0]});
    registers.emplace(ssd::gate, Bytes{tail[1]});
    registers.emplace(ssd::source, Bytes{tail[2], tail[3], tail[4]});
    registers.emplace(ssd::vcom, Bytes{tail[5]});
    table.resize(ssd::table_size);
}

} // namespace

ArrayChoice assign_arrays(std::vector<Array> arrays, std::span<const std::string> patterns,
                          Chip chip, bool three_inks, const std::string& file)
{
    const Target target{chip, three_inks, file};
    if (arrays.empty())
        throw Error(fmt::format("{} holds neither a trace nor an array", file));
    if (arrays.size() > max_arrays)
        throw Error(
            fmt::format("{} has over {} arrays; paste only the waveform's", file, max_arrays));
    if (!patterns.empty())
        arrays = matching(arrays, patterns, target);

    Assignment assigned = assign_by_name(arrays, target);
    // Names that say something must not be overruled by mere order, unless the user gave it.
    if (chip != Chip::ssd1681 && first_missing(assigned, target) &&
        (assigned.empty() || patterns.size() == arrays.size()))
        assigned = assign_by_order(arrays, target);
    if (const auto missing = first_missing(assigned, target))
        explain_missing(*missing, arrays, target);

    ArrayChoice choice;
    for (const auto& [opcode, array] : assigned) {
        require_readable(array, target);
        choice.registers[opcode] = array.bytes;
        choice.summary += fmt::format("{}{:02x} from {}", choice.summary.empty() ? "" : ", ",
                                      opcode, label(array));
    }
    if (chip == Chip::ssd1681)
        split_off_voltages(choice.registers);
    return choice;
}

} // namespace epaper::waveform
