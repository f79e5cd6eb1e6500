// SPDX-License-Identifier: MIT
#include <algorithm>

#include <fmt/core.h>

#include "common_options.hpp"
#include "core/file.hpp"
#include "epaper/controls.hpp"
#include "epaper/error.hpp"
#include "epaper/measured_inks.hpp"
#include "picture/inks/palette.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

struct Arguments {
    std::vector<std::string> words;
    const Panel* panel = nullptr;
    std::string device;
    bool forget = false;
};

/// In the form of the saved file, so that the output can be edited and given to --inks.
void list(const Panel& panel)
{
    const MeasuredInks saved = saved_inks(panel);
    PictureOptions options{.greys = panel.greys};
    saved.add_to(options);
    const picture::Palette palette(panel, options);
    const auto print = [](const std::string& line, bool is_saved) {
        fmt::print("{:<32}# {}\n", line, is_saved ? "yours" : "default");
    };
    if (const std::optional<fs::path> file = find_inks_file(panel))
        fmt::print("# From {}\n", file->string());
    for (int i = 0; i < palette.size(); ++i) {
        const Pigment pigment = palette.pigment(static_cast<Ink>(i));
        const auto [l, a, b] = palette.measured(static_cast<Ink>(i));
        print(fmt::format("{}={:.1f},{:.1f},{:.1f}", name_of(pigment), l, a, b),
              std::ranges::count(saved.swatches, pigment, &Swatch::pigment) > 0);
    }
    print(fmt::format("dot-gain={}", palette.dot_gain()), saved.dot_gain.has_value());
}

void save(const Panel& panel, const std::vector<std::string>& words)
{
    MeasuredInks inks = saved_inks(panel);
    for (const std::string& word : words)
        inks.set(word);
    inks.check(panel);
    const fs::path file = own_inks_file(panel);
    if (std::error_code error; !fs::create_directories(file.parent_path(), error) && error)
        throw Error(fmt::format("{}: {}", file.parent_path().string(), error.message()));
    write_file(file, inks.text());
}

void forget(const Panel& panel)
{
    const fs::path file = own_inks_file(panel);
    std::error_code error;
    const bool existed = fs::remove(file, error);
    if (error)
        throw Error(fmt::format("{}: {}", file.string(), error.message()));
    fmt::print("{} {}\n", existed ? "Removed" : "There is no", file.string());
    if (const std::optional<fs::path> other = find_inks_file(panel))
        fmt::print("{} still applies; sudo removes that one\n", other->string());
}

int run(const Arguments& arguments)
{
    if (arguments.panel != nullptr && !arguments.device.empty())
        throw UsageError("give --panel or --device, not both");
    if (arguments.forget && !arguments.words.empty())
        throw UsageError("--forget takes no inks");
    const Panel panel =
        arguments.panel != nullptr ? *arguments.panel : Controls::find(arguments.device).panel();
    if (arguments.forget) {
        forget(panel);
        return 0;
    }
    if (!arguments.words.empty())
        save(panel, arguments.words);
    list(panel);
    return 0;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    command.positional("INK", arguments.words, "NAME=L,a,b, NAME=#rrggbb or dot-gain=PERCENT")
        .is_required = false;
    add_panel_option(command, arguments.panel);
    add_device_option(command, arguments.device);
    command.flag("--forget", arguments.forget, "Go back to the default figures");
    command.details =
        "Lists the colours that pictures are dithered against, in CIELAB. What you give is saved "
        "for\nthe kind of panel, and 'epaper show' and 'epaper convert' use it from then on. With "
        "sudo it\ngoes to /etc/epaper, for every user and the timer; without, to ~/.config/epaper.";
    command.examples = {"epaper inks --panel hink-e037a39",
                        "sudo epaper inks black=13,6,-9 white=63,-4,0 red=24,38,27",
                        "sudo epaper inks --forget"};
    command.run = [&arguments] { return run(arguments); };
}

const Subcommand registered{"inks", "List a panel's ink colours, or save your own", define};

} // namespace
} // namespace epaper::cli
