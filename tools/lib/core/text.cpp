// SPDX-License-Identifier: MIT
#include "core/text.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include <fmt/core.h>

#include "epaper/error.hpp"

namespace epaper {
namespace {

using namespace std::string_view_literals;

struct Encoding {
    std::string_view mark;
    const char* name;
};

Encoding detect_encoding(std::string_view bytes)
{
    // UTF-32's mark begins with UTF-16's, so it comes first.
    constexpr std::array marked{Encoding{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                Encoding{"\0\0\xfe\xff"sv, "UTF-32BE"},
                                Encoding{"\xff\xfe", "UTF-16LE"}, Encoding{"\xfe\xff", "UTF-16BE"},
                                Encoding{"\xef\xbb\xbf", "UTF-8"}};
    for (const Encoding& encoding : marked) {
        if (bytes.starts_with(encoding.mark))
            return encoding;
    }
    // Our formats all begin in ASCII, which gives unmarked UTF-16 away.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
        return {"", bytes[0] == '\0' ? "UTF-16BE" : "UTF-16LE"};
    return {"", "UTF-8"};
}

std::optional<std::string> to_utf8(std::string input, const char* encoding)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(converter) == -1)
        return std::nullopt;
    std::string output(input.size() * 3, '\0');
    char* in = input.data();
    char* out = output.data();
    std::size_t in_left = input.size();
    std::size_t out_left = output.size();
    iconv(converter, &in, &in_left, &out, &out_left);
    iconv_close(converter);
    if (in_left != 0)
        return std::nullopt;
    output.resize(output.size() - out_left);
    return output;
}

std::string with_plain_newlines(std::string_view text)
{
    std::string plain;
    plain.reserve(text.size());
    char previous = '\0';
    for (const char c : text) {
        if (c != '\n' || previous != '\r')
            plain += c == '\r' ? '\n' : c;
        previous = c;
    }
    return plain;
}

} // namespace

std::string decode_text(std::string_view bytes, std::string_view source)
{
    const Encoding encoding = detect_encoding(bytes);
    const std::string body(bytes.substr(encoding.mark.size()));
    std::optional<std::string> text = to_utf8(body, encoding.name);
    // Only comments and names can hold other than ASCII, so a wrong code page does no harm.
    if (!text && encoding.name == "UTF-8"sv)
        text = to_utf8(body, "WINDOWS-1252");
    if (!text && encoding.name == "UTF-8"sv)
        text = to_utf8(body, "ISO-8859-1");
    if (!text || text->find('\0') != std::string::npos)
        throw Error(fmt::format("{}: not a text file", source));
    return with_plain_newlines(*text);
}

std::string_view trim(std::string_view text)
{
    constexpr std::string_view space = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(space), text.size()));
    return text.substr(0, text.find_last_not_of(space) + 1);
}

std::string lower_case(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower) {
        if (c >= 'A' && c <= 'Z')
            c = static_cast<char>(c - 'A' + 'a');
    }
    return lower;
}

std::string join(std::span<const std::string_view> words, std::string_view separator)
{
    std::string joined;
    for (std::size_t i = 0; i < words.size(); ++i)
        joined.append(i == 0 ? "" : separator).append(words[i]);
    return joined;
}

std::string join(std::span<const std::string> words, std::string_view separator)
{
    return join(std::vector<std::string_view>(words.begin(), words.end()), separator);
}

std::vector<std::string_view> split(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find(separator), text.size());
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(std::min(end + 1, text.size()));
    }
    return pieces;
}

std::string format_c_bytes(std::span<const std::uint8_t> bytes, std::size_t per_line,
                           std::string_view indent)
{
    std::string text;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        const bool ends_line = (i + 1) % per_line == 0 || i + 1 == bytes.size();
        text += fmt::format("{}0x{:02x},{}", i % per_line == 0 ? indent : " ", bytes[i],
                            ends_line ? "\n" : "");
    }
    return text;
}

} // namespace epaper
