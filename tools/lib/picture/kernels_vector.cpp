// SPDX-License-Identifier: MIT
// Highway compiles this file once for each instruction set.
#include <algorithm>
#include <cstring>

#include "picture/kernels.hpp"
#include "picture/processors.hpp"

#define HWY_TARGET_INCLUDE "picture/kernels_vector.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#if EPAPER_HAS_VECTORS
HWY_BEFORE_NAMESPACE();
namespace epaper::picture::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using ByteTag = hn::ScalableTag<std::uint8_t>;
using Bytes = hn::Vec<ByteTag>;
constexpr ByteTag bytes;
constexpr int byte_lanes = hn::MaxLanes(bytes);
static_assert(byte_lanes <= Canvas::slack);

HWY_INLINE Bytes all_bytes(int value)
{
    return hn::Set(bytes, static_cast<std::uint8_t>(value));
}

void add_scaled(std::span<float> sums, const float* values, float weight)
{
    const hn::ScalableTag<float> floats;
    std::size_t i = 0;
    // Not MulAdd(), which rounds once on some processors and twice on others.
    for (; i + hn::Lanes(floats) <= sums.size(); i += hn::Lanes(floats)) {
        const auto scaled = hn::Set(floats, weight) * hn::LoadU(floats, values + i);
        hn::StoreU(hn::LoadU(floats, &sums[i]) + scaled, floats, &sums[i]);
    }
    for (; i < sums.size(); ++i)
        sums[i] += weight * values[i];
}

void smear(std::span<std::uint64_t> words, std::uint64_t* scratch, int step, std::ptrdiff_t down)
{
    const hn::ScalableTag<std::uint64_t> tag;
    constexpr std::ptrdiff_t lanes = hn::MaxLanes(tag);
    if (std::ssize(words) < lanes)
        return plain_kernels.smear(words, scratch, step, down);
    // The last vector overlaps the one before it. Doing a word twice changes nothing.
    const std::ptrdiff_t last = std::ssize(words) - lanes;
    for (std::ptrdiff_t i = 0; i < last + lanes; i += lanes) {
        const std::uint64_t* const at = &words[std::min(i, last)];
        const auto own = hn::LoadU(tag, at);
        const auto sideways = hn::ShiftLeftSame(own, step) | hn::ShiftRightSame(own, step) |
                              hn::ShiftRightSame(hn::LoadU(tag, at - 1), 64 - step) |
                              hn::ShiftLeftSame(hn::LoadU(tag, at + 1), 64 - step);
        hn::StoreU(own | sideways, tag, scratch + std::min(i, last));
    }
    for (std::ptrdiff_t i = 0; i < last + lanes; i += lanes) {
        const std::uint64_t* const at = scratch + std::min(i, last);
        hn::StoreU(hn::LoadU(tag, at - down) | hn::LoadU(tag, at) | hn::LoadU(tag, at + down), tag,
                   &words[std::min(i, last)]);
    }
}

struct Pixels {
    Bytes r, g, b;
};

HWY_INLINE Pixels load_pixels(const std::uint8_t* rgb)
{
    // Not a Pixels yet: GCC would give its implicit constructor another instruction set.
    Bytes r;
    Bytes g;
    Bytes b;
    hn::LoadInterleaved3(bytes, rgb, r, g, b);
    return {r, g, b};
}

HWY_INLINE Bytes most(const Pixels& pixels)
{
    return hn::Max(hn::Max(pixels.r, pixels.g), pixels.b);
}

HWY_INLINE Bytes distance(Bytes a, Bytes b)
{
    return hn::Or(hn::SaturatedSub(a, b), hn::SaturatedSub(b, a));
}

/// A row with its channels apart, each with its first value once more in front.
class SplitRow {
public:
    explicit SplitRow(int width)
        : width_(width), pitch_(width + 2 * byte_lanes), values_(3 * pitch_)
    {
    }

    HWY_INLINE void fill(const std::uint8_t* rgb)
    {
        std::uint8_t* const out = &values_[byte_lanes];
        const int pitch = pitch_;
        for (int x = 0, width = width_; x < width; x += byte_lanes) {
            const Pixels pixels = load_pixels(rgb + 3 * x);
            hn::StoreU(pixels.r, bytes, out + x);
            hn::StoreU(pixels.g, bytes, out + x + pitch);
            hn::StoreU(pixels.b, bytes, out + x + 2 * pitch);
        }
        for (int channel = 0; channel < 3; ++channel)
            out[channel * pitch - 1] = rgb[channel];
    }

    HWY_INLINE Pixels at(int x) const
    {
        const std::uint8_t* const red = &values_[byte_lanes + x];
        return {hn::LoadU(bytes, red), hn::LoadU(bytes, red + pitch_),
                hn::LoadU(bytes, red + 2 * pitch_)};
    }

private:
    int width_;
    int pitch_;
    std::vector<std::uint8_t> values_;
};

HWY_INLINE Bytes distance(const Pixels& a, const Pixels& b)
{
    return most({distance(a.r, b.r), distance(a.g, b.g), distance(a.b, b.b)});
}

HWY_INLINE void store_zeros(Bytes values, std::uint64_t* row, int x)
{
    hn::StoreMaskBits(bytes, values == hn::Zero(bytes),
                      reinterpret_cast<std::uint8_t*>(row) + x / 8);
}

void survey_row(const SplitRow& row, const SplitRow& above, Size at, int tolerance, Survey& found)
{
    std::uint64_t* const edge = found.edge.row(at.height);
    std::uint64_t* const level = found.level.row(at.height);
    for (int x = 0; x < at.width; x += byte_lanes) {
        const Pixels pixels = row.at(x);
        const Bytes step = hn::Max(distance(pixels, above.at(x)), distance(pixels, row.at(x - 1)));
        store_zeros(hn::SaturatedSub(all_bytes(edge_step), step), edge, x);
        store_zeros(hn::SaturatedSub(step, all_bytes(tolerance)), level, x);
    }
}

Survey survey(const Canvas& canvas, int tolerance)
{
    Survey found(canvas.size());
    SplitRow row(canvas.width());
    SplitRow above(canvas.width());
    above.fill(canvas.row(0));
    for (int y = 0; y < canvas.height(); ++y) {
        row.fill(canvas.row(y));
        survey_row(row, above, {canvas.width(), y}, tolerance, found);
        std::swap(row, above);
    }
    found.edge.trim();
    found.level.trim();
    return found;
}

} // namespace

const Kernels kernels{hwy::TargetName(HWY_TARGET), add_scaled, smear, survey};

} // namespace epaper::picture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#else
namespace epaper::picture::HWY_NAMESPACE {
const Kernels& kernels = plain_kernels;
}
#endif

#if HWY_ONCE
namespace epaper::picture {

std::span<const Kernels* const> usable_kernels()
{
    static const auto usable = EPAPER_USABLE(kernels, plain_kernels);
    return usable;
}

} // namespace epaper::picture
#endif
