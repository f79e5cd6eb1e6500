// SPDX-License-Identifier: MIT
#include <array>
#include <cstdio>

#include <png.h>

#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

struct PngHandles {
    png_struct* png = nullptr;
    png_info* info = nullptr;

    ~PngHandles() { png_destroy_read_struct(&png, &info, nullptr); }
};

class PngDecoder : public Decoder {
public:
    explicit PngDecoder(Input& input) : input_(input)
    {
        png_ = owned_.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, ignore);
        info_ = owned_.info = png_create_info_struct(png_);
        if (info_ == nullptr)
            throw std::bad_alloc();
        guarded([this] { read_info(); });
        header_.size =
            checked_size(png_get_image_width(png_, info_), png_get_image_height(png_, info_));
        guarded([this] {
            png_set_expand(png_);
            interlaced_ = png_set_interlace_handling(png_) > 1;
            png_read_update_info(png_, info_);
        });
        header_.channels = static_cast<Channels>(png_get_channels(png_, info_) - 1);
        header_.sixteen_bits = png_get_bit_depth(png_, info_) == 16;
        read_metadata();
    }

    const std::uint8_t* next_row() override
    {
        if (interlaced_) {
            if (y_ == 0)
                read_all_passes();
            return &pixels_[header_.row_bytes() * y_++];
        }
        pixels_.resize(header_.row_bytes());
        guarded([this] { png_read_row(png_, pixels_.data(), nullptr); });
        return pixels_.data();
    }

    void finish() override
    {
        input_.expect(0);
        guarded([this] { png_read_end(png_, nullptr); });
    }

private:
    static void ignore(png_struct* /*png*/, const char* /*warning*/) {}

    static void on_error(png_struct* png, const char* message)
    {
        auto& self = *static_cast<PngDecoder*>(png_get_error_ptr(png));
        std::snprintf(self.complaint_.data(), self.complaint_.size(), "%s", message);
        std::longjmp(self.escape_, 1);
    }

    static void on_read(png_struct* png, png_byte* out, std::size_t size)
    {
        if (static_cast<Input*>(png_get_io_ptr(png))->read(out, size) != size)
            png_error(png, "no more data");
    }

    template <typename Calls>
    void guarded(Calls calls)
    {
        if (!survives(escape_, calls))
            input_.fail("PNG", complaint_.data());
    }

    void read_info()
    {
        png_set_read_fn(png_, &input_, on_read);
        png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        // Text chunks can unpack to any size, and none of them matters here.
        static constexpr png_byte text_chunks[] = "tEXt\0zTXt\0iTXt";
        png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, text_chunks, 3);
        png_read_info(png_, info_);
    }

    void read_metadata()
    {
        png_byte* data = nullptr;
        png_uint_32 size = 0;
        char* name = nullptr;
        int compression = 0;
        if (png_get_iCCP(png_, info_, &name, &compression, &data, &size) != 0)
            header_.icc_profile.assign(data, data + size);
        if (png_get_eXIf_1(png_, info_, &size, &data) != 0)
            header_.orientation = exif_orientation({data, size});
    }

    void read_all_passes()
    {
        const std::size_t pitch = header_.row_bytes();
        check_memory("this interlaced PNG", std::uint64_t{pitch} * header_.size.height);
        pixels_.resize(pitch * header_.size.height);
        std::vector<png_byte*> rows(header_.size.height);
        for (std::size_t y = 0; y < rows.size(); ++y)
            rows[y] = &pixels_[y * pitch];
        guarded([&] { png_read_image(png_, rows.data()); });
    }

    Input& input_;
    PngHandles owned_;
    png_struct* png_ = nullptr;
    png_info* info_ = nullptr;
    std::jmp_buf escape_{};
    std::array<char, 200> complaint_{};
    bool interlaced_ = false;
    std::vector<std::uint8_t> pixels_;
    std::size_t y_ = 0;
};

} // namespace

std::unique_ptr<Decoder> open_png(Input& input)
{
    return std::make_unique<PngDecoder>(input);
}

} // namespace epaper::picture
