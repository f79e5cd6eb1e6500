// SPDX-License-Identifier: MIT
#include "waveform/import/tokens.hpp"

#include <algorithm>
#include <cctype>
#include <string>

#include "core/number.hpp"
#include "core/text.hpp"

namespace epaper::waveform {
namespace {

constexpr std::size_t npos = std::string_view::npos;

bool is_word_character(char each)
{
    return std::isalnum(static_cast<unsigned char>(each)) != 0 || each == '_';
}

class Scanner {
public:
    explicit Scanner(std::string_view text) : rest_(text) {}

    std::vector<Token> run()
    {
        while (!rest_.empty())
            scan();
        tokens_.push_back({Token::Kind::end, {}, line_});
        return std::move(tokens_);
    }

private:
    std::string_view take(std::size_t length)
    {
        const std::string_view taken = rest_.substr(0, length);
        line_ += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
        rest_.remove_prefix(taken.size());
        return taken;
    }

    std::string_view take_word()
    {
        return take(std::find_if_not(rest_.begin(), rest_.end(), is_word_character) -
                    rest_.begin());
    }

    void skip_past(std::string_view opening, std::string_view closing)
    {
        take(opening.size());
        take(rest_.find(closing));
        take(closing.size());
    }

    void add(Token::Kind kind, std::string_view text)
    {
        if (hidden_depth_ == 0)
            tokens_.push_back({kind, text, line_});
    }

    void scan_string(Token::Kind kind)
    {
        const char quote = take(1)[0];
        std::size_t end = 0;
        while (end < rest_.size() && rest_[end] != quote && rest_[end] != '\n')
            end += rest_[end] == '\\' ? 2 : 1;
        add(kind, take(end));
        take(1);
    }

    /// In Python, and so wherever it is no directive that matters, "#" starts a comment.
    void scan_directive()
    {
        take(1);
        const std::string_view name = take_word();
        if (name == "define" || name == "undef") {
            add(Token::Kind::define, name);
            return;
        }
        const std::string_view argument = trim(take(rest_.find('\n')));
        const bool opens = name == "if" || name == "ifdef" || name == "ifndef";
        const bool divides = name == "else" || name == "elif";
        if (hidden_depth_ > 0) {
            hidden_depth_ += opens ? 1 : 0;
            hidden_depth_ -= name == "endif" || (divides && hidden_depth_ == 1) ? 1 : 0;
        } else if (name == "if" && argument.starts_with('0')) {
            hidden_depth_ = 1;
        } else if (opens || divides) {
            add(Token::Kind::condition, name);
        }
    }

    void scan()
    {
        const auto first = static_cast<unsigned char>(rest_[0]);
        // Web pages indent with no-break spaces, and a backslash only joins lines.
        if (std::isspace(first) != 0 || first == '\\')
            take(1);
        else if (rest_.starts_with("\u00a0"))
            take(2);
        else if (rest_.starts_with("//"))
            take(rest_.find('\n'));
        else if (rest_.starts_with("/*"))
            skip_past("/*", "*/");
        else if (rest_.starts_with(R"(""")") || rest_.starts_with("'''"))
            skip_past(rest_.substr(0, 3), rest_.substr(0, 3));
        else if (first == '#')
            scan_directive();
        else if (first == '"' || first == '\'')
            scan_string(Token::Kind::string);
        else if (rest_.starts_with("b\"") || rest_.starts_with("b'"))
            scan_bytes();
        else if (is_word_character(rest_[0]))
            add(Token::Kind::word, take_word());
        else
            add(Token::Kind::symbol, take(symbol_length()));
    }

    void scan_bytes()
    {
        take(1);
        scan_string(Token::Kind::bytes);
    }

    std::size_t symbol_length() const
    {
        if (rest_.starts_with("<<") || rest_.starts_with("::"))
            return 2;
        std::size_t length = 1;
        while (length < rest_.size() && (rest_[length] & 0xc0) == 0x80)
            ++length; // The rest of a UTF-8 character.
        return length;
    }

    std::string_view rest_;
    std::vector<Token> tokens_;
    int line_ = 1;
    int hidden_depth_ = 0;
};

} // namespace

std::vector<Token> tokenise(std::string_view text)
{
    return Scanner(text).run();
}

std::optional<std::int64_t> parse_literal(std::string_view text)
{
    const bool is_arduino = text.starts_with('B') && text.find_first_not_of("01", 1) == npos;
    std::string digits = lower_case(text);
    if (!is_arduino && (digits.empty() || std::isdigit(static_cast<unsigned char>(digits[0])) == 0))
        return std::nullopt;
    std::erase(digits, '_');
    digits.erase(digits.find_last_not_of("ul") + 1);

    int base = digits.size() > 1 && digits[0] == '0' ? 8 : 10;
    for (const auto& [prefix, its_base] : {std::pair{"0x", 16}, {"0b", 2}, {"0o", 8}, {"b", 2}}) {
        if (digits.starts_with(prefix)) {
            base = its_base;
            digits.erase(0, std::string_view(prefix).size());
            break;
        }
    }
    return to_number<std::int32_t>(digits, base);
}

} // namespace epaper::waveform
