// SPDX-License-Identifier: MIT
// Runs in the rig, whose virtual clock counts a nanosecond for each instruction.
#include <algorithm>
#include <cstring>
#include <ctime>
#include <filesystem>
#include <random>
#include <thread>

#include <sched.h>
#include <unistd.h>

#include <stb_image.h>

#include "harness/selftest.hpp"

namespace rig {
namespace {

double million_instructions(clockid_t clock = CLOCK_THREAD_CPUTIME_ID)
{
    timespec time{};
    clock_gettime(clock, &time);
    return 1e3 * static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) / 1e6;
}

/// A blocking commit converts in its caller's thread.
void print_commit(const Kms& kms, const Buffer& buffer)
{
    expect_equal(kms.commit(buffer), 0, "the first commit's errno");
    const double before = million_instructions();
    expect_equal(kms.commit(buffer), 0, "the commit's errno");
    fmt::print(" {:.1f} |", million_instructions() - before);
}

/// The longest that a commit keeps a more urgent thread from their one CPU.
void print_stall(const Kms& kms, const Buffer& buffer)
{
    double longest = 0;
    std::jthread urgent([&](const std::stop_token& stop) {
        const sched_param priority{.sched_priority = 2};
        sched_setscheduler(0, SCHED_FIFO, &priority);
        while (!stop.stop_requested()) {
            const double due = million_instructions(CLOCK_MONOTONIC) + 0.1;
            usleep(100);
            longest = std::max(longest, million_instructions(CLOCK_MONOTONIC) - due);
        }
    });
    usleep(1000);
    expect_equal(kms.commit(buffer), 0, "the commit's errno");
    urgent.request_stop();
    urgent.join();
    fmt::print(" {:.1f} |", longest);
}

Buffer painted(const Kms& kms, const std::function<std::uint32_t(int, int)>& colour_at)
{
    Buffer buffer = kms.make_buffer();
    for (int y = 0; y < kms.size().height; ++y) {
        const auto row = buffer.bytes().subspan(std::size_t{buffer.layout().pitch} * y);
        for (int x = 0; x < kms.size().width; ++x) {
            const std::uint32_t colour = colour_at(x, y);
            std::memcpy(&row[sizeof colour * x], &colour, sizeof colour);
        }
    }
    return buffer;
}

/// Tiled, since enlarging would make runs of equal pixels.
void print_picture(const Kms& kms, const char* file)
{
    int width = 0;
    int height = 0;
    const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
        stbi_load(file, &width, &height, nullptr, 3), stbi_image_free);
    if (!pixels)
        return fmt::print(" no {} |", file);
    print_commit(kms, painted(kms, [&](int x, int y) {
                     const stbi_uc* rgb =
                         pixels.get() + std::ptrdiff_t{3} * (y % height * width + x % width);
                     return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
                 }));
}

void print_row(const TestPanel& panel)
{
    // The worker is to stay out of it.
    panel.set("min_interval_ms", "86400000");
    const Kms kms(panel.card());
    const Buffer inks = kms.make_buffer({.format = DRM_FORMAT_R1});
    expect_equal(kms.commit(inks), 0, "the commit's errno");
    panel.wait_shown(std::chrono::hours(1));

    fmt::print("| `{}`, {}x{} |", panel.panel().name, kms.size().width, kms.size().height);
    std::minstd_rand random(1); // NOLINT(cert-msc*): the same noise in each run.
    const Buffer noise = painted(kms, [&](int, int) { return random() >> 4; });
    print_commit(kms, noise);
    print_picture(kms, "/data/pictures/photos/kodak-23.png");
    print_picture(kms, "/data/pictures/real/weather-page.png");
    print_commit(kms, inks);
    print_stall(kms, noise);
    fmt::print("\n");
}

} // namespace
} // namespace rig

int main()
{
    try {
        cpu_set_t first{};
        CPU_SET(0, &first);
        sched_setaffinity(0, sizeof first, &first);
        fmt::print("| Million instructions | Noise | Photograph | Page | `R1` | Stall |\n"
                   "|---|---|---|---|---|---|\n");
        for (const rig::TestPanel& panel : rig::TestPanel::all())
            rig::print_row(panel);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
