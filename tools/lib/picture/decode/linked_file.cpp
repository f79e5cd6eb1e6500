// SPDX-License-Identifier: MIT
#include "picture/decode/linked_file.hpp"

#include <png.h>

#include <algorithm>

#include <fmt/core.h>

#include "core/number.hpp"
#include "core/text.hpp"
#include "picture/decode/srgb_reader.hpp"

namespace epaper::picture {
namespace {

namespace fs = std::filesystem;

std::string unescaped(std::string_view link)
{
    std::string name;
    for (std::size_t i = 0; i < link.size(); ++i) {
        const std::optional<unsigned> code = link[i] == '%' && i + 2 < link.size()
                                                 ? to_number<unsigned>(link.substr(i + 1, 2), 16)
                                                 : std::nullopt;
        const bool is_escape = code.value_or(0) != 0;
        name += is_escape ? static_cast<char>(code.value_or(0)) : link[i];
        i += is_escape ? 2 : 0;
    }
    return name;
}

std::string_view path_in(std::string_view link)
{
    for (const std::string_view start : {"file://localhost/", "file:///"})
        if (lower_case(link.substr(0, start.size())) == start)
            return link.substr(start.size() - 1);
    const std::size_t colon = link.find(':');
    if (link.starts_with("//") || (colon != link.npos && link.find('/') == colon + 1))
        throw Error("addresses are never opened");
    return link;
}

bool is_within(const fs::path& path, const fs::path& root)
{
    return std::ranges::mismatch(root, path).in1 == root.end();
}

/// librsvg draws nothing for a damaged picture, and says nothing.
void read_to_end(Decoder& decoder)
{
    decoder.reduce(8);
    for (int y = 0; y < decoder.header().size.height; ++y)
        decoder.next_row();
    decoder.finish();
}

std::string as_png(Decoder& decoder)
{
    const Header& header = decoder.header();
    const auto [width, height] = header.size;
    check_memory("a linked picture", 12 * area_of(header.size));
    png_image image{.version = PNG_IMAGE_VERSION,
                    .width = static_cast<png_uint_32>(width),
                    .height = static_cast<png_uint_32>(height),
                    .format = PNG_FORMAT_RGB,
                    .flags = PNG_IMAGE_FLAG_FAST};
    std::vector<std::uint8_t> samples;
    if (header.has_alpha()) {
        image.format = header.channels == Channels::grey_alpha ? PNG_FORMAT_GA : PNG_FORMAT_RGBA;
        for (int y = 0; y < height; ++y) {
            const std::uint8_t* const row = decoder.next_row();
            for (std::size_t i = 0; i < header.row_bytes(); i += header.sixteen_bits ? 2 : 1)
                samples.push_back(row[i]);
        }
    } else {
        SrgbReader reader(decoder);
        for (int y = 0; y < height; ++y)
            std::copy_n(reader.next_row(), 3 * width, std::back_inserter(samples));
    }
    decoder.finish();
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    std::string png(size, '\0');
    if (png_image_write_to_memory(&image, png.data(), &size, 0, samples.data(), 0, nullptr) == 0)
        throw Error(image.message);
    png.resize(size);
    return png;
}

} // namespace

fs::path find_linked_file(std::string_view link, const fs::path& folder, const fs::path& root)
{
    const std::string_view path = path_in(link);
    if (root.empty())
        throw Error("a drawing from standard input or a pipe has no folder");
    // As a URL means it, and else as a person who typed a file's name does.
    for (const std::string& name :
         {unescaped(path.substr(0, path.find_first_of("?#"))), std::string(path)}) {
        std::error_code error;
        const fs::path file = fs::weakly_canonical((folder / name).lexically_normal(), error);
        if (!error && !is_within(file, root))
            throw Error("it lies outside the drawing's folder");
        if (!error && fs::is_regular_file(file, error))
            return file;
    }
    throw Error("there is no such file");
}

LinkedPicture read_linked_picture(const fs::path& file)
{
    Input input(file);
    const std::string_view format = name_of_format(input.head());
    if (format == "SVG")
        return {svg_type, read_file(file)};
    const std::unique_ptr<Decoder> decoder = open_decoder(input);
    if (format != "PNG" && format != "JPEG")
        return {"image/png", as_png(*decoder)};
    read_to_end(*decoder);
    return {format == "PNG" ? "image/png" : "image/jpeg", read_file(file)};
}

std::string data_url(const LinkedPicture& picture)
{
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const std::string& bytes = picture.bytes;
    std::string url = fmt::format("data:{};base64,", picture.type);
    url.reserve(url.size() + bytes.size() / 3 * 4 + 4);
    for (std::size_t start = 0; start < bytes.size(); start += 3) {
        const std::size_t count = std::min<std::size_t>(3, bytes.size() - start);
        unsigned group = 0;
        for (std::size_t i = 0; i < count; ++i)
            group |= unsigned{static_cast<unsigned char>(bytes[start + i])} << (16 - 8 * i);
        for (std::size_t i = 0; i < 4; ++i)
            url += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
    }
    return url;
}

} // namespace epaper::picture
