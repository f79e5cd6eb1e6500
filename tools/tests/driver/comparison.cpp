// SPDX-License-Identifier: MIT
#include "driver/comparison.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>

#include <fmt/core.h>

#include "core/catalogue.hpp"
#include "core/text.hpp"

namespace epaper::test {
namespace {

using namespace std::chrono_literals;
using Steps = std::span<const Step>;
using Words = std::vector<std::string>;

/// GxEPD2 yields for a millisecond at every turn, and sleeps ten before each start-up.
constexpr sim::Time pause_tolerance = 11ms;
/// A sleep this long before a look at BUSY is more than BUSY's time to settle.
constexpr sim::Time deliberate_sleep = 1s;

bool has(const Words& words, const std::string& word)
{
    return std::ranges::find(words, word) != words.end();
}

/// What the opcodes of a panel's family are for.
class Language {
public:
    explicit Language(const Panel& panel)
        : solomon(is_solomon_style(panel.chip)), one_plane_(panel.coding.has_value())
    {
    }

    bool is_soft_reset(const Step& step) const
    {
        return solomon ? step.opcode == 0x12
                       : step.opcode == 0x00 && !step.bytes.empty() && (step.bytes[0] & 1) == 0;
    }
    bool restarts(const Step& step) const { return !step.opcode || is_soft_reset(step); }
    bool is_power_on(const Step& step) const { return !solomon && step.opcode == 0x04; }
    bool is_power_off(const Step& step) const { return !solomon && step.opcode == 0x02; }
    bool is_sleep(const Step& step) const { return step.opcode == (solomon ? 0x10 : 0x07); }
    bool raises_busy(const Step& step) const
    {
        return solomon ? among(step, {0x12, 0x20, 0x46, 0x47})
                       : among(step, {0x02, 0x04, 0x12, 0x17, 0x40, 0xa5});
    }

    /// Addressing, RAM, tables and reads, which the glass judges or which change nothing.
    bool is_free(const Step& step) const
    {
        if (solomon)
            return among(step, {0x11, 0x24, 0x26, 0x2f, 0x32, 0x3c, 0x44, 0x45, 0x46, 0x47, 0x4e,
                                0x4f, 0x91, 0xa4, 0xa6, 0xc4, 0xc5, 0xce, 0xcf});
        // With fewer parameters these are vendors' registers.
        const std::size_t size = step.bytes.size();
        return among(step, {0x10, 0x2f, 0x40, 0x92}) || (step.opcode == 0x13 && !one_plane_) ||
               (step.opcode >= 0x20 && step.opcode <= 0x27) || (step.opcode == 0x90 && size >= 5) ||
               (step.opcode == 0x91 && size == 0) ||
               (among(step, {0x14, 0x15, 0x16, 0x83}) && size >= 8);
    }

    bool is_setting(const Step& step) const
    {
        // With two planes, 50 is border and polarity.
        return !restarts(step) && !is_free(step) && !is_sleep(step) &&
               !(solomon ? among(step, {0x20, 0x22})
                         : among(step, {0x02, 0x04, 0x12, 0x17}) ||
                               (step.opcode == 0x50 && !one_plane_));
    }

    const bool solomon;

private:
    static bool among(const Step& step, std::initializer_list<int> opcodes)
    {
        return step.opcode && std::ranges::find(opcodes, *step.opcode) != opcodes.end();
    }

    const bool one_plane_;
};

std::string spelt(const Step& step)
{
    std::string text = fmt::format("{:02x}", step.opcode.value());
    for (const std::uint8_t byte :
         std::span(step.bytes).first(std::min<std::size_t>(step.bytes.size(), 12)))
        text += fmt::format(" {:02x}", byte);
    return step.chip == 0 ? text : text + " to chip 1";
}

/// The last example's refresh in its surroundings.
struct Scene {
    Scene(const Recording& recording, const Language& language) : all(recording.steps)
    {
        const std::size_t line = recording.refreshes.at(recording.examples.back()).line;
        const auto is_later = [&](const Step& step) { return step.line > line; };
        auto end = std::ranges::find_if(all, is_later);
        const std::uint8_t opcode = (end - 1)->opcode.value();
        // A pair may be told one chip after the other.
        while (end != all.end() && end->opcode == opcode && end->chip == 1)
            ++end;
        auto start = end - 1;
        while (start != all.begin() && !language.restarts(*start))
            --start;
        before = {start, end};
        after = {end, all.end()};
        while (start != all.begin() && start->opcode)
            --start;
        since_reset = {start, all.end()};
    }

