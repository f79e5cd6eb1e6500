// SPDX-License-Identifier: MIT
// Runs in the rig's guest, and prints the tables of docs/wire-figures.md.
#include <algorithm>
#include <set>
#include <thread>

#include "core/text.hpp"
#include "sim/replay.hpp"

#include "harness/selftest.hpp"

namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;
using Event = epaper::trace::Event;
namespace fs = std::filesystem;

constexpr epaper::Rect patch{48, 64, 16, 16};
/// Longer than a frame, so that no commit waits for the one before.
constexpr auto breather = 300ms;

/// The pixels alone, in one plane of codes or two of bits.
int plane_bytes(const epaper::Panel& panel)
{
    const auto [width, height] = panel.size;
    return (panel.coding ? (width * panel.coding->bits + 7) / 8 : (width + 7) / 8 * 2) * height;
}

Milliseconds sum_delays(std::span<const Event> events)
{
    Milliseconds sum{};
    for (const auto& event : events)
        if (event.kind == Event::Kind::delay)
            sum += event.duration;
    return sum;
}

/// The rig notes the length of each reset pulse in a comment.
Milliseconds sum_pulses(std::string_view trace)
{
    constexpr std::string_view prefix = "# low for ";
    Milliseconds sum{};
    for (const auto line : epaper::split(trace, '\n'))
        if (line.starts_with(prefix))
            sum += 1us * rig::to_integer(epaper::split(line.substr(prefix.size()), ' ').front());
    return sum;
}

struct Cost {
    std::int64_t bytes = 0;
    Milliseconds delays{};
    Milliseconds hold{};
};

class Client {
public:
    explicit Client(const rig::TestPanel& panel)
        : panel_(panel), kms_(panel.card()), buffer_(kms_.make_buffer())
    {
    }

    Cost new_picture()
    {
        picture_ = rig::noise(kms_.size(), ++seed_);
        panel_.set("next_mode", "full");
        return show({});
    }

    Cost small_change()
    {
        rig::fill(picture_, patch, ++seed_ % 2 != 0 ? epaper::Ink::black : epaper::Ink::white);
        return show({&patch, 1});
    }

    /// The longest hold when commits follow each other at once, and the refresh does not end.
    Milliseconds burst()
    {
        panel_.fault("hold");
        Milliseconds longest{};
        for (int i = 0; i < 10; ++i) {
            buffer_.bytes()[1] ^= 0xff;
            longest = std::max(longest, commit({}));
        }
        panel_.release();
        panel_.wait_shown();
        return longest;
    }

    /// A change at every frame, until the glass has had `count` refreshes. Returns those.
    std::vector<rig::Fields> stream(int count)
    {
        const auto first = panel_.status()["refreshes"];
        while (panel_.status()["refreshes"] < first + count) {
            ++seed_;
            rig::fill(picture_, {static_cast<int>(seed_ % 100), 64, 1, 16},
                      seed_ / 100 % 2 == 0 ? epaper::Ink::black : epaper::Ink::white);
            buffer_.paint(picture_);
            commit({});
        }
        panel_.wait_shown();
        return panel_.refreshes(first);
    }

    Cost show(std::span<const epaper::Rect> damage)
    {
        buffer_.paint(picture_);
        std::this_thread::sleep_for(breather);
        panel_.take_trace();
        const auto before = panel_.status()["bytes"];
        const auto hold = commit(damage);
        panel_.wait_shown();
        rig::expect_glass(panel_, picture_);

        // The first delay is the time before the commit.
        const auto trace = panel_.take_trace();
        const auto events = epaper::trace::parse(trace).events;
        const auto update = std::span(events).subspan(std::min<std::size_t>(1, events.size()));
        return {panel_.status()["bytes"] - before, sum_delays(update) + sum_pulses(trace), hold};
    }

private:
    Milliseconds commit(std::span<const epaper::Rect> damage) const
    {
        const auto start = Clock::now();
        rig::expect_equal(kms_.commit(buffer_, damage), 0, "the commit's errno");
        return Clock::now() - start;
    }

    const rig::TestPanel& panel_;
    rig::Kms kms_;
    rig::Buffer buffer_;
    epaper::InkImage picture_;
    unsigned seed_ = 0;
};

