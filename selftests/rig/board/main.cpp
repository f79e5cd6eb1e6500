// SPDX-License-Identifier: MIT
// Usage: rig-board BASE.dtb OVERLAY.dtbo shipped|own FOLDER PANEL[,OPTION...]...
//
// Puts panels on the rig's board. Writes FOLDER/board.dtb for the kernel, and FOLDER/panels, which
// tells the server what is wired where.
#include <algorithm>
#include <cstdio>
#include <filesystem>

#include <fmt/core.h>

#include "core/file.hpp"
#include "core/text.hpp"
#include "epaper/error.hpp"
#include "epaper/panel.hpp"
#include "sim/reading.hpp"

#include "harness/fields.hpp"
#include "rig/board/overlay.hpp"
#include "rig/bridge/epaper_bridge.h"
#include "rig/server/mishaps.hpp"

namespace rig {
namespace {

using epaper::UsageError;

constexpr std::size_t max_panels = 48;
/// Below this are a Raspberry Pi's pins, which the first panel uses.
constexpr int first_spare_line = 28;
constexpr std::size_t gpio_line_offset = 4;
constexpr std::size_t gpio_size = 12;
/// Beyond the last bus.
constexpr std::size_t no_target = max_panels * BRIDGE_CHIP_SELECTS;

struct Host {
    bool nine_bit_words = false;
    bool half_duplex = true;
    bool chip_selects = true;
    /// A panel with two chip selects shares its bus with none.
    bool shared = true;
    std::uint32_t max_transfer = BRIDGE_MAX_TRANSFER;

    bool operator==(const Host&) const = default;
};

/// One --panel.
struct Order {
    const epaper::Panel* panel = nullptr;
    Host host;
    bool supply = false;
    std::vector<std::string> parameters;
    /// Fields that are passed on to the server.
    std::string simulation;
    std::string faults;
};

void add_option(Order& order, std::string_view option)
{
    const auto key = option.substr(0, option.find('='));
    const auto value = option.substr(std::min(option.size(), key.size() + 1));
    if (option == "host-9bit") {
        order.host.nine_bit_words = true;
    } else if (option == "host-no-read") {
        order.host.half_duplex = false;
    } else if (option == "host-0cs") {
        order.host.chip_selects = false;
    } else if (key == "host-limit") {
        const auto limit = to_integer(value);
        if (limit < 1 || limit > BRIDGE_MAX_TRANSFER)
            throw UsageError(fmt::format("host-limit is 1 to {} bytes", BRIDGE_MAX_TRANSFER));
        order.host.max_transfer = static_cast<std::uint32_t>(limit);
    } else if (option == "supply") {
        order.supply = true;
    } else if (option == "real-time") {
        order.simulation += " real-time=1";
    } else if (key == "reading") {
        order.simulation += " reading=" + epaper::sim::find_reading(*order.panel, value).name;
    } else if (key == "celsius") {
        order.simulation += fmt::format(" celsius={}", to_real(value));
    } else if (key == "fault") {
        Mishaps().add(value);
        order.faults += fmt::format("{},", value);
    } else if (!option.empty()) {
        order.parameters.emplace_back(option);
    }
}

Order parse_order(std::string_view text)
{
    const auto words = epaper::split(text, ',');
    Order order;
    order.simulation = fmt::format("spec={}", text);
    std::erase_if(order.simulation, [](unsigned char c) { return c <= ' '; });
    order.panel = &epaper::find_panel(words.empty() ? "" : epaper::trim(words.front()));
    order.host.shared = order.panel->chip_selects == 1;
    for (std::size_t i = 1; i < words.size(); ++i)
        add_option(order, epaper::trim(words[i]));
    return order;
}

class Board {
public:
    Board(Tree base, Tree overlay) : tree_(std::move(base)), overlay_(std::move(overlay)) {}

    /// Applies the shipped overlay once more, with a chip select and pins that are still free.
    void add_shipped(const Order& order)
    {
        const auto bus = bus_for(order.host);
        std::vector<std::string> parameters{fmt::format("panel={}", order.panel->name),
                                            fmt::format("cs={}", free_chip_select(bus))};
        if (!nodes_.empty())
            for (const auto* pin : {"dc-pin", "reset-pin", "busy-pin"})
                parameters.push_back(fmt::format("{}={}", pin, next_line_++));
        if (!nodes_.empty() && order.panel->chip_selects == 2)
            for (const auto* pin : {"select0-pin", "select1-pin"})
                parameters.push_back(fmt::format("{}={}", pin, next_line_++));
        parameters.insert(parameters.end(), order.parameters.begin(), order.parameters.end());

        Labels labels{{"spi0", bus_path(bus)}};
        if (bus != 0)
            labels["spidev0"] = labels["spidev1"] = labels["spi0_cs_pins"] = "/no-spidev";
        apply_overlay(tree_, overlay_, parameters, labels);
        wire(order, bus);
    }

    /// A user's overlay is applied once, and describes every panel.
    void add_own(const Order& order)
    {
        if (nodes_.empty()) {
            bus_for(order.host);
            apply_overlay(tree_, overlay_, order.parameters);
        }
        wire(order, 0);
    }

    void save(const std::filesystem::path& folder) const
    {
        epaper::write_file(folder / "board.dtb", tree_.blob());
        epaper::write_file(folder / "panels", wiring_);
    }

private:
    static std::string bus_path(std::size_t bus) { return fmt::format("/bridge/spi-{}", bus); }

