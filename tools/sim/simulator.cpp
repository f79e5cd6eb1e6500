// SPDX-License-Identifier: MIT
#include "sim/simulator.hpp"

#include <fmt/core.h>

#include "sim/assembly.hpp"

namespace epaper::sim {

InkList glass_inks(const Panel& panel)
{
    return panel.greys ? grey_inks() : ink_list(panel);
}

std::string describe(const Finding& finding)
{
    return fmt::format("{}: {} [{}]", finding.severity == Severity::error ? "error" : "warning",
                       finding.message, finding.rule);
}

Simulator::Simulator(const Panel& panel, const Reading& reading, Timing timing)
    : panel_(std::make_unique<Assembly>(panel, reading, timing))
{
}

Simulator::Simulator(Simulator&&) noexcept = default;
Simulator& Simulator::operator=(Simulator&&) noexcept = default;
Simulator::~Simulator() = default;

Assembly& Simulator::at(Time now)
{
    panel_->advance(now);
    return *panel_;
}

void Simulator::set_reset(Time now, bool asserted)
{
    for (const auto& chip : at(now).chips())
        chip->set_reset(asserted);
    panel_->forget_choice();
}

void Simulator::set_power(Time now, bool on)
{
    for (const auto& chip : at(now).chips())
        chip->set_power(on);
    panel_->forget_choice();
}

void Simulator::command(Time now, std::uint8_t opcode)
{
    at(now).command(opcode);
}

void Simulator::data(Time now, std::span<const std::uint8_t> bytes)
{
    at(now).data(bytes);
}

void Simulator::read(Time now, std::span<std::uint8_t> bytes)
{
    at(now).read(bytes);
}

void Simulator::select(trace::Chips chips)
{
    panel_->select(chips);
}

void Simulator::deselect(Time now)
{
    for (const auto& chip : at(now).chips())
        chip->deselect();
}

void Simulator::set_clock(std::uint32_t hertz)
{
    panel_->log().clock_hertz = hertz;
}

void Simulator::set_line(std::size_t line)
{
    panel_->log().line = line;
}

void Simulator::keep_drives()
{
    panel_->log().keeps_drives = true;
}

void Simulator::advance(Time now)
{
    panel_->advance(now);
}

Time Simulator::wait_for(Time now, bool level)
{
    const Time end = at(now).first().wait_for(level);
    advance(end);
    return end;
}

void Simulator::finish(Time now)
{
    for (const auto& chip : at(now).chips())
        chip->finish();
}

void Simulator::set_faults(Time now, const Faults& faults)
{
    for (const auto& chip : at(now).chips())
        chip->set_faults(faults);
}

const Faults& Simulator::faults() const
{
    return panel_->first().faults();
}

void Simulator::unseen_reset(Time now)
{
    for (const auto& chip : at(now).chips())
        chip->disturb(false);
    panel_->forget_choice();
}

void Simulator::unseen_power_loss(Time now)
{
    for (const auto& chip : at(now).chips())
        chip->disturb(true);
    panel_->forget_choice();
}

bool Simulator::busy_level() const
{
    return panel_->first().busy_level();
}

bool Simulator::busy() const
{
    return panel_->first().busy();
}

std::optional<Time> Simulator::next_busy_change() const
{
    return panel_->first().next_busy_change();
}

State Simulator::state() const
{
    return panel_->first().state();
}

const InkImage& Simulator::glass() const
{
    return panel_->glass();
}

Ink Simulator::border() const
{
    return panel_->first().glass().border();
}

const std::vector<Finding>& Simulator::findings() const
{
    return panel_->log().findings;
}

const std::vector<Refresh>& Simulator::refreshes() const
{
    return panel_->log().refreshes;
}

} // namespace epaper::sim
