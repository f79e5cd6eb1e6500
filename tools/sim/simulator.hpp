// SPDX-License-Identifier: MIT
// A panel as seen from its pins. It has no clock: the caller says when each thing happens.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

#include "sim/reading.hpp"
#include "trace/trace.hpp"

namespace epaper::sim {

/// From any fixed start. A time before the latest one given counts as that one.
using Time = std::chrono::nanoseconds;

/// Shortens BUSY. What the host must wait by its own clock, as after a reset, stays as it is.
struct Timing {
    double scale = 1;
    /// Scaling shortens no BUSY period below this, so that a slow host still sees it.
    Time shortest_busy{};
};

/// What is wrong with the panel or its surroundings. `Faults{}` is a healthy one.
struct Faults {
    enum class Busy : std::uint8_t {
        healthy,
        /// The line stays active, whatever the chip does.
        stuck,
        /// The next refresh hangs with the rails on, and the line is stuck from then on.
        stuck_from_refresh,
    };
    enum class Reads : std::uint8_t { healthy, zeros, ones };

    Busy busy = Busy::healthy;
    Reads reads = Reads::healthy;
    /// Unplugged: BUSY is never active and nothing is heard. It comes back as if just powered.
    bool no_panel = false;
    bool low_supply = false;
    bool broken_glass = false;
    double celsius = 23;
    /// Every refresh takes this long, whatever the Timing.
    std::optional<Time> refresh_time;
};

/// An error harms the panel or loses a picture. A warning is a cut corner.
enum class Severity : std::uint8_t { warning, error };

struct Finding {
    Severity severity = Severity::error;
    /// A name from docs/simulator.md, such as "undefined-ram".
    std::string_view rule;
    std::string message;
    Time time{};
    /// What set_line() last said.
    std::size_t line = 0;
};

/// As "error: MESSAGE [RULE]".
std::string describe(const Finding& finding);

/// What one kind of pixel got in a refresh. A kind that got several things has an entry for each.
struct PixelDrive {
    Ink from = Ink::white;
    Ink to = Ink::white;
    /// Each frame of a register table, in volts; or the row of a factory waveform. Empty on chips
    /// where a pixel's ink alone picks the row.
    std::string course;

    auto operator<=>(const PixelDrive&) const = default;
};

struct Refresh {
    enum class Kind : std::uint8_t {
        /// Drives every pixel of the glass to its ink.
        full,
        /// The same, inside the chip's partial window only.
        window,
        /// Counts on the old plane: a pixel that is not what that plane says stays wrong.
        differential,
    };

    Kind kind = Kind::full;
    Time start{};
    /// Of the waveform on real glass, before any Timing or fault.
    Time duration{};
    /// Pixels left their ink and came back to it.
    bool flashing = false;
    /// Played from tables that the host loaded, not the factory's.
    bool register_waveform = false;
    bool border_driven = false;
    /// The reset line was pulsed since the previous refresh.
    bool after_reset = false;
    /// False while it runs, and for good if it was cut short.
    bool completed = false;
    std::size_t changed_pixels = 0;
    /// Commands, data and reads from the start of the previous refresh to the start of this one.
    std::size_t wire_bytes = 0;
    /// Negative. Zero where the factory's setting applies.
    int vcom_millivolts = 0;
    /// What set_line() last said.
    std::size_t line = 0;
    /// After keep_drives(). Where RAM is undefined, with every row that it could have picked.
    std::vector<PixelDrive> drives;
    /// After keep_drives(): the course of every row, whether or not a pixel got it.
    std::vector<std::string> rows;
};

struct State {
    bool powered = true;
    bool asleep = false;
    bool rails_on = false;
    bool refreshing = false;
};

/// The inks that the glass of `panel` indexes: with its greys, if it has them.
InkList glass_inks(const Panel& panel);

class Assembly;

/// Starts powered, idle and out of reset, with white glass and undefined RAM. Not thread-safe.
class Simulator {
public:
    explicit Simulator(const Panel& panel, const Reading& reading = {}, Timing timing = {});
    Simulator(Simulator&&) noexcept;
    Simulator& operator=(Simulator&&) noexcept;
    ~Simulator();

    // The host's side. Each of these advances to `now` first.

    /// `asserted` means that the pin is low.
    void set_reset(Time now, bool asserted);
    void set_power(Time now, bool on);
    void command(Time now, std::uint8_t opcode);
    void data(Time now, std::span<const std::uint8_t> bytes);
    void read(Time now, std::span<std::uint8_t> bytes);
    /// On a panel with two select lines, the chips that hear what follows; at first, chip 0.
    void select(trace::Chips chips);
    /// Optional: chip select went inactive. A host that says so once must say so always.
    void deselect(Time now);
    /// Optional: the SPI clock of the transfers that follow, to be checked against the chip's
    /// limits.
    void set_clock(std::uint32_t hertz);
    /// Optional: the trace line that later findings belong to.
    void set_line(std::size_t line);
    /// Optional: later refreshes record what each kind of pixel got.
    void keep_drives();

    /// Lets time pass. The glass and the state change when an operation ends.
    void advance(Time now);
    /// Lets time pass until BUSY has this level, and returns that time. Reports it if that is
    /// never.
    Time wait_for(Time now, bool level);
    /// The host has gone: lets a running refresh end, and reports rails that are left on.
    void finish(Time now);

    // Mishaps. The host cannot know of one, so from then until its next reset pulse
    // only OTP and flash programming are held against it.

    void set_faults(Time now, const Faults& faults);
    const Faults& faults() const;
    void unseen_reset(Time now);
    void unseen_power_loss(Time now);

    // What can be seen, as of the latest time given.

    /// The electrical level: true is high, which means busy only on Solomon's chips.
    bool busy_level() const;
    bool busy() const;
    /// When BUSY changes if the host does nothing more; empty for never.
    std::optional<Time> next_busy_change() const;
    State state() const;
    /// Unrotated. A refresh that is cut short leaves noise where it was driving.
    const InkImage& glass() const;
    Ink border() const;
    /// The first 1000 errors and the first 1000 warnings.
    const std::vector<Finding>& findings() const;
    const std::vector<Refresh>& refreshes() const;

private:
    Assembly& at(Time now);

    std::unique_ptr<Assembly> panel_;
};

} // namespace epaper::sim
