// SPDX-License-Identifier: MIT
// Part of kernels_vector.cpp: diffusion within a Triangle.

struct Blends {
    Shorts light, accent;
};

HWY_INLINE void keep_within_side(Shorts& rise, Shorts& accent, int full_rise, Gains along)
{
    const auto outside = times(accent, full_rise * 8) > rise;
    const Shorts nearest = times(hn::ShiftLeft<2>(rise), along.first) +
                           hn::ShiftLeft<1>(times(hn::ShiftLeft<1>(accent), along.second));
    accent = hn::IfThenElse(outside, hn::ShiftLeft<1>(hn::Min(nearest, all(whole / 2))), accent);
    rise = hn::IfThenElse(outside, times(accent, full_rise * 8), rise);
}

template <bool HasAccent, bool Upper>
HWY_INLINE Blends blend_half(const Pixels& pixels, const Triangle& triangle)
{
    const Shorts r = linear_light(widen<Upper>(pixels.r));
    const Shorts g = linear_light(widen<Upper>(pixels.g));
    const Shorts b = linear_light(widen<Upper>(pixels.b));
    Shorts light = light_of(r, g, b);
    if constexpr (!HasAccent)
        return {light, all(0)};

    const Shorts tint = hn::SaturatedAdd(times(r - g, triangle.accent_share.first),
                                         times(b - g, triangle.accent_share.second));
    Shorts accent = clamp(hn::SaturatedSub(tint, all(faintest_accent)), 0, 3 * whole);
    Shorts shade = all(whole) - light;
    keep_within_side(shade, accent, whole - triangle.accent_light, triangle.along_light_side);
    light = all(whole) - shade;
    keep_within_side(light, accent, triangle.accent_light, triangle.along_dark_side);
    return {light, accent};
}

template <bool HasAccent, bool Upper>
HWY_INLINE void store_blends(const Pixels& pixels, const Triangle& triangle, std::int16_t* light,
                             std::int16_t* accent)
{
    Blends blends = blend_half<HasAccent, Upper>(pixels, triangle);
    if constexpr (HasAccent) {
        const auto pure =
            widen<Upper>(beyond(pixels, triangle.accent_spelling, colour_tolerance)) == all(0);
        blends.light = hn::IfThenElse(pure, all(triangle.accent_light), blends.light);
        hn::StoreU(hn::IfThenElse(pure, all(whole), blends.accent), shorts, accent);
    }
    hn::StoreU(blends.light, shorts, light);
}

/// Writes whole vectors, so up to `byte_lanes` values beyond `width`.
template <bool HasAccent>
void blend_row(const std::uint8_t* rgb, int width, const Triangle triangle, std::int16_t* light,
               std::int16_t* accent)
{
    for (int x = 0; x < width; x += byte_lanes) {
        Pixels pixels = load_pixels(rgb + 3 * x);
        const auto black = is_black(pixels);
        const auto white = is_white(pixels);
        const Bytes raised = hn::VecFromMask(bytes, white);
        pixels = {hn::IfThenZeroElse(black, hn::Or(pixels.r, raised)),
                  hn::IfThenZeroElse(black, hn::Or(pixels.g, raised)),
                  hn::IfThenZeroElse(black, hn::Or(pixels.b, raised))};
        store_blends<HasAccent, false>(pixels, triangle, light + x, accent + x);
        store_blends<HasAccent, true>(pixels, triangle, light + x + short_lanes,
                                      accent + x + short_lanes);
    }
}

std::vector<Blend> blends_of(const Canvas& canvas, const Triangle& triangle)
{
    const auto blend_one_row = triangle.has_accent ? blend_row<true> : blend_row<false>;
    std::vector<std::int16_t> light(canvas.width() + byte_lanes);
    std::vector<std::int16_t> accent(light.size());
    std::vector<Blend> blends(area_of(canvas.size()));
    auto out = blends.begin();
    for (int y = 0; y < canvas.height(); ++y) {
        blend_one_row(canvas.row(y), canvas.width(), triangle, light.data(), accent.data());
        for (int x = 0; x < canvas.width(); ++x)
            *out++ = {light[x], accent[x]};
    }
    return blends;
}

/// Chooses the inks of one step, and turns `error` from what they take into what they leave.
template <bool HasAccent>
HWY_INLINE Shorts diffuse_lanes(Blends wanted, Blends& error, const Triangle& triangle)
{
    const Shorts half = all(whole / 2);
    const auto all_white = wanted.light == all(whole);
    auto solid = hn::Or(all_white, wanted.light == all(0));
    if constexpr (HasAccent)
        solid = hn::And(solid, wanted.accent == all(0));
    const Shorts light =
        half + times(wanted.light - half, choice_contrast) + hn::IfThenZeroElse(solid, error.light);
    Shorts ink = hn::IfThenElseZero(light > half, all(static_cast<int>(Ink::white)));
    Shorts shown = hn::IfThenElseZero(light > half, all(whole));
    if constexpr (HasAccent) {
        const Shorts accent = half + times(wanted.accent - half, choice_contrast) + error.accent;
        const Shorts pull =
            times(light, triangle.accent_light * 8) + times(accent, triangle.accent_weight * 8);
        const auto nearest =
            hn::And(pull > all(triangle.black_border), pull - light > all(triangle.white_border));
        const auto all_accent = wanted.accent == all(whole);
        const auto chosen = hn::Or(all_accent, hn::And(nearest, wanted.accent > all(0)));
        solid = hn::Or(solid, all_accent);
        ink = hn::IfThenElse(chosen, all(static_cast<int>(Ink::accent)), ink);
        shown = hn::IfThenElse(chosen, all(triangle.accent_light), shown);
        const Shorts left = wanted.accent + error.accent - hn::IfThenElseZero(chosen, all(whole));
        error.accent = hn::IfThenZeroElse(solid, clamp(left, -most_error, most_error));
    }
    const Shorts left = wanted.light + error.light - shown;
    error.light = hn::IfThenZeroElse(solid, clamp(left, -most_error, most_error));
    return ink;
}

template <bool HasAccent>
struct TriangleRule {
    static constexpr int wanted = HasAccent ? 2 : 1;
    static constexpr int carried = wanted;

    void read(const std::uint8_t* rgb, int width, int /*y*/, const Channels<wanted>& out) const
    {
        blend_row<HasAccent>(rgb, width, triangle, out[0], out[wanted - 1]);
    }

    HWY_INLINE Shorts step(const Shorts* want, const Channels<carried>& past, Shorts* last) const
    {
        Blends error{gather_error(past[0], last[0]),
                     gather_error(past[carried - 1], last[carried - 1])};
        const Shorts inks = diffuse_lanes<HasAccent>({want[0], want[wanted - 1]}, error, triangle);
        last[carried - 1] = error.accent;
        last[0] = error.light;
        return inks;
    }

    Triangle triangle;
};

InkImage diffuse_triangle(const Canvas& canvas, const Triangle& triangle)
{
    return triangle.has_accent ? Wavefront(canvas, TriangleRule<true>{triangle}).run()
                               : Wavefront(canvas, TriangleRule<false>{triangle}).run();
}
