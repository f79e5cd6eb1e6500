// SPDX-License-Identifier: MIT
// The words of C or Python text, enough to find arrays in it.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace epaper::waveform {

struct Token {
    enum class Kind {
        word,      ///< A name or a number.
        symbol,    ///< One character, or "<<" or "::".
        string,    ///< Without its quotes.
        bytes,     ///< A Python b"...", without its quotes.
        define,    ///< "#define" or "#undef"; the rest of its line follows as tokens.
        condition, ///< "#if" and its like.
        end
    };

    Kind kind = Kind::end;
    std::string_view text;
    int line = 0;

    bool is(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
};

/// Leaves out comments and whatever "#if 0" hides. The last token is an `end`. Never fails.
std::vector<Token> tokenise(std::string_view text);

/// A decimal, 0x, 0b, 0o, octal or Arduino B0101 literal below 2^31.
std::optional<std::int64_t> parse_literal(std::string_view text);

} // namespace epaper::waveform
