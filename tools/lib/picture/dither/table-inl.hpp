// SPDX-License-Identifier: MIT
// Part of kernels_vector.cpp: diffusion through a MixTable.

template <bool Upper>
HWY_INLINE Shorts entries_of_half(const Pixels& pixels, Bytes pin, Bytes tint, Shorts nudges)
{
    const Shorts r = widen<Upper>(pixels.r);
    const Shorts g = widen<Upper>(pixels.g);
    const Shorts b = widen<Upper>(pixels.b);
    const Shorts grey = light_of(linear_light(r), linear_light(g), linear_light(b));
    Shorts node = all(0);
    const Shorts channels[]{r, g, b};
#pragma GCC unroll 3
    for (const Shorts& value : channels)
        node = node * all(MixTable::side) +
               hn::ShiftRight<3>(value + hn::ShiftRight<7>(value) + nudges);
    const Shorts entry =
        hn::IfThenElse(widen<Upper>(tint) == all(0), grey + all(MixTable::first_grey),
                       node + all(MixTable::first_node));
    return hn::IfThenElse(widen<Upper>(pin) < all(max_inks), widen<Upper>(pin), entry);
}

void entries_of(const std::uint8_t* rgb, int width, int y, const Palette& palette, Entry* entries)
{
    alignas(16) std::array<std::int16_t, 8> pattern{};
    for (std::size_t x = 0; x < pattern.size(); ++x)
        pattern[x] = MixTable::nudges[y % 4][x % 4];
    const Shorts nudges = hn::LoadDup128(shorts, pattern.data());
    const Bytes sees_tints = all_bytes(palette.is_neutral() ? 0 : 255);
    auto* const out = reinterpret_cast<std::int16_t*>(entries);
    for (int x = 0; x < width; x += byte_lanes) {
        const Pixels pixels = load_pixels(rgb + 3 * x);
        Bytes pin = all_bytes(max_inks);
        for (int i = 0; i < palette.size(); ++i) {
            const auto ink = static_cast<Ink>(i);
            const Bytes off = beyond(pixels, palette.spelling(ink), palette.tolerance(ink));
            pin = hn::IfThenElse(off == hn::Zero(bytes), all_bytes(i), pin);
        }
        const Bytes tint = (hn::Xor(pixels.r, pixels.g) | hn::Xor(pixels.g, pixels.b)) & sees_tints;
        hn::StoreU(entries_of_half<false>(pixels, pin, tint, nudges), shorts, out + x);
        hn::StoreU(entries_of_half<true>(pixels, pin, tint, nudges), shorts, out + x + short_lanes);
    }
}

/// What look_up() takes for places from 0 to 7.
HWY_INLINE Shorts place_of(Shorts index)
{
    return index * all(0x0202) + all(0x0100);
}

HWY_INLINE Shorts look_up(const InkFigures::Row& row, Shorts place)
{
    return hn::TableLookupBytes(hn::LoadDup128(shorts, row.data()), place);
}

struct TableRule {
    static constexpr int wanted = 4;  ///< A Mix.
    static constexpr int carried = 4; ///< Its three errors, and the trail.

    void read(const std::uint8_t* rgb, int width, int y, const Channels<wanted>& out) const
    {
        entries_of(rgb, width, y, table->palette(), entries.data());
        table->look_up(entries.first(width), mixes.data());
        const auto* const values = reinterpret_cast<const std::uint16_t*>(mixes.data());
        const hn::RebindToUnsigned<ShortTag> tag;
        for (int x = 0; x < width; x += short_lanes) {
            hn::Vec<decltype(tag)> parts[wanted];
            hn::LoadInterleaved4(tag, values + wanted * x, parts[0], parts[1], parts[2], parts[3]);
#pragma GCC unroll 4
            for (int channel = 0; channel < wanted; ++channel)
                hn::StoreU(hn::BitCast(shorts, parts[channel]), shorts, out[channel] + x);
        }
    }

    HWY_INLINE Shorts nearest_ink(const Shorts* sought, Shorts allowed) const
    {
        Shorts nearest = all(0);
        Shorts best = all(-32768);
        for (int ink = 0; ink < inks.count; ++ink) {
            const Shorts score = times(sought[0], inks.pull[0][ink]) +
                                 times(sought[1], inks.pull[1][ink]) +
                                 times(sought[2], inks.pull[2][ink]) - all(inks.handicap[ink]);
            const auto better = hn::And(hn::TestBit(allowed, all(1 << ink)), score > best);
            best = hn::IfThenElse(better, score, best);
            nearest = hn::IfThenElse(better, all(ink), nearest);
        }
        return nearest;
    }

    HWY_INLINE void meet(Shorts& own, Shorts& other, const Shorts* shown, Shorts* left) const
    {
        const Shorts place = place_of(other & all(trail_step - 1));
        const Shorts rise = hn::IfThenElseZero(hn::Min(own, other) > all(0),
                                               shown[0] - look_up(inks.value[0], place));
        const auto is_lighter = rise > all(0);
        const Shorts lighter = hn::IfThenElse(is_lighter, own, other);
        const Shorts loss = hn::IfThenZeroElse(
            rise == all(0), look_up(inks.next_loss, place_of(hn::ShiftRight<3>(lighter))));
        const Shorts signed_loss = hn::IfThenElse(is_lighter, loss, hn::Neg(loss));
#pragma GCC unroll 3
        for (int channel = 0; channel < 3; ++channel)
            left[channel] += hn::MulFixedPoint15(
                shown[channel] - look_up(inks.value[channel], place), signed_loss);
        own += hn::IfThenElseZero(is_lighter, all(trail_step));
        other += hn::IfThenElseZero(rise < all(0), all(trail_step));
    }

    HWY_INLINE Shorts step(const Shorts* want, const Channels<carried>& past, Shorts* last) const
    {
        Shorts left[3];
#pragma GCC unroll 3
        for (int channel = 0; channel < 3; ++channel)
            left[channel] = want[channel] + gather_error(past[channel], last[channel]);
        const Shorts ink = nearest_ink(left, want[3]);
        const auto is_free = hn::TestBit(want[3], all(Mix::unpinned));
        Shorts shown[3];
#pragma GCC unroll 3
        for (int channel = 0; channel < 3; ++channel) {
            shown[channel] = look_up(inks.value[channel], place_of(ink));
            left[channel] -= shown[channel];
        }
        if (inks.next_loss[1] != 0) {
            Shorts own = hn::IfThenElseZero(is_free, ink + all(trail_step));
            Shorts above = hn::LoadU(shorts, past[3] + Past::offset(0, -1));
            meet(own, above, shown, left);
            meet(own, last[3], shown, left);
            hn::StoreU(last[3], shorts, past[3] + Past::offset(-1, 0));
            last[3] = own;
        }
#pragma GCC unroll 3
        for (int channel = 0; channel < 3; ++channel)
            last[channel] =
                hn::IfThenElseZero(is_free, clamp(left[channel], -most_error, most_error));
        return ink;
    }

    InkFigures inks;
    MixTable* table;
    std::span<Entry> entries; ///< Room for a row of each.
    std::span<Mix> mixes;
};

InkImage diffuse_table(const Canvas& canvas, MixTable& table)
{
    std::vector<Entry> entries(canvas.width() + Canvas::slack);
    std::vector<Mix> mixes(entries.size());
    return Wavefront(canvas, TableRule{figures_of(table), &table, entries, mixes}).run();
}
