// SPDX-License-Identifier: MIT
#include "waveform/import/import.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "core/gzip.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "trace/trace.hpp"
#include "waveform/check/check.hpp"
#include "waveform/generate/figures.hpp"
#include "waveform/import/arrays.hpp"
#include "waveform/model/chips.hpp"
#include "waveform/model/drive.hpp"
#include "waveform/preview/ink_model.hpp"
#include "waveform/source/source.hpp"

namespace epaper::waveform {
namespace {

using Notes = std::vector<std::string>;

constexpr std::size_t max_array_text = std::size_t{4} << 20;

bool is_trace(std::string_view text)
{
    while (!text.empty()) {
        std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(text.size(), line.size() + 1));
        line = trim(line.substr(0, line.find('#')));
        if (line.size() > 3 && lower_case(line.substr(0, 3)) == "cmd" &&
            trim(line.substr(3)).size() < line.size() - 3 &&
            line.find_first_of("=(;") == std::string_view::npos)
            return true;
    }
    return false;
}

/// Where the start-up sets the frame rate, it takes these three to work it out.
constexpr std::uint8_t ssd_gates = 0x01, ssd_dummy_lines = 0x3a, ssd_line_width = 0x3b;

/// Follows a trace, and keeps each different set of registers that a refresh would play.
class Recorder {
public:
    explicit Recorder(const ImportOptions& options)
        : chip_(options.chip),
          names_(
              register_names(options.chip, options.kind.value_or(Kind::full), options.three_inks))
    {
        if (has_fixed_rate(chip_))
            names_.push_back({ssd_gates, {}});
    }

    void play(const trace::Event& event)
    {
        using Kind = trace::Event::Kind;
        if (event.kind == Kind::reset) {
            keep();
            registers_.clear();
            held_ = 0;
            opcode_.reset();
        } else if (event.kind == Kind::command) {
            command(event.opcode);
        } else if (event.kind == Kind::data && opcode_ && !event.bytes.empty()) {
            data(event.bytes);
        }
    }

    std::vector<Registers> finish()
    {
        keep();
        return std::move(kept_);
    }

    /// From 1; 0 if the trace refreshes with none. Drivers load the next mode's tables in advance.
    int last_played() const { return last_played_; }

private:
    static constexpr std::uint8_t uc_refresh = 0x12, uc_auto_refresh = 0x17;
    static constexpr std::uint8_t il_window_refresh = 0x16, window_bytes = 8;
    static constexpr std::uint8_t ssd_activate = 0x20, ssd_sequence = 0x22;
    static constexpr std::uint8_t ssd_display_bit = 0x04;

    void command(std::uint8_t opcode)
    {
        opcode_ = opcode;
        is_first_data_ = true;
        if (facts_of(chip_).solomon ? opcode == ssd_activate && displays_
                                    : opcode == uc_refresh || opcode == uc_auto_refresh)
            refresh();
    }

    void refresh()
    {
        keep();
        last_played_ = held_ != 0 ? held_ : last_played_;
    }

    void data(const Bytes& bytes)
    {
        if (chip_ == Chip::il91874 && *opcode_ == il_window_refresh && bytes.size() == window_bytes)
            refresh();
        if (*opcode_ == ssd_sequence && is_first_data_)
            displays_ = (bytes[0] & ssd_display_bit) != 0;
        if (std::any_of(names_.begin(), names_.end(),
                        [&](const RegisterName& each) { return each.opcode == *opcode_; })) {
            Bytes& stored = registers_[*opcode_];
            if (is_first_data_)
                stored.clear();
            stored.insert(stored.end(), bytes.begin(), bytes.end());
            has_new_table_ = has_new_table_ || is_table_register(chip_, *opcode_);
        }
        is_first_data_ = false;
    }

