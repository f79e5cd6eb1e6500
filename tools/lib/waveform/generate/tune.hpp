// SPDX-License-Identifier: MIT
// Trying drive times side by side on the user's own glass.
#pragma once

#include <functional>

#include "epaper/display.hpp"
#include "waveform/generate/generate.hpp"

namespace epaper::waveform {

/// What tuning needs of a panel.
class TuningPanel {
public:
    virtual ~TuningPanel() = default;

    virtual Size size() const = 0;
    virtual void use(const Waveforms& waveforms) = 0;
    virtual void use_factory() = 0;
    /// Goes back to the waveform that was active at the start.
    virtual void restore() = 0;
    /// Returns when the image is on the glass.
    virtual void show(const InkImage& image, Mode mode) = 0;
};

/// `display` must outlive the result.
std::unique_ptr<TuningPanel> live_panel(Display& display);

/// A recipe whose only style is grey has its greys tuned, and any other its fast waveform.
bool tunes_greys(const Recipe& recipe);

struct TuningRange {
    int from_ms;
    int to_ms;
    int count;
};

/// Times on both sides of what the recipe has now.
TuningRange usual_range(const Recipe& recipe);

/// `recipe` with greys that take these times, each from the ink that it starts from now.
Recipe with_grey_times(Recipe recipe, int light_ms, int dark_ms);

/// `count` times from `from_ms` to `to_ms` in whole frames, each different. Throws UsageError if
/// there are not that many.
std::vector<int> spread_drive_times(const Recipe& recipe, int from_ms, int to_ms, int count);

/// Draws a labelled patch for each drive time, each with a fast waveform of its own, and calls
/// `judge` while they are on the glass. `checkpoint` is called between refreshes, and may throw to
/// stop. However this ends, each patch is undone, the glass is cleaned to white and the earlier
/// waveform is restored. If the first waveform is refused, nothing is drawn.
void try_drive_times(TuningPanel& panel, const Recipe& recipe, std::span<const int> drive_ms,
                     const std::function<void()>& checkpoint, const std::function<void()>& judge);

} // namespace epaper::waveform
