// SPDX-License-Identifier: MIT
// The vector code against the plain code. tests/cli/picture_arm64.sh runs this suite for NEON.
#include <cmath>
#include <random>

#include "picture/kernels.hpp"
#include "picture/page/region.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

using namespace picture;

/// Sides around the widths of vectors, words and bands.
constexpr std::array<Size, 10> awkward_sizes{{{1, 1},
                                              {1, 70},
                                              {70, 1},
                                              {7, 9},
                                              {31, 33},
                                              {63, 32},
                                              {64, 31},
                                              {65, 65},
                                              {122, 40},
                                              {200, 67}}};

template <typename Check>
void for_each_vector_target(Check check)
{
    if (usable_kernels().size() == 1)
        return skip("this processor has no vector kernels");
    for (const Kernels* kernels : usable_kernels().first(usable_kernels().size() - 1)) {
        INFO(std::string(kernels->name));
        check(*kernels);
    }
}

Mask random_mask(Size size, unsigned seed, unsigned percent)
{
    std::minstd_rand random(seed);
    Mask mask(size);
    for (int y = 0; y < size.height; ++y)
        for (int x = 0; x < size.width; ++x)
            mask.set(x, y, random() % 100 < percent);
    return mask;
}

TEST_SUITE_BEGIN("kernels");

TEST_CASE("every target surveys as the plain code does")
{
    unsigned seed = 0;
    for (const int tolerance : {1, 3, 24}) {
        for (const Size size : awkward_sizes) {
            const Canvas canvas = patchwork(size, ++seed);
            const Survey survey = plain_kernels.survey(canvas, tolerance);
            CAPTURE(seed);
            for_each_vector_target([&](const Kernels& kernels) {
                CHECK(kernels.survey(canvas, tolerance) == survey);
            });
        }
    }
}

TEST_CASE("every target adds rows and smears masks as the plain code does")
{
    std::mt19937_64 random(1);
    for (const int length : {1, 3, 8, 17, 100}) {
        std::vector<float> values(length);
        for (float& value : values)
            value = static_cast<float>(random() % 9973) / 9973;
        std::vector<std::uint64_t> words(length + 2);
        for (std::uint64_t& word : words)
            word = std::uint64_t{1} << random() % 64 | (random() & 0x8000000000000001);
        const auto results = [&](const Kernels& kernels) {
            std::pair result{values, words};
            std::vector<std::uint64_t> scratch(length + 4);
            kernels.add_scaled(result.first, values.data(), -0.937F);
            kernels.smear(std::span(result.second).subspan(1, length), &scratch[2], 3, 2);
            return result;
        };
        for_each_vector_target(
            [&](const Kernels& kernels) { CHECK(results(kernels) == results(plain_kernels)); });
    }
}

#ifdef __aarch64__
TEST_CASE("arm64 uses NEON")
{
    CHECK(fastest_kernels().name.starts_with("N"));
}
#endif

TEST_SUITE_END();

TEST_CASE("a mask grows to just the pixels that have a member within reach")
{
    for (const Size size : awkward_sizes) {
        const Mask mask = random_mask(size, size.width, 1);
        for (const int radius : {1, 5, 16}) {
            Mask wanted(size);
            mask.for_each([&](int x, int y) {
                for (int v = std::max(y - radius, 0); v <= std::min(y + radius, size.height - 1);
                     ++v)
                    for (int u = std::max(x - radius, 0); u <= std::min(x + radius, size.width - 1);
                         ++u)
                        wanted.set(u, v, true);
            });
            CHECK(grown(mask, radius) == wanted);
        }
    }
}

TEST_CASE("a mask knows its members' neighbours, and whether a run holds one")
{
    for (const Size size : awkward_sizes) {
        const Mask mask = random_mask(size, size.width, 5);
        Mask wanted(size);
        mask.for_each([&](int x, int y) {
            for (const int side : {-1, 1}) {
                wanted.set({x + side, y, 1, 1});
                wanted.set({x, y + side, 1, 1});
            }
        });
        CHECK(neighbours_of(mask) == wanted);
        const Mask gaps = ~mask;
        for (const auto [y, begin, end] : runs_of(gaps)) {
            REQUIRE(!mask.any(y, begin, end));
            REQUIRE(mask.any(y, begin, end + 1) == (end < size.width));
        }
    }
}

Regions connected(const Mask& mask)
{
    return {runs_of(mask), [](const Run&, const Run&) { return true; }};
}

TEST_CASE("regions share a mask out")
{
    for (const Size size : awkward_sizes) {
        const Mask mask = random_mask(size, size.height, 40);
        Mask seen(size);
        for (const Region& region : connected(mask)) {
            Mask own(size);
            region.add_to(own);
            REQUIRE((grown(own, 1) & mask) == own);
            REQUIRE(!region.meets(seen));
            REQUIRE(own.count() == region.area);
            region.add_to(seen);
        }
        CHECK(seen == mask);
    }
}

TEST_CASE("a bar has its width at any slant, and only a bent stroke winds")
{
    for (const double slope : {0.0, 0.3, 1.0}) {
        Mask mask({100, 120});
        for (int y = 0; y < 120; ++y)
            for (int x = 5; x < 95; ++x)
                mask.set(x, y, std::abs(y - 10.5 - slope * x) < 2 * std::hypot(1, slope));
        const Regions bars = connected(mask);
        CHECK(stroke_width(*bars.begin()) == doctest::Approx(4).epsilon(0.1));
        CHECK(winding_of(*bars.begin(), stroke_width(*bars.begin())) < 1.1);
    }
    Mask mask({40, 40});
    mask.set({5, 5, 2, 20});
    mask.set({5, 23, 20, 2});
    const Regions corners = connected(mask);
    CHECK(winding_of(*corners.begin(), stroke_width(*corners.begin())) > 1.3);
    CHECK(outline_area(*corners.begin()) == 76);
}

} // namespace
} // namespace epaper::test
