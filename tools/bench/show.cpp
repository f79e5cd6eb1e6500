// SPDX-License-Identifier: MIT
// usage: bench-show FILE PANEL LAST NEXT
// The work of `epaper show` without a panel: from the series in the file LAST to one in NEXT.
#include <cstdio>

#include "epaper/error.hpp"
#include "epaper/picture_series.hpp"

int main(int argc, char** argv)
try {
    using namespace epaper;
    if (argc != 5)
        throw UsageError("usage: bench-show FILE PANEL LAST NEXT");
    const Panel& panel = find_panel(argv[2]);
    PictureSeries series = PictureSeries::load(argv[3]);
    series.convert(argv[1], panel, panel.size, {.lift_dark = true});
    series.save(argv[4]);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
