// SPDX-License-Identifier: MIT
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include <fmt/core.h>
#include <jpeglib.h>

#include <jerror.h>

#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

constexpr int exif_marker = JPEG_APP0 + 1;
constexpr int icc_marker = JPEG_APP0 + 2;
// Encoders write about ten. Each costs a pass over the picture, however few bytes it has.
constexpr int most_scans = 200;
// Each that libjpeg saves costs it a walk past all the others.
constexpr int most_markers = 1000;
// Some cameras pad their pixel data a little. More left over means that decoding lost its way.
constexpr int most_padding = 32;

struct Decompressor : jpeg_decompress_struct {
    ~Decompressor() { jpeg_destroy_decompress(this); }
};

class JpegDecoder : public Decoder {
public:
    explicit JpegDecoder(Input& input) : input_(input)
    {
        jpeg_.client_data = this;
        jpeg_.err = jpeg_std_error(&errors_);
        errors_.error_exit = on_error;
        errors_.emit_message = on_message;
        guarded([this] { read_header(); });
        header_.size = checked_size(jpeg_.image_width, jpeg_.image_height);
        header_.is_lossy = true;
        if (jpeg_.out_color_space == JCS_GRAYSCALE)
            header_.channels = Channels::grey;
        else if (jpeg_.out_color_space == JCS_CMYK)
            header_.channels = Channels::cmyk;
        else if (jpeg_.out_color_space != JCS_RGB)
            throw Error("JPEG files that are not grey, colour or CMYK are not supported");
        if (jpeg_has_multiple_scans(&jpeg_) != FALSE)
            check_memory("this progressive JPEG", coefficient_bytes());
        read_metadata();
    }

    int reduce(double most) override
    {
        // Only these sizes of the inverse DCT have vector code.
        while (jpeg_.scale_denom < 8 && jpeg_.scale_denom * 2 <= most)
            jpeg_.scale_denom *= 2;
        guarded([this] { jpeg_calc_output_dimensions(&jpeg_); });
        header_.size = checked_size(jpeg_.output_width, jpeg_.output_height);
        return static_cast<int>(jpeg_.scale_denom);
    }

    const std::uint8_t* next_row() override
    {
        if (row_.empty()) {
            row_.resize(header_.row_bytes());
            guarded([this] { jpeg_start_decompress(&jpeg_); });
        }
        JSAMPROW row = row_.data();
        guarded([&] { jpeg_read_scanlines(&jpeg_, &row, 1); });
        return row;
    }

    void finish() override
    {
        input_.expect(0);
        guarded([this] { jpeg_finish_decompress(&jpeg_); });
    }

private:
    template <typename Handle>
    static JpegDecoder& self(Handle* jpeg)
    {
        return *static_cast<JpegDecoder*>(jpeg->client_data);
    }

    [[noreturn]] static void on_error(jpeg_common_struct* jpeg)
    {
        std::longjmp(self(jpeg).escape_, 1);
    }

    // libjpeg only warns of damaged pixel data, and goes on to paint the rest grey.
    static void on_message(jpeg_common_struct* jpeg, int level)
    {
        const int code = jpeg->err->msg_code;
        const bool in_pixels = !self(jpeg).row_.empty();
        const bool harmless =
            code == JWRN_NOT_SEQUENTIAL ||
            (code == JWRN_EXTRANEOUS_DATA && jpeg->err->msg_parm.i[0] <= most_padding);
        if (level < 0 && in_pixels && !harmless)
            on_error(jpeg);
    }

    static void on_progress(jpeg_common_struct* jpeg)
    {
        if (self(jpeg).jpeg_.input_scan_number > most_scans)
            on_error(jpeg);
    }

    static boolean on_fill(jpeg_decompress_struct* jpeg)
    {
        JpegDecoder& decoder = self(jpeg);
        if (decoder.has_too_many_markers())
            ERREXIT(jpeg, JERR_INPUT_EOF);
        jpeg->src->next_input_byte = decoder.buffer_.data();
        jpeg->src->bytes_in_buffer =
            decoder.input_.read(decoder.buffer_.data(), decoder.buffer_.size());
        if (jpeg->src->bytes_in_buffer == 0)
            ERREXIT(jpeg, JERR_INPUT_EOF);
        return TRUE;
    }

