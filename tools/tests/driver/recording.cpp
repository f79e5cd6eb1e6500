// SPDX-License-Identifier: MIT
// Brings our wire and the vendors' traces into one form.
#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "driver/comparison.hpp"
#include "epaper/error.hpp"
#include "sim/replay.hpp"

namespace epaper::test {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;
using trace::Event;

constexpr std::size_t longest_kept = 300;
constexpr std::uint8_t choose_chip = 0xa2;

class StepList {
public:
    explicit StepList(const Panel& panel)
        : pairing_(panel_row(panel.name).drive->ram.pairing),
          hearers_(pairing_ == EPAPER_PAIR_BY_REGISTER ? 3 : 1)
    {
    }

    void add(const Event& event)
    {
        if (event.kind == Event::Kind::reset)
            steps.push_back({.line = event.line, .pulse = event.duration});
        else if (event.kind == Event::Kind::select && pairing_ == EPAPER_PAIR_BY_LINE)
            hearers_ = static_cast<unsigned>(event.chips);
        else if (event.kind == Event::Kind::command)
            command(event);
        else if (event.kind == Event::Kind::data)
            data(event.bytes);
        else if (event.kind == Event::Kind::delay && !steps.empty())
            steps.back().slept_after += event.duration;
        else if (event.kind == Event::Kind::wait && !steps.empty())
            wait(steps.back());
    }

    std::vector<Step> steps;

private:
    void command(const Event& event)
    {
        constexpr std::uint8_t poll_status = 0x71;
        choosing_ = pairing_ == EPAPER_PAIR_BY_REGISTER && event.opcode == choose_chip;
        for (int chip = 0; chip < 2 && !choosing_ && event.opcode != poll_status; ++chip) {
            if ((hearers_ >> chip & 1) != 0) {
                open_.at(chip) = steps.size();
                steps.push_back({.opcode = event.opcode, .chip = chip, .line = event.line});
            }
        }
    }

    void data(std::span<const std::uint8_t> bytes)
    {
        if (choosing_ && !bytes.empty())
            hearers_ = bytes[0] != 0 ? bytes[0] : 3;
        for (int chip = 0; chip < 2 && !choosing_; ++chip) {
            if ((hearers_ >> chip & 1) == 0)
                continue;
            std::vector<std::uint8_t>& kept = steps.at(open_.at(chip)).bytes;
            const auto part = bytes.first(std::min(bytes.size(), longest_kept - kept.size()));
            kept.insert(kept.end(), part.begin(), part.end());
        }
    }

    static void wait(Step& step)
    {
        step.slept_before += std::exchange(step.slept_after, {});
        step.waited = true;
    }

    int pairing_;
    unsigned hearers_;
    bool choosing_ = false;
    std::array<std::size_t, 2> open_{};
};

std::vector<Step> steps_of(std::span<const Event> events, const Panel& panel)
{
    StepList list(panel);
    for (const Event& event : events)
        list.add(event);
    return std::move(list.steps);
}

/// GxEPD2's classes for these two lack a table that Waveshare's own drivers have.
std::string folder_of(const Panel& panel, RefreshMode mode)
{
    if (panel.name == "epd1in54-v2" && mode == RefreshMode::fast)
        return "waveshare/epd1in54_V2";
    if (panel.name == "epd2in9-v2" && mode == RefreshMode::grey)
        return "waveshare/epd2in9_V2";
    return std::string(panel.follows);
}

fs::path trace_of(const fs::path& folder, RefreshMode mode)
{
    static const std::map<RefreshMode, std::vector<std::string_view>> names{
        {RefreshMode::full, {"full-slow", "full"}},
        {RefreshMode::quick, {"fastfull", "full-fast", "full"}},
        {RefreshMode::fast, {"partial"}},
        {RefreshMode::grey, {"grey4"}}};
    for (const std::string_view name : names.at(mode)) {
        if (fs::path file = folder / fmt::format("{}.trace.gz", name); fs::exists(file))
            return file;
    }
    throw Error(fmt::format("{} has no trace to compare with", folder.string()));
}

/// No trace records it. GxEPD2 leaves it to its caller.
sim::Time reset_pulse_of(const fs::path& panels, std::string_view folder)
{
    // From the sources of pimoroni/inky 2.4.0.
    if (folder.starts_with("inky/")) {
        const auto has = [&](std::string_view part) {
            return folder.find(part) != std::string_view::npos;
        };
        return has("spectra6") || has("jd7966") ? 30ms : has("ssd16") ? 500ms : 100ms;
    }
    static const std::string catalogue = read_file(panels / "waveshare.tsv");
    constexpr std::size_t reset_column = 15;
    for (const std::string_view line : split(catalogue, '\n')) {
        const std::vector<std::string_view> cells = split(line, '\t');
        if (fmt::format("waveshare/{}", cells.at(0)) == folder)
            return 1ms * to_number<int>(split(cells.at(reset_column), ',').back(), 10).value();
    }
    return {};
}

} // namespace

Recording recording_of(const Bench& bench, const Panel& panel)
{
    const std::vector<sim::Refresh>& refreshes = bench.bus.chip.refreshes();
    return {steps_of(bench.bus.events, panel), refreshes, {refreshes.size() - 1}};
}

Recording vendors_recording(const fs::path& panels, const Panel& panel, RefreshMode mode)
{
    const std::string folder = folder_of(panel, mode);
    const trace::Trace trace = trace::load(trace_of(panels / folder, mode));
    sim::Simulator simulator(panel);
    simulator.keep_drives();
    simulator.finish(sim::replay(trace, simulator));

    Recording recording{steps_of(trace.events, panel), simulator.refreshes()};
    const sim::Time pulse = reset_pulse_of(panels, folder);
    for (Step& step : recording.steps)
        step.pulse = step.opcode ? sim::Time{} : pulse;
    // A trace ends with its picture, or with that and two or three windows.
    const std::size_t count = mode != RefreshMode::fast ? 1 : folder.starts_with("gxepd2") ? 3 : 2;
    for (std::size_t i = recording.refreshes.size(); i > 0 && recording.examples.size() < count;) {
        if (recording.refreshes[--i].changed_pixels > 0)
            recording.examples.insert(recording.examples.begin(), i);
    }
    return recording;
}

} // namespace epaper::test
