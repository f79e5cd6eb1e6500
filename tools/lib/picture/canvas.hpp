// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

namespace epaper::picture {

/// 8-bit sRGB.
struct Rgb {
    std::uint8_t r = 0;
    std::uint8_t g = 0;
    std::uint8_t b = 0;

    bool operator==(const Rgb&) const = default;
};

/// How an ink picture spells an ink.
constexpr Rgb colour_of(Ink ink, Accent accent)
{
    if (ink == Ink::white)
        return {255, 255, 255};
    if (ink == Ink::black || accent == Accent::none)
        return {0, 0, 0};
    return accent == Accent::red ? Rgb{255, 0, 0} : Rgb{255, 255, 0};
}

constexpr std::size_t area_of(Size size)
{
    return static_cast<std::size_t>(size.width) * static_cast<std::size_t>(size.height);
}

/// A picture in 8-bit sRGB, three bytes a pixel, white to begin with.
class Canvas {
public:
    /// Vector code may read this many pixels before and after any row.
    static constexpr int slack = 64;

    /// Whether fine strokes were blended with their paper in linear light.
    bool was_shrunk = false;
    /// Whether it came from a lossy file, at a scale at which that shows beside edges.
    bool may_ring = false;

    explicit Canvas(Size size) : Canvas(size, Unfilled{}) { std::ranges::fill(bytes(), 255); }

    /// For a caller that goes on to write every pixel.
    struct Unfilled {};
    Canvas(Size size, Unfilled /*unfilled*/)
        : size_(size), bytes_(new std::uint8_t[(area_of(size) + 2 * slack) * 3])
    {
        std::fill_n(bytes_.get(), slack * 3, 0);
        std::fill_n(row(size.height), slack * 3, 0);
    }

    Canvas copy() const
    {
        Canvas twin(size_, Unfilled{});
        std::copy_n(row(0), bytes().size(), twin.row(0));
        twin.was_shrunk = was_shrunk;
        twin.may_ring = may_ring;
        return twin;
    }

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }

    std::uint8_t* row(int y) { return &bytes_[offset(0, y)]; }
    const std::uint8_t* row(int y) const { return &bytes_[offset(0, y)]; }
    std::span<std::uint8_t> bytes() { return {row(0), area_of(size_) * 3}; }
    std::span<const std::uint8_t> bytes() const { return {row(0), area_of(size_) * 3}; }

    Rgb at(int x, int y) const
    {
        const std::uint8_t* pixel = &bytes_[offset(x, y)];
        return {pixel[0], pixel[1], pixel[2]};
    }

    void set(int x, int y, Rgb colour)
    {
        std::uint8_t* pixel = &bytes_[offset(x, y)];
        pixel[0] = colour.r;
        pixel[1] = colour.g;
        pixel[2] = colour.b;
    }

private:
    std::size_t offset(int x, int y) const { return (slack + area_of({size_.width, y}) + x) * 3; }

    Size size_;
    std::unique_ptr<std::uint8_t[]> bytes_;
};

} // namespace epaper::picture
