// SPDX-License-Identifier: MIT
#include "picture/decode/decoder.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>
#include <libexif/exif-data.h>

#include "core/text.hpp"

namespace epaper::picture {
namespace {

using namespace std::string_view_literals;

constexpr std::int64_t most_pixels = 500'000'000;
constexpr std::int64_t longest_side = 250'000;

struct Format {
    std::string_view name;
    std::size_t offset = 0;
    std::string_view magic;
    std::unique_ptr<Decoder> (*open)(Input&) = nullptr; ///< Null if we can only name it.
};

constexpr std::array formats{
    Format{"PNG", 0, "\x89PNG", open_png},
    Format{"JPEG", 0, "\xff\xd8\xff", open_jpeg},
    Format{"WebP", 8, "WEBP", open_webp},
    Format{"GIF", 0, "GIF8", open_gif},
    Format{"BMP", 0, "BM", open_bmp},
    Format{"AVIF", 4, "ftypavi", open_avif},
    Format{"HEIC", 4, "ftyphe", open_heic},
    Format{"HEIC", 4, "ftypmif1", open_heic},
    Format{"HEIC", 4, "ftypmsf1", open_heic},
    Format{"Camera raw", 8, "CR\2\0"sv},
    Format{"Camera raw", 4, "ftypcrx"},
    Format{"MP4 or QuickTime video", 4, "ftyp"},
    Format{"PDF", 0, "%PDF", open_pdf},
    Format{"PostScript", 0, "%!PS"},
    Format{"TIFF", 0, "II*\0"sv, open_tiff},
    Format{"TIFF", 0, "MM\0*"sv, open_tiff},
    Format{"TIFF", 0, "II+\0"sv, open_tiff},
    Format{"TIFF", 0, "MM\0+"sv, open_tiff},
    Format{"JPEG XL", 0, "\xff\x0a"},
    Format{"JPEG XL", 4, "JXL "},
    Format{"JPEG 2000", 4, "jP  "},
    Format{"Photoshop", 0, "8BPS"},
    Format{"GIMP XCF", 0, "gimp xcf"},
    Format{"QOI", 0, "qoif"},
    Format{"Windows icon", 0, "\0\0\1\0"sv},
    Format{"gzip", 0, "\x1f\x8b"},
    Format{"ZIP", 0, "PK\3\4"},
};

bool is_pnm(std::string_view head)
{
    return head.size() > 2 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' &&
           " \t\r\n#"sv.find(head[2]) != std::string_view::npos;
}

/// Where the first tag `name` starts. It may have a namespace's prefix, as in <ns0:svg.
std::size_t find_tag(std::string_view text, std::string_view name)
{
    for (std::size_t at = text.find('<'); at != text.npos; at = text.find('<', at + 1)) {
        std::string_view tag = text.substr(at + 1);
        tag = tag.substr(0, tag.find_first_of(" \t\r\n/<>"));
        if (tag.substr(tag.find(':') + 1) == name)
            return at;
    }
    return text.npos;
}

/// Markup in any encoding, told by the first of its tags that is known.
std::optional<Format> markup_format(std::string_view head)
{
    std::string text = lower_case(head);
    std::erase_if(text, [](unsigned char c) { return c == 0 || c > 127; });
    if (!trim(text).starts_with('<'))
        return std::nullopt;
    const std::size_t html = std::min(find_tag(text, "html"), text.find("<!doctype html"));
    const std::size_t svg = std::min(find_tag(text, "svg"), text.find("<!doctype svg"));
    if (svg == html)
        return std::nullopt;
    return svg < html ? Format{.name = "SVG", .open = open_svg} : Format{.name = "HTML"};
}

std::optional<Format> format_of(std::string_view head)
{
    if (is_pnm(head))
        return Format{.name = "PNM", .open = open_pnm};
    for (const Format& format : formats)
        if (head.substr(std::min(format.offset, head.size())).starts_with(format.magic))
            return format;
    return markup_format(head);
}

class PixelDecoder : public Decoder {
public:
    explicit PixelDecoder(RgbPixels pixels) : next_(pixels.bytes.data())
    {
        header_.size = checked_size(pixels.size.width, pixels.size.height);
    }

