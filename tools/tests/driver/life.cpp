// SPDX-License-Identifier: MIT
// A panel's whole life: refreshes of every kind on every chip, with faults singly and in pairs.
// EPAPER_REFRESHES sets how many; tests/slow/life.sh asks for a million.
#include <cstdlib>
#include <random>

#include <fmt/core.h>

#include "driver/bench.hpp"
#include "epaper/draw.hpp"
#include "support/test.hpp"

using namespace epaper;
using namespace epaper::test;

namespace {

enum class Mishap : std::uint8_t {
    bus_error,
    busy_stuck,
    refresh_hangs,
    unplugged,
    unseen_reset,
    unseen_power_loss,
    reads_zeros,
    reads_ones,
    low_supply,
    frost,
    count
};

class Life {
public:
    Life(const Panel& panel, const sim::Reading& reading, std::mt19937& random)
        : random_(random), bench_(panel.name, options_for(reading), reading.name),
          inks_(sim::glass_inks(panel).size()), image_(bench_.blank())
    {
    }

    /// Returns the number of mishaps.
    long live(std::size_t refreshes)
    {
        long mishaps = 0;
        while (bench_.bus.chip.refreshes().size() < refreshes) {
            if (below(12) == 0)
                mishaps += suffer();
            else
                update();
        }
        epaper_engine_sleep(&bench_.engine);
        bench_.bus.chip.finish(bench_.bus.now);
        REQUIRE(bench_.findings() == "");
        return mishaps;
    }

private:
    int below(std::size_t limit) { return static_cast<int>(random_() % limit); }

    std::string options_for(const sim::Reading& reading)
    {
        return fmt::format(
            "controller {} {} {} {}", below(2) == 0 ? "read" : "", below(2) == 0 ? "fast vcom" : "",
            reading.vendor_init ? "vendor-init" : "", reading.tricolour_otp ? "tricolour-otp" : "");
    }

    void scribble()
    {
        // Mostly black and white, or flash-free updates would be rare.
        if (below(6) == 0)
            image_ = bench_.blank();
        const int reach = below(6) == 0 ? image_.width() : 24;
        fill(image_,
             {below(image_.width()), below(image_.height()), 1 + below(reach), 1 + below(reach)},
             static_cast<Ink>(below(below(5) == 0 ? inks_ : 2)));
    }

    void expect_picture(epaper_mode mode)
    {
        REQUIRE(bench_.draw(image_, mode) == EPAPER_FAULT_NONE);
        REQUIRE(bench_.findings() == "");
        REQUIRE(bench_.bus.chip.glass() == image_);
        REQUIRE(bench_.bus.chip.state().rails_on == epaper_engine_holds_rails(&bench_.engine));
    }

    void update()
    {
        scribble();
        bench_.request.reading_is_stale = below(4) == 0;
        bench_.request.hold_rails = below(2) == 0;
        bench_.request.policy.quick_full = below(2);
        bench_.request.temperature = below(5) == 0 ? 1000 * below(40) : EPAPER_NO_TEMPERATURE;
        expect_picture(below(3) == 0 ? static_cast<epaper_mode>(below(3)) : EPAPER_MODE_AUTO);

        constexpr std::array between{epaper_engine_sleep, epaper_engine_sense, epaper_engine_check,
                                     epaper_engine_rest};
        if (const std::size_t which = below(20); which < between.size())
            REQUIRE(between.at(which)(&bench_.engine) == EPAPER_FAULT_NONE);
    }

    /// Returns whether the driver has no way to know of it.
    bool strike(Mishap mishap, sim::Faults& faults)
    {
        using enum Mishap;
        epaper_bus& bus = bench_.bus;
        if (mishap == bus_error) {
            bus.failing_transfer = bus.transfers + below(60);
            bus.failure_is_heard = below(2) == 0;
        }
        if (mishap == busy_stuck)
            faults.busy = sim::Faults::Busy::stuck;
        if (mishap == refresh_hangs)
            faults.busy = sim::Faults::Busy::stuck_from_refresh;
        if (mishap == reads_zeros || mishap == reads_ones)
            faults.reads =
                mishap == reads_ones ? sim::Faults::Reads::ones : sim::Faults::Reads::zeros;
        if (mishap == frost)
            faults.celsius = -15;
        if (mishap == unseen_reset)
            bus.chip.unseen_reset(bus.now);
        if (mishap == unseen_power_loss)
            bus.chip.unseen_power_loss(bus.now);
        faults.no_panel |= mishap == unplugged;
        faults.low_supply |= mishap == low_supply;
        return mishap == unseen_reset || mishap == unseen_power_loss;
    }

    int suffer()
    {
        sim::Faults faults;
        bool unseen = false;
        const int count = 1 + below(2);
        std::string names;
        for (int i = 0; i < count; ++i) {
            const int mishap = below(static_cast<std::size_t>(Mishap::count));
            names += fmt::format(" {}", mishap);
            unseen |= strike(static_cast<Mishap>(mishap), faults);
        }
        INFO("mishaps", names);
        bench_.bus.chip.set_faults(bench_.bus.now, faults);
        for (int attempts = 1 + below(2); attempts > 0; --attempts) {
            scribble();
            bench_.draw(image_);
        }
        bench_.bus.chip.set_faults(bench_.bus.now, {});
        bench_.bus.failing_transfer = -1;
        // What the driver cannot know of is mended by the next full refresh.
        expect_picture(unseen ? EPAPER_MODE_FULL : EPAPER_MODE_AUTO);
        return count;
    }

    std::mt19937& random_;
    Bench bench_;
    std::size_t inks_;
    InkImage image_;
};

} // namespace

TEST_CASE("a long life with faults causes no finding, and each recovery gives the right picture")
{
    const char* const asked = std::getenv("EPAPER_REFRESHES");
    const double wanted = asked != nullptr ? std::stod(asked) : 1500;
    // Each kind of panel gets the same number of pixels, and so about the same time.
    const auto weight = [](const Panel& panel) {
        return 1.0 / (panel.size.width * panel.size.height);
    };
    double all_weights = 0;
    for (const Panel& panel : one_of_each())
        all_weights += weight(panel);

    std::mt19937 random(3);
    long refreshes = 0;
    long mishaps = 0;
    for (const Panel& panel : one_of_each()) {
        const std::vector<sim::Reading> readings = sim::readings(panel);
        // In stretches, since the bench remembers every command.
        for (long left = 1 + std::lround(wanted * weight(panel) / all_weights); left > 0;) {
            const sim::Reading& reading = readings[random() % readings.size()];
            const long stretch = std::min(left, 500L);
            INFO(std::string(panel.name), ", ", reading.name, ", after ", refreshes);
            mishaps += Life(panel, reading, random).live(stretch);
            refreshes += stretch;
            left -= stretch;
        }
    }
    CHECK(mishaps > 0);
    if (asked != nullptr)
        fmt::print("# {} refreshes on {} panels, with {} faults\n", refreshes, one_of_each().size(),
                   mishaps);
}
