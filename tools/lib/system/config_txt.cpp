// SPDX-License-Identifier: MIT
#include "system/config_txt.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "system/config_lines.hpp"

namespace epaper::system {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view switched_off_mark = " # switched off by epaper setup";
constexpr std::size_t config_size_limit = std::size_t{1} << 20;

const Panel* known_panel(std::string_view name)
{
    const auto found = std::ranges::find(panels(), name, &Panel::name);
    return found == panels().end() ? nullptr : &*found;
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
    std::optional<long> busy_pin;
    const Panel* panel = nullptr; ///< If it is one that we know.
    bool on_waveshare = false;

    void take(const Words& words)
    {
        for (const std::string_view word : words) {
            const std::string_view name = name_in(word);
            if (name == "cs")
                chip_select = number_in(word).value_or(0);
            if (name == "busy-pin")
                busy_pin = number_in(word);
            if (name == "inky" || name == "adafruit")
                busy_pin = 17;
            on_waveshare |= name == "waveshare";
            if (name == "panel")
                panel = known_panel(value_in(word));
        }
    }

    long busy() const
    {
        const bool inky = panel != nullptr && panel->wiring == BoardWiring::inky && !on_waveshare;
        return busy_pin.value_or(inky ? 17 : 24);
    }

    bool takes_the_bus() const { return panel != nullptr && panel->chip_selects == 2; }

    bool clashes_with(const Entry& other) const
    {
        return chip_select == other.chip_select || busy() == other.busy() || takes_the_bus() ||
               other.takes_the_bus();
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

    void replace(std::size_t index, const std::string& line)
    {
        edit_.removed.emplace_back(without_ending(lines_[index].bytes));
        result_[index].clear();
        put(index, {line});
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

bool is_in_the_way(const Line& line, const Panel& panel)
{
    const std::optional<std::size_t> selects = selects_left_by(line);
    return selects && (*selects == 0) == (panel.chip_selects == 1);
}

fs::path included_file(const Line& line, const fs::path& folder)
{
    const fs::path file = folder / fs::path(line.value).relative_path();
    std::error_code error;
    return line.key == "include" && fs::is_regular_file(file, error) ? file : fs::path();
}

} // namespace

ConfigEdit add_panel(std::string_view config, const std::vector<std::string>& lines)
{
    const std::string addition = join(lines, "\n");
    const Entry wanted = survey(lines_of(addition)).entries.at(0);

    Editor editor(config);
    const Survey found = survey(editor.lines());
    std::optional<std::size_t> place;
    for (const Entry& entry : found.entries) {
        if (!entry.clashes_with(wanted))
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

ConfigEdit clear_the_bus(std::string_view config, const Panel& panel)
{
    Editor editor(config);
    for (const std::size_t index : live_lines(editor.lines())) {
        const Line& line = editor.lines()[index];
        if (is_in_the_way(line, panel))
            editor.replace(index,
                           fmt::format("#{}{}", without_ending(line.bytes), switched_off_mark));
    }
    return editor.finish();
}

ConfigEdit restore_the_bus(std::string_view config)
{
    Editor editor(config);
    for (std::size_t index = 0; index < editor.lines().size(); ++index) {
        const std::string_view line = without_ending(editor.lines()[index].bytes);
        if (line.starts_with('#') && line.ends_with(switched_off_mark))
            editor.replace(index,
                           std::string(line.substr(1, line.size() - 1 - switched_off_mark.size())));
    }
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

std::string with_includes(const fs::path& file)
{
    const std::string config = read_config(file);
    std::string whole;
    for (const Line& line : lines_of(config)) {
        const fs::path included = included_file(line, file.parent_path());
        const std::string text = included.empty() ? std::string(line.text) : read_config(included);
        for (const Line& each : lines_of(text))
            whole += std::string(each.text) + '\n';
    }
    return whole;
}

std::vector<fs::path> included_files(std::string_view config, const fs::path& folder)
{
    std::vector<fs::path> files;
    for (const Line& line : lines_of(config)) {
        const fs::path file = included_file(line, folder);
        if (!file.empty() && std::ranges::find(files, file) == files.end())
            files.push_back(file);
    }
    return files;
}

Spi0 spi0_for(const Panel& panel, const fs::path& file)
{
    const std::string config = with_includes(file);
    const std::vector<Line> lines = lines_of(config);
    Spi0 bus;
    bool in_its_overlay = false;
    for (const std::size_t index : live_lines(lines)) {
        const Line& line = lines[index];
        if (starts_overlay(line)) {
            const std::optional<std::size_t> selects = selects_left_by(line);
            in_its_overlay = selects && !is_in_the_way(line, panel);
            if (in_its_overlay) {
                bus.chip_selects = Spi0{}.chip_selects;
                bus.chip_selects.resize(*selects);
            }
        }
        if (!in_its_overlay || (!starts_overlay(line) && !sets_parameters(line)))
            continue;
        for (const std::string_view word : parameters_on(line)) {
            if (name_in(word) == "no_miso" && is_on(word))
                bus.has_miso = false;
            for (std::size_t select = 0; select < bus.chip_selects.size(); ++select) {
                if (name_in(word) == fmt::format("cs{}_pin", select))
                    bus.chip_selects[select] = number_in(word).value_or(0);
            }
        }
    }
    return bus;
}

fs::path overlay_file(const fs::path& file)
{
    const std::string config = with_includes(file);
    const std::vector<Line> lines = lines_of(config);
    std::string system;
    std::string overlays = "overlays/";
    for (const std::size_t index : live_lines(lines)) {
        if (lines[index].key == "os_prefix")
            system = lines[index].value;
        if (lines[index].key == "overlay_prefix")
            overlays = lines[index].value;
    }
    const auto on_card = [&](const std::string& name) {
        return file.parent_path() / fs::path(name).relative_path();
    };
    // The README is how the firmware tells that a system has overlays of its own.
    if (std::error_code error;
        !overlays.starts_with('/') && fs::exists(on_card(system + overlays + "README"), error))
        overlays.insert(0, system);
    return on_card(overlays + "epaper.dtbo");
}

void require_changeable(const fs::path& file)
{
    if (::access(file.c_str(), W_OK) != 0 && errno == EACCES)
        throw Error(fmt::format("no permission to change {}: use sudo", file.string()));
}

fs::path write_config(const fs::path& file, std::string_view text)
{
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
