// SPDX-License-Identifier: MIT
#include "system/config_txt.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <optional>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::system {
namespace {

namespace fs = std::filesystem;
using Words = std::vector<std::string_view>;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::size_t config_size_limit = std::size_t{1} << 20;

struct Line {
    std::string_view bytes; ///< With the ending.
    std::string_view text;  ///< Without it, or any comment.
    std::string key;        ///< In lower case; a filter such as "[pi4]" is all key.
    std::string_view value;
};

std::string_view without_ending(std::string_view bytes)
{
    return bytes.substr(0, bytes.find_first_of("\r\n"));
}

std::vector<Line> lines_of(std::string_view config)
{
    std::vector<Line> lines;
    if (config.starts_with(byte_order_mark))
        config.remove_prefix(byte_order_mark.size());
    while (!config.empty()) {
        const std::size_t length = without_ending(config).size();
        const std::size_t ending = config.substr(length).starts_with("\r\n") ? 2 : 1;
        Line& line = lines.emplace_back(Line{.bytes = config.substr(0, length + ending)});
        config.remove_prefix(line.bytes.size());
        line.text = trim(line.bytes.substr(0, line.bytes.find('#')));
        const std::size_t end = std::min(line.text.find_first_of("= \t"), line.text.size());
        line.key = lower_case(line.text.substr(0, end));
        line.value = trim(line.text.substr(end));
        if (line.value.starts_with('='))
            line.value = trim(line.value.substr(1));
    }
    return lines;
}

bool starts_overlay(const Line& line)
{
    return line.key == "dtoverlay" || line.key == "device_tree_overlay";
}

bool sets_parameters(const Line& line)
{
    return line.key == "dtparam" || line.key == "device_tree_param";
}

// The overlay's name, if any, ends at a comma or a colon.
std::string_view overlay_name(const Line& line)
{
    return trim(line.value.substr(0, line.value.find_first_of(",:")));
}

Words parameters_on(const Line& line)
{
    const std::size_t start = starts_overlay(line) ? line.value.find_first_of(",:") + 1 : 0;
    Words words = split(line.value.substr(start), ',');
    std::transform(words.begin(), words.end(), words.begin(), trim);
    return words;
}

std::string_view name_in(std::string_view word)
{
    return word.substr(0, word.find('='));
}

// A dtparam that the overlay does not have is meant for the board, as in dtparam=spi=on.
bool is_ours(std::string_view word)
{
    const std::string_view name = name_in(word);
    return name == "panel" || std::any_of(parameters().begin(), parameters().end(),
                                          [name](const auto& each) { return each.name == name; });
}

/// One use of our overlay.
struct Entry {
    std::vector<std::size_t> lines;
    bool unconditional = true;
    long chip_select = 0;
    long busy_pin = 24;

    void take(const Words& words)
    {
        for (const std::string_view word : words) {
            const std::string value(word.substr(word.find('=') + 1));
            if (name_in(word) == "cs")
                chip_select = std::strtol(value.c_str(), nullptr, 0);
            if (name_in(word) == "busy-pin")
                busy_pin = std::strtol(value.c_str(), nullptr, 0);
            if (name_in(word) == "inky" || name_in(word) == "adafruit")
                busy_pin = 17;
        }
    }
};

struct Survey {
    std::vector<Entry> entries;
    bool ends_unconditional = true;
};

Survey survey(const std::vector<Line>& lines)
{
    Survey found;
    bool in_ours = false;
    bool switched_off = false;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const Line& line = lines[index];
        // An included file may end under a filter of its own.
        if (line.key.starts_with('[') || line.key == "include")
            found.ends_unconditional = line.key == "[all]";
        switched_off = line.key == "[none]" || (switched_off && line.key != "[all]");
        if (switched_off)
            continue;
        if (starts_overlay(line)) {
            in_ours = overlay_name(line) == "epaper";
            if (in_ours)
                found.entries.push_back({.unconditional = found.ends_unconditional});
        }
        const Words words = parameters_on(line);
        const bool continues = sets_parameters(line) && std::ranges::any_of(words, is_ours);
        if (in_ours && (starts_overlay(line) || continues)) {
            found.entries.back().lines.push_back(index);
            found.entries.back().take(words);
        }
    }
    return found;
}

