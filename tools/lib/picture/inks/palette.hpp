// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstdlib>
#include <optional>
#include <span>
#include <vector>

#include "epaper/picture.hpp"
#include "picture/canvas.hpp"
#include "picture/inks/colour.hpp"

namespace epaper::picture {

/// A pixel this close to an ink's spelling, in every channel, is pinned: every dither gives it that
/// ink, and passes no error through it. A grey ink has to be spelt exactly.
constexpr int neutral_tolerance = 5;
constexpr int colour_tolerance = 16;

inline bool is_near(Rgb a, Rgb b, int tolerance)
{
    return distance(a, b) <= tolerance;
}

/// The inks that a picture is made of, and how they look.
class Palette {
public:
    /// Throws UsageError if the options ask for what the panel lacks, or give inks that could not
    /// be a panel's.
    Palette(const Panel& panel, const PictureOptions& options);

    int size() const { return static_cast<int>(inks_.size()); }
    /// No ink has colour.
    bool is_neutral() const { return colours_ == 0; }
    /// There are greys between black and white.
    bool has_greys() const { return size() > 2 + colours_; }
    /// In percent.
    int dot_gain() const { return dot_gain_; }

    Pigment pigment(Ink ink) const { return at(ink).pigment; }
    bool has_colour(Ink ink) const { return tolerance(ink) == colour_tolerance; }
    /// How an ink picture spells it.
    Rgb spelling(Ink ink) const { return at(ink).spelling; }
    int tolerance(Ink ink) const { return at(ink).tolerance; }
    /// As an instrument sees it.
    Lab measured(Ink ink) const { return at(ink).measured; }
    /// As the eye sees each ink: it takes the panel's black for 0 and its white for 1.
    std::span<const Xyz> lights() const { return lights_; }

    std::optional<Ink> pinned(Rgb colour) const
    {
        for (int i = 0; i < size(); ++i)
            if (is_near(colour, inks_[i].spelling, inks_[i].tolerance))
                return static_cast<Ink>(i);
        return std::nullopt;
    }

    /// The ink that a person would name for `colour`. A grey never gets one that has colour.
    Ink nearest(Rgb colour) const;

    /// Whether both turn every picture into the same dots.
    bool dithers_as(const Palette& other) const;

private:
    struct Known {
        Pigment pigment;
        Rgb spelling;
        int tolerance;
        Lab measured;
    };

    const Known& at(Ink ink) const { return inks_[static_cast<std::size_t>(ink)]; }
    void add(Pigment pigment, std::optional<Lab> colour);
    std::optional<Ink> nearest_colour(Rgb colour) const;

    std::vector<Known> inks_;
    std::vector<Xyz> lights_;
    int colours_ = 0;
    int dot_gain_ = 0;
};

} // namespace epaper::picture
