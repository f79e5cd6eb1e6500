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
    Plane(int width, int rows, int bits = 1)
        : bits_(bits), row_bytes_(width * bits / 8),
          values_(static_cast<std::size_t>(row_bytes_) * rows, junk), undefined_(values_.size(), 1)
    {
    }

    /// For each pixel.
    int bits() const { return bits_; }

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

    int bits_;
    int row_bytes_;
    std::vector<std::uint8_t> values_;
    std::vector<std::uint8_t> undefined_;
};

/// Fills `codes`, a whole number of bytes long, with a row: bit 0 from `low` and bit 1 from `high`.
/// Of a `low` with two bits a pixel, the first counts.
void decode_planes(const Plane& low, const Plane& high, int y, std::span<Code> codes);

/// The same from one plane of pixel codes. A code above 7 counts as 7.
void decode_packed(const Plane& plane, int y, std::span<Code> codes);

} // namespace epaper::sim