    void keep()
    {
        if (!std::exchange(has_new_table_, false))
            return;
        const auto [found, is_new] = seen_.emplace(registers_, static_cast<int>(kept_.size()) + 1);
        if (is_new)
            kept_.push_back(registers_);
        held_ = found->second;
    }

    Chip chip_;
    std::vector<RegisterName> names_;
    Registers registers_;
    std::optional<std::uint8_t> opcode_;
    bool is_first_data_ = false;
    bool displays_ = false;
    bool has_new_table_ = false;
    int held_ = 0;
    int last_played_ = 0;
    std::map<Registers, int> seen_;
    std::vector<Registers> kept_;
};

Registers from_trace(std::string_view text, const std::string& file, const ImportOptions& options,
                     Notes& notes)
{
    if (!options.arrays.empty())
        throw UsageError(fmt::format("--array is for C or Python, but {} is a trace", file));
    Recorder recorder(options);
    for (const trace::Event& event : trace::parse(text, file).events)
        recorder.play(event);
    const std::vector<Registers> found = recorder.finish();
    const int count = static_cast<int>(found.size());
    if (count == 0) {
        throw Error(fmt::format("{} writes no waveform table of the {}: it uses the factory's, or "
                                "is for another controller",
                                file, name_of(options.chip)));
    }
    const int nth =
        options.nth.value_or(recorder.last_played() != 0 ? recorder.last_played() : count);
    if (nth < 1 || nth > count)
        throw UsageError(fmt::format("--nth must be from 1 to {} for {}", count, file));
    if (count > 1 && !options.nth)
        notes.push_back(
            fmt::format("this is number {} of {} waveforms; --nth picks another", nth, count));
    return found[nth - 1];
}

Registers from_arrays(std::string_view text, const std::string& file, const ImportOptions& options,
                      Notes& notes)
{
    if (options.nth)
        throw UsageError(fmt::format("--nth is for a trace, but {} is none; use --array", file));
    if (text.size() > max_array_text)
        throw Error(fmt::format("{} is no trace, and C or Python text is limited to 4 MiB", file));
    ArrayChoice choice =
        assign_arrays(find_arrays(text), options.arrays,
                      {options.chip, options.kind.value_or(Kind::full), options.three_inks, file});
    notes.push_back("took register " + choice.summary);
    return std::move(choice.registers);
}

void check_sizes(const Registers& registers, const std::string& file, const ImportOptions& options)
{
    const std::string_view chip = name_of(options.chip);
    std::size_t longest = 0;
    for (const auto& [opcode, bytes] : registers) {
        if (bytes.size() > max_register_bytes) {
            throw Error(fmt::format("{}: register {:02x} gets {} bytes, far more than on the {}",
                                    file, opcode, bytes.size(), chip));
        }
        if (is_table_register(options.chip, opcode))
            longest = std::max(longest, bytes.size());
    }
    const epaper_lut_layout& layout =
        layout_of(options.chip, options.kind.value_or(Kind::full), options.three_inks);
    const std::size_t size = epaper_lut_size(&layout);
    const bool is_whole = facts_of(options.chip).solomon;
    const std::size_t least =
        is_whole ? size : std::min(6, layout.rows[0].format->level.per_group / 8);
    if (longest < least || (is_whole && longest > size + max_appended_bytes)) {
        throw Error(fmt::format("{}: a table of {} bytes is too {} for the {}{}; is it for "
                                "another controller?",
                                file, longest, longest < least ? "short" : "long", chip,
                                is_whole ? fmt::format(", which takes {}", size) : ""));
    }
}

/// `waveform` was read as a full one.
bool looks_fast(const Waveform& waveform)
{
    if (waveform.has_accent() || facts_of(waveform.chip).fast == nullptr)
        return false;
    const double to_white = driven_seconds(waveform, waveform.role_for(Ink::black, Ink::white));
    // Where unchanged pixels have no row of their own, a drive in one direction tells.
    if (!has_row(layout_of(waveform), Role::white_to_white)) {
        return net_drive(waveform, Ink::black, Ink::white) <
               to_white * volts_of(waveform, Rail::negative) / 2;
    }
    double least = HUGE_VAL;
    double most = 0;
    for (const Transition& each : transitions(waveform)) {
        const double seconds = driven_seconds(waveform, waveform.role_for(each.from, each.to));
        least = std::min(least, seconds);
        most = std::max(most, seconds);
    }
    return 4 * least <= most;
}

bool looks_inverted(const Waveform& waveform)
{
    const auto darkness = [&](Ink ink) { return after_update(waveform, ink, ink, {0.5}).darkness; };
    return darkness(Ink::black) < darkness(Ink::white);
}

/// `full` is the same tables, read as a full waveform.
bool looks_grey(const Waveform& full, const Registers& registers)
{
    if (full.has_accent() || facts_of(full.chip).grey == nullptr || !find_faults({full}).empty())
        return false;
    const Waveform grey = decode(registers, full.chip, false, full.file, Kind::grey);
    return tells_greys_apart(grey) || tells_greys_apart(with_greys_reversed(grey));
}

std::optional<double> rate_from_lines(const Registers& registers, Chip chip)
{
    if (!registers.contains(ssd_gates) || !registers.contains(ssd_dummy_lines) ||
        !registers.contains(ssd_line_width))
        return std::nullopt;
    const Bytes& gates = registers.at(ssd_gates);
    const int lines = gates[0] + (gates.size() > 1 ? (gates[1] & 1) << 8 : 0) + 1 +
                      (registers.at(ssd_dummy_lines)[0] & 0x7f);
    const int line_us = facts_of(chip).line_us[registers.at(ssd_line_width)[0] & 0x0f];
    if (line_us == 0)
        return std::nullopt;
    return rate_scale(chip).nearest(1e6 / (lines * line_us)).value;
}

void settle_rate(Waveform& waveform, const Registers& registers, const Panel* panel, Notes& notes)
{
    const std::vector<SentCode> codes = codes_in(registers, waveform.chip);
    if (layout_of(waveform).rate.bits != 0 ||
        std::any_of(codes.begin(), codes.end(),
                    [](const SentCode& each) { return each.meaning == EPAPER_CODE_RATE; }))
        return;
    const std::optional<double> hertz =
        has_fixed_rate(waveform.chip) ? rate_from_lines(registers, waveform.chip) : std::nullopt;
    if (hertz) {
        waveform.frame_rate.value = *hertz;
        return;
    }
    if (const Figures* own =
            panel != nullptr ? nearest_figures(own_figures(*panel), waveform.kind) : nullptr) {
        waveform.frame_rate.value = rate_scale(waveform.chip).nearest(own->hertz).value;
        return;
    }
    notes.push_back(fmt::format("no frame rate was found, so {:g} Hz is assumed; take it from the "
                                "driver",
                                waveform.frame_rate.value));
}

void note_unknown_volts(const Waveform& waveform, const Registers& registers, Notes& notes)
{
    for (const SentCode& each : codes_in(registers, waveform.chip)) {
        const auto rail = static_cast<Rail>(each.meaning);
        // Vendors send 00 for an accent rail that they do not use.
        if (each.meaning >= EPAPER_RAILS || rail_scale(waveform.chip, rail).value_of(each.code) ||
            (rail == Rail::accent && !waveform.uses(Level::accent)))
            continue;
        notes.push_back(fmt::format("the {} has no {} voltage with the code {:02x}, so the usual "
                                    "one is assumed",
                                    name_of(waveform.chip), word(rail), each.code));
    }
}

void note_row_registers(const Waveform& waveform, const Registers& registers, Notes& notes)
{
    const epaper_lut_layout& layout = layout_of(waveform);
    for (const epaper_lut_row& row : rows_of(layout)) {
        const std::optional<Role> role = role_of(row, waveform.kind);
        const std::uint8_t opcode = opcode_of(layout, row);
        if (!role)
            continue;
        if (!registers.contains(opcode)) {
            notes.push_back(
                fmt::format("register {:02x} is not written, so {} rests", opcode, word(*role)));
            continue;
        }
        // Six-byte chips' drivers send two bytes of options with the VCOM table.
        const std::size_t size = registers.at(opcode).size();
        const std::size_t group_size = row.format->level.per_group / 8;
        if (size % group_size != 0 && (group_size != 6 || size != 44)) {
            notes.push_back(fmt::format("the {} bytes of register {:02x} are not groups of {}; is "
                                        "the controller right?",
                                        size, opcode, group_size));
        }
    }
}

void note_extras(const Waveform& waveform, Notes& notes)
{
    // Groups that are skipped may hold anything.
    const epaper_lut_layout& layout = layout_of(waveform);
    const bool skips = !layout.rows[0].format->ends_at_empty;
    std::string opcodes;
    for (const auto& [opcode, extra] : waveform.extras) {
        const auto matters = [&](const auto& byte) {
            return byte.second != 0 && (!skips || byte.first - layout.gates.at < layout.gates.size);
        };
        if (is_table_register(waveform.chip, opcode) &&
            std::any_of(extra.bytes.begin(), extra.bytes.end(), matters))
            opcodes += fmt::format(" {:02x}", opcode);
    }
    if (!opcodes.empty()) {
        notes.push_back(fmt::format("some bytes of register{} are no part of the drive; they are "
                                    "kept in [waveform.extra] and never loaded",
                                    opcodes));
    }
}

ImportOptions checked(ImportOptions options)
{
    const epaper_lut_chip& facts = facts_of(options.chip);
    const Kind kind = options.kind.value_or(Kind::full);
    const bool glass_has_three = options.panel != nullptr && options.panel->accent != Accent::none;
    options.three_inks = options.three_inks || facts.full == nullptr ||
                         (glass_has_three && kind == Kind::full && facts.three_inks != nullptr);
    if (options.three_inks && kind != Kind::full)
        throw UsageError(fmt::format("a {} waveform cannot have three inks", word(kind)));
    const std::string reason = why_unplayable(options.chip, kind, options.three_inks);
    if (!reason.empty())
        throw UsageError(reason);
    return options;
}

} // namespace

