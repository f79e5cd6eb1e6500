// SPDX-License-Identifier: MIT
#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "command.hpp"
#include "common_options.hpp"
#include "core/text.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"
#include "presenting.hpp"

namespace epaper::cli {
namespace {

struct Arguments {
    std::vector<std::string> words;
    std::string device;
    bool no_wait = false;
};

struct Wishes {
    std::map<std::string, std::string, std::less<>> values;
    bool redraw = false;
};

std::vector<std::string_view> known_names()
{
    std::vector<std::string_view> names;
    for (const Setting& setting : settings())
        names.push_back(setting.name);
    names.emplace_back("redraw");
    return names;
}

// People think in degrees; sysfs, like hwmon, in thousandths.
std::string millidegrees(const std::string& degrees)
{
    if (degrees == "auto")
        return degrees;
    double celsius = 0;
    parse_value(degrees, celsius);
    if (celsius < -40 || celsius > 85)
        throw UsageError(fmt::format("temperature cannot be '{}': it takes auto, or -40 to 85 "
                                     "degrees Celsius",
                                     degrees));
    return std::to_string(std::lround(celsius * 1000));
}

Wishes read_wishes(const std::vector<std::string>& words)
{
    const std::vector<std::string_view> known = known_names();
    Wishes wishes;
    for (auto word = words.begin(); word != words.end(); ++word) {
        const std::size_t equals = word->find('=');
        std::string name = lower_case(word->substr(0, equals));
        std::replace(name.begin(), name.end(), '-', '_');
        if (std::find(known.begin(), known.end(), name) == known.end())
            throw UsageError(fmt::format("unknown setting '{}'; known: {}", name, join(known)));
        if (name == "redraw") {
            if (equals != std::string::npos && word->substr(equals) != "=1")
                throw UsageError("redraw takes no value");
            wishes.redraw = true;
            continue;
        }
        if (equals == std::string::npos && ++word == words.end())
            throw UsageError(fmt::format("{0} needs a value, as in {0}=VALUE", name));
        const std::string value = lower_case(trim(word->substr(equals + 1)));
        wishes.values[name] = name == "temperature" ? millidegrees(value) : value;
    }
    return wishes;
}

void list(const Controls& controls)
{
    for (const Setting& setting : settings()) {
        std::string value = controls.get(setting.name);
        if (setting.name == "temperature" && value != "auto")
            value = fmt::format("{:g}", std::stod(value) / 1000);
        fmt::print("{:<28}# {}\n", fmt::format("{}={}", setting.name, value), setting.values);
    }
}

// All or nothing. The border, which alone touches the glass, is the last of settings().
void apply(const Controls& controls, const Wishes& wishes)
{
    std::vector<std::pair<std::string_view, std::string>> undo;
    try {
        for (const Setting& setting : settings()) {
            const auto wish = wishes.values.find(setting.name);
            if (wish == wishes.values.end())
                continue;
            std::string before = controls.get(setting.name);
            controls.set(setting.name, wish->second);
            undo.emplace_back(setting.name, std::move(before));
        }
        if (wishes.redraw)
            controls.redraw();
    } catch (const Error&) {
        for (const auto& [name, value] : undo)
            controls.set(name, value);
        throw;
    }
}

int set(const Arguments& arguments)
{
    const Wishes wishes = read_wishes(arguments.words);
    const Controls controls = Controls::find(arguments.device);
    if (arguments.words.empty())
        list(controls);
    apply(controls, wishes);
    if ((wishes.redraw || wishes.values.contains("border")) && !arguments.no_wait)
        wait_visibly(controls, controls.newest_frame());
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.positional("SETTING", arguments.words, "NAME=VALUE, or redraw").is_required = false;
    add_device_option(command, arguments.device);
    command.flag("--no-wait", arguments.no_wait, "Return before a redraw is on the glass");
    command.details = "Works beside a compositor. Without arguments, lists the settings. 'redraw' "
                      "gives the\npicture a full refresh. If one value is refused, none changes.\n";
    for (const Setting& setting : settings())
        command.details += fmt::format("\n  {:<20}{}", setting.name, setting.values);
    command.examples = {"epaper set", "epaper set fast_limit=5 min_interval_ms=2000",
                        "epaper set border=black", "epaper set redraw"};
    command.run = [&arguments] { return set(arguments); };
}

const Subcommand registered{"set", "Change how a panel refreshes", define};

} // namespace
} // namespace epaper::cli
