// SPDX-License-Identifier: MIT
#include "system/overlay.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "core/rows.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "system/pi_wiring.hpp"
#include "system/references.hpp"

namespace epaper::system {
namespace {

// Up to the Pi 4, in its maker's trees and in Debian's.
constexpr const char* pi_spi0 = "/soc/spi@7e204000";
constexpr const char* pi_gpio = "/soc/gpio@7e200000";

// As `epaper setup` would have it.
void take_pi_defaults(Wiring& wiring, Board& board)
{
    if (!board.tree || !board.tree->find(pi_spi0) || !board.tree->find(pi_gpio))
        throw UsageError("--bus is required, except with the --tree of a Raspberry Pi up to the 4");
    board.bus = pi_spi0;
    wiring = with_implied_board(wiring);
    check_bus(wiring, {});
    for (const auto& [name, pin] : pins_of(wiring))
        wiring.values[name] = fmt::format("{}:{}", pi_gpio, pin);
    if (wiring.has("waveshare") && !wiring.has("no-reset"))
        wiring.values.emplace("reset-us", "2000");
}

// A forgotten pin must not quietly change the protocol.
void require_pins(const Wiring& wiring)
{
    if (!wiring.has("busy-pin"))
        throw UsageError("--busy-pin is required");
    if (!wiring.has("dc-pin") && !wiring.has("three-wire"))
        throw UsageError("give --dc-pin, or --three-wire if the board has no such line");
    if (!wiring.has("reset-pin") && !wiring.has("no-reset"))
        throw UsageError("give --reset-pin, or --no-reset if the board has no such line");
    if (wiring.panel->chip_selects == 2 &&
        !(wiring.has("select0-pin") && wiring.has("select1-pin")))
        throw UsageError(fmt::format("{} has two chips: give --select0-pin and --select1-pin",
                                     wiring.panel->name));
}

// The flags of dt-bindings/gpio/gpio.h.
int flags_of(std::string_view pin, const Wiring& wiring)
{
    static const std::map<std::string, int> pulls{{"", 0}, {"up", 16}, {"down", 32}, {"none", 64}};
    if (pin == "busy-pin")
        return pulls.at(
            wiring.value_or("busy-pull", wants_busy_pull_up(*wiring.panel) ? "up" : ""));
    return pin == "dc-pin" || pin == "enable-pin" ? 0 : 1;
}

std::string property_of(std::string_view name, const std::vector<std::string>& entries)
{
    return entries.empty() ? fmt::format("\t{};\n", name)
                           : fmt::format("\t{} = <{}>;\n", name, join(entries, ">, <"));
}

class Writer {
public:
    Writer(const Wiring& wiring, const Board& board)
        : wiring_(wiring), board_(board), references_(board.tree),
          bus_(references_.path(board.bus, References::Kind::spi)),
          select_(std::stoul(wiring.value_or("cs", "0")))
    {
        for (const Parameter& parameter : parameters()) {
            const std::string_view name = parameter.name;
            if (parameter.kind == Parameter::Kind::pin && wiring.has(name))
                pins_[name] = references_.line(name, wiring.values.at(name));
        }
        check_distinct(pins_);
    }

    Overlay write()
    {
        std::string body = switched_off() + pi_pin_group();
        body += fmt::format("\n{} {{\n\t#address-cells = <1>;\n\t#size-cells = <0>;\n",
                            references_.target(board_.bus));
        body += bus_pins();
        body += bus_selects();
        body += fmt::format("\tstatus = \"okay\";\n\n{}}};\n", panel_node());

        std::string heading = "// Written by 'epaper overlay'. Compile it with dtc -@.\n";
        if (references_.fits_one_build()) {
            heading += "// It fits one build of the board's tree. Write it anew for another.\n";
            notes_.emplace_back("the tree has no labels, so this overlay fits only this very file. "
                                "Write it anew whenever a kernel brings another. dtc cannot "
                                "check it, so compile it with -@ -Wno-gpios_property");
        }
        return {heading + "/dts-v1/;\n/plugin/;\n" + references_.declarations() + body, notes_};
    }

private:
    bool has_two_chips() const { return wiring_.panel->chip_selects == 2; }
    bool bus_lacks(const char* property) const
    {
        return board_.tree && !board_.tree->has(bus_, property);
    }
    bool needs_pins() const { return bus_lacks("pinctrl-0") && board_.pinctrl.empty(); }
    std::string node_name() const { return fmt::format("display@{:x}", select_); }
    std::string specifier(std::string_view pin) const
    {
        return fmt::format("{} {}", pins_.at(pin), flags_of(pin, wiring_));
    }
    std::string pi_line(int pin)
    {
        return references_.line("tree", fmt::format("{}:{}", pi_gpio, pin));
    }

