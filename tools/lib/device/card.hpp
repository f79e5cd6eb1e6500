// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>

#include "core/file.hpp"
#include "epaper/ink_image.hpp"

namespace epaper {

/// A panel's DRM device, held as its master. The driver copies each commit before it returns, so
/// one buffer is enough. Closing the device frees every KMS object made here.
class Card {
public:
    /// Throws Error if permission is missing or another program is the master.
    Card(std::filesystem::path device, Size size, bool three_inks);
    Card(const Card&) = delete;
    Card& operator=(const Card&) = delete;
    ~Card();

    /// `image` has the card's size.
    void commit(const InkImage& image);

private:
    void find_pipe();
    void create_buffer();
    [[noreturn]] void fail(std::string_view step) const;

    std::filesystem::path device_;
    Size size_;
    bool three_inks_;
    UniqueFd fd_;
    std::uint32_t connector_ = 0;
    std::uint32_t crtc_ = 0;
    std::uint32_t plane_ = 0;
    std::uint32_t mode_ = 0;
    std::uint32_t framebuffer_ = 0;
    std::size_t pitch_ = 0;
    std::span<std::uint8_t> pixels_;
    InkImage committed_;
};

} // namespace epaper
