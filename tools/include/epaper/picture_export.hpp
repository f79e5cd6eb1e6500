// SPDX-License-Identifier: MIT
// Converted pictures in forms for other eyes and other machines. Inks that the panel
// lacks come out black.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/picture.hpp"

namespace epaper {

/// A PNG of `image` in the colours of the panel's inks, or of those in `options`, with dot gain.
std::vector<std::uint8_t> encode_preview(const InkImage& image, const Panel& panel,
                                         const PictureOptions& options = {});

/// A PNG of what convert_picture() takes for paper, strokes and their margins, in the colours that
/// docs/pages.md lists. It throws as that does.
std::vector<std::uint8_t> encode_decisions(const std::filesystem::path& file, const Panel& panel,
                                           Size size, const PictureOptions& options = {});

/// What the panel's controller takes into its RAM: rows from the top, the leftmost pixel in the
/// top bits, padded to whole bytes with white. In the first plane 1 is white or accent; three-ink
/// glass has a second, in which 1 is accent. A panel that has a Panel::coding takes one plane in
/// that coding. With `options.greys` there is one plane of two bits, from 0 for black to 3.
std::vector<std::vector<std::uint8_t>> pack_planes(const InkImage& image, const Panel& panel,
                                                   const PictureOptions& options = {});

/// pack_planes() as C arrays. `name` is made into an identifier, which starts each of theirs.
std::string encode_c(const InkImage& image, const Panel& panel, std::string_view name,
                     const PictureOptions& options = {});

} // namespace epaper
