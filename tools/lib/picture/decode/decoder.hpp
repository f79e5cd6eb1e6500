// SPDX-License-Identifier: MIT
// One face for every format. Errors name the cause, and the caller adds the file.
#pragma once

#include <csetjmp>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <new>
#include <span>
#include <string_view>
#include <vector>

#include "epaper/error.hpp"
#include "epaper/picture.hpp"
#include "picture/canvas.hpp"
#include "picture/decode/input.hpp"

namespace epaper::picture {

/// What is not read row by row may take this much memory, which a 512 MB board can spare.
constexpr std::uint64_t most_megabytes = 384;

/// In CMYK, 255 is no ink, as JPEG files store it.
enum class Channels { grey, grey_alpha, rgb, rgb_alpha, cmyk };

struct Header {
    Size size;
    Channels channels = Channels::rgb;
    bool sixteen_bits = false; ///< Big-endian, as in PNG and PNM.
    bool is_lossy = false;
    int orientation = 1; ///< As EXIF numbers it.
    std::vector<std::uint8_t> icc_profile;

    int channel_count() const;
    bool has_alpha() const;
    std::size_t row_bytes() const;
};

class Decoder {
public:
    Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    virtual ~Decoder() = default;

    const Header& header() const { return header_; }

    /// What shows through where the picture is transparent.
    Rgb background{255, 255, 255};

    /// What the file refers to and the picture lacks, each with the reason.
    std::vector<std::string> omissions;

    /// Whether it has a shape, but no pixels of its own.
    virtual bool is_drawing() const { return false; }

    /// Before all else. Throws Error if there is no such page.
    virtual void turn_to(int page);

    /// Before reduce(): a drawing takes this size, or one near it, which header() then has.
    virtual void draw_at(Size /*size*/) {}

    /// Before the first row: lets the decoder shrink the picture by up to `most` times, if that
    /// saves it work. Returns the factor, and header() has the new size, rounded up.
    virtual int reduce(double /*most*/) { return 1; }

    /// From the top. A row lasts until the next call.
    virtual const std::uint8_t* next_row() = 0;

    /// After the last row: checks that the file ends as it should.
    virtual void finish() {}

protected:
    Header header_;
};

/// Why a file that starts with `head` cannot be read; empty if it is a picture of a known format.
std::string why_no_picture(std::string_view head);

/// Such as "PNG". Empty if it is not known.
std::string_view name_of_format(std::string_view head);

/// Tells the format from the content. The decoder borrows `input`.
std::unique_ptr<Decoder> open_decoder(Input& input);
std::unique_ptr<Decoder> open_pixels(RgbPixels pixels);

std::unique_ptr<Decoder> open_png(Input& input);
std::unique_ptr<Decoder> open_jpeg(Input& input);
std::unique_ptr<Decoder> open_webp(Input& input);
std::unique_ptr<Decoder> open_gif(Input& input);
std::unique_ptr<Decoder> open_bmp(Input& input);
std::unique_ptr<Decoder> open_pnm(Input& input);
std::unique_ptr<Decoder> open_heic(Input& input);
std::unique_ptr<Decoder> open_avif(Input& input);
std::unique_ptr<Decoder> open_tiff(Input& input);
std::unique_ptr<Decoder> open_svg(Input& input);
std::unique_ptr<Decoder> open_pdf(Input& input);

/// Throws Error if the picture is empty or above the limits.
Size checked_size(std::int64_t width, std::int64_t height);

/// For what cannot be read row by row. Throws Error if `bytes` is past the limit.
void check_memory(std::string_view what, std::uint64_t bytes);

/// 1, upright, where the data holds no valid orientation.
int exif_orientation(std::span<const std::uint8_t> exif);

[[noreturn]] void throw_cut_short(std::string_view format);
[[noreturn]] void throw_corrupt(std::string_view format, std::string_view complaint);

/// Runs calls into a C library that reports errors with longjmp(), and tells whether they
/// succeeded. Nothing in `calls` may have a destructor.
template <typename Calls>
[[gnu::noinline]] bool survives(std::jmp_buf& escape, Calls calls)
{
    if (setjmp(escape) != 0)
        return false;
    calls();
    return true;
}

inline std::string name_of_input(const std::filesystem::path& file)
{
    return file == "-" ? "standard input" : file.string();
}

/// Calls `read` with the file's decoder, and puts the file's name before any Error.
template <typename Read>
auto with_decoder(const std::filesystem::path& file, Read read)
{
    const std::string name = name_of_input(file);
    try {
        Input input(file);
        return read(*open_decoder(input));
    } catch (const UsageError&) {
        throw;
    } catch (const Error& error) {
        throw Error(name + ": " + error.what());
    } catch (const std::bad_alloc&) {
        throw Error(name + ": not enough memory");
    }
}

} // namespace epaper::picture
