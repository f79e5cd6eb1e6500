// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/panel.hpp"

namespace epaper {

/// How a picture is brought to the glass.
enum class Mode {
    automatic, ///< The driver chooses.
    full,      ///< Flashes and leaves no ghosts; redraws even an unchanged picture.
    fast,      ///< No flashing. Still full while the glass is unknown or shows accent ink.
};

/// The driver's number for a picture that it has accepted.
enum class Frame : std::uint64_t {};

/// Called about five times a second during a wait, with the time waited so far.
using Progress = std::function<void(std::chrono::milliseconds)>;

/// An attached panel's state and settings. They work beside a compositor.
/// Every member throws Error if the panel has gone.
class Controls {
public:
    /// Every attached panel, in the order of its DRM card.
    static std::vector<Controls> all();

    /// The panel behind `device`, such as /dev/dri/card1. If that is empty, the first one whose
    /// node is here: a container may have only some. Throws Error if there is none.
    static Controls find(const std::filesystem::path& device = {});

    const Panel& panel() const { return *panel_; }
    /// What clients draw on: the panel's size, turned as it is mounted.
    Size size() const;
    /// The DRM node: /dev/dri/cardN, or where that is missing, another for the same card.
    const std::filesystem::path& device() const { return device_; }
    /// The SPI device's folder in sysfs.
    const std::filesystem::path& sysfs() const { return sysfs_; }

    /// A sysfs attribute, without its newline. docs/reference.md lists them.
    std::string get(std::string_view attribute) const;
    /// Throws Error with the driver's reason if it refuses; nothing has changed then.
    void set(std::string_view attribute, std::string_view value) const;
    /// False without permission, or where /sys is read-only, as in a container.
    bool may_set(std::string_view attribute) const;

    /// Throws Error, saying what is missing, if the panel lacks `mode`.
    void require(Mode mode) const;

    /// The newest frame that the driver has accepted, from any client.
    Frame newest_frame() const;
    /// Asks for a full refresh of the newest picture. Throws Error if nothing was drawn yet.
    Frame redraw() const;
    /// Sleeps until `frame`, or a newer one, is on the glass. Throws Error with the cause and
    /// what to check if its refresh fails; the driver then goes on retrying by itself.
    void wait(Frame frame, const Progress& progress = {}) const;
    /// The same, but it asks `give_up` after each change of state, and returns false on a yes.
    bool wait_unless(Frame frame, const std::function<bool()>& give_up,
                     const Progress& progress = {}) const;

private:
    Controls(std::filesystem::path device, std::filesystem::path sysfs);
    std::filesystem::path path_of(std::string_view attribute) const;

    std::filesystem::path device_;
    std::filesystem::path sysfs_;
    const Panel* panel_;
};

} // namespace epaper
