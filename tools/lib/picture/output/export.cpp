// SPDX-License-Identifier: MIT
#include "epaper/picture_export.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/ink_png.hpp"
#include "picture/inks/dot_gain.hpp"
#include "picture/inks/palette.hpp"

namespace epaper {
namespace {

struct Plane {
    std::string_view name;
    std::string meaning;
    PixelCoding coding;
};

Plane coded_plane(const InkList& inks, PixelCoding coding)
{
    std::vector<std::string> meanings;
    for (std::size_t ink = 0; ink < max_inks; ++ink) {
        if (ink < inks.size())
            meanings.push_back(
                fmt::format("{} {}", coding.codes[ink], name_of(inks.swatches[ink].pigment)));
        else
            coding.codes[ink] = coding.codes[0];
    }
    std::ranges::sort(meanings);
    return {"pixels", fmt::format("{} bits a pixel: {}", coding.bits, join(meanings)), coding};
}

std::vector<Plane> planes_of(const Panel& panel, const PictureOptions& options)
{
    const InkList inks = ink_list(panel, options);
    if (options.greys)
        return {coded_plane(inks, {2, {0, 3, 1, 2}})};
    if (panel.coding)
        return {coded_plane(inks, *panel.coding)};
    if (inks.size() == 2)
        return {{"bw", "0 is black, 1 is white", {1, {0, 1}}}};
    return {{"bw", "0 is black, 1 is white or accent", {1, {0, 1, 1}}},
            {"accent", "1 is accent", {1, {0, 0, 1}}}};
}

std::vector<std::uint8_t> pack(const InkImage& image, const Plane& plane)
{
    const auto& [bits, codes] = plane.coding;
    const int per_byte = 8 / bits;
    std::vector<std::uint8_t> bytes;
    for (int y = 0; y < image.height(); ++y) {
        for (int left = 0; left < image.width(); left += per_byte) {
            unsigned byte = 0;
            for (int x = left; x < left + per_byte; ++x) {
                const auto ink =
                    static_cast<std::size_t>(x < image.width() ? image.at(x, y) : Ink::white);
                byte = byte << bits | codes[ink < codes.size() ? ink : 0];
            }
            bytes.push_back(static_cast<std::uint8_t>(byte));
        }
    }
    return bytes;
}

/// Runs of anything but ASCII letters and digits become one underscore.
std::string identifier_of(std::string_view name)
{
    const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
    std::string identifier;
    for (const char c : name) {
        if (is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'))
            identifier += c;
        else if (!identifier.empty() && identifier.back() != '_')
            identifier += '_';
    }
    if (identifier.ends_with('_'))
        identifier.pop_back();
    if (identifier.empty())
        return "picture";
    return is_digit(identifier.front()) ? "picture_" + identifier : identifier;
}

} // namespace

std::vector<std::uint8_t> encode_preview(const InkImage& image, const Panel& panel,
                                         const PictureOptions& options)
{
    const picture::Palette palette(panel, options);
    std::vector<picture::Xyz> inks(palette.size());
    for (std::size_t ink = 0; ink < inks.size(); ++ink)
        inks[ink] = picture::xyz_from_lab(palette.measured(static_cast<Ink>(ink)));
    const picture::DotGain glass(inks, palette.dot_gain());
    InkImage dots = image;
    std::ranges::replace_if(
        dots.pixels(), [&](Ink ink) { return static_cast<int>(ink) >= palette.size(); },
        Ink::black);
    picture::Canvas canvas(image.size());
    for (int y = 0; y < image.height(); ++y)
        for (int x = 0; x < image.width(); ++x)
            canvas.set(x, y,
                       picture::srgb_from_xyz(picture::xyz_from_light(glass.light_at(dots, x, y))));
    return encode_png(canvas.bytes(), canvas.size());
}

std::vector<std::vector<std::uint8_t>> pack_planes(const InkImage& image, const Panel& panel,
                                                   const PictureOptions& options)
{
    std::vector<std::vector<std::uint8_t>> planes;
    for (const Plane& plane : planes_of(panel, options))
        planes.push_back(pack(image, plane));
    return planes;
}

std::string encode_c(const InkImage& image, const Panel& panel, std::string_view name,
                     const PictureOptions& options)
{
    const std::string identifier = identifier_of(name);
    std::string text =
        fmt::format("/* For the {0} ({1}). Rows run from the top, each padded to whole bytes,\n"
                    " * with the leftmost pixel in the top bits. */\n"
                    "#include <stdint.h>\n\n"
                    "enum {{ {2}_width = {3}, {2}_height = {4} }};\n",
                    panel.name, name_of(panel.chip), identifier, image.width(), image.height());
    for (const Plane& plane : planes_of(panel, options)) {
        const std::vector<std::uint8_t> bytes = pack(image, plane);
        text +=
            fmt::format("\n/* {}. */\nconst uint8_t {}_{}[{}] = {{\n{}}};\n", plane.meaning,
                        identifier, plane.name, bytes.size(), format_c_bytes(bytes, 16, "    "));
    }
    return text;
}

} // namespace epaper