    Steps all;
    /// From the last reset of either kind, up to and with the refresh.
    Steps before;
    Steps after;
    /// From the last pulse to the end.
    Steps since_reset;
};

/// A register's value is in force until another is written. Some take a series of values.
Words settings_in(Steps steps, const Language& language, std::size_t lines_from)
{
    std::vector<const Step*> kept;
    std::uint8_t sequence = 0xff;
    for (const Step& step : steps) {
        if (language.solomon && step.opcode == 0x22 && !step.bytes.empty())
            sequence = step.bytes[0];
        // The sensor replaces a feigned temperature.
        if (language.solomon && step.opcode == 0x20 && (sequence & 0x20) != 0)
            std::erase_if(kept, [](const Step* each) { return each->opcode == 0x1a; });
        if (!language.is_setting(step))
            continue;
        std::erase_if(kept, [&](const Step* each) {
            return each->opcode == step.opcode && each->chip == step.chip &&
                   each->line < lines_from;
        });
        kept.push_back(&step);
    }
    Words words;
    for (const Step* step : kept)
        words.push_back(spelt(*step));
    return words;
}

Words without(const Words& words, const Words& others)
{
    Words rest;
    for (const std::string& word : words) {
        if (!has(others, word) && !has(rest, word))
            rest.push_back(word);
    }
    return rest;
}

/// Each of `words` that `others` has too, once.
Words shared(const Words& words, const Words& others)
{
    return without(words, without(words, others));
}

/// Without what the second chip gets like the first.
std::string brief(Words words)
{
    for (const std::string& word : Words(words))
        std::erase(words, word + " to chip 1");
    return join(words, "; ");
}

class Comparison {
public:
    Comparison(const Recording& ours, const Recording& theirs, const Panel& panel, RefreshMode mode)
        : language_(panel), ours_(ours), theirs_(theirs), our_(ours, language_),
          their_(theirs, language_), panel_(panel), mode_(mode)
    {
    }

    std::set<std::string> run()
    {
        compare_drives();
        compare_settings();
        if (language_.solomon)
            compare_sequences();
        compare_resets();
        compare_pauses();
        if (std::ranges::any_of(our_.after, [&](const Step& s) { return language_.is_sleep(s); }))
            compare_endings();
        return found_;
    }

private:
    void in_mode(const std::string& what)
    {
        constexpr std::array names{"full", "quick", "fast", "grey"};
        found_.insert(fmt::format("{}: {}", names.at(static_cast<std::size_t>(mode_)), what));
    }

    void compare_drives()
    {
        std::map<std::pair<Ink, Ink>, std::set<std::string>> known;
        for (const std::size_t index : theirs_.examples) {
            for (const sim::PixelDrive& each : theirs_.refreshes[index].drives)
                known[{each.from, each.to}].insert(each.course);
        }
        const sim::Refresh& last = theirs_.refreshes.at(theirs_.examples.back());
        const InkList inks = sim::glass_inks(panel_);
        for (const std::size_t index : ours_.examples) {
            for (const sim::PixelDrive& each : ours_.refreshes[index].drives) {
                // A kind that their pictures lack must at least get one of their rows.
                const auto kind = known.find({each.from, each.to});
                if (kind != known.end() ? kind->second.contains(each.course)
                                        : has(last.rows, each.course))
                    continue;
                in_mode(fmt::format("{} to {} gets another {}", name_of(inks[each.from].pigment),
                                    name_of(inks[each.to].pigment),
                                    last.register_waveform ? "drive" : "row of the waveform"));
                if (std::getenv("EPAPER_SHOW_DRIVES") != nullptr)
                    fmt::print("# {} {} to {}\n#   ours:   {}\n#   theirs: {}\n", panel_.name,
                               name_of(inks[each.from].pigment), name_of(inks[each.to].pigment),
                               each.course,
                               kind != known.end() ? *kind->second.begin() : "not shown");
            }
        }
    }

