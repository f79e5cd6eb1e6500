// SPDX-License-Identifier: MIT
// A colour is first brought to a mix that the inks can make. The dither then only ever carries
// error that dots can make good.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "picture/inks/gamut.hpp"
#include "picture/inks/palette.hpp"

namespace epaper::picture {

/// 1 in fixed point. It leaves room in 16 bits for the error that diffusion adds.
constexpr int whole = 4096;

/// Y, twice X - Y, and Y - Z, in fixed point.
std::array<std::int16_t, 3> values_of(Xyz colour);

struct Mix {
    static constexpr int unpinned = 1 << max_inks;

    std::array<std::int16_t, 3> value{}; ///< See values_of().
    std::int16_t inks = 0;               ///< A bit for each that the pixel may get, and `unpinned`.

    bool is_pinned() const { return (inks & unpinned) == 0; }
    Xyz light() const;
};

/// A place in a MixTable.
using Entry = std::uint16_t;

/// Holds the pinned inks, then the greys by their light, then the nodes of a grid through sRGB.
/// A photograph meets a tenth of them, so each is worked out when it is first asked for.
class MixTable {
public:
    static constexpr int side = 33;
    static constexpr int first_grey = max_inks;
    static constexpr int first_node = first_grey + whole + 1;
    static constexpr int entries = first_node + side * side * side;

    /// By a pixel's row and column: added to its channels before they are cut down to a node's. On
    /// average that is tetrahedral interpolation, for the price of one look-up.
    static constexpr std::array<std::array<std::int16_t, 4>, 4> nudges{
        {{0, 4, 2, 6}, {5, 1, 7, 3}, {2, 6, 0, 4}, {7, 3, 5, 1}}};

    static constexpr Entry node(int r, int g, int b)
    {
        return static_cast<Entry>(first_node + (r * side + g) * side + b);
    }

    explicit MixTable(Palette palette);

    /// This thread's table, which serves until it asks for that of other inks.
    static MixTable& of(const Palette& palette);

    const Palette& palette() const { return palette_; }
    bool has_every_hue() const { return gamut_ && gamut_->has_every_hue(); }

    Mix operator[](Entry entry)
    {
        if (mixes_[entry].inks == 0)
            mixes_[entry] = work_out(entry);
        return mixes_[entry];
    }

    void look_up(std::span<const Entry> wanted, Mix* mixes);

    /// The mix for `colour`, from between the nodes.
    Xyz interpolate(Xyz colour);

    /// They add up to 1.
    Shares shares_of(Entry entry) const;

private:
    Mix work_out(Entry entry) const;
    Shares shares_of_grey(double light) const;
    Shares shares_of_colour(Rgb colour) const;

    Palette palette_;
    std::optional<Gamut> gamut_; ///< Where an ink has colour.
    std::vector<Mix> mixes_;
};

} // namespace epaper::picture