    std::string switched_off()
    {
        std::vector<std::string> nodes = board_.disabled;
        if (board_.tree) {
            for (const std::string& child : board_.tree->children(bus_)) {
                const std::vector<std::uint32_t> reg = board_.tree->cells(child, "reg");
                if (reg.empty() || (reg.front() != select_ && !has_two_chips()) ||
                    child.ends_with('/' + node_name()) ||
                    board_.tree->bytes(child, "status").starts_with("disabled") ||
                    std::ranges::any_of(board_.disabled, [&](const std::string& node) {
                        return references_.path(node) == child;
                    }))
                    continue;
                // It may be the flash that the board starts from.
                if (child.find("/spidev@") == std::string::npos)
                    throw UsageError(fmt::format("{0} has that chip select: choose another with "
                                                 "--cs, or give --disable {0}",
                                                 child));
                nodes.push_back(child);
            }
        }
        std::string source;
        for (const std::string& node : nodes)
            source +=
                fmt::format("\n{} {{\n\tstatus = \"disabled\";\n}};\n", references_.target(node));
        return source;
    }

    // Debian's trees have only a group that takes the chip selects too. Function 4 is ALT0.
    std::string pi_pin_group() const
    {
        if (bus_ != pi_spi0 || !needs_pins())
            return "";
        return fmt::format("\n{} {{\n\tepaper_spi_pins: epaper-spi-pins {{\n"
                           "\t\tbrcm,pins = <9 10 11>;\n\t\tbrcm,function = <4>;\n\t}};\n}};\n",
                           references_.target(pi_gpio));
    }

    std::string bus_pins()
    {
        std::vector<std::string> groups;
        groups.reserve(board_.pinctrl.size());
        for (const std::string& group : board_.pinctrl)
            groups.push_back(references_.pointer(group));
        if (needs_pins() && bus_ == pi_spi0)
            groups.emplace_back("&epaper_spi_pins");
        else if (needs_pins())
            notes_.emplace_back("the tree gives this bus no pins; if it needs some, name their "
                                "groups with --pinctrl");
        return groups.empty()
                   ? ""
                   : "\tpinctrl-names = \"default\";\n" + property_of("pinctrl-0", groups);
    }

    std::string bus_selects()
    {
        // Left without one, the driver in Debian's kernels would take GPIO 8 by itself.
        const bool bare_pi = bus_ == pi_spi0 && bus_lacks("cs-gpios");
        if (!bare_pi && !wiring_.has("cs-pin"))
            return has_two_chips() ? property_of("cs-gpios", {}) : "";

        std::vector<std::string> lines;
        if (!has_two_chips())
            lines = bare_pi ? std::vector{pi_line(8) + " 1", pi_line(7) + " 1"}
                            : references_.lines_in(bus_, "cs-gpios");
        if (wiring_.has("cs-pin")) {
            lines.resize(std::max(lines.size(), select_ + 1), "0");
            lines[select_] = specifier("cs-pin");
        } else if (has_two_chips()) {
            const std::string first = pi_line(8);
            if (std::ranges::any_of(pins_, [&](const auto& pin) { return pin.second == first; }))
                throw UsageError("with this tree, SPI0 needs a chip select of its own beside the "
                                 "panel's two: give --cs-pin a GPIO that is wired to nothing");
            lines = {first + " 1"};
        }
        return property_of("cs-gpios", lines);
    }

    std::string panel_node() const
    {
        std::string source = fmt::format("\t{} {{\n\t\tcompatible = \"{},{}\";\n\t\treg = "
                                         "<{}>;\n\t\tspi-max-frequency = <{}>;\n",
                                         node_name(), wiring_.panel->vendor, wiring_.panel->name,
                                         select_, wiring_.value_or("speed", "4000000"));
        for (const Parameter& parameter : parameters()) {
            if (!wiring_.has(parameter.name) || parameter.property.empty())
                continue;
            const std::string& value = wiring_.values.at(parameter.name);
            source += fmt::format("\t\t{}", parameter.property);
            if (parameter.kind == Parameter::Kind::pin)
                source += fmt::format(" = <{}>", specifier(parameter.name));
            else if (parameter.kind == Parameter::Kind::number)
                source += fmt::format(" = <{}>", value);
            else if (parameter.takes_value())
                source += fmt::format(" = \"{}\"", value);
            source += ";\n";
        }
        if (has_two_chips())
            source += '\t' + property_of("select-gpios",
                                         {specifier("select0-pin"), specifier("select1-pin")});
        return source + "\t};\n";
    }

    const Wiring& wiring_;
    const Board& board_;
    References references_;
    std::string bus_; ///< Its path; empty without a tree.
    std::size_t select_;
    std::map<std::string_view, std::string> pins_;
    std::vector<std::string> notes_;
};

} // namespace

Overlay make_overlay(Wiring wiring, Board board)
{
    wiring.check();
    if (board.bus.empty())
        take_pi_defaults(wiring, board);
    else if (wiring.has("waveshare") || wiring.has("inky") || wiring.has("adafruit"))
        throw UsageError("a board's name stands for pins of a Raspberry Pi's SPI0: give that Pi's "
                         "--tree, and no --bus");
    require_pins(wiring);
    return Writer(wiring, board).write();
}

} // namespace epaper::system
