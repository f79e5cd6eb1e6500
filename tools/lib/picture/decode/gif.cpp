// SPDX-License-Identifier: MIT
#include <algorithm>
#include <array>

#include <gif_lib.h>

#include "picture/canvas.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

struct CloseGif {
    void operator()(GifFileType* gif) const { DGifCloseFile(gif, nullptr); }
};

/// Of an animation, the first frame.
class GifDecoder : public Decoder {
public:
    explicit GifDecoder(Input& input) : input_(input)
    {
        int error = 0;
        gif_.reset(DGifOpen(&input, on_read, &error));
        if (!gif_)
            fail(error);
        find_first_frame();
        const GifImageDesc& image = gif_->Image;
        frame_ = {image.Left, image.Top, image.Width, image.Height};
        checked_size(frame_.width, frame_.height);
        header_.size = checked_size(std::max(gif_->SWidth, frame_.x + frame_.width),
                                    std::max(gif_->SHeight, frame_.y + frame_.height));
        header_.channels = Channels::rgb_alpha;
        read_colours();
        read_frame();
    }

    const std::uint8_t* next_row() override
    {
        row_.assign(header_.row_bytes(), 0);
        const int y = y_++ - frame_.y;
        if (y < 0 || y >= frame_.height)
            return row_.data();
        std::uint8_t* out = &row_[frame_.x * 4];
        for (const std::uint8_t index : std::span(frame_row(y), frame_.width)) {
            *out++ = colours_[index].r;
            *out++ = colours_[index].g;
            *out++ = colours_[index].b;
            *out++ = index == transparent_ ? 0 : 255;
        }
        return row_.data();
    }

private:
    static int on_read(GifFileType* gif, GifByteType* out, int size)
    {
        return static_cast<int>(static_cast<Input*>(gif->UserData)->read(out, size));
    }

    [[noreturn]] void fail(int error) const
    {
        const char* complaint = GifErrorString(error);
        input_.fail("GIF", complaint != nullptr ? complaint : "bad data");
    }

    void check(int status) const
    {
        if (status != GIF_OK)
            fail(gif_->Error);
    }

    void find_first_frame()
    {
        GifRecordType type = UNDEFINED_RECORD_TYPE;
        while (type != IMAGE_DESC_RECORD_TYPE) {
            check(DGifGetRecordType(gif_.get(), &type));
            if (type == TERMINATE_RECORD_TYPE)
                throw_corrupt("GIF", "no picture in it");
            if (type == EXTENSION_RECORD_TYPE)
                read_extension();
        }
        check(DGifGetImageDesc(gif_.get()));
    }

    void read_extension()
    {
        int code = 0;
        GifByteType* block = nullptr;
        check(DGifGetExtension(gif_.get(), &code, &block));
        GraphicsControlBlock control;
        if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr &&
            DGifExtensionToGCB(block[0], block + 1, &control) == GIF_OK)
            transparent_ = control.TransparentColor;
        while (block != nullptr)
            check(DGifGetExtensionNext(gif_.get(), &block));
    }

    void read_colours()
    {
        const ColorMapObject* map = gif_->Image.ColorMap ? gif_->Image.ColorMap : gif_->SColorMap;
        if (map == nullptr)
            throw_corrupt("GIF", "no colour table");
        for (int index = 0; index < map->ColorCount; ++index) {
            const GifColorType& colour = map->Colors[index];
            colours_.at(index) = {colour.Red, colour.Green, colour.Blue};
        }
    }

    void read_frame()
    {
        const std::size_t count = area_of({frame_.width, frame_.height});
        check_memory("this GIF", count);
        input_.expect(std::uint64_t{2} * count);
        indices_.resize(count);
        const auto read_rows = [this](int first, int step) {
            for (int y = first; y < frame_.height; y += step)
                check(DGifGetLine(gif_.get(), frame_row(y), frame_.width));
        };
        if (!gif_->Image.Interlace) {
            read_rows(0, 1);
            return;
        }
        read_rows(0, 8);
        for (const int first : {4, 2, 1})
            read_rows(first, 2 * first);
    }

    std::uint8_t* frame_row(int y) { return &indices_[area_of({frame_.width, y})]; }

    Input& input_;
    std::unique_ptr<GifFileType, CloseGif> gif_;
    Rect frame_;
    int transparent_ = NO_TRANSPARENT_COLOR;
    std::array<Rgb, 256> colours_{};
    std::vector<std::uint8_t> indices_;
    std::vector<std::uint8_t> row_;
    int y_ = 0;
};

} // namespace

std::unique_ptr<Decoder> open_gif(Input& input)
{
    return std::make_unique<GifDecoder>(input);
}

} // namespace epaper::picture
