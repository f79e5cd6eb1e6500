// SPDX-License-Identifier: MIT
#pragma once

#include <cmath>
#include <random>

#include <fmt/core.h>

#include "core/file.hpp"
#include "support/test.hpp"
#include "trace/trace.hpp"
#include "waveform/compile/registers.hpp"
#include "waveform/import/import.hpp"
#include "waveform/model/drive.hpp"
#include "waveform/source/source.hpp"

namespace epaper::test {

/// A file "w.toml" whose `tables` start on line 8.
inline std::string source_text(std::string_view chip, std::string_view tables,
                               std::string_view kind = "fast")
{
    return fmt::format("version = 1\ncontroller = \"{}\"\n[[waveform]]\nkind = \"{}\"\n"
                       "celsius = [10, 40]\nframe_rate = 50\n[waveform.tables]\n{}\n",
                       chip, kind, tables);
}

inline waveform::Waveforms source(std::string_view chip, std::string_view tables,
                                  std::string_view kind = "fast")
{
    return waveform::parse_source(source_text(chip, tables, kind), "w.toml");
}

inline std::string sample(std::string_view name)
{
    return read_file(fmt::format("{}/tools/tests/waveform/samples/{}", EPAPER_SOURCE_DIR, name));
}

inline std::string replaced(std::string text, std::string_view from, std::string_view to)
{
    const std::size_t at = text.find(from);
    REQUIRE(at != std::string::npos);
    return text.replace(at, from.size(), to);
}

/// Such as "01 8f", without the zeros at the end.
inline std::string hex(std::span<const std::uint8_t> bytes)
{
    while (!bytes.empty() && bytes.back() == 0)
        bytes = bytes.first(bytes.size() - 1);
    std::string text;
    for (const std::uint8_t each : bytes)
        text += fmt::format("{}{:02x}", text.empty() ? "" : " ", each);
    return text;
}

/// The last parameters of each command in a trace.
inline waveform::Registers registers_in(std::string_view text)
{
    waveform::Registers registers;
    std::uint8_t opcode = 0;
    for (const trace::Event& event : trace::parse(text).events) {
        if (event.kind == trace::Event::Kind::command)
            opcode = event.opcode;
        else
            registers[opcode] = event.bytes;
    }
    return registers;
}

/// As the commands do it: through the text of the TOML file.
inline waveform::Waveform imported(std::string_view text, const waveform::ImportOptions& options)
{
    using namespace waveform;
    return parse_source(format_source({import_tables(text, "in", options).waveform}), "w.toml")[0];
}

/// Volts frame by frame, without the rest at the end.
inline std::vector<double> frames_of(const waveform::Waveform& drive, Ink from, Ink to)
{
    std::vector<double> frames;
    for (const waveform::Pulse& pulse : pulses(drive, from, to))
        frames.insert(frames.end(), std::lround(pulse.seconds * drive.frame_rate.value),
                      pulse.volts);
    while (!frames.empty() && frames.back() == 0)
        frames.pop_back();
    return frames;
}

/// The same numbers with every standard library.
class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    int between(int low, int high)
    {
        return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1));
    }

private:
    std::mt19937 engine_;
};

} // namespace epaper::test

#define CHECK_CONTAINS(text, part)                                                                 \
    do {                                                                                           \
        std::string whole;                                                                         \
        whole = (text);                                                                            \
        CHECK_MESSAGE(epaper::test::contains(whole, part), whole);                                 \
    } while (false)
