// SPDX-License-Identifier: MIT
// The calm areas of a page, and which of them each other pixel stands on.
#pragma once

#include <optional>

#include "picture/kernels.hpp"
#include "picture/page/figures.hpp"
#include "picture/page/region.hpp"

namespace epaper::picture {

struct Fill {
    Region region;
    Rgb colour;
    bool is_even = false;   ///< It has one colour, as no part of a photograph has.
    std::optional<Ink> ink; ///< Without one, it keeps its tone in dots.
    bool is_paper = false;
};

/// Whether a region is a box, rounded or not, whatever stands on it.
bool is_box_like(const Region& region);

/// What a picture is, as far as it has grounds at all.
struct PageKind {
    int noise = figures::clean_noise; ///< Neighbours that differ by no more are alike.
    bool is_scan = false;
    bool is_photograph = false; ///< With a caption at most, so only type is touched.
};

class Grounds {
public:
    Grounds(const Canvas& page, PageKind its_kind, const Kernels& kernels);

    /// The fill that lies all around another, or 0.
    int around(const Fill& fill) const;
    /// The colour of the ground at a pixel that has an owner.
    Rgb under(int x, int y) const { return calm_.at(x, y) ? canvas.at(x, y) : under_.at(x, y); }

    const Canvas& canvas;
    const PageKind kind;
    /// Less contrast than this is noise.
    const int visible;
    /// The first stands for none.
    std::vector<Fill> fills{1};
    Plane<std::uint16_t> owner;

    Mask level;   ///< Like the pixels above and to the left, and so on no soft edge.
    Mask texture; ///< Photographs and patterns, which are left as they are.
    Mask beside_texture;
    Mask fringe; ///< Outside any fill's region, and yet only its ground or its soft edge.
    Mask marked; ///< What stands out from its ground.

private:
    /// The nearest pixel of a fill in one direction.
    struct Side {
        int x = 0;
        int y = 0;
        int steps = figures::reach + 1;
        int owner = 0;
    };

    void add_fills(const Mask& flat, bool only_chips);
    void find_grounds(const Mask& rest);
    void choose_ground(int x, int y, const std::array<Side, 4>& sides);

    std::array<Regions, 2> regions_;
    Mask calm_;
    Canvas under_;
};

} // namespace epaper::picture
