// SPDX-License-Identifier: MIT
// Four threads for each panel commit, write fbdev and sysfs, load waveforms, inject faults and
// rebind. The seed fixes what each thread does, but not how they interleave.
// Usage: driver-stress [UPDATES BIND_CYCLES [SEED]]
//
// slow: 10,000 updates and 200 bind cycles
// kernels: debug
// boot: --timeout 7200 --panel gdey0154d67,read --panel gdey037t03,reading=swap,vcom-uv=1500000 \
//       --panel hink-e0154a79,fast,read,rotation=90 \
//       --panel hink-e0213a167,fast,vcom-uv=1500000,three-wire \
//       --panel hink-e027a16,fast,vcom-uv=1500000,supply --panel hink-e075a12,fast \
//       --panel hink-e037a39,fast,vcom-uv=1500000,controller=uc8171c,reading=uc8171c \
//       --panel={epd2in13-v4,epd2in9,inky-phat-red,epd4in2,epd1in54b,epd5in79,epd2in13g-v2,epd3in6e}
#include <atomic>
#include <random>

#include "epaper/error.hpp"
#include "epaper/waveform.hpp"
#include "support/support.hpp"

namespace rig {
namespace {

struct Progress {
    int wanted_updates = 10000;
    int wanted_cycles = 200;
    unsigned seed = 1;
    Clock::time_point began;

    std::atomic<int> commits = 0;
    std::atomic<int> writes = 0;
    std::atomic<int> cycles = 0;
    std::atomic<int> settings = 0;
    std::atomic<int> waveforms = 0;
    std::atomic<int> faults = 0;
    std::atomic<bool> abandoned = false;

    int updates() const { return commits + writes; }
    bool done() const
    {
        return abandoned || (updates() >= wanted_updates && cycles >= wanted_cycles);
    }
    /// Spreads the bind cycles over the run.
    bool cycle_is_due() const
    {
        return cycles < wanted_cycles &&
               std::int64_t{cycles} * wanted_updates < std::int64_t{updates()} * wanted_cycles;
    }
};

void report(const Progress& progress)
{
    std::int64_t refreshes = 0;
    for (const TestPanel& panel : TestPanel::all())
        refreshes += panel.status()["refreshes"];
    note(fmt::format("{} commits, {} fbdev writes, {} refreshes, {} bind cycles, {} settings, "
                     "{} waveforms loaded, {} faults, in {} s",
                     progress.commits.load(), progress.writes.load(), refreshes,
                     progress.cycles.load(), progress.settings.load(), progress.waveforms.load(),
                     progress.faults.load(), (Clock::now() - progress.began) / 1s));
}

std::string waveform_name(const TestPanel& panel)
{
    return panel.device() + ".bin";
}

class Actor {
public:
    Actor(const TestPanel& panel, Progress& progress, unsigned seed)
        : panel_(panel), progress_(progress), random_(seed)
    {
    }

    void commit()
    {
        Client client{panel_};
        if (below(4) == 0)
            client.buffer = client.kms.make_buffer();
        client.buffer.paint(client.picture);
        for (int left = below(60); left > 0 && !progress_.done(); --left) {
            // Any bytes are a picture, and painting would take longer than the driver does.
            for (int speck = 0; speck < 4; ++speck)
                client.buffer.bytes()[below(client.buffer.bytes().size())] = 0;
            const Rect damage = rectangle(client.kms.size());
            const std::span clips{&damage, below(2) == 0 ? 0U : 1U};
            const int error = below(3) == 0 ? client.kms.dirty(client.buffer, clips)
                                            : client.kms.commit(client.buffer, clips);
            if (error != 0)
                return pause(50);
            ++progress_.commits;
        }
        if (below(4) == 0)
            client.kms.disable();
    }

    void write_fbdev()
    {
        const Fbdev fbdev{panel_};
        const InkImage picture{fbdev.size(), static_cast<Ink>(below(2))};
        for (int left = below(20); left > 0 && !progress_.done(); --left) {
            Rect rect = rectangle(fbdev.size());
            rect.height = 1;
            if (fbdev.write(picture, rect) == 0)
                ++progress_.writes;
            if (below(20) == 0)
                fbdev.scribble();
            pause(1000);
        }
    }

    void change_setting()
    {
        const std::vector<std::pair<std::string, std::vector<std::string>>> choices{
            {"mode", {"auto", "auto", "fast", "full"}},
            {"next_mode", {"fast", "full", "none"}},
            {"fast_limit", {"0", "3", "10"}},
            {"accent", {"ink", "black"}},
            {"border", {"white", "white", "black", "accent"}},
            {"dither", {"ordered", "threshold"}},
            {"greys", {"off", "on"}},
            {"quick_full", {"off", "on"}},
            {"settle_ms", {"0", "500", "5000"}},
            {"temperature", {"auto", "auto", "5000", "30000"}},
            {"min_interval_ms", {"0", "0", "200"}},
            {"sleep_delay_ms", {"0", "30", "10000"}},
            {"redraw_interval_s", {"0", "1"}},
            {"redraw", {"1"}},
            {"check", {"1"}},
            {"waveform", {waveform_name(panel_)}},
            {"waveform", {"factory", waveform_name(panel_)}},
        };
        const auto& [name, values] = choices[below(choices.size())];
        const std::string& value = values[below(values.size())];
        if (panel_.try_set(name, value) == 0)
            ++(value == waveform_name(panel_) ? progress_.waveforms : progress_.settings);
        panel_.get(below(2) == 0 ? "state" : "waveform");
        if (option(panel_, "read"))
            for (const auto& hwmon : std::filesystem::directory_iterator{panel_.sysfs() / "hwmon"})
                epaper::read_file(hwmon.path() / "temp1_input");
        pause(1000);
    }

