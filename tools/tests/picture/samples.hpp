// SPDX-License-Identifier: MIT
// Pictures for the tests, and files made from them by the formats' own encoders.
#pragma once

#include <functional>
#include <string>

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"
#include "support/test.hpp"

namespace epaper::test {

using picture::Canvas;
using picture::Rgb;

constexpr Rgb black{0, 0, 0};
constexpr Rgb white{255, 255, 255};
constexpr Rgb red{255, 0, 0};
inline constexpr std::array every_dither{Dither::diffusion, Dither::best, Dither::ordered,
                                         Dither::none};
inline constexpr std::array tonal_dithers{Dither::diffusion, Dither::best, Dither::ordered};

const Panel& bw_panel();
const Panel& red_panel();
const Panel& yellow_panel();
/// One of each kind of glass.
std::array<Panel, 3> three_panels();

Rgb grey(int value);
Canvas painted(Size size, const std::function<Rgb(int x, int y)>& colour);
Canvas flat(Size size, Rgb colour);
Canvas canvas_of(const InkImage& image, Accent accent);
void paste(Canvas& canvas, const Canvas& part, int left, int top);

/// Smooth colours with grain, and no pure ink.
Canvas photograph(Size size, unsigned seed);
/// Overlapping patches of inks, near-inks, fills and noise.
Canvas patchwork(Size size, unsigned seed);
/// Bars and text in the inks of `accent`.
InkImage label(Size size, Accent accent);

/// At the canvas's own size.
InkImage convert(const Canvas& canvas, const Panel& panel, const PictureOptions& options = {});
int count(const InkImage& image, Ink ink, Rect area);
double share(const InkImage& image, Ink ink);

struct JpegKind {
    int quality = 95;
    bool progressive = false;
    int channels = 3; ///< 1 is grey, 4 CMYK.
    int orientation = 0;
    std::string profile;
};

std::string jpeg_file(const Canvas& canvas, const JpegKind& kind = {});

struct PngKind {
    int channels = 3;
    int depth = 8;
    bool interlaced = false;
    int orientation = 0;
    std::string profile;
};

std::string png_file(std::span<const std::uint8_t> samples, Size size, const PngKind& kind = {});
std::string webp_file(std::span<const std::uint8_t> rgba, Size size);
/// Of black, white and red, which `transparent` makes clear.
std::string gif_file(const InkImage& image, bool interlaced, bool transparent = false);
std::string bmp_file(const Canvas& canvas);
std::string ppm_file(const Canvas& canvas);
/// An ICC profile for RGB or grey samples that are in linear light.
std::string linear_profile(bool is_grey);

/// The file's content through the decoders and the scaler, without the dither.
Canvas fitted(const std::string& file, Size size, const PictureOptions& options = {});
InkImage convert_file(const std::string& file, const Panel& panel, Size size,
                      const PictureOptions& options = {});
/// The largest difference in any channel.
int difference(const Canvas& a, const Canvas& b);

} // namespace epaper::test
