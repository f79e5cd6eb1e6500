// SPDX-License-Identifier: MIT
#include <webp/decode.h>
#include <webp/demux.h>

#include "picture/decode/decoder.hpp"

namespace epaper::picture {
namespace {

using Demuxer = std::unique_ptr<WebPDemuxer, void (*)(WebPDemuxer*)>;

std::span<const std::uint8_t> find_chunk(const Demuxer& demuxer, const char* name)
{
    WebPChunkIterator found;
    if (WebPDemuxGetChunk(demuxer.get(), name, 1, &found) == 0)
        return {};
    const WebPData chunk = found.chunk;
    WebPDemuxReleaseChunkIterator(&found);
    return {chunk.bytes, chunk.size};
}

/// Checks the first chunks, so that no more is read of what could not be a picture.
std::uint64_t stated_size(std::string_view head)
{
    const WebPData data{reinterpret_cast<const std::uint8_t*>(head.data()), head.size()};
    WebPBitstreamFeatures features;
    if (WebPGetFeatures(data.bytes, data.size, &features) == VP8_STATUS_BITSTREAM_ERROR)
        throw_corrupt("WebP", "bad header");
    std::uint64_t size = 0;
    for (int byte = 7; byte >= 4; --byte)
        size = size << 8 | data.bytes[byte];
    return size + 8 + size % 2;
}

/// Of an animation, the first frame.
class WebpDecoder : public Decoder {
public:
    explicit WebpDecoder(Input& input)
    {
        const std::vector<std::uint8_t> file = input.read_all(stated_size(input.head()));
        const WebPData data{file.data(), file.size()};
        WebPDemuxState state = WEBP_DEMUX_PARSE_ERROR;
        const Demuxer demuxer(WebPDemuxPartial(&data, &state), WebPDemuxDelete);
        if (state == WEBP_DEMUX_PARSE_ERROR)
            throw_corrupt("WebP", "bad header");
        if (state != WEBP_DEMUX_DONE)
            throw_cut_short("WebP");

        header_.size = checked_size(WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_WIDTH),
                                    WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_HEIGHT));
        header_.orientation = exif_orientation(find_chunk(demuxer, "EXIF"));
        const std::span<const std::uint8_t> profile = find_chunk(demuxer, "ICCP");
        header_.icc_profile.assign(profile.begin(), profile.end());

        WebPIterator frame;
        if (WebPDemuxGetFrame(demuxer.get(), 1, &frame) == 0)
            throw_corrupt("WebP", "no picture in it");
        decode(frame, file.size());
        WebPDemuxReleaseIterator(&frame);
    }

    const std::uint8_t* next_row() override { return &pixels_[header_.row_bytes() * y_++]; }

private:
    void decode(const WebPIterator& frame, std::size_t file_size)
    {
        WebPBitstreamFeatures features;
        if (WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &features) != VP8_STATUS_OK)
            throw_corrupt("WebP", "bad header");
        const bool opaque = frame.has_alpha == 0 && Size{frame.width, frame.height} == header_.size;
        header_.channels = opaque ? Channels::rgb : Channels::rgb_alpha;

        // The lossless decoder keeps a copy of its own.
        const bool lossless = features.format == 2;
        const std::uint64_t pixels = std::uint64_t{1} * header_.size.width * header_.size.height;
        check_memory("this WebP",
                     file_size + pixels * (header_.channel_count() + (lossless ? 4 : 0)));
        header_.is_lossy = !lossless;
        const std::size_t pitch = header_.row_bytes();
        pixels_.resize(pitch * header_.size.height);

        const std::size_t corner = frame.y_offset * pitch + frame.x_offset * 4;
        const auto decode_into = opaque ? WebPDecodeRGBInto : WebPDecodeRGBAInto;
        if (decode_into(frame.fragment.bytes, frame.fragment.size, &pixels_[corner],
                        pixels_.size() - corner, static_cast<int>(pitch)) == nullptr)
            throw_corrupt("WebP", "bad pixel data");
    }

    std::vector<std::uint8_t> pixels_;
    std::size_t y_ = 0;
};

} // namespace

std::unique_ptr<Decoder> open_webp(Input& input)
{
    return std::make_unique<WebpDecoder>(input);
}

} // namespace epaper::picture