    void sabotage()
    {
        const std::array words{"busy-stuck", "no-panel", "reads-ones", "refresh-ms=300"};
        const int kind = below(12);
        if (kind < std::ssize(words))
            panel_.fault(words[kind]);
        else if (kind < 7)
            panel_.fault(fmt::format("spi-error{}={}", kind == 4 ? "s-from" : "", 1 + below(60)));
        else if (kind == 7)
            panel_.unseen_power_loss();
        progress_.faults += static_cast<int>(kind <= 7);
        pause(1500);
        // A dead bus would keep the driver from switching the rails off before its supply.
        panel_.heal();
        if (progress_.cycle_is_due()) {
            const int cycle = ++progress_.cycles;
            rebind(panel_);
            if (cycle % 10 == 0)
                report(progress_);
        }
        pause(2000);
    }

    /// For those that lose their device to a rebind now and then.
    void persist(void (Actor::*act)())
    {
        while (!progress_.done()) {
            try {
                (this->*act)();
                pause(300);
            } catch (const std::runtime_error&) {
                pause(400);
            }
        }
    }

private:
    int below(std::size_t limit) { return static_cast<int>(random_() % limit); }
    void pause(int most_ms) { std::this_thread::sleep_for(1ms * below(most_ms)); }

    Rect rectangle(Size size)
    {
        const int x = below(size.width);
        const int y = below(size.height);
        return {x, y, 1 + below(size.width - x), 1 + below(size.height - y)};
    }

    const TestPanel& panel_;
    Progress& progress_;
    std::mt19937 random_;
};

void make_waveform(const TestPanel& panel)
{
    if (ink_list(panel.panel()).size() > 3)
        return; // Colour glass plays only its factory's.
    const std::string chip =
        option(panel, "controller").value_or(std::string{name_of(panel.panel().chip)});
    const bool has_tables =
        !panel.panel().follows.empty() && !epaper::built_in_waveform(panel.panel()).empty();
    const std::string what = has_tables ? fmt::format("--panel {} --balanced", panel.panel().name)
                                        : fmt::format("--controller {} --kind {}", chip,
                                                      chip == "uc8159c" ? "full" : "fast,full");
    const Outcome made =
        run(fmt::format("epaper lut new {0} -o /tmp/{1}.toml && "
                        "epaper lut export /tmp/{1}.toml --format firmware -o /lib/firmware/{1}",
                        what, waveform_name(panel)));
    expect(made.status == 0, "a waveform, not: " + made.output);
    panel.set("waveform", waveform_name(panel));
}

void torment(const TestPanel& panel, Progress& progress)
{
    unsigned seed = progress.seed;
    for (const char c : panel.device())
        seed = seed * 31 + static_cast<unsigned char>(c);
    std::vector<std::jthread> threads;
    for (const auto act : {&Actor::commit, &Actor::write_fbdev, &Actor::change_setting})
        threads.emplace_back([&, act, own = seed += 1000] {
            Actor{panel, progress, own}.persist(act);
        });
    try {
        for (Actor saboteur{panel, progress, seed + 1000}; !progress.done();)
            saboteur.sabotage();
    } catch (...) {
        progress.abandoned = true;
        throw;
    }
}

} // namespace
} // namespace rig

int main(int argc, char** argv)
{
    using namespace rig;
    Progress progress;
    if (argc > 2) {
        progress.wanted_updates = static_cast<int>(to_integer(argv[1]));
        progress.wanted_cycles = static_cast<int>(to_integer(argv[2]));
    }
    if (argc > 3)
        progress.seed = static_cast<unsigned>(to_integer(argv[3]));

    test_panels("each panel takes a waveform", make_waveform);
    progress.began = Clock::now();
    test_panels(fmt::format("{} updates and {} bind cycles, seed {}", progress.wanted_updates,
                            progress.wanted_cycles, progress.seed),
                [&](const TestPanel& panel) { torment(panel, progress); });
    report(progress);
    test_panels("the final picture is right", [](const TestPanel& panel) {
        // The faults may have cut enough refreshes short to earn the glass a pause.
        panel.try_set("redraw", "1");
        Client client{panel};
        client.start();
        client.update();
    });
    test("the module unloads, and leaves every panel at rest", [] {
        expect_equal(run("rmmod epaper_drm").output, "", "rmmod's output");
        at_once(any_panel, [](const TestPanel& panel) { expect_at_rest(panel); });
    });
    return finish();
}
