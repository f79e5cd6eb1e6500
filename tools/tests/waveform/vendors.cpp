// SPDX-License-Identifier: MIT
// The tables in the vendors' traces: each comes back from an import, and ours stand comparison.
#include <algorithm>
#include <set>

#include "core/gzip.hpp"
#include "core/text.hpp"
#include "driver_property.hpp"
#include "helpers.hpp"
#include "kernel_parser.hpp"
#include "waveform/check/check.hpp"
#include "waveform/compile/export.hpp"
#include "waveform/generate/generate.hpp"
#include "waveform/import/import.hpp"
#include "waveform/preview/ink_model.hpp"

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

/// One of our own waveforms.
struct Own {
    std::string name;
    const Panel* panel;
    fs::path trace;
    epaper_waveform_target target;
    Kind kind;
};

/// The trace that a panel follows; or, if that has no table for this mode, Waveshare's of its name.
fs::path vendor_trace(const fs::path& shared, const epaper_panel& row, Kind kind)
{
    constexpr std::array modes{"full.trace.gz", "partial.trace.gz", "grey4.trace.gz"};
    const char* mode = modes.at(static_cast<std::size_t>(kind));
    fs::path followed = shared / row.follows / mode;
    if (fs::exists(followed) && !tables_sent(followed, static_cast<Chip>(row.chip)).empty())
        return followed;
    return shared / "waveshare" / replaced(row.name, "-v", "_V") / mode;
}

std::vector<Own> own_waveforms(const fs::path& shared)
{
    std::vector<Own> all;
    for (const epaper_panel& row : std::span(epaper_panels, epaper_panel_count)) {
        const epaper_waveform_target target{row.chip, row.palette->count > 2, true, row.timeout_ms,
                                            row.recipes};
        for (const Kind kind : {Kind::full, Kind::fast, Kind::grey}) {
            if (epaper_recipe_for(&row.recipes, static_cast<unsigned>(kind)) != nullptr) {
                all.push_back({fmt::format("{} {}", row.name, word(kind)), &find_panel(row.name),
                               vendor_trace(shared, row, kind), target, kind});
            }
        }
    }
    return all;
}

Waveform vendors_waveform(const Own& own)
{
    const ImportOptions options{static_cast<Chip>(own.target.chip), own.target.has_accent,
                                own.kind};
    Import read = import_tables(read_file(own.trace), own.name, options);
    // One driver leaves the number of gates, and so the rate, to what it set before a reset.
    if (has_fixed_rate(options.chip) && contains(join(read.notes), "no frame rate")) {
        const Waveform full = import_tables(read_file(own.trace.parent_path() / "full.trace.gz"),
                                            own.name, {options.chip})
                                  .waveform;
        read.waveform.frame_rate = full.frame_rate;
    }
    return read.waveform;
}

/// From black or white glass, whichever is worse.
double worst_distance(const Waveform& waveform, Ink ink)
{
    double worst = 0;
    for (const Ink from : {Ink::black, Ink::white}) {
        const Pigments end = after_update(waveform, from, ink, pigments_of(waveform, from));
        worst = std::max(worst, distance(waveform, end, ink));
    }
    return worst;
}

/// Vendors wire black and white to their rows in many ways, so the row that gets nearest counts.
double vendors_distance(const Waveform& waveform, Ink ink)
{
    if (waveform.inks().size() > 2)
        return worst_distance(waveform, ink);
    const Pigments opposite{ink == Ink::black ? 0.0 : 1.0};
    double best = 1;
    for (const Transition& each : transitions(waveform)) {
        const Pigments end = after_update(waveform, each.from, each.to, opposite);
        best = std::min(best, distance(waveform, end, ink));
    }
    return best;
}

/// The driver's tables, under the rails and the rate that the vendor's start-up sets.
Waveform as_played(const Own& own, const Waveform& vendors)
{
    Registers sent = builtin_registers(own.target, own.kind);
    for (const SentCode& each : codes_in(sent, vendors.chip))
        CHECK(each.meaning == EPAPER_CODE_ENDING);
    Waveform ours = decode(sent, vendors.chip, own.target.has_accent, own.name, own.kind);
    ours.volts = vendors.volts;
    if (layout_of(ours).rate.bits == 0)
        ours.frame_rate = vendors.frame_rate;
    return ours;
}

