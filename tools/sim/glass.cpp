// SPDX-License-Identifier: MIT
#include "sim/glass.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace epaper::sim {
namespace {

constexpr std::size_t ink_slots = 8;

// Published flash-free waveforms push for 120 to 320 ms at 15 V, and full ones end with 200 ms.
constexpr double volt_seconds_to_cross = 15 * 0.2;
// The push that crosses takes a shade nine tenths of its way.
constexpr double shade_rate = 2.3;
constexpr double seconds_to_raise_colour = 0.5;
// Above this the black particles overtake the coloured ones.
constexpr double highest_colour_volts = 9;

/// Where the particles of one pixel are.
class Pixel {
public:
    Pixel(Ink ink, bool has_accent)
        : white_(std::array{0.0, 1.0, has_accent ? 0.5 : 1 / 3.0, 2 / 3.0}.at(
              static_cast<std::size_t>(ink))),
          shade_(white_), colour_(static_cast<double>(has_accent && ink == Ink::accent))
    {
    }

    double shade() const { return shade_; }

    void apply(double volts, Time length, bool has_accent)
    {
        const double seconds = std::chrono::duration<double>(length).count();
        const double push = volts * seconds / volt_seconds_to_cross;
        const bool raises_colour = has_accent && volts > 0 && volts < highest_colour_volts;
        white_ = std::clamp(white_ - push, 0.0, 1.0);
        shade_ += ((push < 0 ? 1 : 0) - shade_) * (1 - std::exp(-shade_rate * std::abs(push)));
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
    /// Ink slows as it nears either end, so a late pulse counts for more than an early one.
    double shade_;
    double colour_;
};

/// Walks through a table by time. Past its end it stays at ground.
class Cursor {
public:
    explicit Cursor(const Table& table) : rest_(table.phases()) {}

    bool done() const { return rest_.empty(); }
    Level level() const { return done() ? Level::ground : rest_.front().level; }
    Time frame() const { return done() ? Time{} : rest_.front().frame; }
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
    const Time frame{std::llround(1e9 / hertz)};
    if (phases_.size() < max_phases)
        phases_.push_back({level, frames * frame, frame});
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

void Table::append(const Table& other)
{
    phases_.insert(phases_.end(), other.phases_.begin(), other.phases_.end());
    truncated_ |= other.truncated_;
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

std::string course_of(const Table& source, const Table& vcom, const Rails& rails)
{
    const auto volts = [&](Level level) {
        return level == Level::floating ? "floating" : fmt::format("{:.1f} V", rails.volts(level));
    };
    std::vector<std::pair<std::string, std::int64_t>> runs;
    for (Cursor top{source}, bottom{vcom}; !top.done() || !bottom.done();) {
        const Time length = std::min(top.left(), bottom.left());
        const Time frame = std::max(top.frame(), bottom.frame());
        std::string levels = fmt::format("{} over {} at {:.1f} Hz", volts(top.level()),
                                         volts(bottom.level()), 1e9 / frame.count());
        if (runs.empty() || runs.back().first != levels)
            runs.emplace_back(std::move(levels), 0);
        runs.back().second += length / frame;
        top.skip(length);
        bottom.skip(length);
    }
    std::string course;
    for (const auto& [levels, frames] : runs)
        course += fmt::format("{} x {}; ", frames, levels);
    return course;
}

Drive Drive::full(Ink ink)
{
    Drive drive = push(ink);
    drive.flashes.fill(true);
    return drive;
}

Drive Drive::push(Ink ink)
{
    Drive drive{.active = true};
    drive.result.fill(ink);
    return drive;
}

Drive Drive::play(const Table& source, const Table& vcom, const Rails& rails, bool has_accent)
{
    Drive drive;
    for (const Ink start : {Ink::black, Ink::white, dark_grey, light_grey}) {
        Pixel pixel{start, has_accent};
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
        if (index < drive.shade.size())
            drive.shade.at(index) = pixel.shade();
        // A grey that is not driven stays one.
        drive.result[index] = drive.active ? pixel.ink() : start;
        drive.flashes[index] = left_its_ink && pixel.ink() == start;
    }
    return drive;
}

void find_greys(std::array<Drive, 4>& tables)
{
    constexpr double most_memory = 0.25;
    constexpr double least_from_the_ends = 0.05;
    constexpr double least_between_greys = 0.005;
    const auto shade = [](const Drive* each) { return (each->shade[0] + each->shade[1]) / 2; };
    const auto remembers = [](const Drive& each) {
        return each.shade[1] - each.shade[0] > most_memory;
    };
    std::array<Drive*, 4> order{};
    std::transform(tables.begin(), tables.end(), order.begin(), [](Drive& each) { return &each; });
    std::stable_sort(order.begin(), order.end(),
                     [&](const Drive* a, const Drive* b) { return shade(a) < shade(b); });
    if (std::any_of(tables.begin(), tables.end(), remembers) ||
        shade(order[1]) - shade(order[0]) < least_from_the_ends ||
        shade(order[2]) - shade(order[1]) < least_between_greys ||
        shade(order[3]) - shade(order[2]) < least_from_the_ends)
        return;
    constexpr std::array inks{Ink::black, dark_grey, light_grey, Ink::white};
    for (std::size_t i = 0; i < order.size(); ++i)
        order.at(i)->result.fill(inks.at(i));
}

Glass::Outcome Glass::begin(Scan scan)
{
    scan_ = std::move(scan);

    // Few pairs of code and ink can occur, so the pixel loop only notes which ones did.
    constexpr std::size_t pairs = (undriven + 1) * ink_slots;
    std::array<Ink, pairs> results{};
    std::array<bool, pairs> seen{};
    for (std::size_t pair = 0; pair < pairs; ++pair) {
        const std::size_t code = pair / ink_slots;
        const auto ink = static_cast<Ink>(pair % ink_slots);
        results[pair] = code == undriven ? ink : scan_.drives[code & 7].from(ink);
    }

    const Code* code = scan_.codes.data();
    Ink* after = next_.pixels().data();
    std::size_t changed = 0;
    for (const Ink ink : image_.pixels()) {
        const std::size_t pair = *code++ * ink_slots + static_cast<std::size_t>(ink);
        seen[pair] = true;
        changed += static_cast<std::size_t>(results[pair] != ink);
        *after++ = results[pair];
    }

    Outcome outcome{.changed = changed};
    for (std::size_t pair = 0; pair < undriven * ink_slots; ++pair)
        if (seen[pair])
            judge(static_cast<Code>(pair / ink_slots), static_cast<Ink>(pair % ink_slots), outcome);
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
    for (unsigned other = 0; other < scan_.drives.size(); ++other) {
        if ((other & defined_bits) != (code & defined_bits))
            continue;
        const Drive& possible = scan_.drives[other];
        outcome.undefined |= possible.from(ink) != drive.from(ink);
        outcome.drives.push_back({ink, possible.from(ink), possible.course});
    }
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
