// SPDX-License-Identifier: MIT
#include "core/catalogue.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

using Test = std::function<bool(const Panel&)>;

bool is_punctuation(unsigned char c)
{
    return std::isalnum(c) == 0;
}

// Vendors and their users differ over case, hyphens and underscores.
std::string squeezed(std::string_view text)
{
    std::string letters = lower_case(text);
    std::erase_if(letters, is_punctuation);
    return letters;
}

std::vector<std::string> pieces(std::string_view text, std::string_view separators)
{
    std::vector<std::string> found(1);
    for (const char c : lower_case(text)) {
        if (separators.find(c) == std::string_view::npos)
            found.back() += c;
        else
            found.emplace_back();
    }
    std::erase(found, "");
    return found;
}

// Takes 2.13, 2,13, 2.13", 2.13inch and 2in13.
std::optional<double> inches_in(std::string word)
{
    for (const std::string_view unit : {"\"", "”", "″", "''", "inches", "inch", "in", "-"}) {
        if (word.ends_with(unit))
            word.resize(word.size() - unit.size());
    }
    if (const std::size_t point = word.find("in"); point != std::string::npos)
        word.erase(point, 1)[point] = '.';
    std::ranges::replace(word, ',', '.');
    if (word.find_first_not_of("0123456789.") != std::string::npos)
        return std::nullopt;
    return to_number<double>(word);
}

// Shops round 5.83 to 5.8, but 4.2 and 4.26 are different panels.
Test size_test(double inches)
{
    const auto within = [inches](double margin) {
        return [=](const Panel& panel) { return std::abs(panel.inches - inches) < margin; };
    };
    return within(std::ranges::any_of(panels(), within(0.005)) ? 0.005 : 0.095);
}

bool has_word(const Panel& panel, std::string_view word)
{
    const auto words = pieces(fmt::format("{} {}", panel.name, panel.product), " -_(),");
    return std::ranges::find(words, word) != words.end();
}

bool has_text(const Panel& panel, const std::string& part)
{
    for (const std::string_view text : {panel.name, panel.vendor, panel.product, panel.ribbon}) {
        if (squeezed(text).find(part) != std::string::npos)
            return true;
    }
    // A ribbon often goes on with a revision or a date.
    constexpr std::size_t shortest_marking = 6;
    const auto markings = pieces(fmt::format("{} {}", panel.name, panel.ribbon), " ,;");
    return std::ranges::any_of(markings, [&](const std::string& marking) {
        const std::string start = squeezed(marking);
        return start.size() >= shortest_marking && !start.starts_with("epd") &&
               part.starts_with(start);
    });
}

// What a word can say about a panel apart from its names.
std::vector<std::string> traits_of(const Panel& panel)
{
    const InkList inks = ink_list(panel);
    std::vector<std::string> traits{std::string(inks.name), std::string(name_of(panel.chip)),
                                    squeezed(name_of(panel.grade)),
                                    fmt::format("{}x{}", panel.size.width, panel.size.height),
                                    fmt::format("{}x{}", panel.size.height, panel.size.width)};
    for (const Swatch& swatch : inks.swatches)
        traits.emplace_back(name_of(swatch.pigment));
    if (panel.other_chip)
        traits.emplace_back(name_of(*panel.other_chip));
    if (panel.colours)
        traits.insert(traits.end(), {"colour", "color", "colours", "colors"});
    if (inks.name == "spectra6")
        traits.insert(traits.end(), {"spectra", "6"});
    if (panel.greys)
        traits.insert(traits.end(), {"grey", "gray", "greys", "grays"});
    return traits;
}

