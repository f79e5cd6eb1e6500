// SPDX-License-Identifier: MIT
// Traces in the datasheets' shorthand: "reset; delay 10; 44 00 18; 24 ff*5000; wait 0".
#pragma once

#include <algorithm>
#include <set>
#include <string>

#include <fmt/core.h>

#include "core/text.hpp"
#include "sim/replay.hpp"
#include "support/test.hpp"

namespace epaper::test {

using namespace std::chrono_literals;

inline std::string expand(std::string_view script)
{
    std::string text;
    for (const std::string_view step : split(script, ';')) {
        const std::vector<std::string_view> words = split(trim(step), ' ');
        if (words.empty() || words[0].size() != 2) {
            text += fmt::format("{}\n", step);
            continue;
        }
        text += fmt::format("cmd {}{}", words[0], words.size() > 1 ? "\ndata" : "");
        for (const std::string_view word : std::span{words}.subspan(1)) {
            const int count = word.size() > 2 ? std::stoi(std::string{word.substr(3)}) : 1;
            for (int i = 0; i < count; ++i)
                text.append(" ").append(word.substr(0, 2));
        }
        text += '\n';
    }
    return text;
}

/// A simulator with a host that keeps its own time.
struct Host : sim::Simulator {
    explicit Host(std::string_view panel, std::string_view reading = "default",
                  sim::Timing timing = {})
        : Simulator(find_panel(panel), sim::find_reading(find_panel(panel), reading), timing)
    {
    }

    Host& run(std::string_view script)
    {
        now = sim::replay(trace::parse(expand(script)), *this, now);
        return *this;
    }

    /// The answer to the script's last command, in hexadecimal.
    std::string ask(std::string_view script, std::size_t count)
    {
        std::vector<std::uint8_t> bytes(count);
        run(script).read(now, bytes);
        std::string text;
        for (const std::uint8_t byte : bytes)
            text += fmt::format("{}{:02x}", text.empty() ? "" : " ", byte);
        return text;
    }

    /// The rules broken so far, in alphabetical order.
    std::string broken() const
    {
        std::set<std::string_view> names;
        for (const sim::Finding& finding : findings())
            names.insert(finding.rule);
        return join(std::vector(names.begin(), names.end()), " ");
    }

    long count(Ink ink) const
    {
        return std::count(glass().pixels().begin(), glass().pixels().end(), ink);
    }
    bool all(Ink ink) const { return count(ink) == std::ssize(glass().pixels()); }

    sim::Time now{};
};

// Each start leaves its chip ready to refresh, with a black picture in RAM.
inline const std::string ssd_init = "reset; delay 10; 12; wait 0; 01 c7 00 00; 11 03; 44 00 18; "
                                    "45 00 00 c7 00; 3c 05; 18 80; 4e 00; 4f 00 00;";
inline const std::string ssd_start = ssd_init + "24 00*5000; 26 00*5000;";
inline const std::string ssd_refresh = "22 f7; 20; wait 0;";

inline const std::string e075_init =
    "reset; delay 10; 01 37 00; 00 cf 08; 50 77; 61 02 80 01 80; 82 1e; e5 03;";
inline const std::string e075_start = e075_init + "10 00*122880;";
inline const std::string e027_start =
    "reset; delay 10; 00 8f; 61 b0 01 08; 50 57; 10 00*5808; 13 00*5808;";
inline const std::string e0213_init = "reset; delay 10; 00 df; 50 97; 61 80 fa fa;";
inline const std::string e0213_start = e0213_init + "10 00*4000; 13 00*4000;";
inline const std::string e037_init = "reset; delay 10; 00 0f; 61 f0 01 a0; 50 55 07;";
inline const std::string e037_start = e037_init + "10 00*12480; 13 00*12480;";
inline const std::string uc_refresh = "04; wait 1; 12; wait 1; 02; wait 1;";

/// Changed pixels get 15 frames at 50 Hz towards their new ink.
inline const std::string ssd_push_lut = "32 00*12 80 00*11 40 00*11 00*24 0f 00*83 22*6 00*3;";
inline const std::string uc_push_lut =
    "20 01 0f 00 00 00 01 00*36; 21 01 0f 00 00 00 01 00*36; 22 01 8f 00 00 00 01 00*36;"
    "23 01 4f 00 00 00 01 00*36; 24 01 0f 00 00 00 01 00*36;";

} // namespace epaper::test
