// SPDX-License-Identifier: MIT
// Wire traces: what a host did to a panel, one event a line. docs/simulator.md has the format.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace epaper::trace {

/// The newest format that we read, and the one that we write.
inline constexpr int format_version = 1;

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20;
inline constexpr std::size_t max_events = 4'000'000;
inline constexpr std::size_t max_read_bytes = 65536;
inline constexpr std::chrono::hours max_delay{24 * 7};

/// Of a panel with two select lines, those that hear what follows.
enum class Chips : std::uint8_t { first = 1, second = 2, both = 3 };

struct Event {
    enum class Kind : std::uint8_t { reset, command, data, read, delay, wait, select };

    Kind kind = Kind::reset;
    /// Where it starts in the text, from 1.
    std::size_t line = 0;
    /// command: the opcode.
    std::uint8_t opcode = 0;
    /// data: the bytes. Adjacent data lines make one event.
    std::vector<std::uint8_t> bytes;
    /// read: how many bytes.
    std::size_t count = 0;
    /// delay: how long.
    std::chrono::nanoseconds duration{};
    /// wait: the level of BUSY that ends it.
    bool level = false;
    /// select: which.
    Chips chips = Chips::first;
};

struct Trace {
    /// From the "# panel:" comment; empty without one.
    std::string panel;
    std::vector<Event> events;
};

/// Takes a file's bytes: gzipped or not, UTF-8 or UTF-16, any line ending, either case.
/// Throws Error, as "NAME:LINE: cause", for a malformed line or a newer format.
Trace parse(std::string_view contents, std::string_view name = "trace");

/// parse() of a file. Also throws Error if it is unreadable or above max_file_bytes.
Trace load(const std::filesystem::path& path);

/// Builds the text of a trace, under a heading that gives its version.
class Writer {
public:
    /// Empty fields are left out of the heading.
    explicit Writer(std::string_view panel = {}, std::string_view source = {},
                    std::string_view does = {});

    /// Line breaks and other control characters become spaces.
    void comment(std::string_view text);
    void reset();
    void command(std::uint8_t opcode, std::span<const std::uint8_t> parameters = {});
    void data(std::span<const std::uint8_t> bytes);
    void read(std::size_t count);
    /// Written to the microsecond.
    void delay(std::chrono::nanoseconds duration);
    void wait(bool level);
    void select(Chips chips);

    const std::string& text() const { return text_; }
    /// Hands over the text so far, so that a long trace can be streamed.
    std::string take();

private:
    std::string text_;
};

} // namespace epaper::trace
