// SPDX-License-Identifier: MIT
#include "sim/glass.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace epaper::sim {
namespace {

constexpr std::array all_inks{Ink::black, Ink::white, Ink::accent};

// Published flash-free waveforms push for 120 to 320 ms at 15 V, and full ones end with 200 ms.
constexpr double volt_seconds_to_cross = 15 * 0.2;
constexpr double seconds_to_raise_colour = 0.5;
// Above this the black particles overtake the coloured ones.
constexpr double highest_colour_volts = 9;

/// Where the particles of one pixel are.
class Pixel {
public:
    explicit Pixel(Ink ink)
        : white_(ink == Ink::accent ? 0.5 : static_cast<double>(ink == Ink::white)),
          colour_(static_cast<double>(ink == Ink::accent))
    {
    }

    void apply(double volts, Time length, bool has_accent)
    {
        const double seconds = std::chrono::duration<double>(length).count();
        const double push = volts * seconds / volt_seconds_to_cross;
        const bool raises_colour = has_accent && volts > 0 && volts < highest_colour_volts;
        white_ = std::clamp(white_ - push, 0.0, 1.0);
        colour_ += raises_colour ? seconds / seconds_to_raise_colour : -std::abs(push);
        colour_ = std::clamp(colour_, 0.0, 1.0);
    }

    Ink ink() const
    {
        if (colour_ > 0.5)
            return Ink::accent;
        return white_ >= 0.5 ? Ink::white : Ink::black;
    }

private:
    double white_;
    double colour_;
};

/// Walks through a table by time. Past its end it stays at ground.
class Cursor {
public:
    explicit Cursor(const Table& table) : rest_(table.phases()) {}

    bool done() const { return rest_.empty(); }
    Level level() const { return done() ? Level::ground : rest_.front().level; }
    Time left() const { return done() ? Time::max() : rest_.front().length - used_; }

    void skip(Time length)
    {
        used_ += length;
        if (!done() && used_ == rest_.front().length) {
            rest_ = rest_.subspan(1);
            used_ = {};
        }
    }

private:
    std::span<const Phase> rest_;
    Time used_{};
};

} // namespace

void Table::add(Level level, int frames, double hertz)
{
    if (frames == 0)
        return;
    if (phases_.size() < max_phases)
        phases_.push_back({level, frames * Time{std::llround(1e9 / hertz)}});
    else
        truncated_ = true;
}

void Table::repeat_from(std::size_t first, int times)
{
    const std::size_t period = phases_.size() - first;
    const std::size_t wanted = first + period * static_cast<std::size_t>(times);
    truncated_ |= wanted > max_phases;
    phases_.resize(std::min(wanted, max_phases));
    for (std::size_t i = first + period; i < phases_.size(); ++i)
        phases_[i] = phases_[i - period];
}

bool Table::uses(Level level) const
{
    return std::any_of(phases_.begin(), phases_.end(),
                       [level](const Phase& phase) { return phase.level == level; });
}

Time Table::duration() const
{
    Time total{};
    for (const Phase& phase : phases_)
        total += phase.length;
    return total;
}

double Rails::volts(Level level) const
{
    switch (level) {
    case Level::high:
        return high.volts;
    case Level::low:
        return low.volts;
    case Level::colour:
        return colour.volts;
    case Level::weak_low:
        return weak_low.volts;
    default:
        return 0;
    }
}

Drive Drive::full(Ink ink)
{
    return {.result = {ink, ink, ink}, .flashes = {true, true, true}, .active = true};
}

Drive Drive::push(Ink ink)
{
    return {.result = {ink, ink, ink}, .active = true};
}

Drive Drive::play(const Table& source, const Table& vcom, const Rails& rails, bool has_accent)
{
    Drive drive;
    for (const Ink start : all_inks) {
        Pixel pixel{start};
        bool left_its_ink = false;
        for (Cursor top{source}, bottom{vcom}; !top.done() || !bottom.done();) {
            const Time length = std::min(top.left(), bottom.left());
            if (top.level() != Level::floating && bottom.level() != Level::floating) {
                const double volts = rails.volts(top.level()) - rails.volts(bottom.level());
                pixel.apply(volts, length, has_accent);
                drive.active |= volts != 0;
            }
            left_its_ink |= pixel.ink() != start;
            top.skip(length);
            bottom.skip(length);
        }
        const auto index = static_cast<std::size_t>(start);
        drive.result[index] = pixel.ink();
        drive.flashes[index] = left_its_ink && pixel.ink() == start;
    }
    return drive;
}

Glass::Outcome Glass::begin(Scan scan)
{
    scan_ = std::move(scan);

    // Few pairs of code and ink can occur, so the pixel loop only notes which ones did.
    constexpr std::size_t pairs = (undriven + 1) * 4;
    std::array<Ink, pairs> results{};
    std::array<bool, pairs> seen{};
    for (std::size_t code = 0; code <= undriven; ++code)
        for (const Ink ink : all_inks)
            results[code * 4 + static_cast<std::size_t>(ink)] =
                code == undriven ? ink : scan_.drives[code & 7].from(ink);

    const std::span<const Code> codes = scan_.codes;
    const std::span<const Ink> before = image_.pixels();
    const std::span<Ink> after = next_.pixels();
    std::size_t changed = 0;
    for (std::size_t i = 0; i < codes.size(); ++i) {
        const Ink ink = before[i];
        const std::size_t pair = codes[i] * 4U + static_cast<std::size_t>(ink);
        const Ink result = results[pair];
        seen[pair] = true;
        after[i] = result;
        changed += static_cast<std::size_t>(result != ink);
    }

    Outcome outcome{.changed = changed};
    for (std::size_t pair = 0; pair < undriven * 4U; ++pair)
        if (seen[pair])
            judge(static_cast<Code>(pair / 4), static_cast<Ink>(pair % 4), outcome);
    for (const Drive& drive : std::span{scan_.drives}.first(4))
        outcome.differential |= drive.source == Drive::Source::sound &&
                                drive.from(Ink::black) != drive.from(Ink::white);
    return outcome;
}

void Glass::judge(Code code, Ink ink, Outcome& outcome) const
{
    const Drive& drive = scan_.drives[code & 7];
    outcome.flashing |= drive.flashes[static_cast<std::size_t>(ink)];
    outcome.source = std::max(outcome.source, drive.source);
    // An undefined bit does no harm where either value leads to the same ink.
    const unsigned defined_bits = ~(code >> undefined_shift) & 7U;
    for (unsigned other = 0; other < scan_.drives.size(); ++other)
        if ((other & defined_bits) == (code & defined_bits))
            outcome.undefined |= scan_.drives[other].from(ink) != drive.from(ink);
}

void Glass::end()
{
    std::swap(image_, next_);
    border_ = scan_.border.from(border_);
}

void Glass::spoil()
{
    std::uint32_t noise = 1;
    const std::span<Ink> pixels = image_.pixels();
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        noise = noise * 1664525U + 1013904223U;
        if (scan_.codes[i] != undriven && scan_.drives[scan_.codes[i] & 7].active)
            pixels[i] = noise >> 31 != 0 ? Ink::white : Ink::black;
    }
}

} // namespace epaper::sim
