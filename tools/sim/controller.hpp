// SPDX-License-Identifier: MIT
// What all the chips share: pins, BUSY, sleep, rails, faults and the life of a refresh.
#pragma once

#include <array>
#include <bitset>
#include <initializer_list>

#include "sim/glass.hpp"
#include "sim/make.hpp"
#include "sim/rules.hpp"

namespace epaper::sim {

using namespace std::chrono_literals;

/// What the chips of one panel record together.
struct Log {
    std::vector<Finding> findings;
    std::array<std::size_t, 2> finding_counts{};
    std::vector<Refresh> refreshes;
    std::size_t wire_bytes = 0;
    std::size_t glass_changes = 0;
    std::size_t line = 0;
    std::uint32_t clock_hertz = 0;
    bool keeps_drives = false;
};

class Controller;

struct Setup {
    /// With the size of this chip's part of the glass.
    Panel panel;
    Make make;
    Reading reading;
    Timing timing;
    Log* log = nullptr;
    /// The chip whose rails this one uses, if it is the second of two.
    const Controller* leader = nullptr;
};

struct Traits {
    bool busy_high = false;
    /// During a refresh, commands other than status reads are ignored.
    bool deaf_in_refresh = true;
    /// Chip select must stay active from a command to the end of its read. Otherwise each byte of
    /// an answer starts on a falling one.
    bool read_needs_select = false;
    /// Each byte that is written needs a falling chip select too.
    bool write_needs_select = false;
    /// The first byte after chip select falls is a command, whatever D/C says.
    bool command_follows_select = false;
    std::uint32_t max_write_hertz = 10'000'000;
    std::uint32_t max_read_hertz = 6'600'000;
    Time deaf_after_waking = 1ms;
};

/// Whether a temperature register holds one that no panel meets, to pick a further waveform.
bool is_false_temperature(int byte);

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
    void deselect();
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
    void report(const Rule& rule, std::string message);

protected:
    enum class Role : std::uint8_t {
        unknown,
        setting,
        ram,
        refresh,
        /// May be sent and read at any time.
        status,
        programming,
    };

    Controller(Setup setup, Traits traits);

    virtual Role role(std::uint8_t opcode) const = 0;
    /// The chip has accepted an opcode.
    virtual void begin(std::uint8_t opcode) = 0;
    /// Parameter `index`, from 0, is now in the opcode's register.
    virtual void parameter(std::uint8_t opcode, std::size_t index) = 0;
    /// The first parameter of a refresh command has come.
    virtual void refresh_parameter() {}
    virtual void write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes) = 0;
    /// Byte `index` of the opcode's answer. Empty if it has none at all.
    virtual std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) = 0;
    /// Called with every register cleared.
    virtual void load_defaults() = 0;
    virtual void lose_ram() = 0;
    /// What the reset line does beyond restart().
    virtual void hardware_reset(bool waking) = 0;
    /// A register that outlasts a pulse of the reset line, unless that ends deep sleep.
    virtual bool outlasts_reset(std::uint8_t) const { return false; }

    /// Zero where nothing was written and there is no default.
    int reg(std::uint8_t opcode, std::size_t index = 0) const;
    /// The first `count` parameters.
    std::vector<std::uint8_t> registers(std::uint8_t opcode, std::size_t count) const;
    std::size_t register_bytes(std::uint8_t opcode) const { return registers_[opcode].size(); }
    /// By the host, since the last reset or preset().
    bool written(std::uint8_t opcode) const { return written_[opcode]; }
    void preset(std::uint8_t opcode, std::vector<std::uint8_t> values);
    static bool among(std::uint8_t opcode, std::initializer_list<std::uint8_t> opcodes);
    static bool among(std::uint8_t opcode, const std::vector<std::uint8_t>& opcodes);
    static std::uint8_t nth(std::size_t index, std::initializer_list<int> bytes);

    /// Any reset: stops the chip and restores its registers.
    void restart(std::string_view cause);
    /// Adds to the time that BUSY stays active.
    void occupy(Time duration);
    void raise_rails();
    /// The rails fall when BUSY ends.
    void lower_rails();
    /// BUSY stays active until the next reset, though the chip listens.
    void hold_busy() { busy_held_ = true; }
    bool rails_ready() const;
    void sleep();
    void sleep_when_idle() { then_sleep_ = true; }
    /// As report(), but at most once for each command.
    void report_once(const Rule& rule, std::string message);

    /// A scan that drives no pixel yet.
    Scan blank_scan() const;
    /// Plays a register table, checks the rails that it uses and lengthens `scan` to hold it.
    Drive play(Scan& scan, const Table& source, const Table& vcom, const Rails& rails);
    /// Gives each of a factory's drives the name of its row as its course.
    void name_rows(std::array<Drive, 4>& drives, const std::array<const char*, 4>& names) const;
    void check_rail(std::string_view name, const Rail& rail);
    void start_refresh(Scan scan);

    const Panel& panel() const { return setup_.panel; }
    const InkList& inks() const { return inks_; }
    bool has_accent() const { return inks_.size() > 2; }
    const Make& make() const { return setup_.make; }
    const Reading& reading() const { return setup_.reading; }
    Time time_since_command() const { return now_ - command_time_; }

private:
    /// Why the chip cannot hear an opcode now; empty if it can.
    std::string_view deafness(Role role) const;
    void stop_refresh(std::string_view cause);
    void check_clock(std::uint32_t limit, std::string_view direction);
    void check_framing(std::size_t bytes, bool is_data);
    void record(const Refresh& refresh);
    std::uint8_t read_byte();
    bool line_stuck() const;

    Setup setup_;
    InkList inks_;
    Log& log_;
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
    bool busy_held_ = false;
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
    std::vector<std::string_view> rules_reported_;

    /// A host that never tells of chip select, such as a trace, is taken to drive it rightly.
    bool select_known_ = false;
    /// Chip select rose since the last byte, and since the command.
    bool newly_selected_ = false;
    bool command_left_ = false;
    bool reset_since_refresh_ = false;
    /// The running refresh, among the log's.
    std::size_t record_ = 0;
};

std::unique_ptr<Controller> make_solomon(const Setup& setup);
std::unique_ptr<Controller> make_two_plane(const Setup& setup);
std::unique_ptr<Controller> make_uc8159(const Setup& setup);
bool is_colour_chip(Chip chip);
std::unique_ptr<Controller> make_colour_chip(const Setup& setup);

} // namespace epaper::sim
