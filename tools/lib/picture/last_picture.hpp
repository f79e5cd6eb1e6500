// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "picture/canvas.hpp"

namespace epaper::picture {

/// How much a dark photograph was lightened.
struct Lift {
    static constexpr int side = 24;

    int amount = 0;
    Canvas samples{Size{side, side}}; ///< Of the picture as it was before.

    /// The amount depends on the whole picture, so any change could move every dot. While most of
    /// `picture` is as it was at `last`, and `wanted` is not far off, the last amount stands.
    static Lift settled(const Canvas& picture, int wanted, const Lift* last);
};

/// What a PictureSeries remembers.
struct LastPicture {
    std::string recipe; ///< One line that stands for the inks and the dither.
    Lift lift;
    Canvas canvas; ///< As it reached the dither.
    InkImage dots;

    void save(const std::filesystem::path& file) const;
    /// Null if the file is missing, damaged or of another version.
    static std::unique_ptr<LastPicture> load(const std::filesystem::path& file);
};

} // namespace epaper::picture
