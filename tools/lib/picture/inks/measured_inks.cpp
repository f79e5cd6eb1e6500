// SPDX-License-Identifier: MIT
#include "epaper/measured_inks.hpp"

#include <unistd.h>

#include <cmath>
#include <cstdlib>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "picture/inks/palette.hpp"

namespace epaper {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view format_version = "1";
constexpr std::size_t largest_file = 64 << 10;

struct Assignment {
    std::string name;
    std::string_view value;
};

Assignment parse_assignment(std::string_view text)
{
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos)
        throw UsageError(fmt::format("'{}' is not INK=COLOUR, such as red=26,41,30", text));
    std::string name = lower_case(trim(text.substr(0, equals)));
    std::ranges::replace_if(
        name, [](char c) { return c == '_' || c == ' '; }, '-');
    if (name.ends_with("gray"))
        name[name.size() - 2] = 'e';
    std::string_view value = trim(text.substr(equals + 1));
    if (value.size() > 1 && value.front() == value.back() && (value[0] == '"' || value[0] == '\''))
        value = value.substr(1, value.size() - 2);
    return {name, value};
}

Pigment parse_pigment(std::string_view name)
{
    std::vector<std::string_view> known;
    for (int i = 0; i <= static_cast<int>(Pigment::light_grey); ++i)
        if (known.emplace_back(name_of(static_cast<Pigment>(i))) == name)
            return static_cast<Pigment>(i);
    throw UsageError(fmt::format("'{}' is no ink; known: {}", name, join(known)));
}

/// A # that opens a value is part of a colour.
std::string_view without_comment(std::string_view line)
{
    line = trim(line);
    if (line.starts_with('#'))
        return {};
    const std::size_t value = line.find_first_not_of("= \t\"'", line.find('='));
    return value == std::string_view::npos ? line : line.substr(0, line.find('#', value + 1));
}

fs::path file_in(const fs::path& settings, const Panel& panel)
{
    return settings / "epaper" / fmt::format("{}.inks", panel.name);
}

std::optional<fs::path> own_settings()
{
    if (const char* folder = std::getenv("XDG_CONFIG_HOME"); folder != nullptr && folder[0] == '/')
        return folder;
    if (::geteuid() == 0)
        return "/etc";
    if (const char* home = std::getenv("HOME"); home != nullptr && home[0] == '/')
        return fs::path(home) / ".config";
    return std::nullopt;
}

} // namespace

Lab parse_ink_colour(std::string_view text)
{
    const auto refusal = [text] {
        return UsageError(fmt::format("'{}' is neither L,a,b nor #rrggbb", text));
    };
    if (const auto parts = split(text, ','); parts.size() == 3) {
        const auto number = [&](std::string_view part) {
            part = trim(part);
            const auto value = to_number<double>(part.substr(part.starts_with('+') ? 1 : 0));
            return value && std::isfinite(*value) ? *value : throw refusal();
        };
        return {number(parts[0]), number(parts[1]), number(parts[2])};
    }
    std::string_view digits = trim(text);
    digits.remove_prefix(digits.starts_with('#') ? 1 : 0);
    const auto rgb = to_number<unsigned>(digits, 16);
    if (digits.size() != 6 || !rgb)
        throw refusal();
    const auto byte = [&](int shift) { return static_cast<std::uint8_t>(*rgb >> shift); };
    return picture::lab_from_srgb({byte(16), byte(8), byte(0)});
}

void MeasuredInks::set(std::string_view assignment)
{
    const auto [name, value] = parse_assignment(assignment);
    if (name == "dot-gain") {
        const auto percent = to_number<int>(trim(value.substr(0, value.find('%'))));
        if (!percent)
            throw UsageError(fmt::format("dot gain must be from 0 to 200, not '{}'", value));
        dot_gain = percent;
        return;
    }
    const Swatch swatch{parse_pigment(name), parse_ink_colour(value)};
    std::erase_if(swatches, [&](const Swatch& old) { return old.pigment == swatch.pigment; });
    swatches.push_back(swatch);
}

void MeasuredInks::check(const Panel& panel) const
{
    for (const bool greys : {false, panel.greys})
        picture::Palette(panel, {.greys = greys, .dot_gain = dot_gain, .measured_inks = swatches});
}

void MeasuredInks::add_to(PictureOptions& options) const
{
    options.measured_inks.insert(options.measured_inks.begin(), swatches.begin(), swatches.end());
    if (!options.dot_gain)
        options.dot_gain = dot_gain;
}

std::string MeasuredInks::text() const
{
    std::string text = fmt::format("# Measured inks, as L,a,b or #rrggbb. See 'epaper inks'.\n"
                                   "version={}\n",
                                   format_version);
    for (const auto& [pigment, colour] : swatches)
        if (colour)
            text += fmt::format("{}={},{},{}\n", name_of(pigment), colour->l, colour->a, colour->b);
    if (dot_gain)
        text += fmt::format("dot-gain={}\n", *dot_gain);
    return text;
}

MeasuredInks read_inks(const fs::path& file, const Panel& panel)
{
    const std::string text = read_text(file, largest_file);
    MeasuredInks inks;
    std::string place;
    try {
        int number = 0;
        for (const std::string_view whole_line : split(text, '\n')) {
            place = fmt::format("{}:{}", file.string(), ++number);
            const std::string_view line = without_comment(whole_line);
            if (line.empty())
                continue;
            if (const auto [name, value] = parse_assignment(line); name != "version")
                inks.set(line);
            else if (value != format_version)
                throw UsageError(fmt::format("version {} needs a newer epaper", value));
        }
        place = file.string();
        inks.check(panel);
    } catch (const UsageError& error) {
        throw Error(fmt::format("{}: {}", place, error.what()));
    }
    return inks;
}

fs::path own_inks_file(const Panel& panel)
{
    const std::optional<fs::path> settings = own_settings();
    if (!settings)
        throw Error("HOME is not set, so there is no place for your inks: use sudo");
    return file_in(*settings, panel);
}

std::optional<fs::path> find_inks_file(const Panel& panel)
{
    for (const fs::path& settings : {own_settings().value_or("/etc"), fs::path("/etc")})
        if (std::error_code absent; fs::exists(file_in(settings, panel), absent))
            return file_in(settings, panel);
    return std::nullopt;
}

MeasuredInks saved_inks(const Panel& panel)
{
    const std::optional<fs::path> file = find_inks_file(panel);
    return file ? read_inks(*file, panel) : MeasuredInks{};
}

} // namespace epaper
