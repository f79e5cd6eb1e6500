// SPDX-License-Identifier: MIT
// Dots blend in linear light, so all that a list of inks can show is their convex hull in XYZ.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "picture/inks/colour.hpp"

namespace epaper::picture {

/// How much of the area each ink takes.
using Shares = std::array<float, max_inks>;

class Gamut {
public:
    /// The first two inks are black, 0, and white, 1, and another has colour.
    explicit Gamut(std::span<const Xyz> inks);

    /// Whether the inks surround grey, so that colours can cancel each other.
    bool has_every_hue() const { return has_every_hue_; }
    bool contains(Xyz colour) const;

    /// The mix that looks most like `colour`. A light colour stays light, and a dark one dark.
    /// Where the inks can make every hue, it keeps its hue, but for sky blues, which become bluer.
    Xyz nearest(Xyz colour) const;

    /// Of the mixes that make `colour`, the one whose dots differ least from it. It has four inks
    /// at most.
    Shares shares_of(Xyz colour) const;

private:
    /// A tetrahedron of the inks' Delaunay triangulation.
    struct Cell {
        std::array<int, 4> corners;
        std::array<Xyz, 3> inverse; ///< From the first corner, to the shares of the other three.
    };
    struct Place {
        const Cell* cell;
        std::array<double, 4> shares;
        double least;
    };

    void give_volume();
    void find_cells();
    void find_faces();
    Place locate(Xyz colour) const;
    Xyz closest_to(Xyz colour) const;
    Xyz brought_in(Xyz colour) const;
    template <typename Misfit>
    Xyz descend(Xyz from, Misfit misfit) const;

    int inks_;
    std::vector<Xyz> points_; ///< The inks, and one more point if they lie in a plane.
    std::vector<Cell> cells_;
    std::vector<std::array<int, 3>> faces_;
    bool has_every_hue_ = false;
};

} // namespace epaper::picture
