// SPDX-License-Identifier: MIT
#include "system/overlay.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "core/text.hpp"
#include "epaper/error.hpp"

namespace epaper::system {
namespace {

bool is_made_of(std::string_view text, std::string_view punctuation)
{
    return std::all_of(text.begin(), text.end(), [punctuation](unsigned char c) {
        return std::isalnum(c) != 0 || punctuation.find(c) != std::string_view::npos;
    });
}

std::string label_reference(std::string_view label)
{
    if (label.starts_with('&'))
        label.remove_prefix(1);
    if (label.empty() || !is_made_of(label, "_") || std::isdigit(label.front()) != 0)
        throw UsageError(fmt::format("'{}' is not a device-tree label", label));
    return fmt::format("&{}", label);
}

std::string node_reference(std::string_view node)
{
    node = trim(node);
    if (node.starts_with("/dev/") || node.starts_with("/sys/"))
        throw UsageError(fmt::format("'{}' is not in the device tree: give a label, such as spi0, "
                                     "or a node's path, such as /soc/spi@5010000",
                                     node));
    if (node.starts_with('/') && is_made_of(node, "+,-./@_"))
        return fmt::format("&{{{}}}", node);
    return label_reference(node);
}

// Such as "&pio 2 7": all of a GPIO specifier but its flags.
std::string line_reference(std::string_view name, std::string_view pin)
{
    std::vector<std::string_view> parts = split(pin, ':');
    if (parts.size() == 1)
        parts.insert(parts.begin(), "gpio");
    try {
        if (parts.size() != 2 && parts.size() != 3)
            throw UsageError(fmt::format("'{}' is not a pin", pin));
        std::string reference = label_reference(parts.front());
        for (const std::string_view cell : std::span(parts).subspan(1))
            reference += fmt::format(" {}", parse_number(cell, 0, 65535));
        return reference;
    } catch (const UsageError& error) {
        throw UsageError(fmt::format("--{}: {}; write LABEL:N, such as gpio1:24, or LABEL:BANK:N",
                                     name, error.what()));
    }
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

std::string properties_of(const Wiring& wiring)
{
    std::map<std::string_view, std::string> pins;
    std::string source;
    for (const Parameter& parameter : parameters()) {
        if (!wiring.has(parameter.name) || parameter.property.empty())
            continue;
        const std::string& value = wiring.values.at(parameter.name);
        source += fmt::format("\t\t{}", parameter.property);
        if (parameter.kind == Parameter::Kind::pin) {
            const bool active_low = parameter.name == "reset-pin";
            pins[parameter.name] = line_reference(parameter.name, value);
            source += fmt::format(" = <{} {:d}>", pins[parameter.name], active_low);
        } else if (parameter.kind == Parameter::Kind::number) {
            source += fmt::format(" = <{}>", value);
        } else if (parameter.takes_value()) {
            source += fmt::format(" = \"{}\"", value);
        }
        source += ";\n";
    }
    if (wiring.panel->chip_selects == 2) {
        for (const std::string_view name : {"select0-pin", "select1-pin"})
            pins[name] = line_reference(name, wiring.values.at(name));
        source += fmt::format("\t\tselect-gpios = <{} 1>, <{} 1>;\n", pins["select0-pin"],
                              pins["select1-pin"]);
    }
    check_distinct(pins);
    return source;
}

} // namespace

std::string overlay_source(const Wiring& wiring, const Board& board)
{
    wiring.check();
    require_pins(wiring);
    std::string source = "// Written by 'epaper overlay'. Compile it with dtc -@.\n"
                         "/dts-v1/;\n/plugin/;\n";
    for (const std::string& node : board.disabled)
        source += fmt::format("\n{} {{\n\tstatus = \"disabled\";\n}};\n", node_reference(node));
    return source + fmt::format(R"(
{bus} {{
	#address-cells = <1>;
	#size-cells = <0>;
{bus_selects}	status = "okay";

	display@{cs:x} {{
		compatible = "{vendor},{name}";
		reg = <{cs}>;
		spi-max-frequency = <{speed}>;
{properties}	}};
}};
)",
                                fmt::arg("bus", node_reference(board.bus)),
                                fmt::arg("bus_selects",
                                         wiring.panel->chip_selects == 2 ? "\tcs-gpios;\n" : ""),
                                fmt::arg("cs", std::stoi(wiring.value_or("cs", "0"))),
                                fmt::arg("vendor", wiring.panel->vendor),
                                fmt::arg("name", wiring.panel->name),
                                fmt::arg("speed", wiring.value_or("speed", "4000000")),
                                fmt::arg("properties", properties_of(wiring)));
}

} // namespace epaper::system
