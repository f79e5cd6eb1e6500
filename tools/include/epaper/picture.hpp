// SPDX-License-Identifier: MIT
// From a picture to inks. A picture and its options give the same inks on every machine, and
// every function here may be called from several threads at once.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

namespace epaper {

/// How a picture is brought to the panel's size. What it leaves uncovered is the background.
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
    /// Three quarters, as in Waveshare's library, if the picture was made for the panel on its
    /// side: a page of one, two or three times that size, or a drawing of that shape.
    if_exact,
};

enum class Content {
    guess,
    photo, ///< Nothing is redrawn as lettering.
    page,  ///< Never lifted, and its paper may be noisy, as a scan's is.
};

/// In pixels.
struct Margins {
    int top = 0;
    int right = 0;
    int bottom = 0;
    int left = 0;
};

enum class Dither {
    diffusion, ///< Fast error diffusion; the command calls it "default".
    best,      ///< Searches for the dots that look most like the picture.
    ordered,   ///< Blue noise: a small change in the picture stays small on the glass.
    none,      ///< The nearest ink.
};

/// Sends a colour of the picture, and its soft edges, to one solid ink.
struct ColourMapping {
    std::array<std::uint8_t, 3> colour{}; ///< sRGB, as in the file.
    std::optional<Pigment> ink{};         ///< Empty for the accent, whichever that is.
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
    Content content = Content::guess;
    /// Lightens a dark photograph so that its subject shows, if `brightness` is 0.
    bool lift_dark = false;
    Margins margins{};
    /// sRGB, behind what is transparent and around the picture.
    std::array<std::uint8_t, 3> background{255, 255, 255};
    bool invert = false; ///< Swaps light and dark, the background's too. Hues stay.
    /// 0 to 255. In place of dots: an ink's colour stays, and the rest is black below this level.
    std::optional<int> threshold{};
    int page = 1;       ///< Of a PDF.
    bool greys = false; ///< Four greys, on a panel that has them. The image indexes grey_inks().
    int saturation = 0; ///< -100, which is grey, to 100.
    /// 0 to 200 percent of the spread of dark dots on Spectra 6. Empty is 100 there, 0 elsewhere.
    std::optional<int> dot_gain{};
    /// In place of the panel's own, unless `black_ink`, `white_ink` or `accent_ink` is given.
    std::vector<Swatch> measured_inks{};
    std::vector<ColourMapping> colour_map{}; ///< Of two for one colour, the last counts.
    /// Fills the bars beside the picture with a blurred copy of it. Margins keep `background`.
    bool blur_background = false;
    /// Is told what had to be left out, such as an SVG's link, in a line that names the file.
    std::function<void(std::string_view)> note{};
};

/// The inks that a picture converted with `options` indexes. Throws UsageError if they ask for
/// greys, and the panel has none.
InkList ink_list(const Panel& panel, const PictureOptions& options);

/// Called now and then during Dither::best, with the share of the work that is done, up to 1.
using PictureProgress = std::function<void(double)>;

/// Reads a picture file ("-" is standard input) and chooses the inks of `panel` for an image of
/// `size`, which is Display::size() or Panel::size.
/// Throws UsageError if an option is out of range, and Error, naming the file and the cause, if
/// the file is unreadable, cut short, corrupt, of another format or too large.
InkImage convert_picture(const std::filesystem::path& file, const Panel& panel, Size size,
                         const PictureOptions& options = {}, const PictureProgress& progress = {});

/// Pixels that a program drew: 8-bit sRGB red, green and blue, in rows without padding.
struct RgbPixels {
    std::span<const std::uint8_t> bytes;
    Size size;
};

/// The same from memory. Throws UsageError if the bytes do not match their size.
InkImage convert_picture(RgbPixels pixels, const Panel& panel, Size size,
                         const PictureOptions& options = {}, const PictureProgress& progress = {});

} // namespace epaper
