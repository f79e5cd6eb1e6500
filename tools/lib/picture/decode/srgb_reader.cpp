// SPDX-License-Identifier: MIT
#include "picture/decode/srgb_reader.hpp"

#include <algorithm>
#include <bit>

#define CMS_NO_REGISTER_KEYWORD
#include <lcms2.h>

namespace epaper::picture {
namespace {

using Profile = std::unique_ptr<void, cmsBool (*)(cmsHPROFILE)>;

cmsUInt32Number lcms_format(const Header& header)
{
    if (header.channels == Channels::cmyk)
        return TYPE_CMYK_8_REV;
    const bool grey = header.channel_count() <= 2;
    const bool swapped = header.sixteen_bits && std::endian::native == std::endian::little;
    return COLORSPACE_SH(grey ? PT_GRAY : PT_RGB) | CHANNELS_SH(grey ? 1 : 3) |
           EXTRA_SH(header.has_alpha() ? 1 : 0) | BYTES_SH(header.sixteen_bits ? 2 : 1) |
           ENDIAN16_SH(swapped ? 1 : 0);
}

/// Null if there is no profile, or one that is broken or for other channels: viewers show such
/// a picture as sRGB, so that is how its owner knows it.
cmsHTRANSFORM make_transform(const Header& header)
{
    const std::vector<std::uint8_t>& bytes = header.icc_profile;
    if (bytes.empty())
        return nullptr;
    const Profile source(cmsOpenProfileFromMem(bytes.data(), bytes.size()), cmsCloseProfile);
    const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
    if (!source || !srgb)
        return nullptr;
    // The usual shortcut, one coarse table, is far out in the shadows of a linear-light picture.
    const bool exact = header.channel_count() <= 2 || header.sixteen_bits;
    return cmsCreateTransform(source.get(), lcms_format(header), srgb.get(), TYPE_RGB_8,
                              INTENT_RELATIVE_COLORIMETRIC,
                              cmsFLAGS_BLACKPOINTCOMPENSATION | (exact ? cmsFLAGS_NOOPTIMIZE : 0));
}

std::uint8_t multiply(unsigned a, unsigned b)
{
    return static_cast<std::uint8_t>((a * b + 127) / 255);
}

} // namespace

SrgbReader::SrgbReader(Decoder& decoder)
    : decoder_(decoder), header_(decoder.header()),
      transform_(make_transform(header_), cmsDeleteTransform),
      narrowed_(header_.sixteen_bits ? header_.row_bytes() / 2 : 0),
      rgb_(static_cast<std::size_t>(header_.size.width) * 3)
{
}

const std::uint8_t* SrgbReader::next_row()
{
    const std::uint8_t* samples = decoder_.next_row();
    if (transform_)
        cmsDoTransform(transform_.get(), samples, rgb_.data(), header_.size.width);
    if (header_.sixteen_bits) {
        for (std::uint8_t& narrow : narrowed_) {
            narrow = static_cast<std::uint8_t>((samples[0] * 256 + samples[1] + 128) / 257);
            samples += 2;
        }
        samples = narrowed_.data();
    }
    if (!transform_) {
        if (header_.channels == Channels::rgb)
            return samples;
        convert_plainly(samples);
    }
    if (header_.has_alpha())
        put_over_background(samples);
    return rgb_.data();
}

void SrgbReader::convert_plainly(const std::uint8_t* samples)
{
    const int step = header_.channel_count();
    const int next = step <= 2 ? 0 : 1;
    const bool cmyk = header_.channels == Channels::cmyk;
    std::uint8_t* const end = rgb_.data() + rgb_.size();
    for (std::uint8_t* out = rgb_.data(); out != end; out += 3, samples += step) {
        out[0] = samples[0];
        out[1] = samples[next];
        out[2] = samples[2 * next];
        if (cmyk)
            std::transform(out, out + 3, out, [&](int ink) { return multiply(ink, samples[3]); });
    }
}

// In sRGB rather than in linear light, as browsers and editors do: soft edges were drawn for that.
void SrgbReader::put_over_background(const std::uint8_t* samples)
{
    const std::array behind{decoder_.background.r, decoder_.background.g, decoder_.background.b};
    const int step = header_.channel_count();
    std::uint8_t* const end = rgb_.data() + rgb_.size();
    for (std::uint8_t* out = rgb_.data(); out != end; out += 3, samples += step) {
        const unsigned alpha = samples[step - 1];
        if (alpha != 255)
            std::transform(out, out + 3, behind.begin(), out, [alpha](unsigned own, unsigned back) {
                return (own * alpha + back * (255 - alpha) + 127) / 255;
            });
    }
}

Canvas read_canvas(Decoder& decoder)
{
    const Size size = decoder.header().size;
    check_memory("this picture", std::uint64_t{3} * area_of(size));
    Canvas canvas(size);
    SrgbReader reader(decoder);
    for (int y = 0; y < size.height; ++y)
        std::copy_n(reader.next_row(), size.width * 3, canvas.row(y));
    decoder.finish();
    return canvas;
}

} // namespace epaper::picture
