// SPDX-License-Identifier: MIT
// After JPEG or another program's scaler, a chip has no calm pixel left, and passes for a picture.
// It differs from one in being a single colour, but for thin strokes that all stand out one way.
#include "picture/page/layout.hpp"

namespace epaper::picture {
namespace {

constexpr int widest_chip = 96;

bool is_ringing(Rgb colour, Rgb ground)
{
    return std::abs(luma(colour) - luma(ground)) < 2 * visible_contrast &&
           contrast(colour, ground) < legible_contrast;
}

/// The middle colour of each stretch along a patch, so that it may be a gradient.
class Stretches {
public:
    Stretches(const Canvas& canvas, const Region& patch)
        : box_(patch.box), colours_(std::max(long_side(box_) / 96, 1))
    {
        std::vector<std::vector<Rgb>> pixels(colours_.size());
        patch.for_each([&](int x, int y) { pixels[index(x, y)].push_back(canvas.at(x, y)); });
        for (std::size_t i = 0; i < colours_.size(); ++i) {
            for (const auto channel : {&Rgb::r, &Rgb::g, &Rgb::b}) {
                const auto middle = pixels[i].begin() + std::ssize(pixels[i]) / 2;
                std::ranges::nth_element(pixels[i], middle, {}, channel);
                colours_[i].*channel = *middle.*channel;
            }
        }
    }

    Rgb at(int x, int y) const { return colours_[index(x, y)]; }
    Rgb middle() const { return colours_[colours_.size() / 2]; }
    bool is_gradient() const
    {
        return contrast(colours_.front(), colours_.back()) >= visible_contrast;
    }

private:
    std::size_t index(int x, int y) const
    {
        return (box_.width >= box_.height ? x - box_.x : y - box_.y) * colours_.size() /
               long_side(box_);
    }

    Rect box_;
    std::vector<Rgb> colours_;
};

/// But for its rim, as a large letter is.
bool is_one_colour(const Region& blob, const Region& plain)
{
    int rim = 0;
    blob.for_each_side([&](int, int, Point) { ++rim; });
    return 2 * plain.area > blob.area && blob.area - plain.area <= rim;
}

bool is_lettered_chip(const Canvas& canvas, const Region& chip, const Stretches& grounds)
{
    constexpr int bold = 72;
    int plain = 0;
    std::array<int, 2> strong{}; // Darker, and lighter.
    int strokes = 0;
    bool was_strong = false;
    chip.for_each([&](int x, int y) {
        const Rgb colour = canvas.at(x, y);
        const int apart = contrast(colour, grounds.at(x, y));
        plain += is_ringing(colour, grounds.at(x, y)) ? 1 : 0;
        strong[luma(colour) > luma(grounds.at(x, y)) ? 1 : 0] += apart >= bold ? 1 : 0;
        strokes += apart >= bold && !was_strong ? 1 : 0;
        was_strong = apart >= bold;
    });
    const auto [fewer, more] = std::minmax(strong[0], strong[1]);
    return 5 * plain >= 2 * chip.area && strokes >= 16 && more <= 5 * strokes &&
           8 * fewer <= more && 4 * more >= chip.area - plain;
}

void add_fill(Layout& layout, const Region& region, const Stretches& grounds)
{
    const int index = static_cast<int>(layout.fills.size());
    Fill& fill = layout.fills.emplace_back(Fill{grounds.middle(), grounds.is_gradient()});
    region.for_each([&](int x, int y) {
        layout.owner.at(x, y) = index;
        layout.ground.set(x, y, grounds.at(x, y));
        layout.bare.clear(x, y);
        if (is_ringing(layout.canvas.at(x, y), grounds.at(x, y))) {
            layout.bare.set(x, y, true);
            fill.region.add({y, x, x + 1});
        }
    });
}

} // namespace

bool find_noisy_fills(Layout& layout)
{
    const std::size_t known = layout.fills.size();
    for (const Region& blob : regions_of(~layout.bare)) {
        if (short_side(blob.box) > widest_chip || blob.count_in(layout.pictures) == 0)
            continue;
        const Stretches grounds(layout.canvas, blob);
        Region plain;
        blob.for_each([&](int x, int y) {
            if (is_ringing(layout.canvas.at(x, y), grounds.at(x, y)))
                plain.add({y, x, x + 1});
        });
        const Region chip = spanned(plain);
        if (3 * chip.area >= 2 * blob.area && is_lettered_chip(layout.canvas, chip, grounds))
            add_fill(layout, chip, grounds);
        else if (is_one_colour(blob, plain))
            add_fill(layout, plain, grounds);
    }
    return layout.fills.size() > known;
}

} // namespace epaper::picture
