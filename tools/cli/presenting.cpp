// SPDX-License-Identifier: MIT
#include "presenting.hpp"

#include <unistd.h>

#include <algorithm>

#include <fmt/core.h>

#include "common_options.hpp"
#include "epaper/display.hpp"
#include "status_line.hpp"

namespace epaper::cli {
namespace {

using namespace std::chrono_literals;

/// Says what the panel is doing during a wait.
class ProgressLine {
public:
    explicit ProgressLine(const Controls& controls) : controls_(controls) {}

    void draw(std::chrono::milliseconds waited)
    {
        if (waited < 700ms)
            return;
        if (controls_.get("state") != "refreshing") {
            started_ = waited;
            line_.show(fmt::format("Waiting for the panel's turn: {} s", waited / 1s));
            return;
        }
        const std::chrono::milliseconds typical = controls_.panel().refresh_time;
        const double share = 1.0 * (waited - started_) / typical;
        line_.show(fmt::format("Refreshing {} {} s of about {} s",
                               progress_bar(std::min(share, 0.99)), (waited - started_) / 1s,
                               (typical + 500ms) / 1s));
    }

private:
    const Controls& controls_;
    std::chrono::milliseconds started_{};
    StatusLine line_;
};

Frame hand_over(const Controls& controls, const InkImage& image, const Presentation& presentation)
{
    Display display = Display::open(controls.device());
    if (presentation.greys)
        display.use_greys();
    return presentation.mode ? display.show(image, *presentation.mode) : display.show(image);
}

} // namespace

void add_presentation_options(Command& command, Presentation& presentation)
{
    add_device_option(command, presentation.device);
    command.choice("--mode", presentation.mode,
                   {{"auto", Mode::automatic}, {"full", Mode::full}, {"fast", Mode::fast}},
                   "Full flashes and leaves no ghosts; fast does not flash");
    command.flag("--no-wait", presentation.no_wait, "Return before the picture is on the glass");
}

void wait_visibly(const Controls& controls, Frame frame)
{
    if (isatty(STDERR_FILENO) == 0) {
        controls.wait(frame);
        return;
    }
    ProgressLine line(controls);
    controls.wait(frame, [&](std::chrono::milliseconds waited) { line.draw(waited); });
}

void present(const Controls& controls, const InkImage& image, const Presentation& presentation)
{
    const auto slow_refreshes = [&] {
        return controls.get("full_count") + ' ' + controls.get("window_count");
    };
    const std::string before = slow_refreshes();
    const Frame frame = hand_over(controls, image, presentation);
    if (presentation.no_wait)
        return;
    wait_visibly(controls, frame);
    if (presentation.mode == Mode::fast && controls.get("last_refresh") != "fast" &&
        slow_refreshes() != before)
        fmt::print(stderr, "epaper: note: this took a full refresh, as the first picture and any "
                           "with a colour or a grey before or after do\n");
}

} // namespace epaper::cli
