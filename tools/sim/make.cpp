// SPDX-License-Identifier: MIT
#include "sim/make.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace epaper::sim {
namespace {

struct Trait {
    std::string_view panels;
    void (*apply)(Make&);
};

// clang-format off
constexpr std::array traits{
    // Glass narrower than its chip, on the middle sources.
    Trait{"depg0213bn depg0266bn depg0290bs epd2in13-v3 epd2in13-v4 epd2in13b-v4 epd2in66 "
          "epd2in66b epd2in9-v2 epd2in9b-v4 gdem0213b74 gdem029c90 gdem029t94 gdey0213b74 "
          "gdey0213z98 gdey0266t90 gdey0266z90 gdey029t71h gdey029t94 inky-phat-ssd1608-black "
          "inky-phat-ssd1608-red inky-phat-ssd1608-yellow",
          [](Make& make) { make.first_source = 8; }},
    Trait{"epd2in13-v3 epd2in13-v4 epd2in9-v2 epd2in9b-v4",
          [](Make& make) { make.first_source_in_doubt = true; }},

    Trait{"epd3in97 epd4in26 epd5in0 gdem0397t81 gdeq0426t82",
          [](Make& make) { make.interlaced = make.upside_down = true; }},
    Trait{"epd2in13-v2 epd3in52b", [](Make& make) { make.mirrored[0] = make.upside_down = true; }},
    Trait{"epd3in97g gdem0397f81", [](Make& make) { make.mirrored[0] = true; }},

    // Good Display and Waveshare hold the same 5.79-inch glass opposite ways up.
    Trait{"epd5in79 epd5in79b gdey0579t93 gdey0579z93",
          [](Make& make) { make.pairing = Pairing::by_opcode; }},
    Trait{"gdey0579t93 gdey0579z93",
          [](Make& make) { make.first_chip_on_the_right = make.mirrored[0] = true; }},
    Trait{"epd5in79 epd5in79b", [](Make& make) { make.upside_down = make.mirrored[1] = true; }},
    Trait{"epd5in79g gdey0579f51",
          [](Make& make) { make.pairing = Pairing::by_register; make.folded = true; }},
    Trait{"gdey0579f51", [](Make& make) { make.upside_down = make.mirrored[1] = true; }},
    Trait{"epd5in79g", [](Make& make) { make.first_chip_on_the_right = make.mirrored[0] = true; }},
    Trait{"epd10in85 epd10in85g epd13in3e gdem1085t51 inky-impression-13in3-spectra6",
          [](Make& make) { make.pairing = Pairing::by_select_line; }},

    // Waveshare writes one plane only, and swaps two tables each time.
    Trait{"epd3in52", [](Make& make) { make.planes_swap = true; }},
    Trait{"epd3in52b", [](Make& make) { make.polarity = 0; }},
    Trait{"epd4in2b-v2-uc epd4in37b epd5in84", [](Make& make) { make.polarity = 1; }},
    Trait{"epd4in2b-v2-old epd4in2bc", [](Make& make) { make.polarity = 3; }},

    // Waveshare pulses reset before a flash-free update, and sends little again.
    Trait{"epd13in3k epd1in54-v2 epd2in13-v2 epd2in13-v3 epd2in13-v4 epd2in7-v2 epd2in9-v2 "
          "epd3in97 epd4in26 epd5in0", [](Make& make) { make.keeps_addressing = true; }},
    Trait{"epd5in83-v2 epd7in5-v2 epd7in5-v2-old epd7in5b-v2",
          [](Make& make) { make.keeps_ram = true; }},

    // Pimoroni's driver fills the second plane with zeros.
    Trait{"inky-phat-ssd1608-black inky-what-ssd1683-black",
          [](Make& make) { make.three_ink_otp = true; }},
    Trait{"inky-phat-yellow inky-what-yellow", [](Make& make) { make.first_yellow = true; }},
    Trait{"depg0150bn depg0213bn depg0266bn epd13in3b epd2in13-v4 epd2in7-v2 epd2in9b-v4 epd3in97 "
          "epd4in2-v2 epd4in26 epd5in0 epd5in79 gdeh0154d67 gdem0213b74 gdem029t94 gdem0397t81 "
          "gdem102t91 gdem133t91 gdeq0426t82 gdey0154d67 gdey0213b74 gdey0266t90 gdey027t91 "
          "gdey029t71h gdey029t94 gdey042t81 gdey042z98 gdey0579t93 gye042a87 epd1in54-v2",
          [](Make& make) { make.mode_2 = true; }},

    Trait{"epd2in9b-v4 epd4in26 epd5in83-v2 epd7in5-v2 epd7in5b-v2 gdeq031t10 gdeq0426t82 "
          "gdeq0583t31 gdey037t03 gdey042z98 gdey075t7 gdey075z08 epd2in13g-v2 gdem075f52",
          [](Make& make) { make.quick_at = 0x5a; }},
    Trait{"epd3in7g", [](Make& make) { make.quick_at = 0x5b; }},
    Trait{"epd3in5g epd3in97g gdem035f51 gdem0397f81", [](Make& make) { make.quick_at = 0x5c; }},
    Trait{"epd1in54g gdem0154f51h", [](Make& make) { make.quick_at = 0x5d; }},
    Trait{"epd2in13-v4 epd2in7-v2 epd5in79 gdey0154d67 gdey0213b74 gdey0266t90 gdey027t91 "
          "gdey029t94 gdey0579t93 gye042a87", [](Make& make) { make.quick_at = 0x64; }},
    Trait{"epd5in83g", [](Make& make) { make.quick_at = 0x68; }},
    Trait{"epd3in97 epd5in0 gdem0397t81", [](Make& make) { make.quick_at = 0x6a; }},
    Trait{"epd4in2-v2 gdey029t71h gdey042t81", [](Make& make) { make.quick_at = 0x6e; }},
    Trait{"epd2in9g", [](Make& make) { make.quick_at = 0x90; }},
    Trait{"gdeh0576t81", [](Make& make) { make.quick_at = 0xf1; }},

    Trait{"epd10in85 gdem1085t51", [](Make& make) { make.flash_free_at = 0x64; }},
    Trait{"epd5in83-v2 epd7in5-v2 epd7in5b-v2 gdeq0583t31 gdey037t03 gdey075t7",
          [](Make& make) { make.flash_free_at = 0x6e; }},
    Trait{"gdeq031t10", [](Make& make) { make.flash_free_at = 0x79; }},
    Trait{"epd3in97", [](Make& make) { make.greys_at = 0x5a; }},
    Trait{"epd5in83-v2 epd7in5-v2", [](Make& make) { make.greys_at = 0x5f; }},

    Trait{"epd13in3e epd4in01f epd5in65f gdep0565d90 inky-impression-13in3-spectra6 "
          "inky-impression-4in0-acep inky-impression-5in7-acep",
          [](Make& make) { make.busy_may_stay = true; }},
};
// clang-format on

} // namespace

Make make_of(std::string_view panel)
{
    Make make;
    for (const Trait& trait : traits) {
        const std::vector<std::string_view> names = split(trait.panels, ' ');
        if (std::find(names.begin(), names.end(), panel) != names.end())
            trait.apply(make);
    }
    return make;
}

} // namespace epaper::sim