Test test_for(const std::string& typed)
{
    const std::string word = squeezed(typed);
    const Test has_trait = [word](const Panel& panel) {
        const auto traits = traits_of(panel);
        return std::ranges::find(traits, word) != traits.end();
    };
    if (const std::optional<double> inches = inches_in(typed)) {
        const bool is_whole = typed == word;
        return [=, fits = size_test(*inches)](const Panel& panel) {
            return fits(panel) || (is_whole && (has_trait(panel) || has_word(panel, word) ||
                                                (word.size() > 2 && has_text(panel, word))));
        };
    }
    if (word.empty() || word == "inch" || word == "in")
        return [](const Panel&) { return true; };
    if (std::ranges::any_of(panels(), has_trait))
        return has_trait;
    // The B of "2.13inch (B)" is not any letter b.
    return [word](const Panel& panel) {
        return word.size() > 2 ? has_text(panel, word) : has_word(panel, word);
    };
}

std::size_t edit_distance(std::string_view one, std::string_view other)
{
    std::vector<std::size_t> row(other.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char c : one) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (c == other[i - 1] ? 0 : 1);
            diagonal = std::exchange(row[i], std::min({replaced, row[i] + 1, row[i - 1] + 1}));
        }
    }
    return row.back();
}

} // namespace

const Panel& find_panel(std::string_view name)
{
    if (const auto exact = std::ranges::find(panels(), name, &Panel::name); exact != panels().end())
        return *exact;
    const std::string wanted = squeezed(name);
    for (const Panel& panel : panels()) {
        if (wanted == squeezed(panel.name) || wanted == squeezed(compatible_of(panel)))
            return panel;
    }
    throw UsageError(
        fmt::format("unknown panel '{}'; the nearest: {}. 'epaper panels' finds a name "
                    "by maker, size or ribbon",
                    name, join(nearest_names(name))));
}

std::vector<const Panel*> search_panels(std::string_view query)
{
    std::vector<const Panel*> found;
    for (const Panel& panel : panels())
        found.push_back(&panel);
    for (const std::string& word : pieces(query, " \t\r\n")) {
        const Test fits = test_for(word);
        std::erase_if(found, [&](const Panel* panel) { return !fits(*panel); });
    }
    std::ranges::sort(found, {}, &Panel::name);
    return found;
}

std::vector<std::string_view> nearest_names(std::string_view name)
{
    constexpr std::size_t few = 5;
    constexpr std::size_t longest = 80;
    name = name.substr(0, longest);
    std::vector<const Panel*> candidates = search_panels(name);
    if (candidates.empty())
        candidates = search_panels("");

    const std::string wanted = squeezed(name);
    std::ranges::stable_sort(candidates, {}, [&](const Panel* panel) {
        return edit_distance(wanted, squeezed(panel->name));
    });
    std::vector<std::string_view> names(std::min(few, candidates.size()));
    for (std::size_t i = 0; i < names.size(); ++i)
        names[i] = candidates[i]->name;
    return names;
}

std::string compatible_of(const Panel& panel)
{
    return fmt::format("{},{}", panel.vendor, panel.name);
}

std::string ink_names(const InkList& inks)
{
    std::vector<std::string_view> names;
    names.reserve(inks.size());
    for (const Swatch& swatch : inks.swatches)
        names.push_back(name_of(swatch.pigment));
    return join(names);
}

std::string brief_inks(const Panel& panel)
{
    const InkList inks = ink_list(panel);
    return panel.colours ? fmt::format("{} colours", inks.size()) : ink_names(inks);
}

std::string_view name_of(Grade grade)
{
    constexpr std::array<std::string_view, 3> names{"vendor-driver", "datasheet", "own-waveform"};
    return names.at(static_cast<std::size_t>(grade));
}

std::string explain_grade(const Panel& panel)
{
    switch (panel.grade) {
    case Grade::sends_what_is_known:
        return fmt::format("gets what the driver {} sends", panel.follows);
    case Grade::own_waveform:
        return "plays a waveform of our own";
    default:
        return "is driven from datasheets only";
    }
}

bool is_solomon_style(Chip chip)
{
    return name_of(chip).starts_with("ssd16") || chip == Chip::il3895;
}

} // namespace epaper
