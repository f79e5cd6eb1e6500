// SPDX-License-Identifier: MIT
#include "waveform/generate/stages.hpp"

#include <algorithm>
#include <cstdlib>
#include <set>

namespace epaper::waveform {
namespace {

/// A drive has a track for each pair of plane bits. With three inks, the middle two are accent.
constexpr std::size_t tracks = 4;
/// For each track: positive towards black, and negative towards white.
using Frames = std::array<int, tracks>;

/// A time in which no track changes its level.
struct Step {
    std::array<Level, tracks> levels{};
    int frames = 0;
};

struct Stage {
    int repeat = 1;
    /// It is in the rows that are played after the others.
    bool is_second = false;
    std::vector<Step> steps;
};

/// Pulses that start together.
void add_pulses(Stage& stage, const Frames& frames)
{
    std::set<int> ends;
    for (const int each : frames)
        ends.insert(std::abs(each));
    ends.erase(0);
    int done = 0;
    for (const int end : ends) {
        Step& step = stage.steps.emplace_back(Step{.frames = end - done});
        for (std::size_t track = 0; track < tracks; ++track) {
            if (std::abs(frames.at(track)) >= end)
                step.levels.at(track) = frames.at(track) > 0 ? Level::positive : Level::negative;
        }
        done = end;
    }
}

Frames times(Frames signs, int frames)
{
    for (int& each : signs)
        each *= frames;
    return signs;
}

/// Millivolt-frames.
std::int64_t net_of(const Stage& stage, const Figures& figures, std::size_t track)
{
    const std::array<std::int64_t, 4> millivolts{0, figures.positive_mv, -figures.negative_mv,
                                                 figures.accent_mv};
    std::int64_t net = 0;
    for (const Step& step : stage.steps)
        net += millivolts.at(static_cast<std::size_t>(step.levels.at(track))) * step.frames;
    return net * stage.repeat;
}

/// Fills the first of `stages` so that they all net zero, or the carry for a changed pixel.
void balance(std::span<Stage> stages, const Figures& figures)
{
    const auto rounded = [](std::int64_t dividend, int divisor) {
        return static_cast<int>((dividend + divisor / 2) / divisor);
    };
    const Frames carried{0, -figures.carry * figures.negative_mv,
                         figures.carry * figures.positive_mv, 0};
    Frames advance{};
    for (std::size_t track = 0; track < tracks; ++track) {
        std::int64_t owed = carried.at(track);
        for (const Stage& stage : stages.subspan(1))
            owed -= net_of(stage, figures, track);
        advance.at(track) =
            owed > 0 ? rounded(owed, figures.positive_mv) : -rounded(-owed, figures.negative_mv);
    }
    add_pulses(stages.front(), advance);
}

/// Which way each track is driven.
Frames signs_of(const Figures& figures, Kind kind)
{
    if (kind == Kind::grey)
        return {1, figures.dark < 0 ? 1 : -1, figures.light < 0 ? 1 : -1, -1};
    const int unchanged = kind == Kind::fast ? 0 : 1;
    return {unchanged, -1, figures.accent != 0 ? -1 : 1, -unchanged};
}

std::vector<Stage> stages_of(const Figures& figures, Kind kind, bool has_second_part)
{
    const Frames signs = signs_of(figures, kind);
    std::vector<Stage> stages(1);
    if (figures.shakes != 0) {
        stages.push_back({figures.shakes});
        add_pulses(stages.back(), times(signs, figures.shake));
        add_pulses(stages.back(), times(signs, -figures.shake));
    }

    const int settle = figures.settle != 0 ? figures.settle : figures.drive;
    add_pulses(stages.emplace_back(), {signs[0] * figures.drive, signs[1] * settle,
                                       signs[2] * settle, signs[3] * figures.drive});
    add_pulses(stages.back(), {0, figures.dark, figures.light, 0});

    std::size_t advance = 0;
    if (has_second_part) {
        balance(stages, figures);
        advance = stages.size();
        stages.push_back({1, true});
    }
    if (figures.accent != 0) {
        stages.push_back({figures.accent_cycles, has_second_part});
        add_pulses(stages.back(), times({0, -1, -1, 0}, figures.accent_clear));
        stages.back().steps.push_back(
            {{Level::ground, Level::accent, Level::accent}, figures.accent});
        stages.push_back({1, has_second_part});
    }
    // The last frame leaves every pixel at ground.
    stages.back().steps.push_back({.frames = 1});
    if (kind != Kind::fast)
        balance(std::span(stages).subspan(advance), figures);
    return stages;
}

} // namespace

std::map<Role, Table> balanced_tables(const Figures& figures, Kind kind,
                                      std::span<const Role> roles)
{
    std::map<Role, Table> tables;
    for (const Stage& stage :
         stages_of(figures, kind, std::ranges::any_of(roles, is_second_part))) {
        for (const Role role : roles) {
            const std::size_t track =
                role <= Role::to_white ? static_cast<std::size_t>(role) % tracks : 1;
            Run run;
            for (const Step& step : stage.steps)
                run.phases.push_back({step.levels.at(track), step.frames});
            if (!run.phases.empty() && stage.is_second == is_second_part(role))
                tables[role].groups.push_back({stage.repeat, {run}});
        }
    }
    return tables;
}

} // namespace epaper::waveform
