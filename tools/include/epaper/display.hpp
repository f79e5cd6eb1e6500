// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <memory>

#include "epaper/controls.hpp"
#include "epaper/ink_image.hpp"

namespace epaper {

class Card;

/// An attached panel, held for drawing. The picture stays when this is destroyed.
class Display {
public:
    /// Opens `device`, or the first panel if that is empty. Throws Error if there is none, if
    /// permission is missing or if another program, such as a compositor, holds it.
    static Display open(const std::filesystem::path& device = {});

    Display(Display&& other) noexcept;
    Display& operator=(Display&& other) noexcept;
    ~Display();

    const Controls& controls() const { return controls_; }
    const Panel& panel() const { return controls_.panel(); }
    /// The size that show() takes: the panel's, turned as it is mounted.
    Size size() const { return size_; }

    /// From now on pictures index grey_inks(), so that ink 2 is dark grey and never an accent,
    /// which black and white glass draws black. A picture with light grey in it needs no such
    /// word. Throws Error if the panel has no greys.
    void use_greys();

    /// Hands `image` to the driver and returns without waiting for the glass. Only what differs
    /// from the last picture is marked as damaged. Without `mode`, the panel's `mode` setting
    /// decides. Throws Error if the size is wrong or the panel lacks the mode.
    Frame show(const InkImage& image);
    Frame show(const InkImage& image, Mode mode);

    /// See Controls::wait().
    void wait(Frame frame, const Progress& progress = {}) const { controls_.wait(frame, progress); }

private:
    explicit Display(Controls controls);

    Controls controls_;
    Size size_;
    std::unique_ptr<Card> card_;
    bool greys_ = false;
};

/// What a panel's glass shows, turned as it is mounted.
struct Screenshot {
    InkImage image;
    InkList inks;
};

/// Works beside a compositor. During a refresh, it gives the picture before. Throws Error if the
/// driver has drawn nothing yet, or its last refresh failed.
Screenshot take_screenshot(const Controls& controls);

} // namespace epaper
