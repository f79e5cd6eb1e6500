// SPDX-License-Identifier: MIT
// Drawing, and the forms in which inks leave the library.
#include <climits>
#include <random>
#include <set>

#include "core/file.hpp"
#include "epaper/draw.hpp"
#include "epaper/ink_png.hpp"
#include "epaper/picture_export.hpp"
#include "samples.hpp"

namespace epaper::test {
namespace {

using Planes = std::vector<std::vector<std::uint8_t>>;

InkImage three_inks()
{
    InkImage image({9, 1});
    image.at(0, 0) = image.at(8, 0) = Ink::black;
    image.at(2, 0) = Ink::accent;
    return image;
}

TEST_CASE("an ink picture is read back as it was written")
{
    const TempDir folder;
    const InkImage image = label({70, 60}, Accent::red);
    for (const Accent accent : {Accent::red, Accent::yellow}) {
        write_file(folder / "inks.png", encode_png(image, accent));
        CHECK(read_ink_png(folder / "inks.png") == image);
    }
    write_file(folder / "grey.png", encode_png(flat({2, 2}, grey(16)).bytes(), {2, 2}));
    CHECK(contains(error_of([&] { read_ink_png(folder / "grey.png"); }), "0,0 is #101010"));
    CHECK_THROWS_AS(encode_png(InkImage{}, Accent::none), Error);
}

TEST_CASE("planes follow each controller's layout")
{
    CHECK(pack_planes(three_inks(), red_panel()) == Planes{{0x7f, 0x7f}, {0x20, 0x00}});
    CHECK(pack_planes(three_inks(), find_panel("hink-e0213a167")) == Planes{{0x5f, 0x7f}});
    CHECK(pack_planes(three_inks(), bw_panel()) == Planes{{0x03, 0x03, 0x33, 0x33, 0x03}});
}

TEST_CASE("R1 and C2 hold every pixel in its place, at any width")
{
    std::minstd_rand random(1);
    for (int width = 1; width < 20; ++width) {
        InkImage image({width, 3});
        for (Ink& ink : image.pixels())
            ink = static_cast<Ink>(random() % 3);
        CHECK(pack_r1(image) == pack_planes(image, find_panel("hink-e0213a167"))[0]);
        std::vector<std::uint8_t> c2((width + 3) / 4 * 3);
        const int padded = (width + 3) / 4 * 4;
        for (int i = 0; i < padded * 3; ++i) {
            const Ink ink = i % padded < width ? image.at(i % padded, i / padded) : Ink::white;
            c2[i / 4] |= static_cast<int>(ink) << (6 - i % 4 * 2);
        }
        CHECK(pack_c2(image) == c2);
    }
}

TEST_CASE("the preview agrees with the planes pixel for pixel, in the real inks")
{
    const InkImage image = convert(photograph({40, 30}, 1), red_panel());
    const std::vector<std::uint8_t> png = encode_preview(image, red_panel());
    const Canvas preview = fitted({png.begin(), png.end()}, image.size());
    const Planes planes = pack_planes(image, red_panel());
    // L* 11, L* 65 and (26.5, 40, 25), from the CIE's formulae.
    const Canvas wanted = painted(image.size(), [&](int x, int y) {
        const auto bit = [&](int plane) {
            return (planes[plane][y * 5 + x / 8] << x % 8 & 0x80) != 0;
        };
        return bit(1) ? Rgb{120, 27, 26} : grey(bit(0) ? 158 : 29);
    });
    CHECK(image.has_accent());
    CHECK(difference(preview, wanted) <= 1);
}

TEST_CASE("any name makes a C identifier")
{
    const auto has_array = [](std::string_view name, const std::string& identifier) {
        return contains(encode_c(three_inks(), red_panel(), name),
                        "const uint8_t " + identifier + "_accent[2] = {\n    0x20, 0x00,\n};");
    };
    CHECK(has_array("logo", "logo"));
    CHECK(has_array("2 caf\xc3\xa9s */ #x;", "picture_2_caf_s_x"));
    CHECK(has_array("-", "picture"));
}

TEST_CASE("drawing is clipped, wherever it is")
{
    InkImage image({10, 10});
    fill(image, {-5, 8, 7, INT_MAX}, Ink::black);
    fill(image, {INT_MAX, INT_MAX, INT_MAX, INT_MAX}, Ink::black);
    fill(image, {5, 5, -3, 3}, Ink::black);
    draw_text(image, INT_MAX, INT_MIN, "far\naway", Ink::black, 1000);
    CHECK(count(image, Ink::black, {0, 0, 10, 10}) == 4);
    CHECK(count(image, Ink::black, {0, 8, 2, 2}) == 4);
    CHECK_THROWS_AS(draw_text(image, 0, 0, "a", Ink::black, 0), UsageError);
}

TEST_CASE("each character has a shape of its own, inside its measured size")
{
    std::set<std::vector<std::uint8_t>> shapes;
    for (char character = ' '; character < 127; ++character) {
        InkImage image({20, 24});
        draw_text(image, 2, 2, std::string(1, character), Ink::black, 2);
        CHECK(count(image, Ink::black, {0, 0, 20, 24}) == count(image, Ink::black, {2, 2, 10, 16}));
        shapes.insert(pack_r1(image));
    }
    CHECK(shapes.size() == 95);
    CHECK(text_size("a", 2) == Size{10, 16});
    CHECK(text_size("20\xc2\xb0\nC") == Size{17, 18});
    CHECK(text_size("") == Size{});
}

} // namespace
} // namespace epaper::test
