// SPDX-License-Identifier: MIT
// Highway compiles this file once for each instruction set.
#include <algorithm>
#include <cstring>
#include <numeric>

#include "picture/dither/kernels.hpp"
#include "picture/processors.hpp"

#define HWY_TARGET_INCLUDE "picture/dither/kernels_vector.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#if EPAPER_HAS_VECTORS
HWY_BEFORE_NAMESPACE();
namespace epaper::picture::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using ByteTag = hn::ScalableTag<std::uint8_t>;
using ShortTag = hn::ScalableTag<std::int16_t>;
using Bytes = hn::Vec<ByteTag>;
using Shorts = hn::Vec<ShortTag>;
constexpr ByteTag bytes;
constexpr ShortTag shorts;
constexpr int byte_lanes = hn::MaxLanes(bytes);
constexpr int short_lanes = hn::MaxLanes(shorts);
static_assert(byte_lanes <= Canvas::slack);

HWY_INLINE Bytes all_bytes(int value)
{
    return hn::Set(bytes, static_cast<std::uint8_t>(value));
}

HWY_INLINE Shorts all(int value)
{
    return hn::Set(shorts, static_cast<std::int16_t>(value));
}

HWY_INLINE Shorts times(Shorts value, int fraction)
{
    return hn::MulFixedPoint15(value, all(fraction));
}

HWY_INLINE Shorts clamp(Shorts value, int least, int most)
{
    return hn::Min(hn::Max(value, all(least)), all(most));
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

/// Zero where the pixel is within `tolerance` of `colour`.
HWY_INLINE Bytes beyond(const Pixels& pixels, Rgb colour, int tolerance)
{
    const Bytes off =
        most({distance(pixels.r, all_bytes(colour.r)), distance(pixels.g, all_bytes(colour.g)),
              distance(pixels.b, all_bytes(colour.b))});
    return hn::SaturatedSub(off, all_bytes(tolerance));
}

HWY_INLINE auto is_black(const Pixels& pixels)
{
    return hn::SaturatedSub(most(pixels), all_bytes(neutral_tolerance)) == hn::Zero(bytes);
}

HWY_INLINE auto is_white(const Pixels& pixels)
{
    const Bytes least = hn::Min(hn::Min(pixels.r, pixels.g), pixels.b);
    return hn::SaturatedSub(all_bytes(255 - neutral_tolerance), least) == hn::Zero(bytes);
}

template <bool Upper>
HWY_INLINE Shorts widen(Bytes values)
{
    const hn::Half<ByteTag> half;
    return hn::PromoteTo(shorts, Upper ? hn::UpperHalf(half, values) : hn::LowerHalf(half, values));
}

HWY_INLINE Shorts linear_light(Shorts value)
{
    const Shorts x = hn::ShiftLeft<7>(value);
    Shorts curve = all(srgb_curve[0]);
#pragma GCC unroll 4
    for (std::size_t power = 1; power < srgb_curve.size(); ++power)
        curve = hn::MulFixedPoint15(curve, x) + all(srgb_curve[power]);
    return hn::IfThenElse(value > all(10), curve, times(x, srgb_toe));
}

HWY_INLINE Shorts light_of(Shorts r, Shorts g, Shorts b)
{
    return hn::Min(times(r, red_light) + times(g, green_light) + times(b, blue_light), all(whole));
}

#include "picture/dither/wavefront-inl.hpp"

#include "picture/dither/table-inl.hpp"
#include "picture/dither/triangle-inl.hpp"

using FloatTag = hn::CappedTag<float, window_side>;
using Floats = hn::Vec<FloatTag>;
constexpr FloatTag floats;

HWY_INLINE Floats all_floats(float value)
{
    return hn::Set(floats, value);
}

HWY_INLINE Floats lab_curve_of(Floats light)
{
    const Floats root = hn::Sqrt(hn::Max(light, all_floats(lab_toe_end)));
    Floats curve = all_floats(lab_cubic[0]) * root + all_floats(lab_cubic[1]);
    curve = (curve * root + all_floats(lab_cubic[2])) * root + all_floats(lab_cubic[3]);
    return hn::IfThenElse(light > all_floats(lab_toe_end), curve,
                          all_floats(lab_toe[0]) * light + all_floats(lab_toe[1]));
}

template <int Count>
HWY_INLINE Floats squared_distance(const Window& window, std::span<const Dab> dabs, int x, int y)
{
    const std::ptrdiff_t at = y * window.pitch + x;
    Floats shown[Count];
#pragma GCC unroll 3
    for (int channel = 0; channel < Count; ++channel)
        shown[channel] = hn::LoadU(floats, window.shown[channel] + at);
    for (const Dab& dab : dabs) {
        const Floats share = hn::LoadU(floats, &(*dab.stencil)[y * window_side + x]);
#pragma GCC unroll 3
        for (int channel = 0; channel < Count; ++channel)
            shown[channel] += share * all_floats(dab.light[channel]);
    }
    const Floats curved = lab_curve_of(shown[0]);
    const Floats l = curved - hn::LoadU(floats, window.wanted[0] + at);
    if constexpr (Count == 1) {
        return l * l;
    } else {
        const Floats a = lab_curve_of(shown[1]) - curved - hn::LoadU(floats, window.wanted[1] + at);
        const Floats b = curved - lab_curve_of(shown[2]) - hn::LoadU(floats, window.wanted[2] + at);
        return l * l + a * a * all_floats(window.a_weight) + b * b * all_floats(window.b_weight);
    }
}

template <int Count>
float sum_distances(const Window& window, std::span<const Dab> dabs)
{
    std::array<float, window_side> columns{};
    for (int x = 0; x < window_side; x += hn::MaxLanes(floats)) {
        Floats sums = hn::Zero(floats);
        for (int y = 0; y < window_side; ++y)
            sums += hn::Sqrt(squared_distance<Count>(window, dabs, x, y));
        hn::StoreU(sums, floats, &columns[x]);
    }
    return sum_of(columns);
}

float distance_in(const Window& window, std::span<const Dab> dabs)
{
    return window.channels == 1 ? sum_distances<1>(window, dabs) : sum_distances<3>(window, dabs);
}

} // namespace

const DitherKernels dither_kernels{hwy::TargetName(HWY_TARGET),
                                   blends_of,
                                   diffuse_triangle,
                                   entries_of,
                                   diffuse_table,
                                   distance_in};

} // namespace epaper::picture::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#else
namespace epaper::picture::HWY_NAMESPACE {
const DitherKernels& dither_kernels = plain_dither_kernels;
}
#endif

#if HWY_ONCE
namespace epaper::picture {

std::span<const DitherKernels* const> usable_dither_kernels()
{
    static const auto usable = EPAPER_USABLE(dither_kernels, plain_dither_kernels);
    return usable;
}

} // namespace epaper::picture
#endif
