// SPDX-License-Identifier: MIT
#include "core/differences.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace epaper {

const std::vector<DifferenceGroup>& known_differences()
{
    // clang-format off
    static const std::vector<DifferenceGroup> table{
        {"Waveshare's Python sends the picture's opposite by mistake, which draws a negative. "
         "We send the picture itself, as its C driver does, over the old one", {
            {"fast: black to black gets another drive", "epd2in9d"},
            {"fast: white to white gets another drive", "epd2in9d"},
        }},
        {"Only in the first refresh after a reset. These chips' old plane cannot be written, "
         "so GxEPD2 first refreshes to white; Waveshare, like us, does not", {
            {"full: white to black gets another drive", "gdeh029a1 gdep015oc1"},
            {"full: white to white gets another drive", "gdeh029a1 gdep015oc1"},
        }},
        {"That sets VCOM back to -0.1 V just after its driver has chosen -2.1 V, which we keep", {
            {"full: lacks 82 00", "epd2in13d"},
        }},
        {"GxEPD2 feigns a temperature for a faster full refresh, and advises against that in "
         "the cold. Here it is the quick_full setting", {
            {"full: 22 is load 30, draw 04, not load 10, draw 04", "gdey0266t90"},
            {"full: 22 is load 30, draw 07, not load 10, draw 07",
             "gdeq0426t82 gdey0154d67 gdey0213b74 gdey027t91 gdey029t71h gdey029t94 "
             "gdey0579t93 gye042a87"},
            {"full: lacks 1a 5a", "gdeq0426t82"},
            {"full: lacks 1a 64",
             "gdey0154d67 gdey0213b74 gdey0266t90 gdey027t91 gdey029t94 gye042a87"},
            {"full: lacks 1a 64 00", "gdey0579t93"},
            {"full: lacks 1a 6e 00", "gdey029t71h"},
            {"full: lacks e0 02; e5 5a", "gdeq031t10 gdey037t03"},
            {"full: lacks e0 02; e5 6e; e5 5a", "gdeq0583t31 gdey075t7"},
        }},
        {"These are left over from the start-up of its driver's flash-free mode", {
            {"full: lacks 00 3f", "gdew0371w7"},
            {"full: lacks 00 3f; 01 03 00 21 21 03; 82 12", "gdew0154m10"},
            {"full: lacks 00 3f; 82 26", "gdew0583t8 gdew075t7"},
            {"full: lacks 00 6f; 30 05; 82 00", "gdew0102t4"},
            {"full: lacks 00 bf; 82 08", "gdew0213t5d gdew029i6fd gdew029t5d"},
            {"full: lacks 01 03 00 2b 2b 03; 06 17 17 17; 00 bf; 30 3c; 82 12", "gdew029m06"},
            {"full: lacks 01 03 00 2b 2b; 06 17 17 17; 00 3f; 30 3a; 82 1a", "gdew042m01"},
            {"full: lacks 06 17 17 1f; 01 03 00 2b 2b; 00 bf; 30 3c; 82 12",
             "gdew0213m21 gdew026m01"},
            {"full: lacks 2c 26", "gdeh0213b72 gdeh0213b73"},
        }},
        {"Its driver feigns this temperature too, but then reads the sensor again by mistake", {
            {"quick: 22 is load 10, draw 07, not load 30, draw 07", "epd3in97"},
            {"quick: adds 1a 6a", "epd3in97"},
        }},
        {"Its driver's slips: bytes that are sent as commands by mistake, or to the wrong "
         "register", {
            {"ends with 10 01, not ff; 10 01", "epd1in54 epd2in13 epd2in9"},
            {"fast: lacks 61 02 a0 01 e0 to chip 1; 00 ff ff ff ff ff ff ff ff ff ff ff ff to chip 1",
             "epd10in85"},
            {"fast: lacks e0 01; 61 02 a0 01 e0 to chip 1; 00 ff ff ff ff ff ff ff ff ff ff ff ff to chip 1",
             "epd10in85"},
            {"fast: lacks ff", "epd1in54 epd2in13 epd2in9 gde0213b1 gdeh029a1 gdep015oc1"},
            {"full: lacks 00 27 01 00", "epd2in7b-v2"},
            {"full: lacks ff", "gde0213b1 gdeh029a1 gdep015oc1"},
            {"quick: lacks 18; 80", "epd2in13-v4"},
        }},
        {"Data stop can start a refresh by itself, and GxEPD2 leaves it out on the same glass", {
            {"full: lacks 11", "epd2in7b"},
        }},
        {"That opens the waveform flash to the bus, only to wake it. Waveshare does without on "
         "the same glass", {
            {"full: lacks 65 01; ab; 65 00", "gdew075t8 gdew075z09"},
        }},
        {"On this chip 37 selects the spare OTP area. It would keep the old plane up to date, "
         "which we do ourselves", {
            {"fast: lacks 37 00 00 00 00 40 00 00", "epd2in13-v2"},
        }},
        {"Polarity and addressing are ours. Each kind of pixel gets the same row", {
            {"fast: adds 01 c7 00 00", "epd1in54-v2"},
            {"full: adds 21 00 80", "epd2in13b-v4"},
            {"full: lacks 21 80 80", "epd2in13b-v4"},
            {"grey: adds 21 00 00", "ed037tc1"},
            {"grey: lacks 21 88 00", "gdey042t81 ed037tc1"},
        }},
        {"Its driver sets this in its full refresh but not here, and the picture would lie "
         "eight columns off without 21", {
            {"fast: adds 01 f9 00 00; 21 00 80", "epd2in13-v3"},
            {"fast: adds 21 00 80", "epd2in13-v4"},
            {"grey: adds 21 00 80", "epd2in9-v2"},
            {"quick: adds 01 f9 00 00; 21 00 80", "epd2in13-v4"},
            {"quick: adds 21 00 80", "epd2in9b-v4"},
        }},
        {"Waveshare pulses reset before a flash-free update, and counts on its settings "
         "outlasting that. We send them whole", {
            {"fast: adds 01 27 02 02; 0c ae c7 c3 c0 80", "epd5in0"},
            {"fast: adds 01 a7 02 00; 0c ae c7 c3 c0 80", "epd13in3k"},
            {"fast: adds 01 df 01 02; 0c ae c7 c3 c0 80", "epd3in97 epd4in26"},
            {"fast: adds 01 f9 00 00; 74 54; 7e 3b; 03 15; 04 41 a8 32; 3a 30; 3b 0a",
             "epd2in13-v2"},
            {"fast: lacks 01 df 01", "epd4in26"},
        }},
        {"It restates the panel's size, since the datasheet gives another at power-on", {
            {"fast: adds 61 f0 01 a0", "gdey037t03"},
            {"full: adds 61 f0 01 a0", "gdey037t03"},
            {"quick: adds 61 f0 01 a0", "gdey037t03"},
        }},
        {"By the datasheets the chip starts with an external sensor, which may not be fitted. "
         "We choose its own", {
            {"adds 18 80",
             "epd13in3k epd1in54-v2 epd2in13-v3 epd2in13-v4 epd2in66 epd2in66b epd2in7-v2 "
             "epd2in7b-v2 epd2in9-v2 epd4in2-v2 epd5in79 epd5in79b inky-phat-ssd1608-black "
             "inky-phat-ssd1608-red inky-phat-ssd1608-yellow inky-what-black inky-what-red "
             "inky-what-red-ht inky-what-ssd1683-black inky-what-ssd1683-red "
             "inky-what-ssd1683-yellow inky-what-yellow gdeh0213b73 gdey0213b74 gdey042t81 "
             "gdey116z91"},
        }},
        {"The datasheets' start-up has it after the reset pulse", {
            {"adds a soft reset",
             "epd1in54 epd2in13 epd2in9 gde0213b1 gdeh0213b72 gdeh0213b73 gdeh029a1 gdep015oc1"},
        }},
        {"Both are deep sleep. We send the one code that the SSD1677's datasheet lists, and "
         "elsewhere the one that keeps RAM", {
            {"ends with 10 01, not 10 03", "epd2in13-v2 epd4in2b-v2 epd5in79 epd5in79b"},
            {"ends with 10 01, not 10 11", "gdey042z98 gdey0579z93"},
            {"ends with 10 03, not 10 01",
             "epd10in2b epd3in97 epd4in26 epd5in0 epd7in5-hd epd7in5b-hd gdem0397t81 "
             "gdeq0426t82"},
            {"ends with 10 03, not 10 11", "gdeh075z90 gdem133z91 gdey116z91"},
        }},
        {"Waveshare's C driver floats the border here, and its Python does not", {
            {"ends with 02; 07 a5, not 50 f7; 02; 07 a5", "epd4in2"},
        }},
        {"Power-off takes a parameter on colour chips and none on the others, and a surplus "
         "one is ignored", {
            {"ends with 02 00; 07 a5, not 02; 07 a5", "epd2in13g"},
            {"ends with 02; 07 a5, not 02 00; 07 a5", "epd3in52b"},
        }},
        {"A panel is left for hours, so it always gets power-off and deep sleep, as other "
         "drivers give the same chips", {
            {"ends with 02 00; 00 4f 6e; 07 a5, not 02 00; 00 4f 6e",
             "inky-impression-7in3-spectra6"},
            {"ends with 02 00; 07 a5, not 02 00",
             "inky-impression-13in3-spectra6 inky-impression-4in0-spectra6 "
             "inky-impression-7in3-acep"},
            {"ends with 02 00; 07 a5, not nothing", "epd5in79g"},
            {"ends with 02; 07 a5, not 02", "inky-impression-4in0-acep inky-impression-5in7-acep"},
            {"ends with 02; 07 a5, not 07 a5", "epd3in52 gdeq031t10"},
            {"ends with 10 01, not nothing",
             "inky-phat-ssd1608-black inky-phat-ssd1608-red inky-phat-ssd1608-yellow "
             "inky-what-ssd1683-black inky-what-ssd1683-red inky-what-ssd1683-yellow"},
            {"ends with 82 00; 01 02 00 00 00; 02; 07 a5, not 82 00; 01 02 00 00 00; 02",
             "epd1in54b"},
        }},
        {"A long pulse cuts the supply of many Waveshare boards, so the overlay gives 2 ms. "
         "reset-us sets another", {
            {"has a shorter reset pulse",
             "epd1in54 epd1in54-v2 epd1in54b epd1in54b-v2 epd2in13 epd2in13-v2 epd2in13bc "
             "epd2in13d epd2in66b epd2in7 epd2in9 epd2in9bc epd2in9d epd3in7 epd4in2 "
             "epd4in2b-v2 epd4in2b-v2-old epd4in2b-v2-uc epd4in2bc epd5in83bc epd5in84 epd7in5 "
             "epd7in5b-hd epd7in5b-v2 epd7in5b-v2-old epd7in5bc"},
        }},
        {"The datasheets of these chips need less than our 5 ms", {
            {"has a shorter reset pulse",
             "inky-phat-black inky-phat-red inky-phat-red-ht inky-phat-ssd1608-black "
             "inky-phat-ssd1608-red inky-phat-ssd1608-yellow inky-phat-yellow inky-what-black "
             "inky-what-red inky-what-red-ht inky-what-ssd1683-black inky-what-ssd1683-red "
             "inky-what-ssd1683-yellow inky-what-yellow"},
        }},
        {"By the datasheets one pulse resets the chip, and GxEPD2 gives the same glass one", {
            {"has fewer reset pulses", "epd2in9d epd4in2"},
        }},
        {"The first is GxEPD2's own when a program starts, and only the second is part of the "
         "panel's start-up", {
            {"has fewer reset pulses",
             "gdeh0576t81 gdem0154f51h gdem035f51 gdem0397f81 gdem075f52 gdep0565d90 "
             "gdep073e01 gdey0213f51 gdey0266f51h gdey029f51h gdey0420f51 gdey0579f51 "
             "gdey073d46 gdey116f51"},
        }},
        {"Its driver waits 40 s for a BUSY that never comes. No Inky switches its supply", {
            {"pauses less after deep sleep", "inky-phat-jd79661 inky-what-jd79668"},
        }},
        {"Pimoroni sleeps 300 ms before every command. We keep that around reset, power and "
         "the refresh; Waveshare sets such chips up without it", {
            {"pauses less between commands",
             "inky-impression-13in3-spectra6 inky-impression-4in0-spectra6 "
             "inky-impression-7in3-spectra6 inky-phat-jd79661 inky-what-jd79668"},
        }},
        {"That is its pause after a deep sleep that it sends with the wrong opcode. We keep it "
         "after the right one", {
            {"pauses less between commands", "epd5in79g"},
        }},
        {"The chip's datasheet, or its sibling's, makes BUSY the sign that it is ready, and "
         "asks for at most 10 ms after a reset", {
            {"pauses less after power-off",
             "epd1in02 epd1in54-des epd2in13-des epd2in9-des epd3in52b epd7in5-v2 "
             "epd7in5-v2-old epd7in5b-v2 epd7in5b-v2-old"},
            {"pauses less after power-on",
             "epd1in02 epd1in54-des epd2in13-des epd2in9-des epd3in52b epd4in37b epd7in5-v2 "
             "epd7in5-v2-old epd7in5b-v2 epd7in5b-v2-old"},
            {"pauses less after reset",
             "epd10in2b epd13in3b epd13in3k epd1in02 epd1in54 epd1in54-des epd2in13 "
             "epd2in13-des epd2in13-v2 epd2in13b-v3 epd2in13bc epd2in13d epd2in66 epd2in66b "
             "epd2in7 epd2in7-v2 epd2in7b epd2in9 epd2in9-des epd2in9b-v3 epd2in9bc epd3in52 "
             "epd3in52b epd3in7 epd3in97 epd4in26 epd4in2b-v2 epd4in2b-v2-old epd4in2b-v2-uc "
             "epd4in2bc epd4in37b epd5in83 epd5in83-v2 epd5in83b-v2 epd5in83bc epd7in5 "
             "epd7in5-hd epd7in5b-hd epd7in5b-v2 epd7in5b-v2-old epd7in5bc inky-phat-black "
             "inky-phat-red inky-phat-red-ht inky-phat-ssd1608-black inky-phat-ssd1608-red "
             "inky-phat-ssd1608-yellow inky-phat-yellow inky-what-black inky-what-red "
             "inky-what-red-ht inky-what-ssd1683-black inky-what-ssd1683-red "
             "inky-what-ssd1683-yellow inky-what-yellow"},
            {"pauses less after the refresh",
             "epd10in2b epd13in3b epd13in3k epd1in02 epd1in54-des epd2in13-des epd2in9-des "
             "epd3in52 epd3in52b epd4in26 epd4in37b epd7in5-hd epd7in5-v2 epd7in5-v2-old "
             "epd7in5b-hd epd7in5b-v2 epd7in5b-v2-old"},
            {"pauses less after the soft reset",
             "epd7in5-hd epd7in5b-hd inky-phat-ssd1608-black inky-phat-ssd1608-red "
             "inky-phat-ssd1608-yellow"},
            {"pauses less before the refresh", "epd3in52b"},
            {"pauses less between commands",
             "epd10in2b epd13in3b epd13in3k epd3in52b epd4in26 epd7in5b-hd gdey075t7"},
        }},
    };
    // clang-format on
    return table;
}

std::vector<Difference> differences_of(const Panel& panel)
{
    std::vector<Difference> found;
    for (const DifferenceGroup& group : known_differences()) {
        for (const auto& [what, panels] : group.cases) {
            if (std::ranges::count(split(panels, ' '), panel.name) != 0)
                found.push_back({what, group.reason});
        }
    }
    return found;
}

} // namespace epaper
