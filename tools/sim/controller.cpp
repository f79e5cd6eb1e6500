// SPDX-License-Identifier: MIT
#include "sim/controller.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace epaper::sim {
namespace {

constexpr std::size_t max_findings = 1000;
// The UC8159c's waveform tables are the longest registers.
constexpr std::size_t max_register_bytes = 260;
constexpr Time shortest_reset = 50us;
constexpr Time deaf_after_reset = 1ms;
constexpr Time supply_settling = 10ms;
constexpr Time never = Time::max();
// No sum of times can overflow if each stays below this.
constexpr Time horizon = Time::max() / 4;

} // namespace

bool is_false_temperature(int byte)
{
    const auto celsius = static_cast<std::int8_t>(byte);
    return celsius > 85 || celsius < -40;
}

Controller::Controller(Setup setup, Traits traits)
    : setup_(std::move(setup)), inks_(ink_list(setup_.panel)), log_(*setup_.log), traits_(traits),
      glass_(setup_.panel.size)
{
}

void Controller::advance(Time now)
{
    now_ = std::clamp(now, now_, horizon);
    if (now_ < busy_until_)
        return;
    if (std::exchange(state_.refreshing, false)) {
        glass_.end();
        ++log_.glass_changes;
        log_.refreshes[record_].completed = true;
    }
    if (std::exchange(then_lower_rails_, false))
        state_.rails_on = false;
    if (std::exchange(then_sleep_, false)) {
        sleep();
        lose_ram();
    }
}

void Controller::set_reset(bool asserted)
{
    if (asserted == std::exchange(in_reset_, asserted))
        return;
    if (asserted) {
        reset_since_ = now_;
        waking_ = state_.asleep;
        const auto before = registers_;
        restart("a reset");
        for (std::size_t opcode = 0; opcode < before.size() && !waking_; ++opcode)
            if (outlasts_reset(opcode))
                registers_[opcode] = before[opcode];
        hardware_reset(waking_);
        opcode_.reset();
        excused_ = false;
        reset_since_refresh_ = true;
        return;
    }
    if (now_ - reset_since_ < shortest_reset)
        report(rules::too_soon, "the reset pulse is shorter than 50 us");
    deaf_until_ =
        std::max(deaf_until_, now_ + (waking_ ? traits_.deaf_after_waking : deaf_after_reset));
}

void Controller::set_power(bool on)
{
    if (on == state_.powered)
        return;
    if (!on && state_.rails_on && !state_.refreshing)
        report(rules::rails_left_on, "the supply goes off while the rails are on");
    restart("the supply going off");
    lose_ram();
    opcode_.reset();
    state_.powered = on;
    deaf_until_ = now_ + supply_settling;
}

std::string_view Controller::deafness(Role role) const
{
    if (!state_.powered)
        return "without a supply";
    if (in_reset_)
        return "during reset";
    if (state_.asleep)
        return "in deep sleep";
    const bool heard = role == Role::status ||
                       (!traits_.deaf_in_refresh && role != Role::ram && role != Role::refresh);
    return state_.refreshing && !heard ? "during a refresh" : "";
}

void Controller::command(std::uint8_t opcode)
{
    opcode_ = opcode;
    role_ = role(opcode);
    command_time_ = now_;
    bytes_in_ = bytes_out_ = 0;
    rules_reported_.clear();
    check_framing(1, false);
    command_left_ = false;
    ignored_because_ = faults_.no_panel ? "unplugged" : deafness(role_);
    check_clock(traits_.max_write_hertz, "write");

    if (role_ == Role::programming)
        return report(rules::programming,
                      fmt::format("command {:02x} can alter the panel's OTP or flash", opcode));
    if (!ignored_because_.empty()) {
        const std::string ignored =
            fmt::format("command {:02x} {} is ignored", opcode, ignored_because_);
        if (role_ == Role::refresh)
            report(rules::lost_refresh, "refresh " + ignored);
        else if (role_ != Role::ram)
            report(state_.refreshing ? rules::while_busy : rules::not_listening, ignored);
        return;
    }
    if (role_ == Role::unknown)
        return report(rules::unknown_command,
                      fmt::format("no source explains command {:02x} on this chip", opcode));
    if (now_ < deaf_until_)
        report(rules::too_soon,
               fmt::format("command {:02x} comes too soon after reset or power-up", opcode));
    else if (now_ < busy_until_ && role_ != Role::status)
        report(rules::while_busy, fmt::format("command {:02x} while BUSY is active", opcode));
    begin(opcode);
}

