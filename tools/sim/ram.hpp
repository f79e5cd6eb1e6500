// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/glass.hpp"

namespace epaper::sim {

/// One plane of a chip's RAM, addressed in bytes across and rows down.
class Plane {
public:
    Plane(int row_bytes, int rows)
        : row_bytes_(row_bytes), values_(static_cast<std::size_t>(row_bytes * rows), junk),
          undefined_(values_.size(), 1)
    {
    }

    void forget()
    {
        std::fill(values_.begin(), values_.end(), junk);
        std::fill(undefined_.begin(), undefined_.end(), 1);
    }

    /// The bytes must fit in the row.
    void write(int x, int y, std::span<const std::uint8_t> bytes)
    {
        std::copy(bytes.begin(), bytes.end(), &values_[index(x, y)]);
        std::fill_n(&undefined_[index(x, y)], bytes.size(), 0);
    }

    std::span<const std::uint8_t> values(int y) const { return row(values_, y); }
    /// 1 for each byte that has not been written.
    std::span<const std::uint8_t> undefined(int y) const { return row(undefined_, y); }

private:
    /// Draws stripes, whether a pixel is a bit or a nibble.
    static constexpr std::uint8_t junk = 0x30;

    std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * row_bytes_ + x; }
    std::span<const std::uint8_t> row(std::span<const std::uint8_t> bytes, int y) const
    {
        return bytes.subspan(index(0, y), row_bytes_);
    }

    int row_bytes_;
    std::vector<std::uint8_t> values_;
    std::vector<std::uint8_t> undefined_;
};

/// Fills `codes`, a whole number of bytes long, with a row: bit 0 from `low` and bit 1 from `high`.
inline void decode_planes(const Plane& low, const Plane& high, int y, std::span<Code> codes)
{
    for (std::size_t x = 0; x < codes.size() / 8; ++x) {
        const unsigned undefined = (low.undefined(y)[x] | high.undefined(y)[x] << 1)
                                   << undefined_shift;
        const unsigned low_bits = low.values(y)[x];
        const unsigned high_bits = high.values(y)[x] << 1;
        for (unsigned bit = 0; bit < 8; ++bit)
            codes[x * 8 + 7 - bit] = undefined | (low_bits >> bit & 1) | (high_bits >> bit & 2);
    }
}

} // namespace epaper::sim
