// SPDX-License-Identifier: MIT
// Part of kernels_vector.cpp, which includes it once for each instruction set.
//
// A pixel needs the errors to its left and above, so a row cannot be done in parallel, but rows
// can if each runs some pixels behind the one above. One step does the pixels marked #:
//
//     lane 0   ............#
//     lane 1   ........#
//     lane 2   ....#
//
// A band of rows is shifted so, and transposed, which makes each step one contiguous vector.
// Pixels outside the picture are given as black, which leaves no error.

constexpr int band_rows = 32;
/// Three would do, but with four a step never reads another lane's error while it is being stored.
constexpr int lag = 4;
constexpr int tile = 8;

HWY_INLINE void transpose_tile(const std::int16_t* from, std::ptrdiff_t from_pitch,
                               std::int16_t* to, std::ptrdiff_t to_pitch)
{
    const hn::Full128<std::int16_t> eight;
    hn::Vec<decltype(eight)> rows[tile];
#pragma GCC unroll 8
    for (int i = 0; i < tile; ++i)
        rows[i] = hn::LoadU(eight, from + i * from_pitch);
#pragma GCC unroll 3
    for (int round = 0; round < 3; ++round) {
        hn::Vec<decltype(eight)> zipped[tile];
#pragma GCC unroll 4
        for (int i = 0; i < tile / 2; ++i) {
            zipped[2 * i] = hn::InterleaveLower(eight, rows[i], rows[i + tile / 2]);
            zipped[2 * i + 1] = hn::InterleaveUpper(eight, rows[i], rows[i + tile / 2]);
        }
#pragma GCC unroll 8
        for (int i = 0; i < tile; ++i)
            rows[i] = zipped[i];
    }
#pragma GCC unroll 8
    for (int i = 0; i < tile; ++i)
        hn::StoreU(rows[i], eight, to + i * to_pitch);
}

/// Chooses the inks of one step, and turns `error` from what they take into what they leave.
template <bool HasAccent>
HWY_INLINE Shorts diffuse_lanes(Mixes wanted, Mixes& error, const Palette& palette,
                                AccentBorders borders)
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
            times(light, palette.accent_light * 8) + times(accent, palette.accent_weight * 8);
        const auto nearest = hn::And(pull > all(borders.black), pull - light > all(borders.white));
        const auto all_accent = wanted.accent == all(whole);
        const auto chosen = hn::Or(all_accent, hn::And(nearest, wanted.accent > all(0)));
        solid = hn::Or(solid, all_accent);
        ink = hn::IfThenElse(chosen, all(static_cast<int>(Ink::accent)), ink);
        shown = hn::IfThenElse(chosen, all(palette.accent_light), shown);
        const Shorts left = wanted.accent + error.accent - hn::IfThenElseZero(chosen, all(whole));
        error.accent = hn::IfThenZeroElse(solid, clamp(left, -most_error, most_error));
    }
    const Shorts left = wanted.light + error.light - shown;
    error.light = hn::IfThenZeroElse(solid, clamp(left, -most_error, most_error));
    return ink;
}

/// Light or accent, on its way through a band.
class Channel {
public:
    /// Each step's errors follow those of the two rows above the band.
    static constexpr int error_pitch = band_rows + 2;
    static constexpr int lead_in = 2 * lag + 2;

    explicit Channel(int steps)
        : steps_(steps), rows_(tile * row_pitch()), wanted_(steps * band_rows),
          errors_((lead_in + steps + lag * band_rows) * error_pitch)
    {
    }

    std::int16_t* wanted(int step) { return &wanted_[step * band_rows]; }
    std::int16_t* errors(int step) { return &errors_[(lead_in + step) * error_pitch + 2]; }

    /// Where a lane's row starts, until transpose_in() has taken it and its seven neighbours.
    std::int16_t* row(int lane) { return &rows_[lane % tile * row_pitch() + lane * lag]; }

    void blank_around(int lane, int width)
    {
        std::fill(row(lane) - lane * lag, row(lane), 0);
        std::fill(row(lane) + width, row(lane) - lane * lag + steps_, 0);
    }

    void transpose_in(int first_lane)
    {
        const std::int16_t* const from = rows_.data();
        std::int16_t* const to = wanted(0) + first_lane;
        for (int step = 0, steps = steps_, pitch = row_pitch(); step < steps; step += tile)
            transpose_tile(from + step, pitch, to + step * band_rows, band_rows);
    }

    void transpose_out(int first_lane)
    {
        const std::int16_t* const from = wanted(0) + first_lane;
        std::int16_t* const to = rows_.data();
        for (int step = 0, steps = steps_, pitch = row_pitch(); step < steps; step += tile)
            transpose_tile(from + step * band_rows, band_rows, to + step, pitch);
    }

