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
// Pixels outside the picture are given as zeros: solid black, which leaves no error.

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

template <int Count>
using Channels = std::array<std::int16_t*, Count>;

/// One value of each pixel of a band, by rows and by steps.
class Band {
public:
    explicit Band(int steps) : steps_(steps), rows_(tile * row_pitch()), lanes_(steps * band_rows)
    {
    }

    std::int16_t* lanes(int step) { return &lanes_[step * band_rows]; }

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
        std::int16_t* const to = lanes(0) + first_lane;
        for (int step = 0, steps = steps_, pitch = row_pitch(); step < steps; step += tile)
            transpose_tile(from + step, pitch, to + step * band_rows, band_rows);
    }

    void transpose_out(int first_lane)
    {
        const std::int16_t* const from = lanes(0) + first_lane;
        std::int16_t* const to = rows_.data();
        for (int step = 0, steps = steps_, pitch = row_pitch(); step < steps; step += tile)
            transpose_tile(from + step * band_rows, band_rows, to + step, pitch);
    }

private:
    int row_pitch() const { return steps_ + byte_lanes; }

    int steps_;
    std::vector<std::int16_t> rows_;
    std::vector<std::int16_t> lanes_;
};

/// A value that each pixel leaves to later ones, such as its error.
class Past {
public:
    /// Each step's values follow those of the two rows above the band.
    static constexpr int pitch = band_rows + 2;
    static constexpr int lead_in = 2 * lag + 2;

    /// From a pixel's value to that of a neighbour.
    static constexpr int offset(int dx, int dy) { return (dx + dy * lag) * pitch + dy; }

    explicit Past(int steps) : values_((lead_in + steps + lag * band_rows) * pitch) {}

    std::int16_t* lanes(int step) { return &values_[(lead_in + step) * pitch + 2]; }

    /// Makes the last two lanes the rows above the next band.
    void carry_over(int width)
    {
        for (int step = -2 * lag; step < width; ++step)
            std::memcpy(lanes(step) - 2, lanes(step + lag * band_rows) + band_rows - 2,
                        2 * sizeof(std::int16_t));
    }

private:
    std::vector<std::int16_t> values_;
};

/// Each step waits for the one before, so that one's error comes in a register, and comes last.
HWY_INLINE Shorts gather_error(const std::int16_t* errors, Shorts left)
{
    constexpr Tap from_left = diffusion_taps.back();
    static_assert(from_left.dx == -1 && from_left.dy == 0);
    Shorts sum = all(0);
#pragma GCC unroll 10
    for (const Tap& tap : std::span(diffusion_taps).first<diffusion_taps.size() - 1>()) {
        const int offset = Past::offset(tap.dx, tap.dy);
        sum = hn::SaturatedAdd(sum, times(hn::LoadU(shorts, errors + offset), tap.weight * 256));
    }
    return sum + times(left, from_left.weight * 256);
}

/// A Rule's read() turns a row into `wanted` channels. Its step() chooses the inks of one vector of
/// pixels, and turns `last`, the `carried` values of the pixels to their left, into their own.
template <typename Rule>
class Wavefront {
public:
    Wavefront(const Canvas& canvas, const Rule& rule)
        : canvas_(canvas), rule_(rule),
          steps_((canvas.width() + lag * band_rows + tile - 1) / tile * tile)
    {
        for (int channel = 0; channel < Rule::wanted; ++channel)
            wanted_.emplace_back(steps_);
        for (int channel = 0; channel < Rule::carried; ++channel)
            past_.emplace_back(steps_);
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
            Channels<Rule::wanted> rows{};
            for (int channel = 0; channel < Rule::wanted; ++channel)
                rows[channel] = wanted_[channel].row(lane);
            rule_.read(canvas_.row(top + lane), width, top + lane, rows);
            for (Band& band : wanted_) {
                band.blank_around(lane, width);
                if (lane % tile == tile - 1 || lane == lanes - 1)
                    band.transpose_in(lane / tile * tile);
            }
        }
    }

    void sweep()
    {
        const Rule rule = rule_; // A copy that no store can change.
        constexpr int vectors = band_rows / short_lanes;
        Channels<Rule::wanted> wanted{};
        Channels<Rule::carried> past{};
        Shorts last[vectors][Rule::carried];
        for (int channel = 0; channel < Rule::wanted; ++channel)
            wanted[channel] = wanted_[channel].lanes(0);
        for (int channel = 0; channel < Rule::carried; ++channel) {
            past[channel] = past_[channel].lanes(0);
            for (auto& vector : last)
                vector[channel] = all(0);
        }
        for (std::ptrdiff_t step = 0, steps = steps_; step < steps; ++step)
            for (int i = 0; i < vectors; ++i)
                advance(rule, wanted, step * band_rows + i * short_lanes, past,
                        step * Past::pitch + i * short_lanes, last[i]);
        for (Past& channel : past_)
            channel.carry_over(canvas_.width());
    }

    /// The inks take the place of the first channel.
    static HWY_INLINE void advance(const Rule& rule, const Channels<Rule::wanted>& wanted,
                                   std::ptrdiff_t in_wanted, Channels<Rule::carried> past,
                                   std::ptrdiff_t in_past, Shorts* last)
    {
        Shorts want[Rule::wanted];
#pragma GCC unroll 4
        for (int channel = 0; channel < Rule::wanted; ++channel)
            want[channel] = hn::LoadU(shorts, wanted[channel] + in_wanted);
#pragma GCC unroll 4
        for (std::int16_t*& channel : past)
            channel += in_past;
        hn::StoreU(rule.step(want, past, last), shorts, wanted[0] + in_wanted);
#pragma GCC unroll 4
        for (int channel = 0; channel < Rule::carried; ++channel)
            hn::StoreU(last[channel], shorts, past[channel]);
    }

    void store(int top, int lanes, InkImage& image)
    {
        const hn::Half<ByteTag> half;
        const int width = canvas_.width();
        for (int lane = 0; lane < lanes; ++lane) {
            if (lane % tile == 0)
                wanted_[0].transpose_out(lane);
            const std::int16_t* const inks = wanted_[0].row(lane);
            auto* const out = reinterpret_cast<std::uint8_t*>(image.row(top + lane).data());
            int x = 0;
            for (; x + short_lanes <= width; x += short_lanes)
                hn::StoreU(hn::DemoteTo(half, hn::LoadU(shorts, inks + x)), half, out + x);
            std::copy(inks + x, inks + width, out + x);
        }
    }

    const Canvas& canvas_;
    Rule rule_;
    int steps_;
    std::vector<Band> wanted_;
    std::vector<Past> past_;
};