Import import_tables(std::string_view bytes, const std::string& file, const ImportOptions& asked)
{
    const ImportOptions options = checked(asked);
    const std::string text = is_gzipped(bytes)
                                 ? decode_text(gunzip(bytes, max_import_bytes, file), file)
                                 : decode_text(bytes, file);
    Import result;
    const Registers registers = is_trace(text) ? from_trace(text, file, options, result.notes)
                                               : from_arrays(text, file, options, result.notes);
    check_sizes(registers, file, options);

    Waveform& waveform = result.waveform;
    waveform = decode(registers, options.chip, options.three_inks, file,
                      options.kind.value_or(Kind::full));
    if (!options.kind && looks_grey(waveform, registers))
        waveform = decode(registers, options.chip, false, file, Kind::grey);
    else if (!options.kind && looks_fast(waveform))
        waveform = decode(registers, options.chip, false, file, Kind::fast);
    settle_rate(waveform, registers, options.panel, result.notes);
    if (waveform.kind == Kind::grey && looks_inverted(waveform))
        waveform = with_greys_reversed(waveform);
    keep_extras(waveform, registers);
    if (options.panel == nullptr && waveform.inks().size() == 2 && waveform.uses(Level::accent))
        result.notes.emplace_back("the tables use the accent rail; add --three-inks if they are "
                                  "for three");
    note_unknown_volts(waveform, registers, result.notes);
    if (!facts_of(options.chip).solomon)
        note_row_registers(waveform, registers, result.notes);
    note_extras(waveform, result.notes);
    return result;
}

} // namespace epaper::waveform
