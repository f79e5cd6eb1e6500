// SPDX-License-Identifier: MIT
#include "wiring_options.hpp"

#include "core/text.hpp"

namespace epaper::cli {
namespace {

using system::Parameter;

std::string value_name(const Parameter& parameter)
{
    switch (parameter.kind) {
    case Parameter::Kind::number:
        return "N";
    case Parameter::Kind::pin:
        return "PIN";
    case Parameter::Kind::word:
        return "WORD";
    case Parameter::Kind::file:
        return "NAME";
    default:
        return "";
    }
}

} // namespace

void add_wiring_options(Command& command, system::Wiring& wiring)
{
    for (const Parameter& parameter : system::parameters()) {
        const std::vector<std::string_view> choices = split(parameter.choices, ',');
        const auto store = [&](const std::string& value) { wiring.set(parameter, value); };
        command
            .custom("--" + std::string(parameter.name), value_name(parameter),
                    std::string(parameter.help), store)
            .suggest({choices.begin(), choices.end()});
    }
}

} // namespace epaper::cli
