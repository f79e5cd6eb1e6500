// SPDX-License-Identifier: MIT
#include "waveform/import/arrays.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "waveform/import/tokens.hpp"
#include "waveform/source/source.hpp"

namespace epaper::waveform {
namespace {

constexpr int max_depth = 16;
constexpr std::int64_t defined_twice = -1;
constexpr std::int64_t max_value = 0xffffff;

/// Reads by recursive descent. After the first problem nothing more is consumed.
class Parser {
public:
    explicit Parser(std::string_view text) : tokens_(tokenise(text)) {}

    std::vector<Array> run()
    {
        while (has_more())
            read_statement();
        if (arrays_.empty())
            read_bare_lists();
        return std::move(arrays_);
    }

private:
    const Token& peek(std::size_t ahead = 0) const
    {
        return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
    }

    bool accept(std::string_view symbol)
    {
        const bool found = ok() && peek().is(symbol);
        at_ += found ? 1 : 0;
        return found;
    }

    bool has_more() const
    {
        return peek().kind != Token::Kind::end && arrays_.size() <= max_arrays;
    }
    bool ok() const { return array_.problem.empty(); }

    void complain(std::string problem)
    {
        if (ok()) {
            array_.problem = std::move(problem);
            array_.line = peek().line;
        }
    }

    void complain_of_token()
    {
        if (peek().kind == Token::Kind::end)
            complain("the text ends inside the array");
        else if (peek().kind == Token::Kind::condition)
            complain("the array has an #if inside; keep only the lines that you want");
        else
            complain(fmt::format("'{}' is not expected here; bytes look like 0x4f, with commas "
                                 "between them, and names must be defined above",
                                 peek().text.substr(0, 40)));
    }

    std::int64_t read_operand(int depth)
    {
        if (depth < max_depth && accept("(")) {
            const std::int64_t value = read_expression(depth + 1);
            if (!accept(")"))
                complain_of_token();
            return value;
        }
        std::optional<std::int64_t> value;
        if (peek().kind == Token::Kind::word) {
            const auto constant = constants_.find(peek().text);
            value = constant == constants_.end() ? parse_literal(peek().text) : constant->second;
        }
        if (!value)
            complain_of_token();
        else if (value == defined_twice)
            complain(fmt::format("{} is defined twice; keep the one that you want", peek().text));
        at_ += ok() ? 1 : 0;
        return value.value_or(0);
    }

    /// The operators that vendors use to join a level and its frames, the loosest first.
    std::int64_t read_expression(int depth, int precedence = 0)
    {
        const auto next = [&] {
            return precedence == 3 ? read_operand(depth) : read_expression(depth, precedence + 1);
        };
        for (std::int64_t value = next();;) {
            if (value < 0 || value > max_value) {
                complain(fmt::format("{} is not a byte", value));
                return 0;
            }
            if (precedence == 0 && accept("|"))
                value |= next();
            else if (precedence == 1 && accept("<<"))
                value <<= std::clamp<std::int64_t>(next(), 0, 32);
            else if (precedence == 2 && accept("+"))
                value += next();
            else if (precedence == 2 && accept("-"))
                value -= next();
            else if (precedence == 3 && accept("*"))
                value *= next();
            else
                return value;
        }
    }

    void add_byte(std::int64_t value)
    {
        if (value > 0xff)
            complain(fmt::format("{} is not a byte", value));
        else if (array_.bytes.size() == max_register_bytes)
            complain(fmt::format("it has more than {} bytes", max_register_bytes));
        else if (ok())
            array_.bytes.push_back(static_cast<std::uint8_t>(value));
    }

    void pad_to(std::size_t size)
    {
        while (ok() && array_.bytes.size() < size)
            add_byte(0);
    }

    void read_bytes_literal()
    {
        static constexpr std::string_view escapes = "0nrt\\'\"";
        static constexpr std::string_view meanings{"\0\n\r\t\\'\"", 7};
        for (std::string_view text = peek().text; ok() && !text.empty();) {
            std::size_t length = 1;
            std::optional<std::int64_t> value = static_cast<unsigned char>(text[0]);
            if (text.starts_with("\\x")) {
                length = 4;
                value = parse_literal(fmt::format("0x{}", text.substr(2, 2)));
            } else if (text[0] == '\\' && text.size() > 1) {
                length = 2;
                const std::size_t index = escapes.find(text[1]);
                value = index < meanings.size() ? std::optional(meanings[index]) : std::nullopt;
            }
            if (!value)
                complain("a bytes literal has a malformed escape");
            add_byte(value.value_or(0));
            text.remove_prefix(std::min(length, text.size()));
        }
        at_ += ok() ? 1 : 0;
    }

    /// Up to `closing`, or to the end of the text if that is empty.
    void read_items(std::string_view closing, int depth)
    {
        const auto closes = [&] {
            return closing.empty() ? peek().kind == Token::Kind::end : accept(closing);
        };
        while (ok() && !closes()) {
            const bool is_hexadecimal = peek().text.starts_with("0x");
            if (peek().is("{") || peek().is("[") || peek().kind == Token::Kind::bytes) {
                const std::size_t start = array_.bytes.size();
                read_sequence(depth + 1);
                pad_to(start + row_size_);
            } else {
                add_byte(read_expression(0));
            }
            if (accept(",") || (is_hexadecimal && peek().text.starts_with("0x")))
                continue;
            if (!closes())
                complain_of_token();
            return;
        }
    }

