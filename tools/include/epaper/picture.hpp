// SPDX-License-Identifier: MIT
// From a picture to inks. A picture and its options give the same inks on every machine, and
// every function here may be called from several threads at once.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

namespace epaper {

/// How a picture is brought to the panel's size. What it leaves uncovered is white.
enum class Fit {
    contain, ///< As large as fits whole.
    cover,   ///< Fills the panel, and the rest is cut off.
    stretch, ///< Fills the panel, out of proportion if need be.
    none,    ///< Pixel for pixel.
};

/// Along one axis: where a smaller picture sits, and which part of a larger one is kept.
enum class Align { start, centre, end };

/// Clockwise, after the picture's own EXIF orientation.
enum class Rotation {
    none,
    quarter,
    half,
    three_quarters,
    automatic, ///< A quarter turn if one of picture and panel is upright and the other is not.
};

enum class Dither {
    diffusion, ///< Fast error diffusion; the command calls it "default".
    best,      ///< Searches for the dots that look most like the picture.
    ordered,   ///< Blue noise: a small change in the picture stays small on the glass.
    none,      ///< The nearest ink.
};

struct PictureOptions {
    Fit fit = Fit::contain;
    Align horizontal = Align::centre; ///< `start` is the left.
    Align vertical = Align::centre;   ///< `start` is the top.
    Rotation rotation = Rotation::none;
    Dither dither = Dither::diffusion;
    int brightness = 0; ///< -100 to 100. Moves the middle tones; black and white stay.
    int contrast = 0;   ///< -100 to 100.
    int sharpen = 0;    ///< 0 to 100.
    /// Measured inks, each in place of the panel's own.
    std::optional<Lab> black_ink;
    std::optional<Lab> white_ink;
    std::optional<Lab> accent_ink;
};

/// Reads a PNG, JPEG, WebP, GIF, BMP or PNM file ("-" is standard input) and chooses the inks of
/// `panel` for an image of `size`, which is Display::size() or Panel::size.
/// Throws UsageError if an option is out of range, and Error, naming the file and the cause, if
/// the file is unreadable, cut short, corrupt, of another format or too large.
InkImage convert_picture(const std::filesystem::path& file, const Panel& panel, Size size,
                         const PictureOptions& options = {});

/// Pixels that a program drew: 8-bit sRGB red, green and blue, in rows without padding.
struct RgbPixels {
    std::span<const std::uint8_t> bytes;
    Size size;
};

/// The same from memory. Throws UsageError if the bytes do not match their size.
InkImage convert_picture(RgbPixels pixels, const Panel& panel, Size size,
                         const PictureOptions& options = {});

} // namespace epaper
