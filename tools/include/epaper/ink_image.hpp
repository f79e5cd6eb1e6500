// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "epaper/geometry.hpp"
#include "epaper/inks.hpp"

namespace epaper {

/// A picture in which each pixel's ink has been chosen: one byte a pixel, rows without padding.
class InkImage {
public:
    InkImage() = default;
    /// Throws Error if a side is negative.
    explicit InkImage(Size size, Ink fill = Ink::white);

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }

    /// Coordinates are not checked.
    Ink& at(int x, int y) { return pixels_[offset(y) + static_cast<std::size_t>(x)]; }
    Ink at(int x, int y) const { return pixels_[offset(y) + static_cast<std::size_t>(x)]; }
    std::span<Ink> row(int y) { return pixels().subspan(offset(y), offset(1)); }
    std::span<const Ink> row(int y) const { return pixels().subspan(offset(y), offset(1)); }
    std::span<Ink> pixels() { return pixels_; }
    std::span<const Ink> pixels() const { return pixels_; }

    bool has_accent() const;
    bool operator==(const InkImage&) const = default;

private:
    std::size_t offset(int y) const
    {
        return static_cast<std::size_t>(y) * static_cast<std::size_t>(size_.width);
    }

    Size size_;
    std::vector<Ink> pixels_;
};

/// DRM's R1: leftmost pixel in the top bit, 1 for white; accent becomes black.
/// Rows are padded to whole bytes with white.
std::vector<std::uint8_t> pack_r1(const InkImage& image);

/// DRM's C2: two bits a pixel, leftmost in the top bits. Rows are padded to whole bytes with white.
std::vector<std::uint8_t> pack_c2(const InkImage& image);

} // namespace epaper
