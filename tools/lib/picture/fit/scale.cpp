// SPDX-License-Identifier: MIT
#include "picture/fit/scale.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

#include "picture/decode/srgb_reader.hpp"
#include "picture/inks/colour.hpp"
#include "picture/kernels.hpp"
#include "picture/page/guess.hpp"

namespace epaper::picture {
namespace {

enum class Filter {
    /// As sharp as Lanczos, near enough. Its one overshoot is clipped away, so that, unlike with
    /// Lanczos, white and black stay pure beside an edge.
    catmull_rom,
    /// For an enlarged page, whose small letters overshoot would fill in.
    linear,
    nearest,
};

/// Which source pixels make each scaled pixel of an axis, and with what weight.
class Sampler {
public:
    Sampler(Axis axis, int source_length, Filter filter)
        : axis_(axis), last_(source_length - 1), spread_(std::max(axis.step, 1.0)), filter_(filter)
    {
    }

    int count() const { return axis_.count; }
    int begin(int index) const { return source_at(centre(index) - reach()); }
    int end(int index) const { return source_at(centre(index) + reach()) + 1; }

    /// The source pixels that a scaled one lies on: the first and the last, and two at least.
    std::pair<int, int> footprint(int index) const
    {
        const double half = std::max(axis_.step / 2 - 0.01, 0.5);
        return {source_at(centre(index) - half), source_at(centre(index) + half)};
    }

    /// The weights are not scaled to a sum of 1.
    float weight(int index, int source) const
    {
        const double t = std::abs(source + 0.5 - centre(index)) / spread_;
        if (filter_ == Filter::linear)
            return static_cast<float>(std::max(1 - t, 0.0));
        if (t < 1)
            return static_cast<float>((1.5 * t - 2.5) * t * t + 1);
        return t < 2 ? static_cast<float>(((2.5 - 0.5 * t) * t - 4) * t + 2) : 0;
    }

private:
    double centre(int index) const
    {
        return (static_cast<double>(axis_.first + index) + 0.5) * axis_.step;
    }
    double reach() const { return filter_ == Filter::nearest ? 0 : 2 * spread_ - 0.5; }
    int source_at(double position) const
    {
        return std::clamp(static_cast<int>(position), 0, last_);
    }

    Axis axis_;
    int last_;
    double spread_;
    Filter filter_;
};

class RowScaler {
public:
    explicit RowScaler(const Sampler& sampler)
        : first_(sampler.begin(0)), length_(sampler.end(sampler.count() - 1) - first_),
          scaled_(static_cast<std::size_t>(sampler.count()) * 3)
    {
        for (int x = 0; x < sampler.count(); ++x) {
            Pixel& pixel = pixels_.emplace_back(Pixel{sampler.begin(x) - first_});
            float total = 0;
            for (int source = sampler.begin(x), end = sampler.end(x); source < end; ++source)
                total += pixel.weights.emplace_back(sampler.weight(x, source));
            for (float& weight : pixel.weights)
                weight /= total;
        }
    }

    /// The source pixels that scale() takes.
    int first() const { return first_; }
    int length() const { return length_; }

    const std::vector<float>& scale(const std::vector<float>& source)
    {
        float* out = scaled_.data();
        for (const Pixel& pixel : pixels_) {
            const float* in = &source[pixel.first * 3];
            float r = 0;
            float g = 0;
            float b = 0;
            for (const float weight : pixel.weights) {
                r += weight * *in++;
                g += weight * *in++;
                b += weight * *in++;
            }
            *out++ = r;
            *out++ = g;
            *out++ = b;
        }
        return scaled_;
    }

private:
    struct Pixel {
        int first = 0;
        std::vector<float> weights;
    };

    int first_;
    int length_;
    std::vector<Pixel> pixels_;
    std::vector<float> scaled_;
};

/// Finds the scaled pixels of a row that lie on one colour alone. They get just that colour, so
/// that the filter's overshoot beside an edge does not reach into a page's fills.
class FlatPixels {
public:
    using Footprints = std::vector<std::pair<int, int>>;

    void add_row(const std::uint8_t* rgb, const Footprints& footprints)
    {
        const auto is_all = [&](int x, Rgb colour) {
            for (int source = footprints[x].first; source <= footprints[x].second; ++source)
                if (colour_at(rgb, source) != colour)
                    return false;
            return true;
        };
        if (std::exchange(is_started_, true)) {
            std::erase_if(flat_, [&](const Flat& pixel) { return !is_all(pixel.x, pixel.colour); });
            return;
        }
        for (int x = 0; x < std::ssize(footprints); ++x)
            if (const Rgb colour = colour_at(rgb, footprints[x].second); is_all(x, colour))
                flat_.push_back({x, colour});
    }

    void paint(Canvas& canvas, int y) const
    {
        for (const Flat& pixel : flat_)
            canvas.set(pixel.x, y, pixel.colour);
    }

private:
    struct Flat {
        int x;
        Rgb colour;
    };

