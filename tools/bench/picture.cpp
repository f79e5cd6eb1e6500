// SPDX-License-Identifier: MIT
// usage: bench-picture FILE
// Times the way from RGB pixels of FILE's size to packed inks, on one thread. Each line is a name
// and the best CPU time in milliseconds. picture.sh puts them beside the peers'.
#include <ctime>
#include <limits>

#include <fmt/core.h>

#include "picture/decode/srgb_reader.hpp"
#include "picture/dither.hpp"
#include "picture/fit/fit.hpp"

namespace {

using namespace epaper;
using namespace epaper::picture;

/// CPU time, so that a busy machine matters less.
double cpu_milliseconds()
{
    return 1000.0 * static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

template <typename Work>
void time(const std::string& name, Work work)
{
    const double end = cpu_milliseconds() + 100;
    double best = std::numeric_limits<double>::max();
    while (cpu_milliseconds() < end) {
        const double start = cpu_milliseconds();
        work();
        best = std::min(best, cpu_milliseconds() - start);
    }
    fmt::print("{} {:.3f}\n", name, best);
}

void time_panel(std::string_view inks, const Panel& panel, const Canvas& source)
{
    const auto pack = panel.accent == Accent::none ? pack_r1 : pack_c2;
    const RgbPixels pixels{source.bytes(), source.size()};
    for (const auto& [name, dither] : {std::pair{"default", Dither::diffusion},
                                       {"ordered", Dither::ordered},
                                       {"best", Dither::best}}) {
        const PictureOptions options{.dither = dither};
        time(fmt::format("{}-{}", inks, name),
             [&] { pack(convert_picture(pixels, panel, pixels.size, options)); });
    }
    const Palette palette = make_palette(panel.accent, inks_of(panel, {}));
    for (const Kernels* kernels : usable_kernels()) {
        time(fmt::format("{}-default-{}", inks, kernels->name), [&] {
            Canvas canvas = fit_picture(*open_pixels(pixels), pixels.size, {});
            pack(choose_inks(canvas, palette, Dither::diffusion, *kernels));
        });
    }
}

} // namespace

int main(int argc, char** argv)
try {
    if (argc != 2)
        throw UsageError("usage: bench-picture FILE");
    const Canvas source = with_decoder(argv[1], read_canvas);
    time_panel("bw", find_panel("hink-e075a12"), source);
    time_panel("red", find_panel("hink-e037a39"), source);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
