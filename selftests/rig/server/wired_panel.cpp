// SPDX-License-Identifier: MIT
#include "rig/server/wired_panel.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <utility>

#include <fmt/core.h>

#include "core/text.hpp"

namespace rig {
namespace {

using namespace std::chrono_literals;
namespace sim = epaper::sim;

constexpr sim::Timing shortened{.scale = 0.005, .shortest_busy = 3ms};
constexpr unsigned word_bits = 9;
constexpr std::uint16_t data_flag = 0x100;

std::optional<unsigned> line_of(const Fields& wiring, std::string_view pin)
{
    return wiring.has(pin) ? std::optional<unsigned>(wiring[pin]) : std::nullopt;
}

sim::Simulator make_simulator(const epaper::Panel& panel, const Fields& wiring)
{
    const auto reading = wiring.has("reading") ? wiring.text("reading") : "default";
    return sim::Simulator(panel, sim::find_reading(panel, reading),
                          wiring.has("real-time") ? sim::Timing{} : shortened);
}

} // namespace

WiredPanel::WiredPanel(Fields wiring, const std::filesystem::path& trace)
    : wiring_(std::move(wiring)), panel_(&epaper::find_panel(wiring_.text("name"))),
      target_(wiring_["target"]), busy_line_(line_of(wiring_, "busy")),
      dc_line_(line_of(wiring_, "dc")), reset_line_(line_of(wiring_, "reset")),
      supply_line_(line_of(wiring_, "supply")),
      enable_line_(line_of(wiring_, "enable")), select_lines_{line_of(wiring_, "select0"),
                                                              line_of(wiring_, "select1")},
      simulator_(make_simulator(*panel_, wiring_)), recorder_(trace, panel_->name)
{
    if (!supplied_ || !enabled_)
        simulator_.set_power({}, false);
    for (const auto word : epaper::split(wiring_.text("faults"), ','))
        mishaps_.add(word);
    if (wiring_.has("celsius"))
        mishaps_.panel.celsius = to_real(wiring_.text("celsius"));
    simulator_.set_faults({}, mishaps_.panel);
}

bool WiredPanel::held() const
{
    return mishaps_.hold && simulator_.state().refreshing;
}

/// Returns the time to give the simulator, for which zero means that none has passed.
Time WiredPanel::begin_action(Time time)
{
    recorder_.pause(time);
    if (held())
        time = {};
    simulator_.advance(time);
    was_busy_ = simulator_.busy();
    return time;
}

void WiredPanel::end_action()
{
    busy_unseen_ = simulator_.busy() && (busy_unseen_ || !was_busy_);
    recorder_.resume(simulator_.busy());
}

void WiredPanel::set_line(Time time, unsigned line, bool high)
{
    if (line == dc_line_) {
        dc_high_ = high;
        recorder_.pause(time);
        recorder_.resume(false);
    } else if (line == select_lines_[0] || line == select_lines_[1]) {
        const unsigned bit = line == select_lines_[0] ? 1 : 2;
        selected_ = high ? selected_ & ~bit : selected_ | bit;
        select_rose_ |= high;
    } else if (line == reset_line_ && in_reset_ == high) {
        in_reset_ = !high;
        resets_ += in_reset_;
        simulator_.set_reset(begin_action(time), in_reset_);
        recorder_.reset(in_reset_);
        end_action();
    } else if (line == supply_line_ || line == enable_line_) {
        (line == supply_line_ ? supplied_ : enabled_) = high;
        const bool powered = supplied_ && enabled_;
        if (powered == simulator_.state().powered)
            return;
        simulator_.set_power(begin_action(time), powered);
        recorder_.power(powered);
        end_action();
    }
}

void WiredPanel::set_pull(unsigned line, bridge_kind pull)
{
    if (line == busy_line_)
        busy_pull_ = pull;
}

bool WiredPanel::sample_busy(Time time)
{
    recorder_.pause(time);
    advance(time);
    busy_unseen_ = false;
    recorder_.busy_sampled(simulator_.busy(), simulator_.busy_level());
    recorder_.resume(simulator_.busy());
    return mishaps_.busy_cut ? busy_pull_ == BRIDGE_PULL_UP : simulator_.busy_level();
}

void WiredPanel::send(Time time, bool is_data, std::span<const std::uint8_t> bytes)
{
    bytes_ += bytes.size();
    if (is_data) {
        simulator_.data(time, bytes);
        recorder_.data(bytes);
        return;
    }
    for (const auto opcode : bytes) {
        simulator_.command(time, opcode);
        recorder_.command(opcode);
    }
}

void WiredPanel::send_words(Time time, std::span<const std::uint16_t> words)
{
    while (!words.empty()) {
        const auto flag = words.front() & data_flag;
        const auto end =
            std::ranges::find_if(words, [&](auto word) { return (word & data_flag) != flag; });
        const std::vector<std::uint8_t> run(words.begin(), end);
        send(time, flag != 0, run);
        words = words.subspan(run.size());
    }
}

std::vector<std::uint16_t> WiredPanel::unpack_words(std::span<const std::uint8_t> bytes)
{
    std::vector<std::uint16_t> words;
    words.reserve(bytes.size());
    for (const auto byte : bytes) {
        spare_bits_ = spare_bits_ << 8 | byte;
        spare_bit_count_ += 8;
        if (spare_bit_count_ >= word_bits) {
            spare_bit_count_ -= word_bits;
            words.push_back(spare_bits_ >> spare_bit_count_ & (data_flag | 0xff));
        }
    }
    return words;
}

void WiredPanel::move_bytes(Time time, const bridge_request& request, std::span<std::uint8_t> bytes)
{
    const bool native_words = request.bits_per_word == word_bits;
    const bool receiving = request.kind == BRIDGE_RECEIVE;
    if (native_words && (dc_line_ || receiving)) {
        bus_findings_ += "error: 9-bit words where the panel counts in bytes [framing]\n";
    } else if (spare_bit_count_ != 0 && (native_words || receiving)) {
        bus_findings_ += "error: padding was clocked in, and chip select stayed low [framing]\n";
    } else if (receiving) {
        simulator_.read(time, bytes);
        recorder_.read(bytes.size());
        bytes_ += bytes.size();
    } else if (native_words) {
        std::vector<std::uint16_t> words(bytes.size() / sizeof(std::uint16_t));
        std::memcpy(words.data(), bytes.data(), words.size() * sizeof(std::uint16_t));
        send_words(time, words);
    } else if (dc_line_) {
        send(time, dc_high_, bytes);
    } else {
        send_words(time, unpack_words(bytes));
    }
}

/// Returns whether any chip listens.
bool WiredPanel::follow_select_lines()
{
    if (selected_ == 0) {
        bus_findings_ += "error: a transfer while neither chip is selected [framing]\n";
        return false;
    }
    if (std::exchange(last_selected_, selected_) != selected_) {
        simulator_.select(static_cast<epaper::trace::Chips>(selected_));
        recorder_.select(static_cast<epaper::trace::Chips>(selected_));
    }
    return true;
}

int WiredPanel::transfer(const bridge_request& request, std::span<std::uint8_t> bytes)
{
    ++transfers_;
    longest_transfer_ = std::max(longest_transfer_, bytes.size());
    const Time time = begin_action(Time(request.time_ns));
    if (select_lines_[0] ? std::exchange(select_rose_, false) : request.newly_selected != 0) {
        simulator_.deselect(time);
        spare_bit_count_ = 0;
    }

    const bool fails = mishaps_.next_transfer_fails();
    if (fails) {
        ++spi_errors_;
        recorder_.comment("a transfer failed");
    } else if (!select_lines_[0] || follow_select_lines()) {
        simulator_.set_clock(request.hertz);
        move_bytes(time, request, bytes);
    }
    end_action();
    return fails ? -EIO : 0;
}

void WiredPanel::advance(Time time)
{
    if (!busy_unseen_ && !held())
        simulator_.advance(time);
}

void WiredPanel::set_mishaps(const Mishaps& mishaps)
{
    mishaps_ = mishaps;
    simulator_.set_faults({}, mishaps_.panel);
    busy_unseen_ &= simulator_.busy();
}

std::string WiredPanel::take_findings()
{
    auto text = std::exchange(bus_findings_, {});
    for (; findings_taken_ < simulator_.findings().size(); ++findings_taken_)
        text += sim::describe(simulator_.findings()[findings_taken_]) + '\n';
    return text;
}

std::string WiredPanel::status()
{
    const epaper::Ink ink = simulator_.border();
    const std::string_view border =
        ink == epaper::Ink::accent && panel_->accent != epaper::Accent::none
            ? "accent"
            : name_of(sim::glass_inks(*panel_)[ink].pigment);
    const auto state = simulator_.state();
    const std::array pulls{"up", "down", "none"};
    return fmt::format(
        "name={} spec={} device={} powered={:d} asleep={:d} rails_on={:d} refreshing={:d} "
        "busy={:d} in_reset={:d} border={} refreshes={} resets={} transfers={} "
        "bytes={} longest_transfer={} spi_errors={} busy_pull={}\n",
        panel_->name, wiring_.text("spec"), wiring_.text("device"), state.powered, state.asleep,
        state.rails_on, state.refreshing, simulator_.busy(), in_reset_, border,
        simulator_.refreshes().size(), resets_, transfers_, bytes_, longest_transfer_, spi_errors_,
        pulls.at(busy_pull_ - BRIDGE_PULL_UP));
}

void WiredPanel::finish()
{
    simulator_.finish(now());
    recorder_.flush();
}

} // namespace rig
