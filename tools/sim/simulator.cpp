// SPDX-License-Identifier: MIT
#include "sim/simulator.hpp"

#include <fmt/core.h>

#include "epaper/error.hpp"
#include "sim/controller.hpp"

namespace epaper::sim {
namespace {

std::unique_ptr<Controller> make_controller(const Panel& panel, const Reading& reading,
                                            Timing timing)
{
    switch (panel.chip) {
    case Chip::uc8159c:
        return make_uc8159(panel, reading, timing);
    case Chip::ssd1681:
        return make_ssd1681(panel, reading, timing);
    case Chip::jd79651:
    case Chip::uc8252c:
    case Chip::uc8253:
    case Chip::uc8171c:
        return make_two_plane(panel, reading, timing);
    default:
        throw Error(fmt::format("the simulator has no {}", name_of(panel.chip)));
    }
}

} // namespace

std::string describe(const Finding& finding)
{
    return fmt::format("{}: {} [{}]", finding.severity == Severity::error ? "error" : "warning",
                       finding.message, finding.rule);
}

Simulator::Simulator(const Panel& panel, const Reading& reading, Timing timing)
    : controller_(make_controller(panel, reading, timing))
{
}

Simulator::Simulator(Simulator&&) noexcept = default;
Simulator& Simulator::operator=(Simulator&&) noexcept = default;
Simulator::~Simulator() = default;

Controller& Simulator::at(Time now)
{
    controller_->advance(now);
    return *controller_;
}

void Simulator::set_reset(Time now, bool asserted)
{
    at(now).set_reset(asserted);
}

void Simulator::set_power(Time now, bool on)
{
    at(now).set_power(on);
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

void Simulator::deselect(Time now)
{
    at(now).deselect();
}

void Simulator::set_clock(std::uint32_t hertz)
{
    controller_->set_clock(hertz);
}

void Simulator::set_line(std::size_t line)
{
    controller_->set_line(line);
}

void Simulator::advance(Time now)
{
    controller_->advance(now);
}

Time Simulator::wait_for(Time now, bool level)
{
    return at(now).wait_for(level);
}

void Simulator::finish(Time now)
{
    at(now).finish();
}

void Simulator::set_faults(Time now, const Faults& faults)
{
    at(now).set_faults(faults);
}

const Faults& Simulator::faults() const
{
    return controller_->faults();
}

void Simulator::unseen_reset(Time now)
{
    at(now).disturb(false);
}

void Simulator::unseen_power_loss(Time now)
{
    at(now).disturb(true);
}

bool Simulator::busy_level() const
{
    return controller_->busy_level();
}

bool Simulator::busy() const
{
    return controller_->busy();
}

std::optional<Time> Simulator::next_busy_change() const
{
    return controller_->next_busy_change();
}

State Simulator::state() const
{
    return controller_->state();
}

const InkImage& Simulator::glass() const
{
    return controller_->glass().image();
}

Ink Simulator::border() const
{
    return controller_->glass().border();
}

const std::vector<Finding>& Simulator::findings() const
{
    return controller_->findings();
}

const std::vector<Refresh>& Simulator::refreshes() const
{
    return controller_->refreshes();
}

} // namespace epaper::sim
