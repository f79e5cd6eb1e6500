// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <vector>

#include "picture/canvas.hpp"
#include "picture/decode/decoder.hpp"

namespace epaper::picture {

/// A decoder's rows as 8-bit sRGB: through the ICC profile, and over its background.
class SrgbReader {
public:
    explicit SrgbReader(Decoder& decoder);

    /// A row lasts until the next call.
    const std::uint8_t* next_row();

private:
    void convert_plainly(const std::uint8_t* samples);
    void put_over_background(const std::uint8_t* samples);

    Decoder& decoder_;
    const Header& header_;
    std::unique_ptr<void, void (*)(void*)> transform_;
    std::vector<std::uint8_t> narrowed_;
    std::vector<std::uint8_t> rgb_;
};

/// The whole picture, pixel for pixel and as it is stored.
Canvas read_canvas(Decoder& decoder);

} // namespace epaper::picture
