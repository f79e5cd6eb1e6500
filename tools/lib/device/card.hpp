// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>

#include "core/file.hpp"
#include "epaper/ink_image.hpp"

namespace epaper {

/// How inks are written into a buffer, the leftmost pixel in the top bits.
struct PixelFormat {
    std::uint32_t fourcc = 0;
    unsigned bits = 0;
    /// For each ink. Any further ink is written as 0, which is black in every format.
    std::array<std::uint8_t, max_inks> values{};
};

/// The driver's narrowest format that holds all of `inks`.
PixelFormat format_for(const InkList& inks);

/// A panel's DRM device, held as its master. The driver copies each commit before it returns, so
/// one buffer a format is enough. Closing the device frees every KMS object made here.
class Card {
public:
    /// Throws Error if permission is missing or another program is the master.
    Card(std::filesystem::path device, Size size);
    Card(const Card&) = delete;
    Card& operator=(const Card&) = delete;
    ~Card();

    /// `image` has the card's size.
    void commit(const InkImage& image, const PixelFormat& format);

private:
    struct Buffer {
        std::uint32_t framebuffer = 0;
        std::size_t pitch = 0;
        std::span<std::uint8_t> pixels;
    };

    void find_pipe();
    Buffer create_buffer(const PixelFormat& format) const;
    [[noreturn]] void fail(std::string_view step) const;

    std::filesystem::path device_;
    Size size_;
    UniqueFd fd_;
    std::uint32_t connector_ = 0;
    std::uint32_t crtc_ = 0;
    std::uint32_t plane_ = 0;
    std::uint32_t mode_ = 0;
    /// By fourcc.
    std::map<std::uint32_t, Buffer> buffers_;
    InkImage committed_;
    std::uint32_t committed_fourcc_ = 0;
};

} // namespace epaper
