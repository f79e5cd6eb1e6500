// SPDX-License-Identifier: MIT
#include "waveform/import.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"
#include "trace/trace.hpp"
#include "waveform/arrays.hpp"
#include "waveform/chips.hpp"
#include "waveform/drive.hpp"
#include "waveform/source.hpp"

namespace epaper::waveform {
namespace {

using Notes = std::vector<std::string>;

constexpr std::size_t max_array_text = std::size_t{4} << 20;

bool is_trace(std::string_view text)
{
    const std::vector<std::string_view> lines = split(text, '\n');
    return std::any_of(lines.begin(), lines.end(), [](std::string_view line) {
        line = trim(line.substr(0, line.find('#')));
        const std::string start = lower_case(line.substr(0, 3));
        return start == "cmd" && line.size() > 3 && trim(line.substr(3)).size() < line.size() - 3 &&
               line.find_first_of("=(;") == std::string_view::npos;
    });
}

/// Follows a trace, and keeps each different set of registers that a refresh would play.
class Recorder {
public:
    explicit Recorder(const ImportOptions& options)
        : chip_(options.chip), names_(register_names(options.chip, options.three_inks))
    {
    }

    void play(const trace::Event& event)
    {
        using Kind = trace::Event::Kind;
        if (event.kind == Kind::reset) {
            keep();
            registers_.clear();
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

private:
    static constexpr std::uint8_t uc_refresh = 0x12, ssd_activate = 0x20, ssd_sequence = 0x22;
    static constexpr std::uint8_t ssd_display_bit = 0x04;

    void command(std::uint8_t opcode)
    {
        opcode_ = opcode;
        is_first_data_ = true;
        if (chip_ == Chip::ssd1681 ? opcode == ssd_activate && displays_ : opcode == uc_refresh)
            keep();
    }

    void data(const Bytes& bytes)
    {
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
        if (std::exchange(has_new_table_, false) && seen_.insert(registers_).second)
            kept_.push_back(registers_);
    }

    Chip chip_;
    std::vector<RegisterName> names_;
    Registers registers_;
    std::optional<std::uint8_t> opcode_;
    bool is_first_data_ = false;
    bool displays_ = false;
    bool has_new_table_ = false;
    std::set<Registers> seen_;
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
    const int nth = options.nth.value_or(count);
    if (nth < 1 || nth > count)
        throw UsageError(fmt::format("--nth must be from 1 to {} for {}", count, file));
    if (count > 1 && !options.nth)
        notes.push_back(
            fmt::format("this is the last of {} waveforms; --nth picks another", count));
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
        assign_arrays(find_arrays(text), options.arrays, options.chip, options.three_inks, file);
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
    if (options.chip == Chip::ssd1681 ? longest < ssd::table_size : longest < 6) {
        throw Error(fmt::format("{}: a table of {} bytes is too short for the {}{}; is it for "
                                "another controller?",
                                file, longest, chip,
                                options.chip == Chip::ssd1681 ? ", which takes 153" : ""));
    }
}

Kind guess_kind(const Waveform& waveform)
{
    if (waveform.has_accent() || waveform.chip == Chip::uc8159c)
        return Kind::full;
    double least = HUGE_VAL;
    double most = 0;
    for (const Transition& each : transitions(waveform)) {
        const double seconds = driven_seconds(waveform, waveform.role_for(each.from, each.to));
        least = std::min(least, seconds);
        most = std::max(most, seconds);
    }
    return 4 * least <= most ? Kind::fast : Kind::full;
}

void note_uc_tables(const Waveform& waveform, const Registers& registers, Notes& notes)
{
    if (!registers.contains(uc::rate))
        notes.emplace_back("no frame rate was found, so 50 Hz is assumed; take it from the driver");
    for (const TableRegister& table : table_registers(waveform.chip, waveform.has_accent())) {
        const auto found = registers.find(table.opcode);
        if (found == registers.end()) {
            notes.push_back(fmt::format("register {:02x} is not written, so {} rests", table.opcode,
                                        word(table.role)));
            continue;
        }
        // Six-byte chips' drivers send two bytes of options after the VCOM table.
        const std::size_t size = found->second.size();
        if (size % table.group_size != 0 && (table.group_size != 6 || size != 44)) {
            notes.push_back(fmt::format("the {} bytes of register {:02x} are not groups of {}; is "
                                        "the controller right?",
                                        size, table.opcode, table.group_size));
        }
    }
}

void note_extras(const Waveform& waveform, Notes& notes)
{
    std::string opcodes;
    for (const auto& [opcode, extra] : waveform.extras) {
        if (!is_table_register(waveform.chip, opcode))
            continue;
        const std::size_t from = waveform.chip == Chip::ssd1681 ? ssd::gates_at : 0;
        if (std::any_of(extra.bytes.lower_bound(from), extra.bytes.end(),
                        [](const auto& byte) { return byte.second != 0; }))
            opcodes += fmt::format(" {:02x}", opcode);
    }
    if (!opcodes.empty()) {
        notes.push_back(fmt::format("some bytes of register{} are no part of the drive; they are "
                                    "kept in [waveform.extra] and never loaded",
                                    opcodes));
    }
}

} // namespace

Import import_tables(std::string_view bytes, const std::string& file, const ImportOptions& options)
{
    if (options.kind == Kind::fast && (options.three_inks || options.chip == Chip::uc8159c))
        throw UsageError(
            "a fast waveform has two inks, and needs a chip that keeps the old picture");
    const std::string text = decode_text(bytes, file);
    Import result;
    const Registers registers = is_trace(text) ? from_trace(text, file, options, result.notes)
                                               : from_arrays(text, file, options, result.notes);
    check_sizes(registers, file, options);

    Waveform& waveform = result.waveform;
    waveform = decode(registers, options.chip, options.three_inks, file);
    waveform.kind = options.kind.value_or(guess_kind(waveform));
    keep_extras(waveform, registers);
    if (options.chip != Chip::ssd1681)
        note_uc_tables(waveform, registers, result.notes);
    note_extras(waveform, result.notes);
    return result;
}

} // namespace epaper::waveform
