// SPDX-License-Identifier: MIT
#include "presenting.hpp"

#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "advice.hpp"
#include "common_options.hpp"
#include "epaper/display.hpp"
#include "notes.hpp"
#include "status_line.hpp"
#include "turn.hpp"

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

/// Changes whenever a refresh ends, well or badly.
std::string refreshes_ended(const Controls& controls)
{
    return controls.get("frame_shown") + ' ' + controls.get("error_count");
}

std::string slow_refreshes(const Controls& controls)
{
    return controls.get("full_count") + ' ' + controls.get("window_count");
}

/// A picture that the driver has taken, and how things stood just before.
struct Receipt {
    Frame frame{};
    std::optional<Mode> mode;
    std::string slow_refreshes;
    std::string fast_refreshes;
    std::string running; ///< refreshes_ended(), if an older picture's refresh was under way.

    /// A newer picture waits in its place, so that it will never be drawn.
    bool is_replaced(const Controls& controls) const
    {
        return controls.newest_frame() > frame &&
               (controls.get("state") != "refreshing" || refreshes_ended(controls) == running);
    }
};

Receipt hand_over(const Controls& controls, const InkImage& image, const Presentation& presentation)
{
    Display display = Display::open(controls.device());
    if (presentation.greys)
        display.use_greys();
    Receipt receipt{.mode = presentation.mode,
                    .slow_refreshes = slow_refreshes(controls),
                    .fast_refreshes = controls.get("fast_count"),
                    .running = refreshes_ended(controls)};
    if (controls.get("state") != "refreshing")
        receipt.running.clear();
    if (receipt.mode && !controls.may_set("next_mode")) {
        constexpr std::array names{"auto", "full", "fast"};
        const std::string_view wanted = names.at(static_cast<std::size_t>(*receipt.mode));
        if (const std::string setting = controls.get("mode"); setting != wanted)
            say(fmt::format("epaper: left out the mode '{}', as the panel's settings in /sys are "
                            "read-only here; its own mode is '{}'\n",
                            wanted, setting));
        receipt.mode.reset();
    }
    receipt.frame = receipt.mode ? display.show(image, *receipt.mode) : display.show(image);
    return receipt;
}

bool wait_visibly_unless(const Controls& controls, Frame frame,
                         const std::function<bool()>& give_up)
{
    if (isatty(STDERR_FILENO) == 0)
        return controls.wait_unless(frame, give_up);
    ProgressLine line(controls);
    return controls.wait_unless(frame, give_up,
                                [&](std::chrono::milliseconds waited) { line.draw(waited); });
}

void await(const Controls& controls, const Receipt& receipt)
{
#ifdef __GLIBC__
    // The wait may take hours, and the picture's memory is free by now.
    ::malloc_trim(0);
#endif
    if (!wait_visibly_unless(controls, receipt.frame,
                             [&] { return receipt.is_replaced(controls); })) {
        note("a newer picture took this one's place before its turn came");
        return;
    }
    const bool was_slow = slow_refreshes(controls) != receipt.slow_refreshes;
    if (receipt.mode == Mode::fast && controls.get("last_refresh") != "fast" && was_slow)
        note("this took a full refresh, as the first picture and any with a colour or a grey "
             "before or after do");
    if (was_slow || controls.get("fast_count") != receipt.fast_refreshes)
        advise_on_temperature(controls);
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
    wait_visibly_unless(controls, frame, {});
}

void present(const Controls& controls, const InkImage& image, const Presentation& presentation)
{
    present(
        controls, [&] { return image; }, presentation);
}

void present(const Controls& controls, const std::function<InkImage()>& make,
             const Presentation& presentation)
{
    Receipt receipt;
    {
        const UniqueFd turn = take_turn(controls);
        const InkImage image = make();
        advise_on_pace(controls);
        receipt = hand_over(controls, image, presentation);
    }
    if (!presentation.no_wait)
        await(controls, receipt);
    else if (const std::string state = controls.get("state");
             state == "refreshing" || state == "waiting")
        advise_on_temperature(controls);
}

} // namespace epaper::cli
