// SPDX-License-Identifier: MIT
// A picture is scaled as it is stored, so that its rows can stream, and turned when it is small.
#include "picture/fit/fit.hpp"

#include <algorithm>

#include "picture/fit/adjust.hpp"
#include "picture/fit/scale.hpp"

namespace epaper::picture {
namespace {

/// From stored to shown: first the axes change places, then each may run backwards.
struct Orientation {
    bool transposed = false;
    bool mirror_x = false;
    bool mirror_y = false;

    Size shown(Size stored) const
    {
        return transposed ? Size{stored.height, stored.width} : stored;
    }

    Orientation turned_clockwise() const { return {!transposed, !mirror_y, mirror_x}; }
    bool operator==(const Orientation&) const = default;
};

Orientation orientation_of(const Header& header, Size target, Rotation rotation)
{
    // EXIF's numbers go round the corners: top left, top right, bottom right, bottom left.
    const int corner = (header.orientation - 1) % 4;
    Orientation orientation{header.orientation > 4, corner == 1 || corner == 2, corner >= 2};
    int turns = static_cast<int>(rotation);
    if (rotation == Rotation::automatic) {
        const Size upright = orientation.shown(header.size);
        const std::int64_t wideness = upright.width - upright.height;
        turns = wideness * (target.width - target.height) < 0 ? 1 : 0;
    }
    for (; turns > 0; --turns)
        orientation = orientation.turned_clockwise();
    return orientation;
}

struct ScaledSize {
    std::int64_t width;
    std::int64_t height;
};

ScaledSize scaled_size(Size picture, Size target, Fit fit)
{
    if (fit == Fit::none)
        return {picture.width, picture.height};
    if (fit == Fit::stretch)
        return {target.width, target.height};
    const std::int64_t wide = std::int64_t{picture.width} * target.height;
    const std::int64_t high = std::int64_t{picture.height} * target.width;
    const auto rounded = [](std::int64_t product, int divisor) {
        return std::max<std::int64_t>((product + divisor / 2) / divisor, 1);
    };
    if ((wide > high) == (fit == Fit::contain))
        return {target.width, rounded(high, picture.width)};
    return {rounded(wide, picture.height), target.height};
}

std::int64_t aligned(std::int64_t spare, Align align)
{
    return std::max<std::int64_t>(spare, 0) * static_cast<int>(align) / 2;
}

/// The part of an axis that will be seen, counted in the direction in which it is stored.
Axis visible_part(int source, std::int64_t scaled, int target, Align align, bool mirrored)
{
    const int count = static_cast<int>(std::min<std::int64_t>(scaled, target));
    const std::int64_t first = aligned(scaled - target, align);
    return {static_cast<double>(source) / static_cast<double>(scaled),
            mirrored ? scaled - first - count : first, count};
}

Canvas place(Canvas picture, Orientation orientation, Size target, const PictureOptions& options)
{
    if (orientation == Orientation{} && picture.size() == target)
        return picture;
    const Size size = orientation.shown(picture.size());
    const auto left = static_cast<int>(aligned(target.width - size.width, options.horizontal));
    const auto top = static_cast<int>(aligned(target.height - size.height, options.vertical));
    Canvas canvas(target);
    canvas.was_shrunk = picture.was_shrunk;
    for (int y = 0; y < size.height; ++y) {
        const int v = orientation.mirror_y ? size.height - 1 - y : y;
        for (int x = 0; x < size.width; ++x) {
            const int u = orientation.mirror_x ? size.width - 1 - x : x;
            canvas.set(left + x, top + y,
                       orientation.transposed ? picture.at(v, u) : picture.at(u, v));
        }
    }
    return canvas;
}

} // namespace

Canvas fit_picture(Decoder& decoder, Size size, const PictureOptions& options)
{
    const Orientation orientation = orientation_of(decoder.header(), size, options.rotation);
    const Size shown = orientation.shown(decoder.header().size);
    const ScaledSize scaled = scaled_size(shown, size, options.fit);
    Axis across = visible_part(shown.width, scaled.width, size.width, options.horizontal,
                               orientation.mirror_x);
    Axis down = visible_part(shown.height, scaled.height, size.height, options.vertical,
                             orientation.mirror_y);
    if (orientation.transposed)
        std::swap(across, down);

    Canvas picture = read_scaled(decoder, across, down);
    adjust(picture, options);
    return place(std::move(picture), orientation, size, options);
}

} // namespace epaper::picture