void Controller::data(std::span<const std::uint8_t> bytes)
{
    check_clock(traits_.max_write_hertz, "write");
    check_framing(bytes.size(), true);
    if (!opcode_)
        return report_once(rules::not_listening, "data without a command is ignored");
    const std::uint8_t opcode = *opcode_;
    if (!ignored_because_.empty()) {
        if (role_ == Role::ram)
            report_once(rules::lost_data, fmt::format("RAM data {} is lost", ignored_because_));
        return;
    }
    if (role_ == Role::ram)
        return write_ram(opcode, bytes);
    if (role_ == Role::refresh && !bytes.empty() && bytes_in_++ == 0)
        refresh_parameter();
    if (role_ != Role::setting)
        return;
    for (const std::uint8_t byte : bytes) {
        if (bytes_in_ == max_register_bytes || state_.asleep)
            break;
        std::vector<std::uint8_t>& values = registers_[opcode];
        values.resize(std::max(values.size(), bytes_in_ + 1));
        values[bytes_in_] = byte;
        written_.set(opcode);
        parameter(opcode, bytes_in_++);
    }
}

void Controller::deselect()
{
    select_known_ = newly_selected_ = command_left_ = true;
}

void Controller::check_framing(std::size_t bytes, bool is_data)
{
    const bool fresh = std::exchange(newly_selected_, false);
    if (select_known_ && traits_.write_needs_select && (bytes > 1 || !fresh))
        report_once(rules::lost_data, "this chip needs its select raised after every byte");
    if (traits_.command_follows_select && is_data && fresh)
        report_once(rules::lost_data, "chip select rose, so this data is taken for a command");
}

void Controller::read(std::span<std::uint8_t> bytes)
{
    check_clock(traits_.max_read_hertz, "read");
    for (std::uint8_t& byte : bytes) {
        byte = read_byte();
        if (faults_.reads != Faults::Reads::healthy)
            byte = faults_.reads == Faults::Reads::zeros ? 0x00 : 0xff;
    }
}

std::uint8_t Controller::read_byte()
{
    constexpr std::uint8_t undriven_line = 0xff;
    if (opcode_ && !ignored_because_.empty())
        return undriven_line;
    std::string_view problem = "the last command gives no answer";
    const bool fresh = std::exchange(newly_selected_, false);
    if (traits_.read_needs_select && command_left_)
        problem = "chip select rose between the command and its answer";
    else if (!traits_.read_needs_select && select_known_ && !fresh)
        problem = "each byte of an answer starts on a falling chip select";
    else if (now_ < busy_until_ && role_ != Role::status)
        problem = "the answer is read while BUSY is active";
    else if (const auto value = opcode_ ? answer(*opcode_, bytes_out_++) : std::nullopt)
        return *value;
    report_once(rules::bad_read, std::string{problem});
    return undriven_line;
}

void Controller::check_clock(std::uint32_t limit, std::string_view direction)
{
    if (log_.clock_hertz > limit)
        report_once(rules::clock, fmt::format("a {} at {} Hz is above the chip's {} Hz", direction,
                                              log_.clock_hertz, limit));
}

Time Controller::wait_for(bool level)
{
    if (busy_level() == level)
        return now_;
    if (const auto change = next_busy_change())
        advance(*change);
    else
        report(rules::endless_wait, fmt::format("BUSY never goes {}", level ? "high" : "low"));
    return now_;
}

void Controller::finish()
{
    if (busy_until_ != never)
        advance(busy_until_);
    if (state_.rails_on)
        report(rules::rails_left_on, "the rails are left on");
}

void Controller::set_faults(const Faults& faults)
{
    if (faults.no_panel != faults_.no_panel)
        disturb(true);
    faults_ = faults;
    if (faults.busy == Faults::Busy::stuck_from_refresh)
        return;
    hung_ = false;
    if (busy_until_ == never) {
        busy_until_ = now_;
        advance(now_);
    }
}

void Controller::disturb(bool loses_power)
{
    excused_ = true;
    restart("a mishap");
    hardware_reset(true);
    if (loses_power)
        lose_ram();
    opcode_.reset();
}