void check_new_is_the_same(const Own& own, const Waveform& ours)
{
    constexpr std::array styles{Style::full, Style::fast, Style::grey};
    const Style style =
        ours.has_accent() ? Style::three_ink : styles.at(static_cast<std::size_t>(own.kind));
    const Waveform made =
        generate({.chip = ours.chip, .styles = {style}, .own = own.target.recipes}).at(0);
    CHECK(made.frame_rate.value == ours.frame_rate.value);
    for (const auto& [rail, volts] : made.volts)
        CHECK(volts.value == volts_of(ours, rail));
    for (const Transition& each : transitions(ours))
        CHECK((frames_of(made, each.from, each.to) == frames_of(ours, each.from, each.to)));
}

/// As the manual has an owner do it. Returns what went wrong.
std::string play_vendors_table(const Own& own)
{
    const Panel& panel = *own.panel;
    const bool is_black_inky = panel.wiring == BoardWiring::inky && panel.accent == Accent::none;
    ImportOptions options{panel.chip, is_black_inky, own.kind};
    options.panel = &panel;
    // These two traces end with the tables of another mode, or with two of them swapped.
    if (panel.name == "epd3in52" || own.name == "gdew0154m09 full")
        options.nth = own.kind == Kind::full ? 1 : 3;
    Waveform vendors = imported(read_file(own.trace), options);
    if (is_black_inky) {
        vendors.tables.erase(Role::to_accent);
        vendors.tables.erase(Role::to_accent_on_white);
    }
    Bench bench(panel.name);
    const std::string reason = bench.load(to_firmware({vendors}));
    return reason.empty() ? join(find_misdrives({vendors})) + mishaps_in_playing(bench, vendors)
                          : reason;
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

TEST_CASE("our own waveforms are sound and end as near each ink as the vendors', which load too")
{
    // Of the way from black to white. One frame moves a grey by 0.1 or more.
    constexpr double margin = 0.01, grey_margin = 0.03;
    const auto shared = shared_data("panels");
    if (!shared)
        return;
    std::array<int, kind_names.size()> counts{};
    std::vector<std::string> blurred, unplayed;
    std::set<std::pair<const epaper_drive*, Kind>> played;
    for (const Own& own : own_waveforms(*shared)) {
        ++counts.at(static_cast<std::size_t>(own.kind));
        INFO(own.name);
        const Waveform vendors = vendors_waveform(own);
        const Waveform ours = as_played(own, vendors);
        CHECK(join(find_faults({ours})) == "");
        CHECK(join(find_imbalances({ours})) == "");
        CHECK(join(find_misdrives({ours})) == "");
        CHECK((own.kind != Kind::grey || tells_greys_apart(ours)));
        CHECK((own.kind == Kind::grey || own.panel->grade == Grade::own_waveform));
        check_new_is_the_same(own, ours);
        for (const Ink ink : ours.inks()) {
            INFO(std::string(ours.word_for(ink)));
            const bool is_grey = own.kind == Kind::grey && ink >= dark_grey;
            CHECK(worst_distance(ours, ink) <=
                  vendors_distance(vendors, ink) + (is_grey ? grey_margin : margin));
        }

        if (own.kind == Kind::grey && !tells_greys_apart(vendors))
            blurred.emplace_back(own.panel->name);
        if (played.emplace(panel_row(own.panel->name).drive, own.kind).second &&
            !play_vendors_table(own).empty())
            unplayed.push_back(own.name);
    }
    CHECK(counts == std::array{37, 47, 24});
    // docs/waveforms.md names these, and gives the reasons.
    std::ranges::sort(blurred);
    std::ranges::sort(unplayed);
    CHECK(join(blurred) == "gdew0213i5f, gdew027w3, gdew029t5, gdew042t2");
    CHECK(join(unplayed) == "epd3in7 full, inky-phat-yellow full, inky-what-yellow full");
}
