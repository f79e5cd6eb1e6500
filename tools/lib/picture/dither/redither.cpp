// SPDX-License-Identifier: MIT
// New dots are cut from a dither of the whole picture, so that no error is handed from one update
// to the next. Where they meet old dots the two patterns do not fit, and many such seams would add
// up to white noise, so the search mends each. It moves only new dots, or its own leanings would
// add up.
#include "picture/dither/redither.hpp"

namespace epaper::picture {
namespace {

/// Two unrelated photographs have pixels in common by chance, but no square of this radius.
constexpr int least_kept_radius = 3;
/// New dots reach so far beyond a change, which gives the search room to work.
constexpr int rim = 2;
/// How deep into the new dots a seam is mended.
constexpr int seam_width = 5;

Mask equal_pixels(const Canvas& canvas, const Canvas& before)
{
    Mask equal(canvas.size());
    for (int y = 0; y < canvas.height(); ++y) {
        if (std::equal(canvas.row(y), canvas.row(y + 1), before.row(y))) {
            equal.set({0, y, canvas.width(), 1});
            continue;
        }
        for (int x = 0; x < canvas.width(); ++x)
            equal.set(x, y, canvas.at(x, y) == before.at(x, y));
    }
    return equal;
}

/// The pixels whose ink is the dither's to choose.
Mask unpinned_pixels(const Canvas& canvas, const Palette& palette)
{
    Mask unpinned(canvas.size());
    std::vector<Entry> entries(canvas.width() + Canvas::slack);
    for (int y = 0; y < canvas.height(); ++y) {
        usable_dither_kernels().front()->entries_of(canvas.row(y), canvas.width(), y, palette,
                                                    entries.data());
        for (int x = 0; x < canvas.width(); ++x)
            unpinned.set(x, y, entries[x] >= MixTable::first_grey);
    }
    return unpinned;
}

} // namespace

InkImage redither(const Canvas& canvas, const Canvas& before, const InkImage& dots,
                  const Palette& palette, Dither how, const PictureProgress& progress)
{
    const Mask unchanged =
        grown(shrunk(equal_pixels(canvas, before), least_kept_radius), least_kept_radius);
    const Mask unpinned = unpinned_pixels(canvas, palette);
    const Mask renewed = grown(~unchanged & unpinned, rim) & unpinned;
    const Mask kept = unpinned & ~renewed;
    const Mask seams = renewed & grown(kept, seam_width);
    // Where seams are too long to mend, so much has changed that the old dots are not missed.
    const std::optional<Mending> mending = plan_mending(seams, palette, how == Dither::best);
    if (kept.empty() || !mending)
        return dither(canvas, palette, how, progress);

    InkImage image = dither(canvas, palette, Dither::diffusion);
    kept.for_each([&](int x, int y) { image.at(x, y) = dots.at(x, y); });
    const DitherKernels& kernels = *usable_dither_kernels().front();
    if (how == Dither::best)
        improve_by_search(image, canvas, palette, renewed, progress, kernels);
    mend_by_search(image, canvas, palette, seams, *mending, kernels);
    return image;
}

} // namespace epaper::picture