void Controller::report(const Rule& rule, std::string message)
{
    if ((excused_ || faults_.no_panel) && rule.name != rules::programming.name)
        return;
    if (setup_.leader != nullptr)
        message = "chip 1: " + message;
    if (++log_.finding_counts[static_cast<std::size_t>(rule.severity)] <= max_findings)
        log_.findings.push_back({rule.severity, rule.name, std::move(message), now_, log_.line});
}

void Controller::report_once(const Rule& rule, std::string message)
{
    if (std::count(rules_reported_.begin(), rules_reported_.end(), rule.name) != 0)
        return;
    rules_reported_.push_back(rule.name);
    report(rule, std::move(message));
}

bool Controller::line_stuck() const
{
    return faults_.busy == Faults::Busy::stuck || hung_ || (busy_held_ && now_ >= busy_until_);
}

bool Controller::busy() const
{
    if (faults_.no_panel)
        return false;
    return line_stuck() || state_.asleep || now_ < busy_until_;
}

std::optional<Time> Controller::next_busy_change() const
{
    if (!busy() || line_stuck() || state_.asleep || then_sleep_ || busy_held_)
        return std::nullopt;
    return busy_until_;
}

int Controller::reg(std::uint8_t opcode, std::size_t index) const
{
    return index < registers_[opcode].size() ? registers_[opcode][index] : 0;
}

std::vector<std::uint8_t> Controller::registers(std::uint8_t opcode, std::size_t count) const
{
    std::vector<std::uint8_t> values = registers_[opcode];
    values.resize(count);
    return values;
}

void Controller::preset(std::uint8_t opcode, std::vector<std::uint8_t> values)
{
    registers_[opcode] = std::move(values);
    written_.reset(opcode);
}

bool Controller::among(std::uint8_t opcode, std::initializer_list<std::uint8_t> opcodes)
{
    return std::find(opcodes.begin(), opcodes.end(), opcode) != opcodes.end();
}

bool Controller::among(std::uint8_t opcode, const std::vector<std::uint8_t>& opcodes)
{
    return std::find(opcodes.begin(), opcodes.end(), opcode) != opcodes.end();
}

std::uint8_t Controller::nth(std::size_t index, std::initializer_list<int> bytes)
{
    return index < bytes.size() ? static_cast<std::uint8_t>(bytes.begin()[index]) : 0;
}

void Controller::stop_refresh(std::string_view cause)
{
    if (std::exchange(state_.refreshing, false)) {
        report(rules::cut_short, fmt::format("the refresh is cut short by {}", cause));
        glass_.spoil();
        ++log_.glass_changes;
    }
    state_.rails_on = then_lower_rails_ = then_sleep_ = false;
    busy_until_ = now_;
}

void Controller::restart(std::string_view cause)
{
    stop_refresh(cause);
    state_.asleep = busy_held_ = false;
    for (std::vector<std::uint8_t>& values : registers_)
        values.clear();
    written_.reset();
    load_defaults();
}

void Controller::occupy(Time duration)
{
    if (busy_until_ == never)
        return;
    const double scaled = static_cast<double>(duration.count()) * setup_.timing.scale;
    const Time length{std::llround(std::min(scaled, static_cast<double>(horizon.count())))};
    const Time end = std::max(busy_until_, now_) + length;
    busy_until_ =
        std::min(std::max(end, now_ + std::min(duration, setup_.timing.shortest_busy)), horizon);
}

void Controller::raise_rails()
{
    state_.rails_on = setup_.leader == nullptr;
    then_lower_rails_ = false;
}

void Controller::lower_rails()
{
    then_lower_rails_ = true;
}

bool Controller::rails_ready() const
{
    // The first chip may already have begun to lower them, for the end of the same refresh.
    if (setup_.leader != nullptr)
        return setup_.leader->state_.rails_on;
    return state_.rails_on && !then_lower_rails_;
}

void Controller::sleep()
{
    if (state_.rails_on && rails_ready() && !state_.refreshing)
        report(rules::rails_left_on, "deep sleep begins with the rails on");
    stop_refresh("deep sleep");
    state_.asleep = true;
}

Scan Controller::blank_scan() const
{
    return {.codes = std::vector<Code>(glass_.image().pixels().size(), undriven)};
}