    Words settings_of(const Recording& recording, const Scene& scene) const
    {
        const std::size_t index = recording.examples.back();
        return settings_in(scene.before, language_,
                           index > 0 ? recording.refreshes[index - 1].line : 0);
    }

    /// What is written before the rails rise, and never again.
    Words only_before_power(Steps steps) const
    {
        const auto power = std::ranges::find_if(
            steps, [&](const Step& step) { return language_.is_power_on(step); });
        return without(settings_in({steps.begin(), power}, language_, 0),
                       settings_in({power, steps.end()}, language_, 0));
    }

    void compare_settings()
    {
        const Words ours = settings_of(ours_, our_);
        const Words theirs = settings_of(theirs_, their_);
        if (const Words lacking = without(theirs, ours); !lacking.empty())
            in_mode("lacks " + brief(lacking));
        // What their driver sends earlier may linger from another mode in ours too.
        Words extras = without(ours, settings_in(their_.since_reset, language_, 0));
        if (std::erase(extras, "18 80") != 0)
            found_.insert("adds 18 80");
        if (!extras.empty())
            in_mode("adds " + brief(extras));

        const auto last_values = [](const Words& words) {
            std::map<std::string, std::string> values;
            for (const std::string& word : words)
                values[word.substr(0, 2) + (word.ends_with("chip 1") ? "'" : "")] = word;
            return values;
        };
        std::map<std::string, std::string> our_values = last_values(ours);
        for (const auto& [opcode, value] : last_values(theirs)) {
            if (has(ours, value) && our_values[opcode] != value)
                in_mode(fmt::format("ends with {}, not {}", our_values[opcode], value));
        }
        // Solomon's registers only take effect in an update sequence. A flash-free script may
        // follow any other.
        if (language_.solomon || mode_ == RefreshMode::fast)
            return;
        for (const bool second : {false, true}) {
            const auto of_chip = [&](Words words) {
                std::erase_if(words, [&](auto& w) { return w.ends_with("chip 1") != second; });
                return words;
            };
            if (of_chip(shared(ours, theirs)) != of_chip(shared(theirs, ours)))
                in_mode("sends its settings in another order");
        }
        if (shared(only_before_power(their_.before), ours) !=
            shared(shared(only_before_power(their_.before), only_before_power(our_.before)), ours))
            in_mode("raises the rails sooner");
    }

    /// The last update sequence that loaded a waveform, and the one that drew. Whether the rails
    /// rise in a sequence of their own is of no account.
    static std::string sequences_in(Steps steps)
    {
        std::optional<int> sequence;
        std::string loaded = "no load";
        for (const Step& step : steps) {
            if (step.opcode == 0x22 && !step.bytes.empty())
                sequence = step.bytes[0];
            if (step.opcode == 0x20 && sequence && (*sequence & 0x10) != 0)
                loaded = fmt::format("load {:02x}", *sequence & 0x38);
        }
        return sequence ? fmt::format("{}, draw {:02x}", loaded, *sequence & 0x0f) : "not sent";
    }

    void compare_sequences()
    {
        std::string ours = sequences_in(our_.before);
        std::string theirs = sequences_in(their_.before);
        // Nothing is left of a load where a table and its voltages are sent over it.
        if (theirs_.refreshes.at(theirs_.examples.back()).register_waveform &&
            std::ranges::any_of(their_.before, [](auto& step) { return step.opcode == 0x2c; })) {
            ours.erase(0, ours.find("draw"));
            theirs.erase(0, theirs.find("draw"));
        }
        if (ours != theirs)
            in_mode(fmt::format("22 is {}, not {}", ours, theirs));
    }