    static Rgb colour_at(const std::uint8_t* rgb, int x)
    {
        return {rgb[3 * x], rgb[3 * x + 1], rgb[3 * x + 2]};
    }

    std::vector<Flat> flat_;
    bool is_started_ = false;
};

/// Adds each source row to the few scaled rows that it touches.
class Scaler {
public:
    Scaler(Size source, Axis across, Axis down, Filter filter)
        : across_(Sampler(across, source.width, filter)), down_(down, source.height, filter),
          across_first_(down.step < 1), linear_(static_cast<std::size_t>(across_.length()) * 3),
          canvas_({across.count, down.count})
    {
        const Sampler columns(across, source.width, filter);
        for (int x = 0; x < across.count; ++x)
            footprints_.push_back(columns.footprint(x));
    }

    void add_row(int y, const std::uint8_t* rgb)
    {
        while (opened() < down_.count() && down_.begin(opened()) <= y)
            open_.emplace_back();
        if (open_.empty())
            return;
        const std::array<float, 256>& table = linear_from_srgb();
        const std::uint8_t* next = rgb + across_.first() * 3;
        for (float& value : linear_)
            value = table[*next++];
        const std::vector<float>& values = across_first_ ? across_.scale(linear_) : linear_;

        int index = finished_;
        for (OpenRow& row : open_) {
            if (const auto [first, last] = down_.footprint(index); y >= first && y <= last)
                row.flat.add_row(rgb, footprints_);
            const float weight = down_.weight(index++, y);
            row.sums.resize(values.size());
            fastest_kernels().add_scaled(row.sums, values.data(), weight);
            row.total += weight;
        }
        while (!open_.empty() && down_.end(finished_) <= y + 1)
            finish_row();
    }

    Canvas take() { return std::move(canvas_); }

private:
    struct OpenRow {
        std::vector<float> sums;
        float total = 0;
        FlatPixels flat;
    };

    int opened() const { return finished_ + static_cast<int>(open_.size()); }

    void finish_row()
    {
        const OpenRow& row = open_.front();
        const float scale = 1 / row.total;
        std::uint8_t* out = canvas_.row(finished_);
        for (const float sum : across_first_ ? row.sums : across_.scale(row.sums))
            *out++ = srgb_from_linear(sum * scale);
        row.flat.paint(canvas_, finished_++);
        open_.pop_front();
    }

    RowScaler across_;
    Sampler down_;
    bool across_first_; ///< Scaling across is the slow part, so it goes where rows are fewer.
    std::vector<float> linear_;
    FlatPixels::Footprints footprints_;
    std::deque<OpenRow> open_;
    int finished_ = 0;
    Canvas canvas_;
};

template <typename Take>
void for_each_row(Decoder& decoder, Take take)
{
    SrgbReader reader(decoder);
    for (int y = 0; y < decoder.header().size.height; ++y)
        take(y, reader.next_row());
    decoder.finish();
}

Canvas read_part(Decoder& decoder, Axis across, Axis down)
{
    Canvas canvas({across.count, down.count}, Canvas::Unfilled{});
    for_each_row(decoder, [&](int y, const std::uint8_t* rgb) {
        if (y >= down.first && y < down.first + down.count)
            std::copy_n(rgb + across.first * 3, across.count * 3,
                        canvas.row(static_cast<int>(y - down.first)));
    });
    return canvas;
}

/// A QR code or pixel art in the inks' own colours keeps its hard edges.
Canvas read_enlarged(Decoder& decoder, Axis across, Axis down)
{
    const Canvas source = read_canvas(decoder);
    const bool inks_only =
        std::ranges::all_of(source.bytes(), [](int value) { return value == 0 || value == 255; });
    const Filter smooth =
        drawing_in(source).percent >= figures::least_page ? Filter::linear : Filter::catmull_rom;
    Scaler scaler(source.size(), across, down, inks_only ? Filter::nearest : smooth);
    for (int y = 0; y < source.height(); ++y)
        scaler.add_row(y, source.row(y));
    return scaler.take();
}

} // namespace

Canvas read_scaled(Decoder& decoder, Axis across, Axis down)
{
    const int reduction = decoder.reduce(std::min(across.step, down.step));
    across.step /= reduction;
    down.step /= reduction;
    if (across.step == 1 && down.step == 1)
        return read_part(decoder, across, down);

    constexpr std::size_t small_enough_to_hold = 2'000'000;
    const Size source = decoder.header().size;
    if (across.step <= 1 && down.step <= 1 && area_of(source) <= small_enough_to_hold)
        return read_enlarged(decoder, across, down);

    Scaler scaler(source, across, down, Filter::catmull_rom);
    for_each_row(decoder, [&scaler](int y, const std::uint8_t* rgb) { scaler.add_row(y, rgb); });
    Canvas canvas = scaler.take();
    canvas.was_shrunk = std::max(across.step, down.step) >= 1.2;
    return canvas;
}

} // namespace epaper::picture
