// SPDX-License-Identifier: MIT
#include "picture/page/touch_up.hpp"

#include <utility>

#include "picture/page/guess.hpp"
#include "picture/page/painter.hpp"
#include "picture/page/solids.hpp"

namespace epaper::picture {
namespace {

bool is_ink_picture(const Canvas& canvas, const Palette& palette)
{
    std::optional<Rgb> last;
    for (int y = 0; y < canvas.height(); ++y)
        for (int x = 0; x < canvas.width(); ++x)
            if (const Rgb colour = canvas.at(x, y);
                std::exchange(last, colour) != colour && !palette.pinned(colour))
                return false;
    return true;
}

/// Nothing, if there is nothing to touch up.
std::optional<PageKind> kind_of(const Canvas& canvas, const Palette& palette, Content content,
                                const Kernels& kernels)
{
    if (content == Content::photo)
        return std::nullopt;
    const int drawn = drawing_in(canvas, kernels).percent;
    if ((content == Content::guess && drawn < figures::least_drawn) ||
        is_ink_picture(canvas, palette))
        return std::nullopt;
    int noise = canvas.may_ring ? figures::jpeg_noise : figures::clean_noise;
    if (drawn >= (canvas.may_ring ? figures::least_page / 2 : figures::least_page))
        return PageKind{noise};
    // Beside a photograph, whose smooth parts are no grounds, only what is quite flat counts.
    if (content == Content::guess)
        return PageKind{.noise = noise / 2, .is_photograph = true};
    // A scan's paper is calm only by a looser measure than a screenshot's.
    const int calmest = kernels.survey(canvas, figures::scan_noise).level.count();
    while (kernels.survey(canvas, noise).level.count() < calmest - calmest / 16)
        noise += figures::clean_noise;
    return PageKind{.noise = noise, .is_scan = true};
}

Canvas touched_up(const Canvas& canvas, const Palette& palette, PageKind kind,
                  const Kernels& kernels, Canvas page, bool explain)
{
    Grounds grounds(canvas, kind, kernels);
    find_paper(grounds, palette);
    Strokes strokes(grounds);
    std::vector<Word> words = find_words(grounds, strokes.pieces);
    choose_how_to_draw(grounds, words);
    ink_bold_words(grounds, words, palette);
    ink_chips(grounds, words, palette);
    return paint(grounds, strokes, words, palette, std::move(page), explain);
}

} // namespace

void touch_up_page(Canvas& canvas, const Palette& palette, Content content, const Kernels& kernels)
{
    if (const std::optional<PageKind> kind = kind_of(canvas, palette, content, kernels))
        canvas = touched_up(canvas, palette, *kind, kernels, canvas.copy(), false);
}

Canvas explain_page(const Canvas& canvas, const Palette& palette, Content content)
{
    Canvas faded(canvas.size());
    for (int y = 0; y < canvas.height(); ++y)
        for (int x = 0; x < canvas.width(); ++x)
            std::fill_n(faded.row(y) + 3 * x, 3, 96 + luma_of(canvas.at(x, y)) / 2);
    if (const std::optional<PageKind> kind = kind_of(canvas, palette, content, fastest_kernels()))
        return touched_up(canvas, palette, *kind, fastest_kernels(), std::move(faded), true);
    return faded;
}

} // namespace epaper::picture
