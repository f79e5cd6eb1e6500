// SPDX-License-Identifier: MIT
// An ink picture is a PNG that holds only the colours that code_of() gives for a list of inks.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

namespace epaper {

/// The bytes of an ink picture. Inks that the list lacks come out black.
/// Throws Error if the image is empty.
std::vector<std::uint8_t> encode_png(const InkImage& image, const InkList& inks);
std::vector<std::uint8_t> encode_png(const InkImage& image, Accent accent);

/// The bytes of a PNG of 8-bit sRGB pixels: red, green and blue, in rows without padding.
/// Throws Error if `size` is empty or does not match `rgb`.
std::vector<std::uint8_t> encode_png(std::span<const std::uint8_t> rgb, Size size);

/// Reads an ink picture; "-" is standard input. Throws Error, naming the file, if it cannot be
/// read or a pixel is no ink.
InkImage read_ink_png(const std::filesystem::path& file, const InkList& inks);
/// The same for black, white and an accent, which is either red or yellow.
InkImage read_ink_png(const std::filesystem::path& file);

} // namespace epaper
