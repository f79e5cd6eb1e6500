// SPDX-License-Identifier: MIT
// Rate and rails are what the vendor's start-up sets. The times are those of the vendor's stages,
// lengthened where a balanced waveform would end further from an ink on the ink model.
#include "waveform/generate/figures.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace epaper::waveform {
namespace {

struct Row {
    Kind kind;
    std::string_view panels;
    Figures figures;
};

// clang-format off
constexpr std::array rows{
    Row{Kind::full, "epd2in9 gdeh029a1",
        {{50, 15000, 15000}, {.drive = 15, .shake = 15, .shakes = 1}}},
    Row{Kind::full, "epd1in54 gdep015oc1",
        {{71, 15000, 15000}, {.drive = 24, .shake = 15, .shakes = 1}}},
    Row{Kind::full, "epd2in13 gde0213b1",
        {{58, 15000, 15000}, {.drive = 30, .shake = 30, .shakes = 3}}},
    Row{Kind::full, "epd2in13-v2 gdeh0213b72",
        {{58, 15000, 15000}, {.drive = 18, .shake = 9, .shakes = 3}}},
    Row{Kind::full, "gdeh0213b73",
        {{50, 15000, 15000}, {.drive = 30, .shake = 15, .shakes = 4}}},
    Row{Kind::full, "epd2in13-v3",
        {{50, 15000, 15000}, {.drive = 30, .shake = 15, .shakes = 2}}},
    Row{Kind::full, "epd3in7 ed037tc1",
        {{50, 15000, 15000}, {.drive = 21, .shake = 8, .shakes = 1}}},
    Row{Kind::full, "epd2in13d gdew0154t8 gdew0213i5f gdew026t0 gdew029t5 gdew042t2",
        {{100, 11000, 11000}, {.drive = 56, .shake = 40, .shakes = 1}}},
    Row{Kind::full, "epd2in7 gdew027w3",
        {{82, 11000, 11000}, {.drive = 40, .shake = 40, .shakes = 1}}},
    Row{Kind::full, "epd4in2",
        {{50, 11000, 11000}, {.drive = 40, .shake = 15, .shakes = 1}}},
    Row{Kind::full, "epd1in02",
        {{60, 11000, 11000}, {.drive = 90}}},
    Row{Kind::full, "gdew0154m09",
        {{50, 12000, 12000, 0, 16000}, {.drive = 15, .shake = 11, .shakes = 1}}},
    Row{Kind::full, "epd3in52",
        {{50, 15000, 15000}, {.drive = 15, .shake = 15, .shakes = 1}}},
    Row{Kind::full, "se0420nq04",
        {{50, 15000, 15000}, {.drive = 36, .shake = 40, .shakes = 1}}},
    Row{Kind::full, "inky-phat-black",
        {{207, 15000, 15000}, {.drive = 136, .shake = 20, .shakes = 5}}},
    Row{Kind::full, "inky-what-black",
        {{148, 15000, 15000}, {.drive = 136, .shake = 20, .shakes = 5}}},
    Row{Kind::full, "inky-phat-red inky-phat-yellow",
        {{207, 15000, 15000, 5400}, {.drive = 208, .shake = 48, .shakes = 7,
          .accent = 66, .accent_clear = 4, .accent_cycles = 33}}},
    Row{Kind::full, "inky-phat-red-ht",
        {{207, 15000, 15000, 5400}, {.drive = 182, .shake = 48, .shakes = 5,
          .accent = 68, .accent_clear = 4, .accent_cycles = 17}}},
    Row{Kind::full, "inky-what-yellow",
        {{148, 15000, 15000, 5400}, {.drive = 208, .shake = 48, .shakes = 7,
          .accent = 66, .accent_clear = 4, .accent_cycles = 33}}},
    Row{Kind::full, "inky-what-red",
        {{148, 11600, 11000, 5400}, {.drive = 208, .shake = 48, .shakes = 7,
          .accent = 66, .accent_clear = 4, .accent_cycles = 33}}},
    Row{Kind::full, "inky-what-red-ht",
        {{148, 11600, 11000, 5400}, {.drive = 182, .shake = 48, .shakes = 5,
          .accent = 68, .accent_clear = 4, .accent_cycles = 17}}},
    Row{Kind::full, "epd2in7b gdew027c44",
        {{82, 11000, 11000, 4200}, {.drive = 80, .shake = 14, .shakes = 16,
          .accent = 36, .accent_clear = 3, .accent_cycles = 7}}},
    Row{Kind::full, "epd1in54b gdew0154z04",
        {{137, 15000, 15000, 4000}, {.drive = 40, .shake = 10, .shakes = 15,
          .accent = 60, .accent_clear = 1, .accent_cycles = 7}}},
    Row{Kind::fast, "epd2in66 epd2in9-v2 depg0150bn depg0213bn depg0266bn depg0290bs",
        {{50, 15000, 15000}, {.drive = 31}}},
    Row{Kind::fast, "epd1in54-v2 epd2in9 epd3in52 gdeh029a1",
        {{50, 15000, 15000}, {.drive = 16}}},
    Row{Kind::fast, "epd1in54 gdep015oc1",
        {{71, 15000, 15000}, {.drive = 16}}},
    Row{Kind::fast, "epd2in13 gde0213b1",
        {{58, 15000, 15000}, {.drive = 15}}},
    Row{Kind::fast, "epd2in13-v2 gdeh0213b72",
        {{58, 15000, 15000}, {.drive = 10}}},
    Row{Kind::fast, "epd3in7 gdeh0213b73",
        {{50, 15000, 15000}, {.drive = 10}}},
    Row{Kind::fast, "epd2in13-v3",
        {{50, 15000, 15000}, {.drive = 21}}},
    Row{Kind::fast, "epd13in3k gdeh116t91 ed037tc1",
        {{50, 15000, 15000}, {.drive = 18}}},
    Row{Kind::fast, "gdew0102t4",
        {{15, 11000, 11000}, {.drive = 15}}},
    Row{Kind::fast, "epd1in02",
        {{60, 11000, 11000}, {.drive = 31}}},
    Row{Kind::fast, "gdew0154m09",
        {{50, 12000, 12000, 0, 16000}, {.drive = 11}}},
    Row{Kind::fast, "gdew0154m10",
        {{50, 13000, 13000}, {.drive = 70}}},
    Row{Kind::fast, "gdew0154t8 gdew029t5",
        {{100, 11000, 11000}, {.drive = 32}}},
    Row{Kind::fast, "gdew0213i5f",
        {{100, 11000, 11000}, {.drive = 40}}},
    Row{Kind::fast, "gdew0213m21",
        {{50, 11000, 11000}, {.drive = 25}}},
    Row{Kind::fast, "gdew029m06",
        {{50, 15000, 15000}, {.drive = 25}}},
    Row{Kind::fast, "gdew0213t5d gdew029t5d",
        {{50, 14000, 14000}, {.drive = 32}}},
    Row{Kind::fast, "gdew029i6fd",
        {{50, 14000, 14000}, {.drive = 16}}},
    Row{Kind::fast, "gdew026m01",
        {{50, 11000, 11000}, {.drive = 40}}},
    Row{Kind::fast, "gdew026t0",
        {{100, 11000, 11000}, {.drive = 60}}},
    Row{Kind::fast, "gdew027w3",
        {{82, 11000, 11000}, {.drive = 36}}},
    Row{Kind::fast, "epd2in13d",
        {{100, 11000, 11000}, {.drive = 25}}},
    Row{Kind::fast, "epd2in9d",
        {{100, 15000, 15000}, {.drive = 25}}},
    Row{Kind::fast, "epd7in5-v2-old gdew0371w7 gdew0583t8 gdew075t7",
        {{50, 15000, 15000}, {.drive = 35}}},
    Row{Kind::fast, "gdew042m01",
        {{100, 11000, 11000}, {.drive = 80}}},
    Row{Kind::fast, "gdew042t2",
        {{100, 11000, 11000}, {.drive = 29}}},
    Row{Kind::fast, "epd4in2",
        {{50, 11000, 11000}, {.drive = 32}}},
    Row{Kind::fast, "se0420nq04",
        {{50, 15000, 15000}, {.drive = 29}}},
    Row{Kind::grey, "epd2in7-v2 gdem029t94 gdey0154d67 gdey0213b74",
        {{50, 15000, 15000}, {.drive = 25, .shake = 20, .shakes = 3,
          .dark = 8, .light = 3}}},
    Row{Kind::grey, "epd2in9-v2",
        {{50, 15000, 15000}, {.drive = 27, .shake = 15, .shakes = 2,
          .dark = 7, .light = 2}}},
    Row{Kind::grey, "epd3in7 ed037tc1",
        {{50, 15000, 15000}, {.drive = 15, .shake = 10, .shakes = 2,
          .settle = 8, .dark = 4, .light = 2}}},
    Row{Kind::grey, "epd5in79",
        {{50, 15000, 15000}, {.drive = 14, .shake = 10, .shakes = 3,
          .settle = 8, .dark = 4, .light = 2}}},
    Row{Kind::grey, "gdeq0426t82",
        {{50, 15000, 15000}, {.drive = 28, .shake = 10, .shakes = 4,
          .settle = 9, .dark = -2, .light = -5}}},
    Row{Kind::grey, "epd13in3k epd4in26",
        {{50, 15000, 15000}, {.drive = 28, .shake = 10, .shakes = 4,
          .settle = 9, .dark = -1, .light = -5}}},
    Row{Kind::grey, "epd4in2-v2 gdey042t81",
        {{50, 15000, 15000}, {.drive = 27, .shake = 10, .shakes = 5,
          .settle = 9, .dark = -2, .light = -5}}},
    Row{Kind::grey, "gdew0213i5f gdew029t5 gdew042t2",
        {{100, 11000, 11000}, {.drive = 30, .shake = 28, .shakes = 1,
          .dark = -7, .light = -15}}},
    Row{Kind::grey, "gdew027w3",
        {{82, 11000, 11000}, {.drive = 28, .shake = 23, .shakes = 1,
          .dark = -6, .light = -13}}},
    Row{Kind::grey, "epd2in7 epd4in2",
        {{50, 11000, 11000}, {.drive = 22, .shake = 20, .shakes = 1,
          .dark = -4, .light = -8}}},
    Row{Kind::grey, "gdew029i6fd gdew029t5d",
        {{50, 14000, 14000}, {.drive = 20, .shake = 20, .shakes = 1,
          .settle = 9, .dark = -1, .light = -4}}},
    Row{Kind::grey, "gdew0371w7 gdew075t7 gdey075t7",
        {{50, 15000, 15000}, {.drive = 20, .shake = 20, .shakes = 1,
          .settle = 8, .dark = -1, .light = -4}}},
};
// clang-format on

} // namespace

OwnFigures own_figures(const Panel& panel)
{
    OwnFigures own{};
    for (const Row& row : rows) {
        if (std::ranges::count(split(row.panels, ' '), panel.name) != 0)
            own.at(static_cast<std::size_t>(row.kind)) = &row.figures;
    }
    return own;
}

const Figures* nearest_figures(const OwnFigures& own, Kind kind)
{
    for (const Kind each : {kind, Kind::full, Kind::fast, Kind::grey}) {
        if (const Figures* found = own.at(static_cast<std::size_t>(each)))
            return found;
    }
    return nullptr;
}

} // namespace epaper::waveform
