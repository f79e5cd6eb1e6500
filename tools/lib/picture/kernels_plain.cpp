// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cstdlib>

#include "picture/kernels.hpp"

namespace epaper::picture {
namespace {

int distance(Rgb a, Rgb b)
{
    return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

bool is_ink(Rgb colour, Ink ink, Accent accent)
{
    constexpr std::array tolerances{neutral_tolerance, neutral_tolerance, colour_tolerance};
    return (ink != Ink::accent || accent != Accent::none) &&
           distance(colour, colour_of(ink, accent)) <= tolerances[static_cast<int>(ink)];
}

bool is_ringing(Rgb colour, Rgb ink)
{
    return distance(colour, ink) <= ringing_reach &&
           (colour.r == ink.r || colour.g == ink.g || colour.b == ink.b);
}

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

Survey survey(const Canvas& canvas, Accent accent)
{
    Survey found(canvas.size());
    for (int y = 0; y < canvas.height(); ++y) {
        for (int x = 0; x < canvas.width(); ++x) {
            const Rgb colour = canvas.at(x, y);
            for (const Ink ink : {Ink::black, Ink::white, Ink::accent}) {
                found.pure.set(x, y, is_ink(colour, ink, accent));
                found.ringing.set(x, y, is_ringing(colour, colour_of(ink, accent)));
            }
            const int up = distance(colour, canvas.at(x, std::max(y - 1, 0)));
            const int left = distance(colour, canvas.at(std::max(x - 1, 0), y));
            found.edge.set(x, y, std::max(up, left) >= edge_step);
            found.as_left.set(x, y, left == 0);
            found.as_above.set(x, y, up == 0);
        }
    }
    return found;
}

} // namespace

const Kernels plain_kernels{"plain", add_scaled, smear, survey};

} // namespace epaper::picture