    /// The enabled panels on a bus, by chip select.
    std::map<std::uint32_t, std::string> panels_on(std::size_t bus) const
    {
        std::map<std::uint32_t, std::string> found;
        for (const auto& node : tree_.children(bus_path(bus)))
            if (node.find("/spidev@") == std::string::npos &&
                tree_.get_string(node, "status") != "disabled")
                found[tree_.get_cell(node, "reg").value_or(0)] = node;
        return found;
    }

    std::uint32_t free_chip_select(std::size_t bus) const
    {
        const auto taken = panels_on(bus);
        std::uint32_t chip_select = 0;
        while (taken.contains(chip_select))
            ++chip_select;
        return chip_select;
    }

    /// Panels that ask for the same kind of host share a bus until it is full.
    std::size_t bus_for(const Host& host)
    {
        for (std::size_t bus = 0; bus < hosts_.size(); ++bus)
            if (host.shared && hosts_[bus] == host && free_chip_select(bus) < BRIDGE_CHIP_SELECTS)
                return bus;

        const auto bus = hosts_.size();
        hosts_.push_back(host);
        if (bus != 0)
            tree_.add("/bridge", fmt::format("spi-{}", bus));
        tree_.set_cell(bus_path(bus), "max-transfer", host.max_transfer);
        if (host.nine_bit_words)
            tree_.set(bus_path(bus), "nine-bit-words");
        if (!host.half_duplex)
            tree_.set(bus_path(bus), "no-half-duplex");
        if (!host.chip_selects)
            tree_.set(bus_path(bus), "cs-gpios");
        return bus;
    }

    std::pair<std::uint32_t, std::string> claim_node(std::size_t bus)
    {
        for (const auto& [chip_select, node] : panels_on(bus)) {
            if (chip_select >= BRIDGE_CHIP_SELECTS)
                throw UsageError(fmt::format("a bus has {} chip selects", BRIDGE_CHIP_SELECTS));
            if (std::ranges::find(nodes_, node) == nodes_.end())
                return {chip_select, nodes_.emplace_back(node)};
        }
        throw UsageError("the overlay gives this panel no chip select of its own on &spi0");
    }

    void add_supply(const std::string& panel)
    {
        const auto name = fmt::format("supply-{}", nodes_.size() - 1);
        const auto node = '/' + name;
        tree_.add("/", name);
        tree_.set_string(node, "compatible", "regulator-fixed");
        tree_.set_string(node, "regulator-name", name);
        tree_.set(node, "enable-active-high");
        tree_.set_cell(node, "gpios", tree_.phandle("/bridge"));
        tree_.set_cell(node, "gpios", next_line_, gpio_line_offset);
        tree_.set_cell(node, "gpios", 0, 2 * gpio_line_offset);
        tree_.set_cell(panel, "power-supply", tree_.phandle(node));
        wiring_ += fmt::format(" supply={}", next_line_++);
    }

    void wire(const Order& order, std::size_t bus)
    {
        const auto [chip_select, node] = claim_node(bus);
        // With an empty cs-gpios, a Raspberry Pi drives no chip select at all.
        const bool is_heard =
            tree_.get(bus_path(bus), "cs-gpios") != "" || tree_.get(node, "select-gpios");
        const auto target = is_heard ? bus * BRIDGE_CHIP_SELECTS + chip_select : no_target;
        wiring_ +=
            fmt::format("node={} device=spi{}.{} target={} name={} faults={} {}", node, bus,
                        chip_select, target, order.panel->name, order.faults, order.simulation);
        const auto connect = [&](std::string_view name, const std::string& property,
                                 std::size_t index) {
            const auto line = tree_.get_cell(node, property, index * gpio_size + gpio_line_offset);
            if (line >= BRIDGE_LINES)
                throw UsageError(fmt::format("the board's pins are 0 to {}", BRIDGE_LINES - 1));
            if (line)
                wiring_ += fmt::format(" {}={}", name, *line);
        };
        for (const std::string pin : {"dc", "reset", "busy", "enable"})
            connect(pin, pin + "-gpios", 0);
        connect("select0", "select-gpios", 0);
        connect("select1", "select-gpios", 1);
        if (order.supply)
            add_supply(node);
        wiring_ += '\n';
    }

    Tree tree_;
    Tree overlay_;
    std::vector<Host> hosts_;
    std::vector<std::string> nodes_;
    std::uint32_t next_line_ = first_spare_line;
    std::string wiring_;
};

void run(std::span<const std::string> arguments)
{
    if (arguments.size() < 5 || arguments.size() > 4 + max_panels)
        throw UsageError(fmt::format("the board takes 1 to {} panels", max_panels));
    Board board(Tree(epaper::read_file(arguments[0])), Tree(epaper::read_file(arguments[1])));
    for (const auto& text : arguments.subspan(4)) {
        if (arguments[2] == "own")
            board.add_own(parse_order(text));
        else
            board.add_shipped(parse_order(text));
    }
    board.save(arguments[3]);
}

} // namespace
} // namespace rig

int main(int argc, char** argv)
{
    try {
        rig::run(std::vector<std::string>(argv + 1, argv + argc));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "vm: %s\n", error.what());
        return dynamic_cast<const epaper::UsageError*>(&error) ? 2 : 1;
    }
}
