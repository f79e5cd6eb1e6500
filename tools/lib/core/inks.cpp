// SPDX-License-Identifier: MIT
#include "epaper/inks.hpp"

#include <string>

#include "core/rows.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

static_assert(static_cast<int>(Pigment::light_grey) == EPAPER_PIGMENT_LIGHT_GREY &&
              max_inks == EPAPER_MAX_INKS);

struct Spelling {
    std::string_view name;
    std::array<std::uint8_t, 3> code;
};

constexpr std::array<Spelling, 9> spellings{{{"black", {0, 0, 0}},
                                             {"white", {255, 255, 255}},
                                             {"red", {255, 0, 0}},
                                             {"yellow", {255, 255, 0}},
                                             {"green", {0, 255, 0}},
                                             {"blue", {0, 0, 255}},
                                             {"orange", {255, 128, 0}},
                                             {"dark-grey", {85, 85, 85}},
                                             {"light-grey", {170, 170, 170}}}};

} // namespace

InkList from_row(const epaper_palette& palette)
{
    InkList list{.name = palette.name, .dot_gain = palette.dot_gain != 0};
    for (int i = 0; i < palette.count; ++i) {
        Swatch& swatch = list.swatches.emplace_back();
        swatch.pigment = static_cast<Pigment>(palette.pigments[i]);
        if (const epaper_lab& tenths = palette.colours[i]; palette.colours[1].l != 0)
            swatch.colour = Lab{tenths.l / 10.0, tenths.a / 10.0, tenths.b / 10.0};
    }
    return list;
}

std::optional<Ink> InkList::find(Pigment pigment) const
{
    for (std::size_t i = 0; i < swatches.size(); ++i) {
        if (swatches[i].pigment == pigment)
            return static_cast<Ink>(i);
    }
    return std::nullopt;
}

const InkList& named_inks(std::string_view name)
{
    static const std::array lists{from_row(epaper_bw_palette),       from_row(epaper_bwr_palette),
                                  from_row(epaper_bwy_palette),      from_row(epaper_bwry_palette),
                                  from_row(epaper_spectra6_palette), from_row(epaper_acep_palette),
                                  from_row(epaper_grey_palette)};
    for (const InkList& list : lists) {
        if (list.name == name)
            return list;
    }
    throw UsageError("unknown list of inks '" + std::string(name) + "'");
}

const InkList& named_inks(Accent accent)
{
    constexpr std::array names{"bw", "bwr", "bwy"};
    return named_inks(names.at(static_cast<std::size_t>(accent)));
}

const InkList& grey_inks()
{
    return named_inks("grey4");
}

std::string_view name_of(Pigment pigment)
{
    return spellings.at(static_cast<std::size_t>(pigment)).name;
}

std::array<std::uint8_t, 3> code_of(Pigment pigment)
{
    return spellings.at(static_cast<std::size_t>(pigment)).code;
}

} // namespace epaper
