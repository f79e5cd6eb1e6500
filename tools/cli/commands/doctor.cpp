// SPDX-License-Identifier: MIT
#include <sys/utsname.h>

#include <set>

#include <fmt/core.h>

#include "command.hpp"
#include "common_options.hpp"
#include "core/file.hpp"
#include "device/device_tree.hpp"
#include "device/diagnosis.hpp"
#include "device/test_card.hpp"
#include "epaper/error.hpp"
#include "epaper/ink_png.hpp"
#include "epaper/version.hpp"
#include "presenting.hpp"
#include "status_report.hpp"

namespace epaper::cli {
namespace {

namespace fs = std::filesystem;

struct Arguments {
    std::string device;
    bool test_card = false;
    bool report = false;
    const Panel* panel = nullptr;
    std::string output;
};

void print_check(const Check& check)
{
    const std::string_view verdict = check.passed ? "ok" : "FAIL";
    fmt::print("{:<6}{}: {}\n", check.is_note ? "note" : verdict, check.subject, check.text);
    std::fflush(stdout);
}

void print_versions()
{
    utsname system{};
    uname(&system);
    const fs::path module = "/sys/module/epaper_drm/version";
    const std::string board = device_tree::text(device_tree::root, "model");
    fmt::print("epaper {}\nmodule {}kernel {} {}\nboard {}\n\n", version(),
               fs::exists(module) ? read_file(module) : "not loaded\n", system.release,
               system.machine, board.empty() ? "unknown" : board);
}

std::string property_value(const device_tree::Node& node, const std::string& name)
{
    std::string value = device_tree::text(node, name);
    if (!value.empty())
        return " = " + value;
    for (const std::uint32_t cell : device_tree::cells(node, name))
        value += fmt::format("{} {}", value.empty() ? " =" : "", cell);
    return value;
}

void print_panels()
{
    for (const device_tree::Node& node : device_tree::panel_nodes()) {
        fmt::print("\n/{}\n", node.lexically_relative(device_tree::root).string());
        std::set<std::string> names;
        for (const fs::directory_entry& property : fs::directory_iterator(node))
            names.insert(property.path().filename());
        for (const std::string& name : names)
            fmt::print("  {}{}\n", name, property_value(node, name));
    }
    for (const Controls& controls : Controls::all()) {
        fmt::print("\n{}", status_text(controls));
        if (controls.get("last_refresh") == "none")
            fmt::print("  No BUSY time was measured yet: add --test-card.\n");
    }
}

bool draw_test_card(const std::string& device)
{
    try {
        const Controls controls = Controls::find(device);
        present(controls, test_card(controls.panel(), controls.size()), {.mode = Mode::full});
        print_check({"test card", true,
                     fmt::format("drawn, BUSY for {} ms. Look for a whole frame, a wedge at the "
                                 "top left, readable text and bars in the inks that they name",
                                 controls.get("last_busy_ms"))});
        return true;
    } catch (const Error& error) {
        print_check({"test card", false, error.what()});
        return false;
    }
}

int doctor(const Arguments& arguments)
{
    if (arguments.panel != nullptr || !arguments.output.empty()) {
        if (arguments.panel == nullptr || arguments.output.empty() || !arguments.test_card)
            throw UsageError("--panel and --output go together, and with --test-card");
        const Panel& panel = *arguments.panel;
        write_file(arguments.output, encode_png(test_card(panel, panel.size), ink_list(panel)));
        return 0;
    }

    if (arguments.report)
        print_versions();
    const bool well = diagnose(arguments.device, print_check) &&
                      (!arguments.test_card || draw_test_card(arguments.device));
    if (arguments.report)
        print_panels();
    return well ? 0 : 1;
}

void define(Command& command)
{
    auto& arguments = command.arguments<Arguments>();
    add_device_option(command, arguments.device).help = "Only this panel (default: all)";
    command.flag("--test-card", arguments.test_card, "Then draw a card that shows up mistakes");
    command.flag("--report", arguments.report, "Add what a bug report needs");
    add_panel_option(command, arguments.panel).help = "With --output: whose card";
    command.option("-o,--output", "FILE", arguments.output,
                   "Write the test card as it should look, and check nothing");
    command.details = "Checks the module, the overlay, the SPI device, the pins, permissions, BUSY "
                      "and the last\nerror, and gives the remedy for the first that fails. Only "
                      "--test-card changes the glass.";
    command.examples = {"epaper doctor", "epaper doctor --test-card --report",
                        "epaper doctor --test-card --panel hink-e037a39 -o card.png"};
    command.run = [&arguments] { return doctor(arguments); };
}

const Subcommand registered{"doctor", "Find out why a panel stays blank", define};

} // namespace
} // namespace epaper::cli
