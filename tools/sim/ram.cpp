// SPDX-License-Identifier: MIT
#include "sim/ram.hpp"

namespace epaper::sim {

void decode_planes(const Plane& low, const Plane& high, int y, std::span<Code> codes)
{
    const auto bits = static_cast<std::size_t>(low.bits());
    const std::uint8_t* const low_values = low.values(y).data();
    Code* out = codes.data();
    for (std::size_t x = 0; x < codes.size() / 8; ++x) {
        const unsigned undefined = (low.undefined(y)[bits * x] | high.undefined(y)[x] << 1)
                                   << undefined_shift;
        const unsigned high_bits = high.values(y)[x] << 1;
        for (std::size_t pixel = 0; pixel < 8; ++pixel) {
            const std::size_t at = (8 * x + pixel) * bits;
            *out++ = undefined | (low_values[at / 8] >> (7 - at % 8) & 1) |
                     (high_bits >> (7 - pixel) & 2);
        }
    }
}

void decode_packed(const Plane& plane, int y, std::span<Code> codes)
{
    const auto bits = static_cast<unsigned>(plane.bits());
    const unsigned mask = (1U << bits) - 1;
    const std::uint8_t* const values = plane.values(y).data();
    const std::uint8_t* const undefined = plane.undefined(y).data();
    std::size_t at = 0;
    for (Code& code : codes) {
        const unsigned value = values[at / 8] >> (8 - bits - at % 8) & mask;
        code = (undefined[at / 8] * (mask & 7)) << undefined_shift | (value > 7 ? 7 : value);
        at += bits;
    }
}

} // namespace epaper::sim
