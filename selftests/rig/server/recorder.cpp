// SPDX-License-Identifier: MIT
#include "rig/server/recorder.hpp"

#include <utility>

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace rig {
namespace {

using namespace std::chrono_literals;

/// A shorter silence is only the emulated CPU getting to its next transfer.
constexpr Time shortest_delay = 1ms;
constexpr std::size_t buffered_bytes = 1 << 20;

} // namespace

Time now()
{
    return std::chrono::steady_clock::now().time_since_epoch();
}

Recorder::Recorder(const std::filesystem::path& file, std::string_view panel)
    : path_(file), file_(file),
      writer_(panel, "epaper_drm in selftests/vm", "what its clients asked for")
{
}

void Recorder::pause(Time time)
{
    if (silent_since_ != Time{} && time > silent_since_)
        silence_ += time - silent_since_;
}

void Recorder::resume(bool chip_busy)
{
    if (writer_.text().size() > buffered_bytes)
        flush();
    timing_matters_ |= chip_busy;
    silent_since_ = now();
}

void Recorder::write_delay(bool however_short)
{
    const Time shortest = however_short || timing_matters_ ? 1us : shortest_delay;
    if (std::exchange(begun_, true) && silence_ >= shortest)
        writer_.delay(silence_);
    silence_ = {};
    timing_matters_ = waiting_ = false;
}

void Recorder::reset(bool asserted)
{
    if (asserted)
        return write_delay();
    writer_.comment(fmt::format("low for {} us", silence_ / 1us));
    writer_.reset();
    silence_ = {};
}

void Recorder::power(bool on)
{
    write_delay();
    writer_.comment(on ? "power on" : "power off");
}

void Recorder::command(std::uint8_t opcode)
{
    write_delay();
    writer_.command(opcode);
}

void Recorder::data(std::span<const std::uint8_t> bytes)
{
    write_delay();
    writer_.data(bytes);
}

void Recorder::read(std::size_t count)
{
    write_delay(true);
    writer_.read(count);
}

void Recorder::busy_sampled(bool busy, bool level)
{
    if (waiting_ && busy)
        return;
    if (waiting_)
        silence_ = {};
    write_delay();
    if (!busy)
        writer_.wait(level);
    waiting_ = busy;
}

void Recorder::comment(std::string_view text)
{
    writer_.comment(text);
}

void Recorder::flush()
{
    const auto text = writer_.take();
    if (!(file_ << text << std::flush))
        throw epaper::Error("cannot write the wire trace");
    size_ += text.size();
}

std::string Recorder::take_range()
{
    flush();
    return fmt::format("file={} from={} to={}", path_.string(), std::exchange(taken_, size_),
                       size_);
}

} // namespace rig
