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
    const bool is_exact =
        inches != std::round(inches) && std::ranges::any_of(panels(), within(0.005));
    return within(is_exact ? 0.005 : 0.095);
}

bool has_word(const Panel& panel, std::string_view word)
{
    // The E of "e-Paper" is not that of "7.3inch (E)".
    auto words = pieces(panel.product, " (),");
    std::ranges::move(pieces(panel.name, "-"), std::back_inserter(words));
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
    traits.push_back(fmt::format("{}colour", inks.size()));
    if (panel.colours)
        traits.emplace_back("colour");
    if (inks.name == "spectra6")
        traits.insert(traits.end(), {"spectra", "6"});
    if (panel.greys)
        traits.emplace_back("grey");
    return traits;
}

Test test_for(const std::string& typed)
{
    const std::string word = squeezed(typed);
    Test has_trait = [word](const Panel& panel) {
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
    if (std::ranges::any_of(panels(), has_trait))
        return has_trait;
    // The B of "2.13inch (B)" is not any letter b.
    return [word](const Panel& panel) {
        return word.size() > 2 ? has_text(panel, word) : has_word(panel, word);
    };
}

// The words of a query as a shop's page or a program has them, in our spelling.
std::vector<std::string> words_in(std::string_view query)
{
    using Spelling = std::pair<std::string_view, std::string_view>;
    static constexpr std::array<Spelling, 26> spellings{{
        {"×", "x"},
        {" x ", "x"},
        {"waveshare_epd.", ""},
        {".py", ""},
        {"gray", "grey"},
        {"greyscale", "grey"},
        {"greys", "grey"},
        {"color", "colour"},
        {"colours", "colour"},
        {"-colour", " colour"},
        {"tricolour", "3colour"},
        {"tri colour", "3colour"},
        {"three colour", "3colour"},
        {"four colour", "4colour"},
        {"six colour", "6colour"},
        {"seven colour", "7colour"},
        {" 3 colour", " 3colour"},
        {" 4 colour", " 4colour"},
        {" 6 colour", " 6colour"},
        {" 7 colour", " 7colour"},
        {"spectra 6colour", "spectra6"},
        {"epaper-", "epaper "},
        {"pico-", "pico "},
        {"e paper", "epaper"},
        {" e ink", " eink"},
        {"raspberry pi", ""},
    }};
    std::string text = ' ' + lower_case(query);
    for (const auto& [theirs, ours] : spellings) {
        for (auto at = text.find(theirs); at != std::string::npos;
             at = text.find(theirs, at + ours.size()))
            text.replace(at, theirs.size(), ours);
    }

    // These tell nothing apart, as one panel is sold on several boards. Alone, "eink" is a maker.
    static constexpr std::array<std::string_view, 12> fillers{
        "",       "in",    "inch",   "epaper", "eink", "display",
        "screen", "panel", "module", "hat",    "pico", "for"};
    const std::vector<std::string> all = pieces(text, " \t\r\n/");
    std::vector<std::string> words = all;
    std::erase_if(words, [](const std::string& word) {
        return std::ranges::find(fillers, squeezed(word)) != fillers.end();
    });
    return words.empty() ? all : words;
}

// Such as "epd4in2b" or "inky-phat", which only begin the names of several versions.
void refuse_family(std::string_view name)
{
    std::vector<std::string_view> names;
    std::vector<std::string_view> advice;
    const std::string start = squeezed(name);
    for (const Panel* panel : search_panels("")) {
        if (!squeezed(panel->name).starts_with(start))
            continue;
        names.push_back(panel->name);
        if (!panel->versions.empty() && std::ranges::none_of(advice, [&](std::string_view told) {
                return panel->versions.starts_with(told);
            }))
            advice.push_back(panel->versions);
    }
    constexpr std::size_t most = 8;
    if (names.size() > 1 && names.size() <= most && !advice.empty())
        throw UsageError(fmt::format("'{}' covers several panels: {}. {}", name, join(names),
                                     join(advice, " ")));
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
    refuse_family(name);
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
    for (const std::string& word : words_in(query)) {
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

std::vector<const Panel*> other_versions(const Panel& panel)
{
    // Spectra 6 took the place of seven-ink glass under the same names.
    const auto inks = [](const Panel& each) {
        return std::min<std::size_t>(ink_list(each).size(), 6);
    };
    std::vector<const Panel*> others = search_panels("");
    std::erase_if(others, [&](const Panel* other) {
        return other->name == panel.name || other->versions.empty() ||
               other->vendor != panel.vendor || other->inches != panel.inches ||
               inks(*other) != inks(panel);
    });
    return others;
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
