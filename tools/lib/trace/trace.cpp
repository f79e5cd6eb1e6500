// SPDX-License-Identifier: MIT
#include "trace/trace.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/gzip.hpp"
#include "core/number.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::trace {
namespace {

constexpr std::string_view version_key = "trace-version";
constexpr std::size_t bytes_per_line = 32;
constexpr std::array<std::string_view, 3> chip_words{"0", "1", "both"};

bool is_control(char c)
{
    return static_cast<unsigned char>(c) < 0x20 || c == 0x7f;
}

/// Takes the next word off the front of `rest`; empty at the end.
std::string_view next_word(std::string_view& rest)
{
    const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
    const auto begin = std::find_if_not(rest.begin(), rest.end(), is_blank);
    const auto end = std::find_if(begin, rest.end(), is_blank);
    rest = {end, rest.end()};
    return {begin, end};
}

/// Short and harmless enough to print on a terminal.
std::string excerpt(std::string_view word)
{
    std::string shown{word.substr(0, 24)};
    std::replace_if(
        shown.begin(), shown.end(), [](char c) { return is_control(c) || (c & 0x80) != 0; }, '?');
    return fmt::format("'{}{}'", shown, word.size() > shown.size() ? "..." : "");
}

class Parser {
public:
    explicit Parser(std::string_view name) : name_(name) {}

    Trace parse(std::string_view text)
    {
        while (!text.empty()) {
            const std::string_view line = text.substr(0, text.find('\n'));
            text.remove_prefix(std::min(text.size(), line.size() + 1));
            ++line_;
            const std::size_t hash = line.find('#');
            parse_event(line.substr(0, hash));
            if (hash != std::string_view::npos && trace_.events.empty())
                parse_heading(line.substr(hash + 1));
        }
        return std::move(trace_);
    }

private:
    [[noreturn]] void fail(std::string_view cause) const
    {
        throw Error(fmt::format("{}:{}: {}", name_, line_, cause));
    }

    void parse_heading(std::string_view comment)
    {
        const std::size_t colon = comment.find(':');
        if (colon == std::string_view::npos)
            return;
        const std::string key = lower_case(trim(comment.substr(0, colon)));
        const std::string_view value = trim(comment.substr(colon + 1));
        if (key == "panel" && trace_.panel.empty())
            trace_.panel = lower_case(value);
        if (key != version_key)
            return;
        const int version = to_number<int>(value).value_or(0);
        if (version < 1)
            fail(fmt::format("{} is not a trace version", excerpt(value)));
        if (version > format_version)
            fail(fmt::format("this is a version {} trace, and this epaper reads up to version {}",
                             version, format_version));
    }

    void parse_event(std::string_view rest)
    {
        const std::string word = lower_case(next_word(rest));
        if (word.empty())
            return;
        if (word == "data")
            return parse_data(rest);
        if (word == "reset")
            add(Event::Kind::reset);
        else if (word == "cmd")
            add(Event::Kind::command).opcode = parse_byte(next_word(rest));
        else if (word == "read")
            add(Event::Kind::read).count = parse_count(next_word(rest));
        else if (word == "delay")
            add(Event::Kind::delay).duration = parse_delay(next_word(rest));
        else if (word == "wait")
            add(Event::Kind::wait).level = parse_level(next_word(rest));
        else if (word == "chip")
            add(Event::Kind::select).chips = parse_chips(next_word(rest));
        else
            fail(fmt::format("{} is not reset, cmd, data, read, delay, wait or chip",
                             excerpt(word)));
        if (const std::string_view extra = next_word(rest); !extra.empty())
            fail(fmt::format("unexpected {} at the end of this {} line", excerpt(extra), word));
    }

    void parse_data(std::string_view rest)
    {
        if (trace_.events.empty() || trace_.events.back().kind != Event::Kind::data)
            add(Event::Kind::data);
        std::string_view word = next_word(rest);
        do {
            trace_.events.back().bytes.push_back(parse_byte(word));
            word = next_word(rest);
        } while (!word.empty());
    }

    std::uint8_t parse_byte(std::string_view word) const
    {
        const bool prefixed = word.starts_with("0x") || word.starts_with("0X");
        const std::string_view digits = word.substr(prefixed ? 2 : 0);
        const auto value = to_number<std::uint8_t>(digits, 16);
        if (!value || digits.size() > 2)
            fail(fmt::format("expected a byte in hexadecimal, not {}", excerpt(word)));
        return *value;
    }

