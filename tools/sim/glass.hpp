// SPDX-License-Identifier: MIT
// Ink, and what a waveform does to it. Nothing here knows a chip.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/simulator.hpp"

namespace epaper::sim {

/// What a source or VCOM is connected to during a phase.
enum class Level : std::uint8_t { ground, high, low, colour, weak_low, illegal, floating };

struct Phase {
    Level level = Level::ground;
    Time length{};
    Time frame{};
};

/// One waveform table with its repeats written out.
class Table {
public:
    /// Repeats can multiply to months of driving. Nothing real comes near this.
    static constexpr std::size_t max_phases = 20000;

    void add(Level level, int frames, double hertz);
    /// Makes the phases from index `first` on run `times` times in all.
    void repeat_from(std::size_t first, int times);

    void append(const Table& other);

    std::span<const Phase> phases() const { return phases_; }
    std::size_t size() const { return phases_.size(); }
    bool truncated() const { return truncated_; }
    bool uses(Level level) const;
    Time duration() const;

private:
    std::vector<Phase> phases_;
    bool truncated_ = false;
};

struct Rail {
    double volts = 0;
    /// Its register holds a code that the datasheet allows.
    bool valid = true;
};

struct Rails {
    Rail high, low, colour, weak_low, vcom;
    bool gate_valid = true;

    double volts(Level level) const;
};

/// The volts on source and VCOM in each frame, without VCOM's steady level. The text is equal just
/// where the drive is.
std::string course_of(const Table& source, const Table& vcom, const Rails& rails);

/// On black and white glass, the inks after those two.
inline constexpr Ink dark_grey{2};
inline constexpr Ink light_grey{3};

/// What one table does to a pixel, by the ink that the pixel had.
struct Drive {
    enum class Source : std::uint8_t { sound, doubtful, missing, no_ink };

    std::array<Ink, 8> result{Ink{0}, Ink{1}, Ink{2}, Ink{3}, Ink{4}, Ink{5}, Ink{6}, Ink{7}};
    std::array<bool, 8> flashes{};
    /// Where a register table leaves a black pixel and a white one, from 0 for black to 1.
    std::array<double, 2> shade{0, 1};
    bool active = false;
    Source source = Source::sound;
    /// As in PixelDrive.
    std::string course;

    /// A factory's full waveform: shakes any pixel into `ink`.
    static Drive full(Ink ink);
    /// A factory's flash-free push.
    static Drive push(Ink ink);
    /// Moves the ink phase by phase, under the voltage between source and VCOM.
    static Drive play(const Table& source, const Table& vcom, const Rails& rails, bool has_accent);

    Ink from(Ink ink) const { return result[static_cast<std::size_t>(ink)]; }
};

/// Four tables that each bring any pixel to a shade of its own draw greys. The ink model is too
/// coarse to say which greys, so they are named by their order.
void find_greys(std::array<Drive, 4>& tables);

/// A pixel's RAM bits, which pick its Drive, in bits 2:0, and which of them are undefined in 5:3.
using Code = std::uint8_t;
inline constexpr int undefined_shift = 3;
inline constexpr Code undriven = 64;

/// One refresh, as the chip's outputs present it to the glass.
struct Scan {
    std::vector<Code> codes; ///< One for each pixel of the glass.
    std::array<Drive, 8> drives;
    Drive border;
    Time duration{};
    bool windowed = false;
    bool from_registers = false;
    int vcom_millivolts = 0;
};

class Glass {
public:
    struct Outcome {
        std::size_t changed = 0;
        bool flashing = false;
        bool differential = false;
        bool undefined = false;
        Drive::Source source = Drive::Source::sound;
        std::vector<PixelDrive> drives;
    };

    explicit Glass(Size size) : image_(size), next_(size) {}

    /// Works out the picture that end() will show.
    Outcome begin(Scan scan);
    void end();
    /// Instead of end(): the ink stops wherever it was.
    void spoil();

    const InkImage& image() const { return image_; }
    Ink border() const { return border_; }

private:
    void judge(Code code, Ink ink, Outcome& outcome) const;

    InkImage image_;
    InkImage next_;
    Ink border_ = Ink::white;
    Scan scan_;
};

} // namespace epaper::sim