    /// Lists and bytes literals, with Python's `*` and `+`.
    void read_sequence(int depth)
    {
        if (depth > max_depth)
            complain("brackets are nested too deep");
        do {
            const std::size_t start = array_.bytes.size();
            if (accept("{"))
                read_items("}", depth);
            else if (accept("["))
                read_items("]", depth);
            else if (accept("("))
                read_items(")", depth);
            else if (peek().kind == Token::Kind::bytes)
                read_bytes_literal();
            else
                complain_of_token();
            if (accept("*"))
                repeat_from(start, read_operand(0));
        } while (accept("+") || (ok() && peek().kind == Token::Kind::bytes));
    }

    void repeat_from(std::size_t start, std::int64_t times)
    {
        const Bytes once(array_.bytes.begin() + static_cast<std::ptrdiff_t>(start),
                         array_.bytes.end());
        array_.bytes.resize(start);
        for (std::int64_t i = 0; i < times && ok() && !once.empty(); ++i) {
            for (const std::uint8_t each : once)
                add_byte(each);
        }
    }

    /// The name, and the sizes in brackets, of what is declared before the token at `end`.
    std::pair<std::string_view, std::vector<std::size_t>> read_declaration(std::size_t end)
    {
        constexpr std::size_t max_tokens = 64;
        std::size_t start = end - 1;
        while (start > statement_ && end - start < max_tokens &&
               tokens_[start - 1].line == tokens_[end - 1].line)
            --start;
        std::string_view name;
        for (; start < end && !tokens_[start].is("[") && !tokens_[start].is(":"); ++start) {
            if (tokens_[start].kind != Token::Kind::symbol)
                name = tokens_[start].text;
        }
        std::vector<std::size_t> sizes;
        for (at_ = start; at_ < end && sizes.size() < 2 && accept("[");) {
            const std::int64_t size = peek().is("]") ? 0 : read_expression(0);
            array_ = {};
            sizes.push_back(accept("]") ? static_cast<std::size_t>(size) : 0);
        }
        return {name, sizes};
    }

    /// Passes what stands between `=` and a list, such as `bytearray(` or `&`.
    bool skip_to_list()
    {
        for (std::size_t ahead = 0; ahead < 6 && peek(ahead).line <= peek().line + 1; ++ahead) {
            const Token& token = peek(ahead);
            const Token& before = tokens_[at_ + ahead - 1];
            const bool follows_name = before.kind == Token::Kind::word && before.text != "const";
            if (token.is("{") || token.kind == Token::Kind::bytes ||
                (token.is("[") && !follows_name) || (token.is("(") && ahead == 0)) {
                at_ += ahead;
                return true;
            }
            const bool is_name = token.kind == Token::Kind::word && !parse_literal(token.text);
            if (!is_name && !token.is("(") && !token.is(".") && !token.is("&"))
                break;
        }
        return false;
    }

    void read_constant(std::string_view name)
    {
        if (peek().text == "const" && peek(1).is("("))
            ++at_; // MicroPython
        const std::int64_t value = read_expression(0);
        // Anything but the end of the statement would be an operator that we do not know.
        if (ok() && (peek().kind != Token::Kind::symbol || peek().is(";") || peek().is(",")))
            constants_[name] = value;
        else
            constants_.erase(name);
    }

    void read_definition()
    {
        const std::string_view name = peek(1).text;
        const bool has_value = peek(2).line == peek().line;
        const auto earlier = constants_.extract(name);
        at_ += 2;
        if (has_value)
            read_constant(name);
        // We cannot tell which side of an #if the compiler would take.
        if (earlier && constants_.contains(name) && constants_[name] != earlier.mapped())
            constants_[name] = defined_twice;
    }

    void read_assignment()
    {
        const std::size_t sign = at_;
        const auto [name, sizes] = read_declaration(sign);
        at_ = sign + 1;
        if (!skip_to_list()) {
            read_constant(name);
            return;
        }
        array_ = {std::string(name), tokens_[sign].line, {}, {}};
        row_size_ = sizes.size() == 2 ? sizes[1] : 0;
        const std::size_t start = at_;
        read_sequence(0);
        if (tokens_[start].is("(") && array_.bytes.size() < 2) {
            // An expression after all, and no tuple.
            at_ = start;
            array_ = {};
            read_constant(name);
            return;
        }
        // C fills what an initialiser leaves out with zeros.
        if (!sizes.empty())
            pad_to(std::min(sizes[0], max_register_bytes + 1) *
                   std::clamp<std::size_t>(row_size_, 1, 256));
        arrays_.push_back(std::move(array_));
    }

    void read_statement()
    {
        array_ = {};
        const bool is_key =
            at_ > 0 && peek().is(":") && tokens_[at_ - 1].kind == Token::Kind::string;
        if (peek().kind == Token::Kind::define && peek(1).kind == Token::Kind::word) {
            read_definition();
        } else if (at_ > statement_ && (peek().is("=") || is_key)) {
            read_assignment();
        } else {
            ++at_;
            return;
        }
        statement_ = at_;
    }

    /// Lists without names, or numbers without brackets.
    void read_bare_lists()
    {
        row_size_ = 0;
        for (at_ = 0; has_more();) {
            array_ = {{}, peek().line, {}, {}};
            if (peek().kind == Token::Kind::word)
                read_items({}, 0);
            else
                read_sequence(0);
            while (accept(";") || accept(",")) {
            }
            // Text that does not even start like a list is something else.
            if (ok() || !array_.bytes.empty())
                arrays_.push_back(array_);
            if (!ok())
                return;
        }
    }

    std::vector<Token> tokens_;
    std::size_t at_ = 0;
    std::size_t statement_ = 0; ///< Where the last assignment ended.
    std::size_t row_size_ = 0;  ///< Of a two-dimensional array.
    std::map<std::string_view, std::int64_t> constants_;
    Array array_; ///< The one being read.
    std::vector<Array> arrays_;
};

} // namespace

std::vector<Array> find_arrays(std::string_view text)
{
    return Parser(text).run();
}

} // namespace epaper::waveform