    static void on_skip(jpeg_decompress_struct* jpeg, long count)
    {
        jpeg_source_mgr& source = *jpeg->src;
        for (; count > static_cast<long>(source.bytes_in_buffer); on_fill(jpeg))
            count -= static_cast<long>(source.bytes_in_buffer);
        source.next_input_byte += count;
        source.bytes_in_buffer -= count;
    }

    bool has_too_many_markers() const
    {
        int count = 0;
        for (const auto* marker = jpeg_.marker_list; marker != nullptr; marker = marker->next)
            ++count;
        return count > most_markers;
    }

    template <typename Calls>
    void guarded(Calls calls)
    {
        if (survives(escape_, calls))
            return;
        if (jpeg_.input_scan_number > most_scans)
            throw Error(fmt::format("the JPEG file has more than {} scans", most_scans));
        if (has_too_many_markers())
            throw Error(
                fmt::format("the JPEG file has more than {} blocks of metadata", most_markers));
        std::array<char, JMSG_LENGTH_MAX> complaint{};
        errors_.format_message(reinterpret_cast<jpeg_common_struct*>(&jpeg_), complaint.data());
        if (errors_.msg_code == JERR_OUT_OF_MEMORY)
            throw std::bad_alloc();
        if (errors_.msg_code == JERR_INPUT_EOF)
            input_.fail("JPEG", complaint.data());
        if (errors_.msg_code == JERR_BAD_PRECISION || errors_.msg_code == JERR_SOF_UNSUPPORTED ||
            errors_.msg_code == JERR_IMAGE_TOO_BIG)
            throw Error(fmt::format("this JPEG file is not supported ({})", complaint.data()));
        throw_corrupt("JPEG", complaint.data());
    }

    void read_header()
    {
        jpeg_create_decompress(&jpeg_);
        source_.init_source = source_.term_source = [](jpeg_decompress_struct*) {};
        source_.fill_input_buffer = on_fill;
        source_.skip_input_data = on_skip;
        source_.resync_to_restart = jpeg_resync_to_restart;
        jpeg_.src = &source_;
        progress_.progress_monitor = on_progress;
        jpeg_.progress = &progress_;
        jpeg_save_markers(&jpeg_, exif_marker, 0xffff);
        jpeg_save_markers(&jpeg_, icc_marker, 0xffff);
        jpeg_read_header(&jpeg_, TRUE);
    }

    std::uint64_t coefficient_bytes() const
    {
        std::uint64_t bytes = 0;
        for (const jpeg_component_info& plane : std::span(jpeg_.comp_info, jpeg_.num_components))
            bytes += std::uint64_t{plane.width_in_blocks} * plane.height_in_blocks * sizeof(JBLOCK);
        return bytes;
    }

    void read_metadata()
    {
        for (const auto* marker = jpeg_.marker_list; marker != nullptr; marker = marker->next) {
            if (marker->marker == exif_marker && marker->data_length > 4 &&
                std::memcmp(marker->data, "Exif", 4) == 0) {
                header_.orientation = exif_orientation({marker->data, marker->data_length});
                break;
            }
        }
        JOCTET* profile = nullptr;
        unsigned size = 0;
        guarded([&] { jpeg_read_icc_profile(&jpeg_, &profile, &size); });
        const std::unique_ptr<JOCTET, void (*)(void*)> owner(profile, std::free);
        header_.icc_profile.assign(profile, profile + size);
    }

    Input& input_;
    jpeg_error_mgr errors_{};
    jpeg_source_mgr source_{};
    jpeg_progress_mgr progress_{};
    Decompressor jpeg_{};
    std::jmp_buf escape_{};
    std::array<JOCTET, 65536> buffer_{};
    std::vector<std::uint8_t> row_;
};

} // namespace

std::unique_ptr<Decoder> open_jpeg(Input& input)
{
    return std::make_unique<JpegDecoder>(input);
}

} // namespace epaper::picture
