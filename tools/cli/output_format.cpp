// SPDX-License-Identifier: MIT
#include "output_format.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::cli {

std::optional<std::size_t> find_suffix(std::string_view output,
                                       const std::vector<std::string_view>& suffixes)
{
    static constexpr std::array well_known{
        ".avif", ".bin",  ".bmp",  ".c",    ".cc",   ".cpp", ".csv",  ".eps", ".gif",
        ".h",    ".heic", ".heif", ".hpp",  ".html", ".ico", ".jpeg", ".jpg", ".json",
        ".jxl",  ".pam",  ".pbm",  ".pdf",  ".pgm",  ".png", ".pnm",  ".ppm", ".ps",
        ".py",   ".svg",  ".tif",  ".tiff", ".toml", ".txt", ".webp", ".xbm", ".xpm"};
    const std::string suffix = lower_case(std::filesystem::path(output).extension().string());
    if (const auto found = std::ranges::find(suffixes, suffix); found != suffixes.end())
        return found - suffixes.begin();
    if (std::ranges::find(well_known, suffix) != well_known.end())
        throw UsageError(fmt::format("{}: this command writes no {} files; end the name in one of "
                                     "{}, or give --format",
                                     output, suffix, join(suffixes)));
    return std::nullopt;
}

} // namespace epaper::cli
