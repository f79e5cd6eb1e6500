// SPDX-License-Identifier: MIT
#include <algorithm>

#include "picture/inks/colour.hpp"
#include "picture/kernels.hpp"

namespace epaper::picture {
namespace {

void add_scaled(std::span<float> sums, const float* values, float weight)
{
    for (float& sum : sums)
        sum += weight * *values++;
}

void smear(std::span<std::uint64_t> words, std::uint64_t* scratch, int step, std::ptrdiff_t down)
{
    std::uint64_t* const at = words.data();
    for (std::ptrdiff_t i = 0; i < std::ssize(words); ++i)
        scratch[i] = at[i] | at[i] << step | at[i - 1] >> (64 - step) | at[i] >> step |
                     at[i + 1] << (64 - step);
    for (std::ptrdiff_t i = 0; i < std::ssize(words); ++i)
        at[i] = scratch[i - down] | scratch[i] | scratch[i + down];
}

Survey survey(const Canvas& canvas, int tolerance)
{
    Survey found(canvas.size());
    for (int y = 0; y < canvas.height(); ++y) {
        for (int x = 0; x < canvas.width(); ++x) {
            const Rgb colour = canvas.at(x, y);
            const int up = distance(colour, canvas.at(x, std::max(y - 1, 0)));
            const int left = distance(colour, canvas.at(std::max(x - 1, 0), y));
            found.edge.set(x, y, std::max(up, left) >= edge_step);
            found.level.set(x, y, std::max(up, left) <= tolerance);
        }
    }
    return found;
}

} // namespace

const Kernels plain_kernels{"plain", add_scaled, smear, survey};

} // namespace epaper::picture
