// SPDX-License-Identifier: MIT
// What all the chips share: pins, BUSY, sleep, rails, faults and the life of a refresh.
#pragma once

#include <array>
#include <bitset>
#include <initializer_list>

#include "sim/glass.hpp"
#include "sim/rules.hpp"

namespace epaper::sim {

using namespace std::chrono_literals;

/// The public half is Simulator's, which documents it.
class Controller {
public:
    Controller(const Controller&) = delete;
    Controller& operator=(const Controller&) = delete;
    virtual ~Controller() = default;

    void advance(Time now);
    void set_reset(bool asserted);
    void set_power(bool on);
    void command(std::uint8_t opcode);
    void data(std::span<const std::uint8_t> bytes);
    void read(std::span<std::uint8_t> bytes);
    void deselect() { selected_ = false; }
    void set_clock(std::uint32_t hertz) { clock_hertz_ = hertz; }
    void set_line(std::size_t line) { line_ = line; }
    Time wait_for(bool level);
    void finish();
    void set_faults(const Faults& faults);
    void disturb(bool loses_power);

    bool busy() const;
    bool busy_level() const { return busy() == traits_.busy_high; }
    std::optional<Time> next_busy_change() const;
    const State& state() const { return state_; }
    const Faults& faults() const { return faults_; }
    const Glass& glass() const { return glass_; }
    const std::vector<Finding>& findings() const { return findings_; }
    const std::vector<Refresh>& refreshes() const { return refreshes_; }

protected:
    struct Traits {
        bool busy_high = false;
        /// During a refresh, commands other than status reads are ignored.
        bool deaf_in_refresh = true;
        /// Chip select must stay active from a command to the end of its read.
        bool read_needs_select = false;
        std::uint32_t max_write_hertz = 10'000'000;
        std::uint32_t max_read_hertz = 6'600'000;
        Time deaf_after_waking = 1ms;
    };

    enum class Role : std::uint8_t {
        unknown,
        setting,
        ram,
        refresh,
        /// May be sent and read at any time.
        status,
        programming,
    };

    Controller(const Panel& panel, Reading reading, Timing timing, Traits traits);

    virtual Role role(std::uint8_t opcode) const = 0;
    /// The chip has accepted an opcode.
    virtual void begin(std::uint8_t opcode) = 0;
    /// Parameter `index`, from 0, is now in the opcode's register.
    virtual void parameter(std::uint8_t opcode, std::size_t index) = 0;
    virtual void write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes) = 0;
    /// Byte `index` of the opcode's answer. Empty if it has none at all.
    virtual std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) = 0;
    /// Called with every register cleared.
    virtual void load_defaults() = 0;
    virtual void lose_ram() = 0;
    /// What the reset line does beyond restart().
    virtual void hardware_reset() = 0;

    /// Zero where nothing was written and there is no default.
    int reg(std::uint8_t opcode, std::size_t index = 0) const;
    /// By the host, since the last reset or preset().
    bool written(std::uint8_t opcode) const { return written_[opcode]; }
    void preset(std::uint8_t opcode, std::initializer_list<std::uint8_t> values);
    static bool among(std::uint8_t opcode, std::initializer_list<std::uint8_t> opcodes);
    static std::uint8_t nth(std::size_t index, std::initializer_list<int> bytes);

    /// Any reset: stops the chip and restores its registers.
    void restart(std::string_view cause);
    /// Adds to the time that BUSY stays active.
    void occupy(Time duration);
    void raise_rails();
    /// The rails fall when BUSY ends.
    void lower_rails();
    bool rails_ready() const { return state_.rails_on && !then_lower_rails_; }
    void sleep();
    void sleep_when_idle() { then_sleep_ = true; }
    void report(const Rule& rule, std::string message);
    /// As report(), but at most once for each command.
    void report_once(const Rule& rule, std::string message);

    /// A scan that drives no pixel yet.
    Scan blank_scan() const;
    /// Plays a register table, checks the rails that it uses and lengthens `scan` to hold it.
    Drive play(Scan& scan, const Table& source, const Table& vcom, const Rails& rails);
    void check_rail(std::string_view name, const Rail& rail);
    void start_refresh(Scan scan);

    const Panel& panel() const { return panel_; }
    bool has_accent() const { return panel_.accent != Accent::none; }
    const Reading& reading() const { return reading_; }
    Time time_since_command() const { return now_ - command_time_; }

private:
    /// Why the chip cannot hear an opcode now; empty if it can.
    std::string_view deafness(Role role) const;
    void stop_refresh(std::string_view cause);
    void check_clock(std::uint32_t limit, std::string_view direction);
    std::uint8_t read_byte();
    bool line_stuck() const;

    Panel panel_;
    Reading reading_;
    Timing timing_;
    Traits traits_;
    Faults faults_;
    Glass glass_;
    State state_;

    Time now_{};
    Time busy_until_{};
    Time deaf_until_{};
    Time reset_since_{};
    bool in_reset_ = false;
    bool waking_ = false;
    bool then_lower_rails_ = false;
    bool then_sleep_ = false;
    /// Faults::Busy::stuck_from_refresh has struck.
    bool hung_ = false;
    /// A mishap has left the chip in a state that the host cannot know.
    bool excused_ = false;

    std::array<std::vector<std::uint8_t>, 256> registers_;
    std::bitset<256> written_;

    // The command in progress.
    std::optional<std::uint8_t> opcode_;
    Role role_ = Role::unknown;
    std::string_view ignored_because_;
    Time command_time_{};
    std::size_t bytes_in_ = 0;
    std::size_t bytes_out_ = 0;
    bool selected_ = false;
    std::vector<std::string_view> rules_reported_;

    std::uint32_t clock_hertz_ = 0;
    std::size_t line_ = 0;
    std::size_t wire_bytes_ = 0;
    bool reset_since_refresh_ = false;
    std::array<std::size_t, 2> finding_counts_{};
    std::vector<Finding> findings_;
    std::vector<Refresh> refreshes_;
};

std::unique_ptr<Controller> make_ssd1681(const Panel&, const Reading&, Timing);
std::unique_ptr<Controller> make_uc8159(const Panel&, const Reading&, Timing);
/// The JD79651, UC8252C, UC8253 and UC8171c.
std::unique_ptr<Controller> make_two_plane(const Panel&, const Reading&, Timing);

} // namespace epaper::sim
