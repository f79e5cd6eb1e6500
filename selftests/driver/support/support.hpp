// SPDX-License-Identifier: MIT
// What the driver's selftests share: many panels at once, and a client that checks the glass.
#pragma once

#include <chrono>
#include <future>
#include <optional>
#include <thread>

#include "harness/selftest.hpp"

namespace rig {

using namespace std::chrono_literals;
using epaper::Ink;
using epaper::InkImage;
using epaper::Rect;
using epaper::Size;
using Clock = std::chrono::steady_clock;
using Body = std::function<void(const TestPanel&)>;
using Filter = std::function<bool(const TestPanel&)>;

/// Runs `body` for the chosen panels, each in its own thread. Throws one Error for all that failed.
void at_once(const Filter& chosen, const Body& body);

/// One TAP line for at_once(). Afterwards the panels are healthy and bound, with default settings.
/// Only the chips never sleep unasked, which on a slow machine they would in mid-test.
void test_panels(std::string_view name, const Filter& chosen, const Body& body);
void test_panels(std::string_view name, const Body& body);

// Filters, from what the boot asked for and never from what the driver says.
bool any_panel(const TestPanel& panel);
bool has_accent(const TestPanel& panel);
/// Colours or greys.
bool has_shades(const TestPanel& panel);
bool has_fast_mode(const TestPanel& panel);
Filter with(std::string option);
Filter named(std::string name);

/// The value of "key=value" in the panel's options, or "" for a bare key.
std::optional<std::string> option(const TestPanel& panel, std::string_view key);

/// Every setting that keeps its value, with the default that docs/reference.md gives.
std::span<const std::pair<std::string, std::string>> default_settings();

/// The narrowest format that holds all of the panel's inks, and its greys.
std::uint32_t ink_format(const TestPanel& panel);

/// Where a client's picture should land, given the panel's rotation and flips.
InkImage mounted(const TestPanel& panel, const InkImage& picture);

bool contains(std::string_view text, std::string_view part);
/// The lines of `text` that have `part` in them.
std::vector<std::string> lines_with(std::string_view text, std::string_view part);

void rebind(const TestPanel& panel);
/// Has the driver put the chip to sleep.
void doze(const TestPanel& panel, int line = __builtin_LINE());
/// Waits until a field of the simulator's status is set.
void await(const TestPanel& panel, std::string_view field, int line = __builtin_LINE());
/// The high voltage is off and, if the board can wake it again, the chip is asleep.
void expect_at_rest(const TestPanel& panel, int line = __builtin_LINE());
/// Once the rails are off, fails unless the simulator sees no transfer for a while.
void expect_silence(const TestPanel& panel, int line = __builtin_LINE());
/// Saves an ink picture for `epaper show`, and returns that command.
std::string show_command(const TestPanel& panel, const InkImage& picture);

/// A KMS client whose picture starts as noise in black and white, so that no stray write can hide.
class Client {
public:
    explicit Client(const TestPanel& panel);

    /// Inverts a 16x16 block that the last call did not touch, and returns it.
    Rect poke();
    void invert(Rect rect);

    /// Paints `picture` and commits it.
    void commit(std::span<const Rect> damage = {}, int line = __builtin_LINE());
    /// Waits for the newest frame, and checks that the glass shows `picture`. The rails have to
    /// be off, unless the refresh was flash-free and so may be part of a stream.
    void verify(int line = __builtin_LINE()) const;
    /// commit(), then verify(). Returns the last refresh as the simulator saw it.
    Fields show(int line = __builtin_LINE());
    /// poke(), then show().
    Fields update(int line = __builtin_LINE());
    /// Shows the picture by a full refresh, whatever the glass had.
    Fields start(int line = __builtin_LINE());

    const TestPanel& panel;
    Kms kms;
    Buffer buffer;
    InkImage picture;

private:
    int pokes_ = 0;
};

Fields last_refresh(const TestPanel& panel);
void expect_flash_free(const Fields& refresh, int line = __builtin_LINE());
/// From reset, over the whole glass.
void expect_full(const Fields& refresh, int line = __builtin_LINE());

/// /dev/fbN, open and mapped.
class Fbdev {
public:
    explicit Fbdev(const TestPanel& panel) : Fbdev(panel, panel.fbdev()) {}
    Fbdev(const TestPanel& panel, const std::filesystem::path& node);
    Fbdev(const Fbdev&) = delete;
    Fbdev& operator=(const Fbdev&) = delete;
    ~Fbdev();

    int fd() const { return fd_.get(); }
    Size size() const { return size_; }
    void* memory() const { return pixels_.data(); }
    /// Through the mapping.
    void store(const InkImage& picture, Rect rect) const;
    /// Through write(), a row at a time. Returns 0 or the errno.
    int write(const InkImage& picture, Rect rect) const;
    InkImage load() const;
    /// Has the kernel zero the whole mapping, which cannot raise SIGBUS if the pages have gone.
    void scribble() const;

private:
    std::uint32_t colour(Ink ink) const { return colours_.at(static_cast<std::size_t>(ink)); }

    epaper::UniqueFd fd_;
    std::vector<std::uint32_t> colours_;
    Size size_;
    std::size_t stride_ = 0;
    std::span<std::uint32_t> pixels_;
};

/// For fbdev, whose changes reach the driver in their own time.
void await_glass(const TestPanel& panel, const InkImage& picture, int line = __builtin_LINE());

} // namespace rig
