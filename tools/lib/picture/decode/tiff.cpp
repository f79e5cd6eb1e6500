// SPDX-License-Identifier: MIT
// libtiff brings many more libraries with it, so it is loaded only when a TIFF comes. Its
// converters would lose the profile, and decode every page.
#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <cstdarg>
#include <cstdio>

#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

enum Tag : std::uint32_t {
    subfile_type = 254,
    image_width = 256,
    image_length = 257,
    orientation = 274,
    samples_per_pixel = 277,
    icc_profile = 34675,
};

/// The part of libtiff.so.6's interface that is used here.
struct Libtiff {
    using Handler = int (*)(void* tiff, void* self, const char* where, const char* format, va_list);

    template <typename Function>
    Function* find(const char* name) const
    {
        void* const found = library != nullptr ? dlsym(library, name) : nullptr;
        if (found == nullptr)
            throw Error("TIFF files need libtiff.so.6: install the package libtiff6");
        return reinterpret_cast<Function*>(found);
    }

    void* library = dlopen("libtiff.so.6", RTLD_LAZY);
    void* (*new_options)() = find<void*()>("TIFFOpenOptionsAlloc");
    void (*free_options)(void*) = find<void(void*)>("TIFFOpenOptionsFree");
    void (*on_error)(void*, Handler, void*) =
        find<void(void*, Handler, void*)>("TIFFOpenOptionsSetErrorHandlerExtR");
    void (*on_warning)(void*, Handler, void*) =
        find<void(void*, Handler, void*)>("TIFFOpenOptionsSetWarningHandlerExtR");
    void* (*open)(int, const char*, const char*,
                  void*) = find<void*(int, const char*, const char*, void*)>("TIFFFdOpenExt");
    /// Unlike TIFFClose(), it leaves the descriptor open.
    void (*clean_up)(void*) = find<void(void*)>("TIFFCleanup");
    int (*get)(void*, std::uint32_t, ...) = find<int(void*, std::uint32_t, ...)>("TIFFGetField");
    int (*is_tiled)(void*) = find<int(void*)>("TIFFIsTiled");
    std::uint64_t (*strip_bytes)(void*) = find<std::uint64_t(void*)>("TIFFStripSize64");
    std::uint64_t (*tile_bytes)(void*) = find<std::uint64_t(void*)>("TIFFTileSize64");
    int (*read)(void*, std::uint32_t, std::uint32_t, std::uint32_t*, int, int) =
        find<int(void*, std::uint32_t, std::uint32_t, std::uint32_t*, int, int)>(
            "TIFFReadRGBAImageOriented");
};

const Libtiff& libtiff()
{
    static const Libtiff loaded;
    return loaded;
}

/// Of several pages, the first.
class TiffDecoder : public Decoder {
public:
    explicit TiffDecoder(Input& input)
    {
        const Libtiff& lib = libtiff();
        const UniqueFd file = input.as_file();
        using Handle = std::unique_ptr<void, void (*)(void*)>;
        const Handle options(lib.new_options(), lib.free_options);
        if (!options)
            throw std::bad_alloc();
        lib.on_error(options.get(), keep_complaint, this);
        lib.on_warning(options.get(), keep_complaint, nullptr);
        // "m": a mapped file that shrinks would end the process.
        const Handle tiff(lib.open(file.get(), "TIFF", "rm", options.get()), lib.clean_up);
        if (!tiff)
            fail();
        read_header(tiff.get());

        const auto [width, height] = header_.size;
        const std::uint64_t piece = lib.is_tiled(tiff.get()) != 0 ? lib.tile_bytes(tiff.get())
                                                                  : lib.strip_bytes(tiff.get());
        check_memory("this TIFF", std::uint64_t{4} * width * height + 2 * std::min(piece, ~piece));
        pixels_.resize(area_of(header_.size));
        // Asked for the file's own orientation, it leaves the rows as they are stored.
        if (lib.read(tiff.get(), width, height, pixels_.data(), header_.orientation, 1) == 0)
            fail();
        row_.resize(header_.row_bytes());
    }

    const std::uint8_t* next_row() override
    {
        std::uint8_t* out = row_.data();
        const int width = header_.size.width;
        for (const std::uint32_t pixel : std::span(&pixels_[area_of({width, y_++})], width)) {
            const std::uint32_t alpha = pixel >> 24;
            for (const int shift : {0, 8, 16}) {
                const std::uint32_t value = pixel >> shift & 255;
                *out++ = !is_multiplied_ || alpha % 255 == 0 ? value
                                                             : std::min(value * 255 / alpha, 255U);
            }
            *out++ = alpha;
        }
        return row_.data();
    }

private:
    [[gnu::format(printf, 4, 0)]] static int keep_complaint(void* /*tiff*/, void* decoder,
                                                            const char* /*where*/,
                                                            const char* format, va_list values)
    {
        auto* const self = static_cast<TiffDecoder*>(decoder);
        if (self != nullptr && self->complaint_[0] == 0)
            std::vsnprintf(self->complaint_.data(), self->complaint_.size(), format, values);
        return 1;
    }

    [[noreturn]] void fail() const
    {
        throw Error(std::string("the TIFF file is cut short, corrupt or not supported (") +
                    complaint_.data() + ")");
    }

    void read_header(void* tiff)
    {
        const auto field = [tiff](Tag tag, auto value) {
            libtiff().get(tiff, tag, &value);
            return value;
        };
        // A camera's raw file is a TIFF that starts with a thumbnail.
        if ((field(subfile_type, 0U) & 1) != 0)
            throw Error("camera raw files are not supported");
        header_.size = checked_size(field(image_width, 0U), field(image_length, 0U));
        header_.channels = Channels::rgb_alpha;
        header_.orientation = std::clamp<int>(field(orientation, std::uint16_t{1}), 1, 8);
        is_multiplied_ = field(samples_per_pixel, std::uint16_t{1}) != 2;
        std::uint32_t size = 0;
        const std::uint8_t* profile = nullptr;
        if (libtiff().get(tiff, icc_profile, &size, &profile) != 0)
            header_.icc_profile.assign(profile, profile + size);
    }

    std::array<char, 200> complaint_{};
    std::vector<std::uint32_t> pixels_;
    std::vector<std::uint8_t> row_;
    bool is_multiplied_ = true; ///< libtiff multiplies colours, but not greys, by their opacity.
    int y_ = 0;
};

} // namespace

std::unique_ptr<Decoder> open_tiff(Input& input)
{
    return std::make_unique<TiffDecoder>(input);
}

} // namespace epaper::picture
