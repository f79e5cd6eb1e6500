// SPDX-License-Identifier: MIT
// An owner's own figures for a panel's inks, as `epaper inks` keeps them. convert_picture() never
// looks for them by itself:
//
//     saved_inks(panel).add_to(options);
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "epaper/picture.hpp"

namespace epaper {

/// "L,a,b" in CIELAB, or "#rrggbb" in sRGB. Throws UsageError for anything else.
Lab parse_ink_colour(std::string_view text);

struct MeasuredInks {
    std::vector<Swatch> swatches;
    std::optional<int> dot_gain;

    /// Takes "red=26,41,30", "red=#7b1913" or "dot-gain=80". Throws UsageError for anything else.
    void set(std::string_view assignment);

    /// Throws UsageError if `panel` lacks one of the inks, or no glass could have such colours.
    void check(const Panel& panel) const;

    /// Figures that `options` has already take precedence.
    void add_to(PictureOptions& options) const;

    /// The text of a file for read_inks().
    std::string text() const;
};

/// Throws Error, naming the file and the line, if it is unreadable or does not suit `panel`.
MeasuredInks read_inks(const std::filesystem::path& file, const Panel& panel);

/// Where the caller saves: /etc/epaper for root, and ~/.config/epaper for others. Throws Error if
/// the caller has no home.
std::filesystem::path own_inks_file(const Panel& panel);

/// The caller's own file, or else root's, if either exists.
std::optional<std::filesystem::path> find_inks_file(const Panel& panel);

/// read_inks() of that file. Empty if there is none.
MeasuredInks saved_inks(const Panel& panel);

} // namespace epaper