    const std::uint8_t* next_row() override
    {
        return std::exchange(next_, next_ + header_.row_bytes());
    }

private:
    const std::uint8_t* next_;
};

} // namespace

int Header::channel_count() const
{
    return channels == Channels::cmyk ? 4 : static_cast<int>(channels) + 1;
}

bool Header::has_alpha() const
{
    return channels == Channels::grey_alpha || channels == Channels::rgb_alpha;
}

std::size_t Header::row_bytes() const
{
    return static_cast<std::size_t>(size.width) * channel_count() * (sixteen_bits ? 2 : 1);
}

void Decoder::turn_to(int page)
{
    if (page != 1)
        throw Error(fmt::format("there is no page {}: only a PDF is read past its first", page));
}

std::string why_no_picture(std::string_view head)
{
    if (head.empty())
        return "the file is empty";
    const std::optional<Format> format = format_of(head);
    if (!format)
        return "not a picture in any known format";
    return format->open != nullptr ? "" : fmt::format("{} files are not supported", format->name);
}

std::string_view name_of_format(std::string_view head)
{
    return format_of(head).value_or(Format{}).name;
}

std::unique_ptr<Decoder> open_decoder(Input& input)
{
    const std::optional<Format> format = format_of(input.head());
    if (!format || format->open == nullptr)
        throw Error(why_no_picture(input.head()) +
                    "; use PNG, JPEG, WebP, GIF, BMP, PNM, HEIC, AVIF, TIFF, SVG or PDF");
    std::unique_ptr<Decoder> decoder = format->open(input);
    // Numbers written as text, in a PNM, take the most room.
    const Header& header = decoder->header();
    input.expect(std::uint64_t{8} * header.row_bytes() * header.size.height);
    return decoder;
}

std::unique_ptr<Decoder> open_pixels(RgbPixels pixels)
{
    const auto [width, height] = pixels.size;
    if (width < 1 || height < 1 || pixels.bytes.size() != std::uint64_t{3} * width * height)
        throw UsageError(
            fmt::format("{} bytes are not {}x{} RGB pixels", pixels.bytes.size(), width, height));
    return std::make_unique<PixelDecoder>(pixels);
}

Size checked_size(std::int64_t width, std::int64_t height)
{
    if (width < 1 || height < 1)
        throw Error(fmt::format("a picture of {}x{} pixels is empty", width, height));
    if (width > longest_side || height > longest_side || width * height > most_pixels)
        throw Error(fmt::format("{}x{} pixels is too large: the limit is {} megapixels, and {} "
                                "pixels a side",
                                width, height, most_pixels / 1'000'000, longest_side));
    return {static_cast<int>(width), static_cast<int>(height)};
}

void check_memory(std::string_view what, std::uint64_t bytes)
{
    if (bytes > most_megabytes << 20)
        throw Error(fmt::format("too large: {} needs {} MB of memory, and the limit is {} MB; "
                                "save it as a baseline JPEG or a plain PNG",
                                what, (bytes >> 20) + 1, most_megabytes));
}

int exif_orientation(std::span<const std::uint8_t> exif)
{
    // libexif wants the prefix that JPEG has and that PNG and WebP mostly lack.
    constexpr std::string_view prefix = "Exif\0\0"sv;
    std::vector<std::uint8_t> block(exif.begin(), exif.end());
    if (block.empty())
        return 1;
    if (block[0] != prefix[0])
        block.insert(block.begin(), prefix.begin(), prefix.end());

    const std::unique_ptr<ExifData, void (*)(ExifData*)> data(
        exif_data_new_from_data(block.data(), block.size()), exif_data_unref);
    if (!data)
        return 1;
    const ExifEntry* entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    if (entry == nullptr || entry->format != EXIF_FORMAT_SHORT || entry->size < 2)
        return 1;
    const int value = exif_get_short(entry->data, exif_data_get_byte_order(data.get()));
    return value >= 1 && value <= 8 ? value : 1;
}

void throw_cut_short(std::string_view format)
{
    throw Error(fmt::format("the {} file is cut short", format));
}

void throw_corrupt(std::string_view format, std::string_view complaint)
{
    throw Error(fmt::format("the {} file is corrupt ({})", format, complaint));
}

} // namespace epaper::picture