    std::size_t parse_count(std::string_view word) const
    {
        const auto count = to_number<std::size_t>(word);
        if (!count || *count > max_read_bytes)
            fail(fmt::format("expected 0 to {} bytes, not {}", max_read_bytes, excerpt(word)));
        return *count;
    }

    std::chrono::nanoseconds parse_delay(std::string_view word) const
    {
        constexpr auto limit = std::chrono::milliseconds{max_delay}.count();
        const double ms = to_number<double>(word).value_or(-1);
        if (std::isnan(ms) || ms < 0 || ms > limit)
            fail(fmt::format("expected 0 to {} milliseconds, not {}", limit, excerpt(word)));
        return std::chrono::nanoseconds{std::llround(ms * 1e6)};
    }

    bool parse_level(std::string_view word) const
    {
        if (word != "0" && word != "1")
            fail(fmt::format("expected the level 0 or 1, not {}", excerpt(word)));
        return word == "1";
    }

    Chips parse_chips(std::string_view word) const
    {
        const auto* const found = std::find(chip_words.begin(), chip_words.end(), lower_case(word));
        if (found == chip_words.end())
            fail(fmt::format("expected the chip 0, 1 or both, not {}", excerpt(word)));
        return static_cast<Chips>(found - chip_words.begin() + 1);
    }

    Event& add(Event::Kind kind)
    {
        if (trace_.events.size() == max_events)
            fail(fmt::format("more than {} events", max_events));
        return trace_.events.emplace_back(Event{.kind = kind, .line = line_});
    }

    std::string_view name_;
    std::size_t line_ = 0;
    Trace trace_;
};

} // namespace

Trace parse(std::string_view contents, std::string_view name)
{
    if (is_gzipped(contents))
        return Parser{name}.parse(decode_text(gunzip(contents, max_file_bytes, name), name));
    return Parser{name}.parse(decode_text(contents, name));
}

Trace load(const std::filesystem::path& path)
{
    return parse(read_file(path, max_file_bytes), path.string());
}

Writer::Writer(std::string_view panel, std::string_view source, std::string_view does)
{
    for (const auto& [key, value] : {std::pair{"panel", panel}, {"source", source}, {"does", does}})
        if (!value.empty())
            comment(fmt::format("{}: {}", key, value));
    comment(fmt::format("{}: {}", version_key, format_version));
}

void Writer::comment(std::string_view text)
{
    text_ += "# ";
    for (const char c : text)
        text_ += is_control(c) ? ' ' : c;
    text_ += '\n';
}

void Writer::reset()
{
    text_ += "reset\n";
}

void Writer::command(std::uint8_t opcode, std::span<const std::uint8_t> parameters)
{
    text_ += fmt::format("cmd {:02x}\n", opcode);
    data(parameters);
}

void Writer::data(std::span<const std::uint8_t> bytes)
{
    constexpr std::string_view digits = "0123456789abcdef";
    while (!bytes.empty()) {
        const auto line = bytes.first(std::min(bytes.size(), bytes_per_line));
        bytes = bytes.subspan(line.size());
        text_ += "data";
        std::size_t at = text_.size();
        text_.append(3 * line.size(), ' ');
        for (const std::uint8_t byte : line) {
            text_[at + 1] = digits[byte >> 4];
            text_[at + 2] = digits[byte & 15];
            at += 3;
        }
        text_ += '\n';
    }
}

void Writer::read(std::size_t count)
{
    text_ += fmt::format("read {}\n", count);
}

void Writer::delay(std::chrono::nanoseconds duration)
{
    const auto bounded = std::clamp<std::chrono::nanoseconds>(duration, {}, max_delay);
    const auto us = std::chrono::round<std::chrono::microseconds>(bounded).count();
    if (us % 1000 == 0)
        text_ += fmt::format("delay {}\n", us / 1000);
    else
        text_ += fmt::format("delay {}.{:03}\n", us / 1000, us % 1000);
}

void Writer::wait(bool level)
{
    text_ += level ? "wait 1\n" : "wait 0\n";
}

void Writer::select(Chips chips)
{
    text_ += fmt::format("chip {}\n", chip_words.at(static_cast<std::size_t>(chips) - 1));
}

std::string Writer::take()
{
    return std::exchange(text_, {});
}

} // namespace epaper::trace