void put_to_sleep(const rig::TestPanel& panel)
{
    panel.set("sleep_delay_ms", "0");
    rig::expect(rig::eventually([&] { return panel.status()["asleep"] != 0; }), "deep sleep");
    panel.set("sleep_delay_ms", "86400000");
}

void measure(const rig::TestPanel& panel)
{
    Client client(panel);
    client.new_picture();
    put_to_sleep(panel);
    const auto cold = client.new_picture();
    const auto warm = client.new_picture();
    client.small_change();
    const auto small = client.small_change();
    const auto same = client.show({});
    const auto burst = client.burst();

    const int planes = plane_bytes(panel.panel());
    fmt::print("| `{}` | {} | {} | {} (+{:.2f}%) | {} | {} | {:.0f}, {:.0f}, {:.0f} | "
               "{:.1f}, {:.1f}, {:.1f} |\n",
               panel.spec(), planes, cold.bytes, warm.bytes,
               100.0 * static_cast<double>(warm.bytes - planes) / planes, small.bytes, same.bytes,
               cold.delays.count(), warm.delays.count(), small.delays.count(), cold.hold.count(),
               small.hold.count(), burst.count());
}

void measure_stream(const rig::TestPanel& panel)
{
    Client client(panel);
    client.new_picture();
    panel.set("mode", "fast");
    const std::vector<rig::Fields> refreshes = client.stream(12);
    const auto ended = Clock::now();
    rig::expect(rig::eventually([&] { return panel.status()["rails_on"] == 0; }), "the rails off");
    const Milliseconds linger = Clock::now() - ended;

    std::vector<std::int64_t> periods;
    for (std::size_t i = 1; i < refreshes.size(); ++i)
        periods.push_back(refreshes[i]["start_ms"] - refreshes[i - 1]["start_ms"]);
    std::ranges::sort(periods);
    const auto period = periods[periods.size() / 2];
    const auto waveform = refreshes.back()["duration_ms"];
    fmt::print("| `{}` | {} | {} (+{:.1f}%) | {:.0f} |\n", panel.panel().name, waveform, period,
               100.0 * static_cast<double>(period - waveform) / static_cast<double>(waveform),
               linger.count());
}

bool is_real_time(const rig::TestPanel& panel)
{
    return panel.spec().ends_with(",real-time");
}

void measure_trace(const fs::path& file)
{
    const auto trace = epaper::trace::load(file);
    epaper::sim::Simulator simulator(epaper::find_panel(trace.panel));
    epaper::sim::replay(trace, simulator);
    const auto& refreshes = simulator.refreshes();
    std::string bytes;
    for (const auto& refresh : refreshes)
        bytes += fmt::format("{}{}", bytes.empty() ? "" : ", ", refresh.wire_bytes);
    fmt::print("| `{}` | {} | {} | {:.0f} |\n", trace.panel, file.stem().string(), bytes,
               sum_delays(trace.events).count());
}

void measure_traces(const fs::path& folder)
{
    if (!fs::exists(folder)) {
        fmt::print("\nOther drivers' traces were skipped: there is no test data.\n");
        return;
    }
    fmt::print("\n| Panel | Trace | Bytes before each refresh | Delays in all, ms |\n"
               "|---|---|---|---|\n");
    for (const auto& file : std::set<fs::path>(fs::recursive_directory_iterator(folder), {}))
        if (file.extension() == ".trace")
            measure_trace(file);
}

} // namespace

int main()
{
    try {
        fmt::print("| Panel | Planes | Cold | Warm | 16x16 | No change | "
                   "Delays, ms: cold, warm, 16x16 | Hold, ms: frame, 16x16, burst |\n"
                   "|---|---|---|---|---|---|---|---|\n");
        for (const auto& panel : rig::TestPanel::all())
            if (!is_real_time(panel))
                measure(panel);
        fmt::print("\n| Panel | Waveform, ms | Start to start, ms | Rails off after, ms |\n"
                   "|---|---|---|---|\n");
        for (const auto& panel : rig::TestPanel::all())
            if (is_real_time(panel))
                measure_stream(panel);
        measure_traces("/data/traces");
        return 0;
    } catch (const std::exception& error) {
        fmt::print(stderr, "bench-wire: {}\n", error.what());
        return 1;
    }
}