    void compare_resets()
    {
        const auto soft_resets = [&](Steps steps) {
            return std::ranges::any_of(steps, [&](auto& s) { return language_.is_soft_reset(s); });
        };
        if (soft_resets(our_.since_reset) && !soft_resets(their_.all))
            found_.insert("adds a soft reset");
        const Step& pulse = their_.since_reset.front();
        if (our_.since_reset.front().pulse < pulse.pulse)
            found_.insert("has a shorter reset pulse");
        const auto pulses = [](const Scene& scene) {
            const Step* first = scene.since_reset.data();
            while (first != scene.all.data() && !(first - 1)->opcode)
                --first;
            return scene.since_reset.data() - first + 1;
        };
        if (pulses(our_) < pulses(their_))
            found_.insert("has fewer reset pulses");
    }

    std::string place_of(const Scene& scene, const Step& step) const
    {
        const Step& refresh = scene.before.back();
        if (language_.restarts(step))
            return step.opcode ? "after the soft reset" : "after reset";
        if (language_.is_power_on(step))
            return "after power-on";
        if (language_.is_power_off(step))
            return "after power-off";
        if (language_.is_sleep(step))
            return "after deep sleep";
        if (step.opcode == refresh.opcode && (&step == &refresh || !language_.solomon))
            return "after the refresh";
        const Step* next = &step + 1;
        return !language_.solomon && next <= &refresh && next->opcode == refresh.opcode &&
                       step.opcode != refresh.opcode
                   ? "before the refresh"
                   : fmt::format("between commands {:02x}", *step.opcode);
    }

    void compare_pauses()
    {
        // The pause after power-off lasts until deep sleep.
        const bool is_over = language_.is_sleep(our_.all.back());
        std::map<std::string, const Step*> ours;
        for (const Step& step : our_.since_reset) {
            const Step*& longest = ours[place_of(our_, step)];
            if (longest == nullptr || step.slept_after >= longest->slept_after)
                longest = &step;
        }
        for (const Step& step : their_.since_reset) {
            const std::string place = place_of(their_, step);
            // Such a sleep stands in for a look at BUSY.
            if (!ours.contains(place) || (!is_over && language_.is_power_off(step)) ||
                (!step.waited && language_.raises_busy(step)))
                continue;
            const Step& our = *ours[place];
            const sim::Time all_ours = our.slept_before + our.slept_after;
            if (step.slept_after > (step.waited ? our.slept_after : all_ours) + pause_tolerance ||
                (step.slept_before >= deliberate_sleep && step.slept_before > all_ours))
                found_.insert("pauses less " +
                              (place.starts_with("between") ? "between commands" : place));
        }
    }

    /// Without what only prepares for the next refresh.
    Words ending_of(const Scene& scene) const
    {
        Words start_up;
        for (const Step& step : Steps(scene.all.begin(), scene.after.begin())) {
            if (step.opcode && !language_.is_power_off(step) && !language_.is_sleep(step))
                start_up.push_back(spelt(step));
        }
        Words words;
        for (const Step& step : scene.after) {
            // Solomon's power is in the update sequence, and the simulator sees to it that it ends.
            if (!step.opcode || step.chip != 0 || language_.is_free(step) ||
                language_.is_soft_reset(step) ||
                (language_.solomon && (step.opcode == 0x20 || step.opcode == 0x22)))
                continue;
            const std::string word = spelt(step);
            if (step.opcode == 0x50 ? word == "50 f7" : !has(start_up, word))
                words.push_back(word);
        }
        return without(words, {});
    }

    void compare_endings()
    {
        const Words ours = ending_of(our_);
        const Words theirs = ending_of(their_);
        if (ours != theirs)
            found_.insert(fmt::format("ends with {}, not {}", join(ours, "; "),
                                      theirs.empty() ? "nothing" : join(theirs, "; ")));
    }

    Language language_;
    const Recording& ours_;
    const Recording& theirs_;
    Scene our_, their_;
    const Panel& panel_;
    RefreshMode mode_;
    std::set<std::string> found_;
};

} // namespace

std::set<std::string> compare(const Recording& ours, const Recording& theirs, const Panel& panel,
                              RefreshMode mode)
{
    return Comparison(ours, theirs, panel, mode).run();
}

} // namespace epaper::test
