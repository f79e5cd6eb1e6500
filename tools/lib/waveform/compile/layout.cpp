// SPDX-License-Identifier: MIT
#include "waveform/compile/layout.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "waveform/compile/fields.hpp"

namespace epaper::waveform {
namespace {

using Blocks = std::vector<Block>;

/// What one group of a table can hold.
struct Shape {
    std::size_t groups; ///< In a table.
    std::size_t phases;
    int max_frames;
    int max_repeat;
    bool paired; ///< Each half of the group has a repeat count of its own.
};

Shape shape_of(const epaper_lut_layout& layout)
{
    const epaper_lut_format* format = layout.rows[0].format;
    return {layout.groups, format->phases, max_frames(*format), max_repeat(*format),
            format->pair_repeat.bits != 0};
}

/// The group as one block for table number `row`, if it fits.
std::optional<Block> fit_group(const Group& group, std::size_t row, const Shape& shape)
{
    if (group.repeat > shape.max_repeat)
        return std::nullopt;
    Block block{group.repeat, {1, 1}, {}, group.frame_rate};
    std::size_t at = 0;
    for (const Run& run : group.runs) {
        const bool takes_pair = run.repeat > 1;
        at += takes_pair ? at % 2 : 0;
        const std::size_t end = at + (takes_pair ? 2 : run.phases.size());
        if (end > shape.phases || at + run.phases.size() > end)
            return std::nullopt;
        if (takes_pair && (!shape.paired || run.repeat > shape.max_repeat))
            return std::nullopt;
        if (takes_pair)
            block.pair_repeats.at(at / 2) = run.repeat;
        for (const Phase& phase : run.phases) {
            if (phase.frames > shape.max_frames)
                return std::nullopt;
            block.slots.at(at).levels.at(row) = phase.level;
            block.slots.at(at++).frames = phase.frames;
        }
        at = end;
    }
    return block;
}

/// Copies one table's levels into a block, if the timing is the same.
bool merge_row(Block& into, const Block& block, std::size_t row)
{
    for (std::size_t i = 0; i < into.slots.size(); ++i) {
        if (into.slots[i].frames != block.slots[i].frames)
            return false;
        into.slots[i].levels.at(row) = block.slots[i].levels.at(row);
    }
    return into.repeat == block.repeat && into.pair_repeats == block.pair_repeats &&
           into.frame_rate == block.frame_rate;
}

std::optional<Blocks> as_written(const Waveform& waveform, std::span<const Role> roles,
                                 const Shape& shape)
{
    Blocks blocks;
    for (std::size_t row = 0; row < roles.size(); ++row) {
        const std::vector<Group>& groups = waveform.table(roles[row]).groups;
        if (groups.size() > shape.groups)
            return std::nullopt;
        for (std::size_t i = 0; i < groups.size(); ++i) {
            const std::optional<Block> block = fit_group(groups[i], row, shape);
            if (block && i == blocks.size())
                blocks.push_back(*block);
            else if (!block || !merge_row(blocks[i], *block, row))
                return std::nullopt;
        }
    }
    return blocks;
}

/// How often the first `period` slots follow one another.
int count_repeats(std::span<const Slot> slots, std::size_t period, const Shape& shape)
{
    const std::size_t limit = std::min(slots.size(), period * shape.max_repeat);
    std::size_t matched = period;
    while (matched < limit && slots[matched] == slots[matched - period])
        ++matched;
    return static_cast<int>(matched / period);
}

/// A block, and how many slots it plays.
struct Choice {
    Block block;
    std::size_t length = 0;
};

/// Fills one half of a block from the slots that follow those already played.
Choice add_pair(Choice choice, std::size_t half, std::span<const Slot> slots, std::size_t period,
                const Shape& shape)
{
    slots = slots.subspan(choice.length);
    if (slots.size() < period)
        return choice;
    const int repeats = count_repeats(slots, period, shape);
    std::copy_n(slots.begin(), period, &choice.block.slots.at(2 * half));
    choice.block.pair_repeats.at(half) = repeats;
    choice.length += period * repeats;
    return choice;
}

/// The blocks that could play the start of `slots`, the plainest first.
std::vector<Choice> choices_at(std::span<const Slot> slots, const Shape& shape)
{
    std::vector<Choice> choices;
    for (std::size_t period = std::min(shape.phases, slots.size()); period > 0; --period) {
        Choice& choice = choices.emplace_back();
        std::copy_n(slots.begin(), period, choice.block.slots.begin());
        choice.block.repeat = count_repeats(slots, period, shape);
        choice.length = period * choice.block.repeat;
    }
    for (std::size_t first = 1; shape.paired && first <= 2 && first < slots.size(); ++first) {
        const Choice half = add_pair({}, 0, slots, first, shape);
        choices.push_back(add_pair(half, 1, slots, 1, shape));
        choices.push_back(add_pair(half, 1, slots, 2, shape));
    }
    return choices;
}

/// The fewest blocks, by a breadth-first search; nothing if the chip has too few.
std::optional<Blocks> pack(std::span<const Slot> slots, const Shape& shape)
{
    std::map<std::size_t, Choice> reached_by{{0, {}}};
    std::vector<std::size_t> frontier{0};
    for (std::size_t used = 0; used < shape.groups && !reached_by.contains(slots.size()); ++used) {
        std::vector<std::size_t> next;
        for (const std::size_t at : frontier) {
            for (const Choice& choice : choices_at(slots.subspan(at), shape)) {
                if (reached_by.emplace(at + choice.length, choice).second)
                    next.push_back(at + choice.length);
            }
        }
        frontier = std::move(next);
    }
    if (!reached_by.contains(slots.size()))
        return std::nullopt;
    Blocks blocks;
    for (std::size_t at = slots.size(); at > 0; at -= reached_by.at(at).length)
        blocks.insert(blocks.begin(), reached_by.at(at).block);
    return blocks;
}

std::optional<Blocks> packed_afresh(const Waveform& waveform, std::span<const Role> roles,
                                    const Shape& shape)
{
    const std::size_t most_slots = shape.groups * shape.phases * shape.max_repeat;
    std::vector<Slot> slots;
    for (const Slice& slice : unroll(waveform, roles)) {
        for (std::int64_t left = slice.frames; left > 0; left -= shape.max_frames) {
            if (slots.size() == most_slots)
                return std::nullopt;
            const auto frames = static_cast<int>(std::min<std::int64_t>(left, shape.max_frames));
            slots.push_back({slice.levels, frames});
        }
    }
    return pack(slots, shape);
}

void refuse_own_rates(const Waveform& waveform, Role role)
{
    for (const Group& group : waveform.table(role).groups) {
        if (group.frame_rate) {
            waveform.fail(
                group.line,
                "a group with its own frame_rate needs a chip with a rate for each group, and the "
                "same groups of at most 4 phases in every table");
        }
    }
}

} // namespace

bool Block::is_empty() const
{
    return std::all_of(slots.begin(), slots.end(), [](const Slot& s) { return s.frames == 0; });
}

std::vector<Block> lay_out(const Waveform& waveform, std::span<const Role> roles)
{
    const epaper_lut_layout& layout = layout_of(waveform);
    const Shape shape = shape_of(layout);
    std::optional<Blocks> blocks = as_written(waveform, roles, shape);
    if (!blocks || layout.rate.per_group == 0) {
        for (const Role role : roles)
            refuse_own_rates(waveform, role);
    }
    if (!blocks)
        blocks = packed_afresh(waveform, roles, shape);
    if (blocks)
        return *blocks;

    const bool shared = roles.size() > 1;
    waveform.fail(
        shared ? waveform.line : waveform.table(roles[0]).line,
        fmt::format("{} not fit the {}, which has {} groups of {} phases, of up to {} frames{}",
                    shared ? "the tables do" : fmt::format("{} does", word(roles[0])),
                    name_of(waveform.chip), shape.groups, shape.phases, shape.max_frames,
                    shared ? "; its tables share them, so let their levels change together" : ""));
}

} // namespace epaper::waveform
