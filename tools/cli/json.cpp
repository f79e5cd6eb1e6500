// SPDX-License-Identifier: MIT
#include "json.hpp"

#include <fmt/core.h>

#include "core/text.hpp"

namespace epaper::cli {

std::string json_text(std::string_view text)
{
    std::string quoted = "\"";
    for (const char c : decode_text(text, "a value")) {
        if (c == '"' || c == '\\' || static_cast<unsigned char>(c) < ' ')
            quoted += fmt::format("\\u{:04x}", static_cast<int>(c));
        else
            quoted += c;
    }
    return quoted + '"';
}

std::string json_inks(const InkList& inks)
{
    std::vector<std::string> names;
    names.reserve(inks.size());
    for (const Swatch& swatch : inks.swatches)
        names.push_back(json_text(name_of(swatch.pigment)));
    return fmt::format("[{}]", join(names));
}

std::string json_array(const std::vector<JsonObject>& objects)
{
    std::vector<std::string> texts;
    for (const JsonObject& object : objects) {
        std::vector<std::string> members;
        for (const auto& [key, value] : object)
            members.push_back(fmt::format("    \"{}\": {}", key, value));
        texts.push_back(fmt::format("  {{\n{}\n  }}", join(members, ",\n")));
    }
    return texts.empty() ? "[]\n" : fmt::format("[\n{}\n]\n", join(texts, ",\n"));
}

} // namespace epaper::cli