class Editor {
public:
    explicit Editor(std::string_view config) : config_(config), lines_(lines_of(config))
    {
        for (const Line& line : lines_)
            result_.emplace_back(line.bytes);
        if (!lines_.empty() && lines_[0].bytes != without_ending(lines_[0].bytes))
            newline_ = lines_[0].bytes.substr(without_ending(lines_[0].bytes).size());
    }

    const std::vector<Line>& lines() const { return lines_; }

    void remove(const Entry& entry)
    {
        for (const std::size_t index : entry.lines) {
            edit_.removed.emplace_back(without_ending(lines_[index].bytes));
            result_[index].clear();
            Words others = parameters_on(lines_[index]);
            std::erase_if(others, is_ours);
            if (sets_parameters(lines_[index]) && !others.empty())
                put(index, {"dtparam=" + join(others, ",")});
        }
    }

    void put(std::size_t index, const std::vector<std::string>& lines)
    {
        for (const std::string& line : lines) {
            result_[index] += line + newline_;
            edit_.added.push_back(line);
        }
    }

    void append(const std::vector<std::string>& lines)
    {
        const bool unended = !result_.empty() && !result_.back().empty() &&
                             result_.back() == without_ending(result_.back());
        result_.push_back(unended ? newline_ : "");
        put(result_.size() - 1, lines);
    }

    ConfigEdit finish()
    {
        edit_.text = config_.starts_with(byte_order_mark) ? byte_order_mark : "";
        for (const std::string& line : result_)
            edit_.text += line;
        if (std::ranges::equal(lines_, lines_of(edit_.text), {}, &Line::text, &Line::text))
            return {.text = std::string(config_)};
        return edit_;
    }

private:
    std::string_view config_;
    std::vector<Line> lines_;
    std::vector<std::string> result_;
    std::string newline_ = "\n";
    ConfigEdit edit_;
};

// Every pin that the overlay will take, by its parameter.
std::map<std::string_view, std::string> pins_of(const Wiring& wiring)
{
    const bool inky = wiring.has("inky") || wiring.has("adafruit");
    std::map<std::string_view, std::string> pins{{"busy-pin", inky ? "17" : "24"}};
    if (!wiring.has("three-wire"))
        pins["dc-pin"] = inky ? "22" : "25";
    if (!wiring.has("no-reset"))
        pins["reset-pin"] = inky ? "27" : "17";
    if (wiring.has("waveshare"))
        pins["enable-pin"] = "18";
    for (const Parameter& parameter : parameters()) {
        if (parameter.kind != Parameter::Kind::pin || !wiring.has(parameter.name))
            continue;
        try {
            pins[parameter.name] =
                std::to_string(parse_number(wiring.values.at(parameter.name), 0, 53));
        } catch (const UsageError& error) {
            throw UsageError(
                fmt::format("--{}: {}; give the GPIO's number", parameter.name, error.what()));
        }
    }
    return pins;
}

} // namespace

