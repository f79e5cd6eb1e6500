// SPDX-License-Identifier: MIT
#include "picture_options.hpp"

#include <fmt/core.h>

#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "picture/colour.hpp"

namespace epaper::cli {
namespace {

/// "L,a,b" in CIELAB, or "#rrggbb" in sRGB.
Lab parse_ink(const std::string& text)
{
    if (const auto parts = split(text, ','); parts.size() == 3) {
        Lab ink;
        parse_value(std::string(trim(parts[0])), ink.l);
        parse_value(std::string(trim(parts[1])), ink.a);
        parse_value(std::string(trim(parts[2])), ink.b);
        return ink;
    }
    std::string_view digits = trim(text);
    digits.remove_prefix(digits.starts_with('#') ? 1 : 0);
    const auto rgb = to_number<unsigned>(digits, 16);
    if (digits.size() != 6 || !rgb)
        throw UsageError(fmt::format("'{}' is neither L,a,b nor #rrggbb", text));
    const auto byte = [&](int shift) { return static_cast<std::uint8_t>(*rgb >> shift); };
    return picture::lab_from_srgb({byte(16), byte(8), byte(0)});
}

void add_ink(Command& command, const std::string& name, std::optional<Lab>& ink)
{
    command.custom("--" + name + "-ink", "COLOUR",
                   "The " + name + " ink as you measured it: L,a,b or #rrggbb",
                   [&ink](const std::string& text) { ink = parse_ink(text); });
}

void add_setting(Command& command, const std::string& name, int least, int& value,
                 std::string_view help)
{
    const auto store = [least, &value](const std::string& text) {
        parse_value(text, value);
        if (value < least || value > 100)
            throw UsageError(fmt::format("{} is not from {} to 100", value, least));
    };
    command.custom(name, "N", fmt::format("{}, from {} to 100 (default: 0)", help, least), store);
}

void add_alignment(Command& command, PictureOptions& options)
{
    const std::vector<std::string> places{"top-left",    "top",    "top-right",
                                          "left",        "centre", "right",
                                          "bottom-left", "bottom", "bottom-right"};
    const auto store = [places, &options](const std::string& text) {
        const std::size_t place =
            parse_choice(lower_case(text) == "center" ? "centre" : text, places);
        options.horizontal = static_cast<Align>(place % 3);
        options.vertical = static_cast<Align>(place / 3);
    };
    command
        .custom("--align", "WORD",
                "Where the picture sits, or which part is kept (default: centre)", store)
        .suggest(places);
}

} // namespace

void add_picture_options(Command& command, PictureOptions& options)
{
    command.choice("--fit", options.fit,
                   {{"contain", Fit::contain},
                    {"cover", Fit::cover},
                    {"stretch", Fit::stretch},
                    {"none", Fit::none}},
                   "How to bring the picture to the panel's size (default: contain)");
    add_alignment(command, options);
    command.choice("--rotate", options.rotation,
                   {{"0", Rotation::none},
                    {"90", Rotation::quarter},
                    {"180", Rotation::half},
                    {"270", Rotation::three_quarters},
                    {"auto", Rotation::automatic}},
                   "Degrees clockwise; auto turns a picture that fits better on its side");
    command.choice("--dither", options.dither,
                   {{"default", Dither::diffusion},
                    {"best", Dither::best},
                    {"ordered", Dither::ordered},
                    {"none", Dither::none}},
                   "How to make tones from dots; ordered keeps a small change small");
    add_setting(command, "--brightness", -100, options.brightness, "Lighten the middle tones");
    add_setting(command, "--contrast", -100, options.contrast, "Raise the contrast");
    add_setting(command, "--sharpen", 0, options.sharpen, "Sharpen after scaling");
    add_ink(command, "black", options.black_ink);
    add_ink(command, "white", options.white_ink);
    add_ink(command, "accent", options.accent_ink);
}

} // namespace epaper::cli
