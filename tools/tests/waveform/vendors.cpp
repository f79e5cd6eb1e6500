// SPDX-License-Identifier: MIT
// The tables in the vendors' traces: each comes back from an import.
#include <algorithm>
#include <set>

#include "core/gzip.hpp"
#include "core/text.hpp"
#include "helpers.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/import/import.hpp"

using namespace epaper;
using namespace epaper::test;
using namespace epaper::waveform;
namespace fs = std::filesystem;

namespace {

/// The last chip that a catalogue's line names, which is the one whose tables its driver sends.
std::optional<Chip> chip_named_in(std::string column)
{
    std::replace_if(
        column.begin(), column.end(), [](char each) { return std::isalnum(each) == 0; }, ' ');
    std::optional<Chip> chip;
    for (const std::string_view each : split(column, ' '))
        error_of([&] { chip = find_table_chip(each); });
    return chip;
}

/// By folder, such as "waveshare/epd2in9".
std::map<std::string, Chip> catalogued_chips(const fs::path& shared)
{
    std::map<std::string, Chip> chips;
    for (const auto& [vendor, column] : {std::pair{"waveshare", 6}, {"gxepd2", 8}, {"inky", 6}}) {
        const std::string text = read_file(shared / fmt::format("{}.tsv", vendor));
        for (const std::string_view line : split(text, '\n')) {
            const std::vector<std::string_view> cells = split(line, '\t');
            if (const auto chip = chip_named_in(std::string(cells.at(column))))
                chips[fmt::format("{}/{}", vendor, cells[0])] = *chip;
        }
    }
    return chips;
}

/// What a trace has in the registers of a waveform whenever it has sent a new set of tables.
std::vector<Registers> tables_sent(const fs::path& file, Chip chip)
{
    const std::string text = gunzip(read_file(file), trace::max_file_bytes, file.string());
    const bool solomon = facts_of(chip).solomon;
    if (!contains(text, solomon ? "cmd 32" : "cmd 23"))
        return {};
    std::set<std::uint8_t> settings;
    for (const epaper_lut_setting& each : settings_of(chip))
        settings.insert(each.command);

    std::vector<Registers> found;
    Registers held;
    std::uint8_t opcode = 0;
    bool is_new = false;
    for (const trace::Event& event : trace::parse(text).events) {
        if (event.kind == trace::Event::Kind::command)
            opcode = event.opcode;
        const bool is_table = is_table_register(chip, opcode);
        if (event.kind == trace::Event::Kind::reset) {
            held.clear();
        } else if (event.kind == trace::Event::Kind::data) {
            // One driver sends a whole plane to a table's register.
            if ((is_table || settings.contains(opcode)) && event.bytes.size() < 300) {
                held[opcode] = event.bytes;
                is_new = is_new || is_table;
            }
        } else if (is_new && (solomon ? opcode == 0x20
                                      : opcode == 0x12 || opcode == 0x16 || opcode == 0x17)) {
            found.push_back(held);
            is_new = false;
        }
    }
    return found;
}

std::string as_trace(const Registers& registers)
{
    trace::Writer writer;
    for (const auto& [opcode, bytes] : registers)
        writer.command(opcode, bytes);
    return writer.take();
}

} // namespace

TEST_CASE("every table in the vendors' traces imports, and exports to the same bytes")
{
    const auto shared = shared_data("panels");
    if (!shared)
        return;
    std::set<std::pair<Chip, Registers>> seen;
    int traces = 0;
    for (const auto& [folder, chip] : catalogued_chips(*shared)) {
        for (const fs::directory_entry& entry : fs::directory_iterator(*shared / folder)) {
            const fs::path& file = entry.path();
            if (file.extension() != ".gz")
                continue;
            INFO(file.string());
            const std::vector<Registers> sets = tables_sent(file, chip);
            traces += sets.empty() ? 0 : 1;
            for (const Registers& sent : sets) {
                if (!seen.emplace(chip, sent).second)
                    continue;
                std::vector<ImportOptions> ways{{chip}};
                if (facts_of(chip).three_inks != nullptr)
                    ways.push_back({chip, true});
                if (contains(file.string(), "grey4"))
                    ways.push_back({chip, false, Kind::grey});
                for (const ImportOptions& options : ways)
                    CHECK((registers_in(to_trace(imported(as_trace(sent), options))) == sent));
            }
        }
    }
    CHECK(traces == 133);
}

TEST_CASE("an import takes the tables of the last refresh, even where that is an IL91874's window")
{
    const auto file = shared_data("panels/gxepd2/gdew027w3/partial.trace.gz");
    if (file)
        CHECK(imported(read_file(*file), {Chip::il91874}).kind == Kind::fast);
}
