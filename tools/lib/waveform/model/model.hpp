// SPDX-License-Identifier: MIT
// A waveform in physical terms, as its TOML file gives it. docs/waveforms.md has the format.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

namespace epaper::waveform {

using Bytes = std::vector<std::uint8_t>;

enum class Kind { full, fast, grey };
enum class Level : std::uint8_t { ground, positive, negative, accent, negative_accent, floating };
enum class Rail { positive, negative, accent, gate, vcom };

/// What some Solomon chips do after the last phase.
enum class Ending { normal, hold, power_on };

/// Whom a table drives: the pixels of one transition, those of one target ink, or the common
/// electrode. Most Solomon chips have a second accent table, for pixels whose other plane says
/// white. The IL0376F plays a second part, the `then` tables, when the others have ended.
enum class Role {
    black_to_black,
    black_to_white,
    white_to_black,
    white_to_white,
    to_black,
    to_dark,
    to_light,
    to_white,
    to_accent,
    to_accent_on_white,
    vcom,
    then_accent,
    then_others,
    then_vcom
};

constexpr bool is_second_part(Role role)
{
    return role >= Role::then_accent;
}

/// The other two inks of a grey waveform.
inline constexpr Ink dark_grey{2}, light_grey{3};

/// The words of the file, in the order of each enumeration.
template <std::size_t Count>
using Names = std::array<std::string_view, Count>;
inline constexpr Names<3> kind_names{"full", "fast", "grey"};
inline constexpr Names<3> ending_names{"normal", "hold", "power_on"};
inline constexpr Names<5> rail_names{"positive", "negative", "accent", "gate", "vcom"};
inline constexpr Names<6> level_names{"ground", "positive",        "negative",
                                      "accent", "negative_accent", "floating"};
inline constexpr Names<14> role_names{
    "black_to_black", "black_to_white", "white_to_black", "white_to_white", "to_black",
    "to_dark",        "to_light",       "to_white",       "to_accent",      "to_accent_on_white",
    "vcom",           "then_accent",    "then_others",    "then_vcom"};

std::string_view word(Kind kind);
std::string_view word(Ending ending);
std::string_view word(Rail rail);
std::string_view word(Level level);
std::string_view word(Role role);

/// Where something was written; 0 if nowhere. It is no part of the meaning, so all are equal.
struct Line {
    int number = 0;

    bool operator==(const Line& /*other*/) const { return true; }
};

struct Phase {
    Level level = Level::ground;
    int frames = 0;
    Line line;

    bool operator==(const Phase&) const = default;
};

/// Phases that repeat within a group.
struct Run {
    int repeat = 1;
    std::vector<Phase> phases;

    bool operator==(const Run&) const = default;
};

struct Group {
    int repeat = 1;
    std::vector<Run> runs;
    std::optional<double> frame_rate; ///< Hz, if not the waveform's.
    Line line;

    bool operator==(const Group&) const = default;
};

struct Table {
    std::vector<Group> groups;
    Line line;

    bool operator==(const Table&) const = default;
};

struct Setting {
    double value = 0;
    Line line;

    bool operator==(const Setting&) const = default;
};

/// How an imported register differed from our encoding of the same drive.
struct Extra {
    std::optional<std::size_t> length;
    std::map<std::size_t, std::uint8_t> bytes;

    bool operator==(const Extra&) const = default;
};

struct Waveform {
    std::string file; ///< For messages.
    Line line;
    Chip chip = Chip::ssd1681;
    Kind kind = Kind::full;
    int min_celsius = 10;
    int max_celsius = 40;
    Setting frame_rate{50, {}};
    Ending ending = Ending::normal;
    std::map<Rail, Setting> volts; ///< A rail that is absent keeps the chip's own value.
    std::map<Role, Table> tables;  ///< A table that is absent rests at ground.
    std::map<std::uint8_t, Extra> extras;
    /// Imported greys whose driver has 1 for black in both planes. Only exports heed this.
    bool inverted = false;

    bool has_second_part() const { return tables.contains(Role::then_accent); }
    bool has_accent() const { return tables.contains(Role::to_accent) || has_second_part(); }
    std::span<const Ink> inks() const;
    std::string_view word_for(Ink ink) const;
    const Table& table(Role role) const;
    /// The table that takes a pixel from one ink to another.
    Role role_for(Ink from, Ink to) const;
    /// That, and the one of the second part if there is one.
    std::vector<Role> roles_for(Ink from, Ink to) const;
    bool uses(Level level) const;
    /// Whether both are of one kind, and share a temperature.
    bool overlaps(const Waveform& other) const
    {
        return kind == other.kind && min_celsius <= other.max_celsius &&
               other.min_celsius <= max_celsius;
    }

    /// "FILE:LINE: message", as far as those are known.
    std::string locate(Line where, std::string_view message) const;
    [[noreturn]] void fail(Line where, std::string_view message) const;
};

/// The waveforms of one file: at least one, all for the same chip.
using Waveforms = std::vector<Waveform>;

/// Calls `visit(phase, times that it is played, its group)` for each phase that has frames.
template <typename Visit>
void for_each_phase(const Table& table, Visit visit)
{
    for (const Group& group : table.groups) {
        for (const Run& run : group.runs) {
            for (const Phase& phase : run.phases) {
                if (phase.frames > 0)
                    visit(phase, static_cast<double>(group.repeat) * run.repeat, group);
            }
        }
    }
}

/// The waveform that `kind` and `celsius` select. Without them, the first for 20 °C, or else the
/// first. Throws Error if there is no such waveform.
const Waveform& select(const Waveforms& waveforms, std::optional<Kind> kind,
                       std::optional<int> celsius);

/// Such as "fast waveform for 10 to 40 °C".
std::string describe(const Waveform& waveform);

} // namespace epaper::waveform
