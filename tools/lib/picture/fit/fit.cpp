// SPDX-License-Identifier: MIT
// A picture is scaled as it is stored, so that its rows can stream, and turned when it is small.
#include "picture/fit/fit.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "picture/fit/adjust.hpp"
#include "picture/fit/backdrop.hpp"
#include "picture/fit/lift.hpp"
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

bool has_cameras_shape(Size size)
{
    const auto [low, high] = std::minmax(size.width, size.height);
    return 3 * high == 4 * low || 2 * high == 3 * low || 9 * high == 16 * low;
}

/// Whether a picture of size `upright` was made for `target` lying on its side.
bool is_made_sideways(const Decoder& decoder, Size upright, Size target, Content content)
{
    if (target.width == target.height)
        return false;
    const auto is_times = [&](int times) {
        return upright == Size{times * target.height, times * target.width};
    };
    if (is_times(1))
        return true;
    if (decoder.is_drawing()) {
        // Within 1 %, since its size was rounded from millimetres or points.
        const std::int64_t wide = std::int64_t{upright.width} * target.width;
        return 100 * std::abs(wide - std::int64_t{upright.height} * target.height) <= wide;
    }
    // An upright photograph of 600x800 is not meant to lie on its side on 400x300.
    const bool may_be_photo = content == Content::guess
                                  ? decoder.header().is_lossy && has_cameras_shape(upright)
                                  : content == Content::photo;
    return !may_be_photo && (is_times(2) || is_times(3));
}

Orientation orientation_of(const Decoder& decoder, Size target, const PictureOptions& options)
{
    const Header& header = decoder.header();
    const Rotation rotation = options.rotation;
    // EXIF's numbers go round the corners: top left, top right, bottom right, bottom left.
    const int corner = (header.orientation - 1) % 4;
    Orientation orientation{header.orientation > 4, corner == 1 || corner == 2, corner >= 2};
    int turns = static_cast<int>(rotation);
    if (rotation == Rotation::automatic) {
        const Size upright = orientation.shown(header.size);
        const std::int64_t wideness = upright.width - upright.height;
        turns = wideness * (target.width - target.height) < 0 ? 1 : 0;
    }
    if (rotation == Rotation::if_exact) {
        const Size upright = orientation.shown(header.size);
        turns = is_made_sideways(decoder, upright, target, options.content) ? 3 : 0;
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

/// What the margins leave.
Rect room_in(Size size, const Margins& margins)
{
    const auto [top, right, bottom, left] = margins;
    if (std::min({top, right, bottom, left}) < 0)
        throw UsageError("a margin cannot be negative");
    if (left >= size.width - right || top >= size.height - bottom)
        throw UsageError(
            fmt::format("the margins leave nothing of {}x{} pixels", size.width, size.height));
    return {left, top, size.width - left - right, size.height - top - bottom};
}

Canvas place(Canvas picture, Orientation orientation, Size target, Rgb background,
             const PictureOptions& options)
{
    if (orientation == Orientation{} && picture.size() == target)
        return picture;
    const Size size = orientation.shown(picture.size());
    const Rect room = room_in(target, options.margins);
    const int left =
        room.x + static_cast<int>(aligned(room.width - size.width, options.horizontal));
    const int top = room.y + static_cast<int>(aligned(room.height - size.height, options.vertical));
    Canvas canvas(target, Canvas::Unfilled{});
    for (int x = 0; x < target.width; ++x)
        canvas.set(x, 0, background);
    for (int y = 1; y < target.height; ++y)
        std::copy_n(canvas.row(0), target.width * 3, canvas.row(y));
    canvas.was_shrunk = picture.was_shrunk;
    canvas.may_ring = picture.may_ring;
    for (int y = 0; y < size.height; ++y) {
        const int v = orientation.mirror_y ? size.height - 1 - y : y;
        for (int x = 0; x < size.width; ++x) {
            const int u = orientation.mirror_x ? size.width - 1 - x : x;
            canvas.set(left + x, top + y,
                       orientation.transposed ? picture.at(v, u) : picture.at(u, v));
        }
    }
    if (options.blur_background)
        fill_with_blur(canvas, {left, top, size.width, size.height}, room);
    return canvas;
}

/// A drawing is drawn at its scaled size, unless far more of it would be cut off than is kept.
void offer_size(Decoder& decoder, ScaledSize scaled, Orientation orientation)
{
    constexpr std::int64_t longest_side = 8192;
    const std::int64_t divisor = (std::max(scaled.width, scaled.height) - 1) / longest_side + 1;
    const auto side = [divisor](std::int64_t length) {
        return static_cast<int>(std::max<std::int64_t>(length / divisor, 1));
    };
    decoder.draw_at(orientation.shown({side(scaled.width), side(scaled.height)}));
}

Canvas read_fitted(Decoder& decoder, Orientation orientation, Size room,
                   const PictureOptions& options)
{
    const ScaledSize scaled =
        scaled_size(orientation.shown(decoder.header().size), room, options.fit);
    offer_size(decoder, scaled, orientation);
    const Size shown = orientation.shown(decoder.header().size);
    Axis across = visible_part(shown.width, scaled.width, room.width, options.horizontal,
                               orientation.mirror_x);
    Axis down = visible_part(shown.height, scaled.height, room.height, options.vertical,
                             orientation.mirror_y);
    if (orientation.transposed)
        std::swap(across, down);
    Canvas picture = read_scaled(decoder, across, down);
    picture.may_ring = decoder.header().is_lossy && std::max(across.step, down.step) < 4;
    return picture;
}

} // namespace

Canvas fit_picture(Decoder& decoder, Size size, const PictureOptions& options,
                   const SettleLift& settle_lift)
{
    const Rect room = room_in(size, options.margins);
    if (options.page < 1)
        throw UsageError("pages are counted from 1");
    if (const int level = options.threshold.value_or(0); level < 0 || level > 255)
        throw UsageError(fmt::format("the threshold must be from 0 to 255, not {}", level));
    decoder.turn_to(options.page);
    decoder.background = {options.background[0], options.background[1], options.background[2]};

    const Size room_size{room.width, room.height};
    const Orientation orientation =
        orientation_of(decoder, options.rotation == Rotation::if_exact ? size : room_size, options);
    Canvas picture = read_fitted(decoder, orientation, room_size, options);
    int brightness = options.brightness;
    if (may_lift(options)) {
        brightness = lift_for(picture, options.content);
        brightness = settle_lift ? settle_lift(picture, brightness) : brightness;
    }
    adjust(picture, brightness, options);
    Canvas canvas = place(std::move(picture), orientation, size, decoder.background, options);
    if (options.invert)
        invert(canvas);
    return canvas;
}

} // namespace epaper::picture
