// SPDX-License-Identifier: MIT
#include "sim/groups.hpp"

namespace epaper::sim {
namespace {

Level level(int code, Level third)
{
    return std::array{Level::ground, Level::high, Level::low, third}[code & 3];
}

} // namespace

Groups three_byte_groups(std::span<const std::uint8_t> bytes, double hertz, Level positive)
{
    Table table;
    for (; bytes.size() >= 3; bytes = bytes.subspan(3)) {
        const std::size_t first = table.size();
        for (const int byte : bytes.first(2))
            table.add(byte >> 6 == 1 ? positive : level(byte >> 6, Level::floating), byte & 0x3f,
                      hertz);
        table.repeat_from(first, bytes[2]);
    }
    return {table};
}

Groups six_byte_groups(std::span<const std::uint8_t> bytes, double hertz, Level third)
{
    Table table;
    for (; bytes.size() >= 6 && bytes[5] != 0; bytes = bytes.subspan(6)) {
        const std::size_t first = table.size();
        for (std::size_t phase = 0; phase < 4; ++phase)
            table.add(level(bytes[0] >> (6 - 2 * phase), third), bytes[1 + phase], hertz);
        table.repeat_from(first, bytes[5]);
    }
    return {table};
}

Groups seven_byte_groups(std::span<const std::uint8_t> bytes, double hertz, Level third)
{
    Groups groups;
    Table& table = groups.table;
    for (; bytes.size() >= 7 && bytes[0] != 0; bytes = bytes.subspan(7)) {
        const std::size_t group_start = table.size();
        for (std::size_t state = 0; state < 2; ++state) {
            const std::size_t state_start = table.size();
            for (const int byte : bytes.subspan(1 + 2 * state, 2))
                table.add(level(byte >> 6, third), byte & 0x3f, hertz);
            const int count = bytes[5 + state];
            groups.doubtful |= count == 0 && table.size() > state_start;
            table.repeat_from(state_start, count);
        }
        if (table.size() == group_start)
            break;
        table.repeat_from(group_start, bytes[0]);
    }
    return groups;
}

} // namespace epaper::sim