std::vector<std::string> config_lines(const Wiring& wiring)
{
    wiring.check();
    const auto pins = pins_of(wiring);
    auto with_bus = pins;
    with_bus.insert({{"the data line", "10"}, {"the clock", "11"}});
    if (const std::string select = wiring.value_or("cs", "0"); select == "0" || select == "1")
        with_bus["the chip select"] = select == "0" ? "8" : "7";
    check_distinct(with_bus);

    std::vector<std::string> lines{fmt::format("dtoverlay=epaper,panel={}", wiring.panel->name)};
    for (const Parameter& parameter : parameters()) {
        const std::string_view name = parameter.name;
        if (!wiring.has(name))
            continue;
        std::string word(name);
        if (parameter.takes_value())
            word += '=' + (pins.contains(name) ? pins : wiring.values).at(name);
        // The carriage return of a file from Windows may count too.
        if (lines.back().size() + 1 + word.size() < config_line_limit)
            lines.back() += ',' + word;
        else
            lines.push_back("dtparam=" + word);
        if (lines.back().size() >= config_line_limit)
            throw UsageError(
                fmt::format("--{} is too long: the firmware reads {} characters a line", name,
                            config_line_limit));
    }
    return lines;
}

ConfigEdit add_panel(std::string_view config, const std::vector<std::string>& lines)
{
    const std::string addition = join(lines, "\n");
    const Entry wanted = survey(lines_of(addition)).entries.at(0);

    Editor editor(config);
    const Survey found = survey(editor.lines());
    std::optional<std::size_t> place;
    for (const Entry& entry : found.entries) {
        if (entry.chip_select != wanted.chip_select && entry.busy_pin != wanted.busy_pin)
            continue;
        editor.remove(entry);
        if (entry.unconditional && !place)
            place = entry.lines.front();
    }
    if (place) {
        editor.put(*place, lines);
        return editor.finish();
    }
    if (!found.ends_unconditional)
        editor.append({"[all]"});
    editor.append(lines);
    return editor.finish();
}

ConfigEdit remove_panels(std::string_view config)
{
    Editor editor(config);
    for (const Entry& entry : survey(editor.lines()).entries)
        editor.remove(entry);
    return editor.finish();
}

fs::path find_config()
{
    // Newer systems leave a note at the older place.
    for (const char* file : {"/boot/firmware/config.txt", "/boot/config.txt"}) {
        if (std::error_code error; fs::exists(file, error))
            return file;
    }
    throw Error("there is no config.txt in /boot/firmware or /boot. Name one with --config; if "
                "this is not a Raspberry Pi, see 'epaper overlay --help'");
}

std::string read_config(const fs::path& file)
{
    std::string config = read_file(file, config_size_limit);
    if (config.find('\0') != std::string::npos)
        throw Error(fmt::format("{}: not plain text, which is all that the firmware reads; save it "
                                "as UTF-8",
                                file.string()));
    if (config.starts_with("DO NOT EDIT THIS FILE"))
        throw Error(fmt::format("{}: only a note that the file has moved to /boot/firmware; is the "
                                "boot partition mounted there?",
                                file.string()));
    return config;
}

std::vector<fs::path> included_files(std::string_view config, const fs::path& folder)
{
    std::vector<fs::path> files;
    for (const Line& line : lines_of(config)) {
        const fs::path file = folder / fs::path(line.value).relative_path();
        if (std::error_code error; line.key == "include" && fs::is_regular_file(file, error))
            files.push_back(file);
    }
    return files;
}

fs::path overlay_file(std::string_view config, const fs::path& folder)
{
    std::string_view prefix = "overlays/";
    for (const Line& line : lines_of(config)) {
        if (line.key == "overlay_prefix")
            prefix = line.value;
    }
    return folder / fs::path(fmt::format("{}epaper.dtbo", prefix)).relative_path();
}

fs::path write_config(const fs::path& file, std::string_view text)
{
    if (::access(file.c_str(), W_OK) != 0 && errno == EACCES)
        throw Error(fmt::format("no permission to change {}: use sudo", file.string()));
    fs::path backup = file.string() + ".backup";
    for (int number = 2; fs::exists(fs::symlink_status(backup)); ++number)
        backup = fmt::format("{}.backup{}", file.string(), number);
    write_file(backup, read_file(file));
    write_file(file, text);
    // People pull the plug to reboot.
    ::sync();
    return backup;
}

} // namespace epaper::system
