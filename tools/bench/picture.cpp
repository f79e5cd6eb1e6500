// SPDX-License-Identifier: MIT
// usage: bench-picture FILE PANEL...
//        bench-picture --default FILE PANEL
//        bench-picture --series FILE PANEL COUNT OUT
// Times the way from RGB pixels of FILE's size to packed inks, on one thread. Each line is a name
// and the best CPU time in milliseconds. picture.sh puts them beside the peers'.
// --default prints only the time of the default dither.
// --series makes COUNT small changes all over FILE, and writes the dots that it ends with.
#include <ctime>
#include <limits>
#include <random>
#include <thread>

#include <fmt/core.h>

#include "core/file.hpp"
#include "epaper/ink_png.hpp"
#include "epaper/picture_series.hpp"
#include "picture/decode/srgb_reader.hpp"
#include "picture/dither/dither.hpp"
#include "picture/fit/fit.hpp"
#include "picture/page/touch_up.hpp"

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

/// As the library hands it to the driver: more than four inks go a byte to a pixel.
void pack(const InkImage& image, const Palette& palette)
{
    if (palette.size() == 2)
        pack_r1(image);
    else if (palette.size() <= 4)
        pack_c2(image);
}

void time_panel(std::string_view inks, const Panel& panel, const Canvas& source)
{
    const Palette palette(panel, {});
    const RgbPixels pixels{source.bytes(), source.size()};
    const auto convert = [&](Dither dither) {
        pack(convert_picture(pixels, panel, pixels.size, {.dither = dither}), palette);
    };
    time(fmt::format("{}-default", inks), [&] { convert(Dither::diffusion); });
    time(fmt::format("{}-ordered", inks), [&] { convert(Dither::ordered); });
    time(fmt::format("{}-best", inks), [&] { convert(Dither::best); });
    // A new thread has an empty table of mixes.
    if (!triangle_of(palette))
        time(fmt::format("{}-default-first", inks),
             [&] { std::thread(convert, Dither::diffusion).join(); });
    for (std::size_t i = 0; i < usable_kernels().size(); ++i) {
        time(fmt::format("{}-default-{}", inks, usable_kernels()[i]->name), [&] {
            Canvas canvas = fit_picture(*open_pixels(pixels), pixels.size, {});
            touch_up_page(canvas, palette, Content::guess, *usable_kernels()[i]);
            pack(dither(canvas, palette, Dither::diffusion, {}, *usable_dither_kernels()[i]),
                 palette);
        });
    }
}

void wear(const Canvas& photo, const Panel& panel, int updates, const char* output)
{
    PictureSeries series;
    const auto convert = [&](const Canvas& canvas) {
        return series.convert(RgbPixels{canvas.bytes(), canvas.size()}, panel, canvas.size());
    };
    std::minstd_rand random;
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    const double start = cpu_milliseconds();
    for (int update = 0; update < updates; ++update) {
        Canvas canvas = photo.copy();
        const Rect box{below(photo.width()), below(photo.height()), 4 + below(40), 4 + below(40)};
        for (int y = box.y; y < std::min(box.y + box.height, photo.height()); ++y)
            for (int x = box.x; x < std::min(box.x + box.width, photo.width()); ++x)
                canvas.set(x, y, {255, 255, 255});
        convert(canvas);
    }
    fmt::print("{:.1f}\n", (cpu_milliseconds() - start) / std::max(updates, 1));
    write_file(output, encode_png(convert(photo), ink_list(panel)));
}

} // namespace

int main(int argc, char** argv)
try {
    if (argc < 3)
        throw UsageError("usage: bench-picture FILE PANEL...");
    if (argc == 6 && argv[1] == std::string_view("--series")) {
        wear(with_decoder(argv[2], read_canvas), find_panel(argv[3]), std::stoi(argv[4]), argv[5]);
        return 0;
    }
    if (argc == 4 && argv[1] == std::string_view("--default")) {
        const Canvas page = with_decoder(argv[2], read_canvas);
        const RgbPixels pixels{page.bytes(), page.size()};
        time("", [&] { convert_picture(pixels, find_panel(argv[3]), pixels.size); });
        return 0;
    }
    const Canvas source = with_decoder(argv[1], read_canvas);
    for (const char* name : std::span(argv + 2, argv + argc))
        time_panel(ink_list(find_panel(name)).name, find_panel(name), source);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
