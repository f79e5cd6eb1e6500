// SPDX-License-Identifier: MIT
#include "picture_options.hpp"

#include <fmt/core.h>

#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/measured_inks.hpp"
#include "notes.hpp"

namespace epaper::cli {
namespace {

std::optional<std::array<std::uint8_t, 3>> parse_hex_colour(std::string_view text)
{
    std::string_view digits = trim(text);
    digits.remove_prefix(digits.starts_with('#') ? 1 : 0);
    const auto value = to_number<unsigned>(digits, 16);
    if (!value || (digits.size() != 3 && digits.size() != 6))
        return std::nullopt;
    const auto byte = [&](int index) {
        return static_cast<std::uint8_t>(digits.size() == 3 ? (*value >> 4 * index & 15) * 17
                                                            : *value >> 8 * index);
    };
    return std::array{byte(2), byte(1), byte(0)};
}

std::array<std::uint8_t, 3> parse_colour(const std::string& text)
{
    for (const Swatch& swatch : named_inks("acep").swatches)
        if (name_of(swatch.pigment) == lower_case(trim(text)))
            return code_of(swatch.pigment);
    if (const auto colour = parse_hex_colour(text))
        return *colour;
    throw UsageError(fmt::format("'{}' is neither #rrggbb nor an ink, such as black", text));
}

ColourMapping parse_mapping(const std::string& text)
{
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos)
        throw UsageError(fmt::format("'{}' is not COLOUR=INK, such as '#1976d2=blue'", text));
    std::vector<std::string> names;
    for (int i = 0; i <= static_cast<int>(Pigment::light_grey); ++i)
        names.emplace_back(name_of(static_cast<Pigment>(i)));
    names.emplace_back("accent");
    ColourMapping mapping{parse_colour(text.substr(0, sign))};
    if (const std::size_t ink = parse_choice(text.substr(sign + 1), names); ink + 1 < names.size())
        mapping.ink = static_cast<Pigment>(ink);
    return mapping;
}

void add_colours(Command& command, PictureOptions& options)
{
    const auto store_background = [&options](const std::string& text) {
        options.blur_background = lower_case(trim(text)) == "blur";
        if (!options.blur_background)
            options.background = parse_colour(text);
    };
    command
        .custom("--background", "COLOUR",
                "Behind and around the picture: #rrggbb or an ink; blur fills the bars with a "
                "blurred copy (default: white)",
                store_background)
        .suggest({"white", "black", "red", "yellow", "green", "blue", "orange", "blur"});
    const auto store_mapping = [&options](const std::string& text) {
        options.colour_map.push_back(parse_mapping(text));
    };
    command
        .custom("--map", "COLOUR=INK",
                "Draw a colour and its soft edges in one solid ink, as in '#1976d2=blue'; may be "
                "repeated",
                store_mapping)
        .repeats = true;
}

/// One to four numbers, which mean what they do in CSS.
Margins parse_margins(const std::string& text)
{
    std::vector<int> sides;
    for (const std::string_view part : split(text, ','))
        parse_value(std::string(trim(part)), sides);
    if (sides.empty() || sides.size() > 4)
        throw UsageError(fmt::format("'{}' is not N, or TOP,RIGHT,BOTTOM,LEFT", text));
    while (sides.size() < 4)
        sides.push_back(sides[sides.size() == 3 ? 1 : 0]);
    return {sides[0], sides[1], sides[2], sides[3]};
}

void add_ink(Command& command, const std::string& name, std::optional<Lab>& ink)
{
    command.custom("--" + name + "-ink", "COLOUR",
                   "The " + name + " ink as you measured it: L,a,b or #rrggbb",
                   [&ink](const std::string& text) { ink = parse_ink_colour(text); });
}

Option& add_setting(Command& command, const std::string& name, int least, int& value,
                    std::string_view help)
{
    const auto store = [least, &value](const std::string& text) {
        parse_value(text, value);
        if (value < least || value > 100)
            throw UsageError(fmt::format("{} is not from {} to 100", value, least));
    };
    return command.custom(name, "N", fmt::format("{}, from {} to 100", help, least), store);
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

void add_tones(Command& command, PictureOptions& options)
{
    Option& brightness =
        add_setting(command, "--brightness", -100, options.brightness, "Lighten the middle tones");
    brightness.help += " (default: dark photographs are lifted; 0 is faithful)";
    brightness.store = [&options, store = brightness.store](const std::string& text) {
        store(text);
        options.lift_dark = false;
    };
    add_setting(command, "--contrast", -100, options.contrast, "Raise the contrast");
    add_setting(command, "--saturation", -100, options.saturation, "Strengthen the colours");
    add_setting(command, "--sharpen", 0, options.sharpen, "Sharpen after scaling");
    command.flag("--invert", options.invert, "Swap light and dark");
    command.choice("--content", options.content,
                   {{"auto", Content::guess}, {"photo", Content::photo}, {"page", Content::page}},
                   "A photo gets no solid lettering, and a page is never lifted (default: auto)");
}

} // namespace

void add_picture_options(Command& command, PictureOptions& options)
{
    options.rotation = Rotation::if_exact;
    options.lift_dark = true;
    options.note = [](std::string_view text) { say(fmt::format("epaper: {}\n", text)); };
    command.choice("--fit", options.fit,
                   {{"contain", Fit::contain},
                    {"cover", Fit::cover},
                    {"stretch", Fit::stretch},
                    {"none", Fit::none}},
                   "How to bring the picture to the panel's size (default: contain)");
    add_alignment(command, options);
    command.custom("--margin", "PIXELS", "Keep the edges clear: N, or TOP,RIGHT,BOTTOM,LEFT",
                   [&options](const std::string& text) { options.margins = parse_margins(text); });
    add_colours(command, options);
    command.option("--page", "N", options.page, "Which page of a PDF (default: 1)");
    command.choice("--rotate", options.rotation,
                   {{"0", Rotation::none},
                    {"90", Rotation::quarter},
                    {"180", Rotation::half},
                    {"270", Rotation::three_quarters},
                    {"auto", Rotation::automatic}},
                   "Degrees clockwise; auto turns a picture that fits better on its side (default: "
                   "only one that was made for the panel on its side)");
    command.choice("--dither", options.dither,
                   {{"default", Dither::diffusion},
                    {"best", Dither::best},
                    {"ordered", Dither::ordered},
                    {"none", Dither::none}},
                   "How to make tones from dots; best is the slowest");
    command.option("--threshold", "LEVEL", options.threshold,
                   "In place of dots: black below this level, from 0 to 255, and white from it on");
    add_tones(command, options);
    add_ink(command, "black", options.black_ink);
    add_ink(command, "white", options.white_ink);
    add_ink(command, "accent", options.accent_ink);
}

void add_glass_options(Command& command, PictureOptions& options, std::string& inks_file)
{
    command.flag("--greys", options.greys, "Use four greys, on a panel that has them");
    command.option("--dot-gain", "PERCENT", options.dot_gain,
                   "How far dark dots spread, from 0 to 200 (default: 100 on Spectra 6, else 0)");
    const auto store = [&options](const std::string& text) {
        MeasuredInks inks{options.measured_inks, options.dot_gain};
        inks.set(text);
        options.measured_inks = inks.swatches;
        options.dot_gain = inks.dot_gain;
    };
    command
        .custom("--ink", "NAME=COLOUR", "Any ink as you measured it, such as green=35,-22,15",
                store)
        .repeats = true;
    command.option("--inks", "FILE", inks_file,
                   "Measured inks from a file, or none (default: those that 'epaper inks' saved)");
}

PictureOptions with_measured_inks(PictureOptions options, const Panel& panel,
                                  const std::string& inks_file)
{
    if (lower_case(inks_file) != "none")
        (inks_file.empty() ? saved_inks(panel) : read_inks(inks_file, panel)).add_to(options);
    return options;
}

} // namespace epaper::cli
