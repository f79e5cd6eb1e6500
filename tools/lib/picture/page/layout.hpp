// SPDX-License-Identifier: MIT
// A page is taken apart into what a program drew it from: fills, marks that lie on them, and
// pictures. Nothing here knows of inks, or which way is up.
#pragma once

#include "picture/page/contrast.hpp"
#include "picture/page/region.hpp"

namespace epaper::picture {

/// A patch of one colour, or a gradient: the page itself, a card, a chip or a chart's bar.
struct Fill {
    Rgb colour; ///< The commonest, or a gradient's middle one.
    bool is_gradient = false;
    int range = 0; ///< Of a gradient's luma.
    Region region; ///< Where it shows. Empty if it has turned out to be something else.
};

constexpr int no_fill = -1;
/// The steps within a drawn gradient or a soft shadow.
constexpr int clean_noise = 3;

struct Layout {
    explicit Layout(const Canvas& source)
        : canvas(source), size(source.size()), owner(size, no_fill), ground(source.copy()),
          bare(size), strokes(size), pictures(size)
    {
    }

    const Canvas& canvas;
    Size size;
    int noise = 0;            ///< The largest step between neighbours of one fill.
    bool has_ringing = false; ///< Around its edges, from JPEG or a scaler.
    std::vector<Fill> fills;
    Plane<int> owner; ///< The fill that each pixel shows, or lies on.
    Canvas ground;    ///< That fill's colour there.
    Mask bare;        ///< Where a fill shows.
    Mask strokes;     ///< Marks that are thick enough to have looked like fills.
    Mask pictures;

    /// The fill that shows at a place, which may be outside.
    int fill_at(int x, int y) const
    {
        return is_inside(size, x, y) && bare.at(x, y) ? owner.at(x, y) : no_fill;
    }

    /// What lies under all else is a fill even where it fades into a picture.
    bool is_page(const Fill& fill) const
    {
        return !fill.is_gradient && Size{fill.region.box.width, fill.region.box.height} == size;
    }

    /// Whether a pixel shows a fill. JPEG smears colour far into one, but leaves its luma nearly
    /// alone.
    bool is_noise(Rgb colour, Rgb fill) const
    {
        if (!has_ringing)
            return contrast(colour, fill) < visible_contrast;
        return std::abs(luma(colour) - luma(fill)) < std::max(16, 2 * noise) &&
               contrast(colour, fill) < std::max(36, 2 * noise);
    }
};

// The steps, in their order.

/// From the pixels that are level with all their neighbours.
void find_fills(Layout& layout, const Mask& calm, const Mask& edges);
/// Takes large letters and thick lines out of the fills.
void find_strokes(Layout& layout);
/// Shares out the soft edges between fills, and gives each mark the fill that it lies on.
void find_grounds(Layout& layout);
void find_pictures(Layout& layout);
/// Whether any picture has turned out to be a fill. The last three steps are then due again.
bool find_noisy_fills(Layout& layout);

} // namespace epaper::picture