void Controller::check_rail(std::string_view name, const Rail& rail)
{
    constexpr double glass_limit_volts = 15.01;
    if (!rail.valid)
        report_once(rules::voltage,
                    fmt::format("the waveform uses {}, whose setting is out of range", name));
    else if (std::abs(rail.volts) > glass_limit_volts)
        report_once(rules::doubtful_drive,
                    fmt::format("{} is {:.1f} V, beyond the glass's 15 V", name, rail.volts));
}

Drive Controller::play(Scan& scan, const Table& source, const Table& vcom, const Rails& rails)
{
    const auto uses = [&](Level level) { return source.uses(level) || vcom.uses(level); };
    check_rail("VCOM", rails.vcom);
    check_rail("the gate rail", {.valid = rails.gate_valid});
    if (uses(Level::high))
        check_rail("the positive source rail", rails.high);
    if (uses(Level::low))
        check_rail("the negative source rail", rails.low);
    if (uses(Level::colour))
        check_rail("the low positive source rail", rails.colour);
    if (uses(Level::weak_low))
        check_rail("the low negative source rail", rails.weak_low);
    if (uses(Level::illegal))
        report_once(rules::voltage, "the waveform selects a level that the chip does not supply");
    if (source.truncated() || vcom.truncated())
        report_once(rules::no_waveform,
                    fmt::format("the waveform has more than {} phases", Table::max_phases));

    scan.duration = std::max({scan.duration, source.duration(), vcom.duration()});
    scan.from_registers = true;
    Drive drive = Drive::play(source, vcom, rails, has_accent());
    if (log_.keeps_drives)
        drive.course = course_of(source, vcom, rails);
    return drive;
}

void Controller::name_rows(std::array<Drive, 4>& drives,
                           const std::array<const char*, 4>& names) const
{
    for (std::size_t row = 0; row < drives.size() && log_.keeps_drives; ++row)
        drives.at(row).course = fmt::format("the factory's row {}", names.at(row));
}

void Controller::record(const Refresh& refresh)
{
    if (setup_.leader != nullptr && setup_.leader->state_.refreshing) {
        Refresh& shared = log_.refreshes.back();
        shared.changed_pixels += refresh.changed_pixels;
        shared.flashing |= refresh.flashing;
        shared.drives.insert(shared.drives.end(), refresh.drives.begin(), refresh.drives.end());
    } else {
        log_.refreshes.push_back(refresh);
        log_.refreshes.back().wire_bytes = std::exchange(log_.wire_bytes, 0);
    }
    record_ = log_.refreshes.size() - 1;
}

void Controller::start_refresh(Scan scan)
{
    Refresh refresh{.kind = scan.windowed ? Refresh::Kind::window : Refresh::Kind::full,
                    .start = now_,
                    .duration = scan.duration,
                    .register_waveform = scan.from_registers,
                    .border_driven = scan.border.active,
                    .after_reset = std::exchange(reset_since_refresh_, false),
                    .vcom_millivolts = scan.vcom_millivolts,
                    .line = log_.line};
    for (std::size_t code = 0; code < 4 && log_.keeps_drives; ++code)
        refresh.rows.push_back(scan.drives.at(code).course);
    Glass::Outcome outcome = glass_.begin(std::move(scan));
    if (log_.keeps_drives)
        refresh.drives = std::move(outcome.drives);
    if (outcome.undefined)
        report(rules::undefined_ram, "the refresh shows RAM that was never written, or was lost");
    if (outcome.source == Drive::Source::no_ink && !outcome.undefined)
        report_once(rules::no_ink, "a pixel holds a code that is no ink on this panel");
    else if (outcome.source == Drive::Source::missing)
        report_once(rules::no_waveform, "the refresh needs a waveform table that is not loaded");
    else if (outcome.source == Drive::Source::doubtful)
        report_once(rules::doubtful_drive, "this panel may have no factory waveform for this mode");
    if (outcome.differential)
        refresh.kind = Refresh::Kind::differential;
    refresh.flashing = outcome.flashing;
    refresh.changed_pixels = outcome.changed;
    record(refresh);

    state_.refreshing = true;
    if (faults_.busy == Faults::Busy::stuck_from_refresh) {
        hung_ = excused_ = true;
        busy_until_ = never;
    } else if (faults_.refresh_time) {
        busy_until_ = now_ + std::min(*faults_.refresh_time, horizon);
    } else {
        occupy(refresh.duration);
    }
}

} // namespace epaper::sim