    /// Makes the last two lanes the rows above the next band.
    void carry_over(int width)
    {
        for (int step = -2 * lag; step < width; ++step)
            std::memcpy(errors(step) - 2, errors(step + lag * band_rows) + band_rows - 2,
                        2 * sizeof(std::int16_t));
    }

private:
    int row_pitch() const { return steps_ + byte_lanes; }

    int steps_;
    std::vector<std::int16_t> rows_;
    std::vector<std::int16_t> wanted_; ///< Step by step. The inks take the place of the light.
    std::vector<std::int16_t> errors_;
};

/// Each step waits for the one before, so that one's error comes in a register, and comes last.
HWY_INLINE Shorts gather_error(const std::int16_t* errors, Shorts left)
{
    constexpr Tap from_left = diffusion_taps.back();
    static_assert(from_left.dx == -1 && from_left.dy == 0);
    Shorts sum = all(0);
#pragma GCC unroll 10
    for (const Tap& tap : std::span(diffusion_taps).first<diffusion_taps.size() - 1>()) {
        const int offset = (tap.dx + tap.dy * lag) * Channel::error_pitch + tap.dy;
        sum = hn::SaturatedAdd(sum, times(hn::LoadU(shorts, errors + offset), tap.weight * 256));
    }
    return sum + times(left, from_left.weight * 256);
}

template <bool HasAccent>
class Wavefront {
public:
    Wavefront(const Canvas& canvas, const Palette& palette)
        : canvas_(canvas), palette_(palette),
          steps_((canvas.width() + lag * band_rows + tile - 1) / tile * tile), light_(steps_),
          accent_(HasAccent ? steps_ : 0)
    {
    }

    InkImage run()
    {
        InkImage image(canvas_.size());
        for (int top = 0; top < canvas_.height(); top += band_rows) {
            const int lanes = std::min(band_rows, canvas_.height() - top);
            load(top, lanes);
            sweep();
            store(top, lanes, image);
        }
        return image;
    }

private:
    void load(int top, int lanes)
    {
        const int width = canvas_.width();
        for (int lane = 0; lane < lanes; ++lane) {
            mix_row<HasAccent>(canvas_.row(top + lane), width, palette_, light_.row(lane),
                               (HasAccent ? accent_ : light_).row(lane));
            for (Channel* channel : {&light_, &accent_}) {
                if (channel == &accent_ && !HasAccent)
                    continue;
                channel->blank_around(lane, width);
                if (lane % tile == tile - 1 || lane == lanes - 1)
                    channel->transpose_in(lane / tile * tile);
            }
        }
    }

    void sweep()
    {
        const Palette palette = palette_;
        const AccentBorders borders(palette);
        Channel& second = HasAccent ? accent_ : light_;
        std::int16_t* light = light_.wanted(0);
        const std::int16_t* accent = second.wanted(0);
        std::int16_t* light_errors = light_.errors(0);
        std::int16_t* accent_errors = second.errors(0);
        constexpr int vectors = band_rows / short_lanes;
        Shorts left[2][vectors];
        for (int i = 0; i < vectors; ++i)
            left[0][i] = left[1][i] = all(0);
        for (int steps = steps_; steps > 0; --steps) {
            for (int i = 0; i < vectors; ++i) {
                const int lane = i * short_lanes;
                const Mixes wanted{hn::LoadU(shorts, light + lane),
                                   hn::LoadU(shorts, accent + lane)};
                Mixes error{gather_error(light_errors + lane, left[0][i]),
                            gather_error(accent_errors + lane, left[1][i])};
                const Shorts inks = diffuse_lanes<HasAccent>(wanted, error, palette, borders);
                left[0][i] = error.light;
                left[1][i] = error.accent;
                hn::StoreU(inks, shorts, light + lane);
                hn::StoreU(error.light, shorts, light_errors + lane);
                if constexpr (HasAccent)
                    hn::StoreU(error.accent, shorts, accent_errors + lane);
            }
            light += band_rows;
            accent += band_rows;
            light_errors += Channel::error_pitch;
            accent_errors += Channel::error_pitch;
        }
        light_.carry_over(canvas_.width());
        if constexpr (HasAccent)
            accent_.carry_over(canvas_.width());
    }

    void store(int top, int lanes, InkImage& image)
    {
        const hn::Half<ByteTag> half;
        const int width = canvas_.width();
        for (int lane = 0; lane < lanes; ++lane) {
            if (lane % tile == 0)
                light_.transpose_out(lane);
            const std::int16_t* const inks = light_.row(lane);
            auto* const out = reinterpret_cast<std::uint8_t*>(image.row(top + lane).data());
            int x = 0;
            for (; x + short_lanes <= width; x += short_lanes)
                hn::StoreU(hn::DemoteTo(half, hn::LoadU(shorts, inks + x)), half, out + x);
            std::copy(inks + x, inks + width, out + x);
        }
    }

    const Canvas& canvas_;
    const Palette& palette_;
    int steps_;
    Channel light_;
    Channel accent_;
};
