// SPDX-License-Identifier: MIT
#include "sim/assembly.hpp"

#include <algorithm>
#include <utility>

#include "sim/solomon_chips.hpp"

namespace epaper::sim {
namespace {

constexpr unsigned both = 3;
constexpr std::uint8_t choose_chip = 0xa2;

std::unique_ptr<Controller> make_controller(const Setup& setup)
{
    if (find_solomon(setup.panel.chip) != nullptr)
        return make_solomon(setup);
    if (setup.panel.chip == Chip::uc8159c)
        return make_uc8159(setup);
    return is_colour_chip(setup.panel.chip) ? make_colour_chip(setup) : make_two_plane(setup);
}

} // namespace

Assembly::Assembly(const Panel& panel, const Reading& reading, Timing timing)
    : make_(make_of(panel.name)), picture_(panel.size)
{
    Setup setup{panel, make_, reading, timing, &log_};
    if (make_.pairing != Pairing::single)
        setup.panel.size.width /= 2;
    chips_.push_back(make_controller(setup));
    if (make_.pairing != Pairing::single) {
        setup.leader = &first();
        chips_.push_back(make_controller(setup));
    }
    forget_choice();
}

void Assembly::advance(Time now)
{
    for (const auto& chip : chips_)
        chip->advance(now);
}

void Assembly::select(trace::Chips chips)
{
    // A single chip is on the first line, and some recordings name it all the same.
    if (make_.pairing == Pairing::by_select_line)
        hearers_ = static_cast<unsigned>(chips);
}

void Assembly::forget_choice()
{
    if (make_.pairing == Pairing::by_register)
        hearers_ = both;
}

void Assembly::command(std::uint8_t opcode)
{
    ++log_.wire_bytes;
    choosing_ = make_.pairing == Pairing::by_register && opcode == choose_chip;
    if (choosing_)
        return;
    if (make_.pairing == Pairing::by_opcode) {
        constexpr std::array own{0x11, 0x24, 0x26, 0x44, 0x45, 0x4e, 0x4f};
        const bool is_own = std::find(own.begin(), own.end(), opcode) != own.end();
        hearers_ = is_own ? 1 : both;
        if (opcode >= 0x80)
            hearers_ = 2;
        opcode &= 0x7f;
    }
    for (std::size_t i = 0; i < chips_.size(); ++i)
        if (hears(i))
            chips_[i]->command(opcode);
}

void Assembly::data(std::span<const std::uint8_t> bytes)
{
    log_.wire_bytes += bytes.size();
    if (!bytes.empty() && std::exchange(choosing_, false)) {
        hearers_ = (bytes.front() & both) != 0 ? bytes.front() & both : both;
        return;
    }
    for (std::size_t i = 0; i < chips_.size(); ++i)
        if (hears(i))
            chips_[i]->data(bytes);
}

void Assembly::read(std::span<std::uint8_t> bytes)
{
    log_.wire_bytes += bytes.size();
    if (make_.pairing == Pairing::by_select_line && hearers_ == both)
        first().report(rules::bad_read, "both chips are selected, and drive the line together");
    chips_[hears(0) ? 0 : 1]->read(bytes);
}

void Assembly::place(std::size_t chip)
{
    const InkImage& part = chips_[chip]->glass().image();
    const bool on_the_right = (chip == 0) == make_.first_chip_on_the_right;
    const int last = part.height() - 1;
    for (int gate = 0; gate <= last; ++gate) {
        const int turn = last - gate;
        const int folded = turn % 2 == 0 ? turn / 2 : last - turn / 2;
        const int y = make_.folded ? folded : gate;
        const std::span<const Ink> from = part.row(gate);
        const std::span<Ink> to =
            picture_.row(make_.upside_down ? last - y : y).subspan(on_the_right ? from.size() : 0);
        if (make_.mirrored.at(chip))
            std::reverse_copy(from.begin(), from.end(), to.begin());
        else
            std::copy(from.begin(), from.end(), to.begin());
    }
}

const InkImage& Assembly::glass()
{
    if (std::exchange(placed_changes_, log_.glass_changes) != log_.glass_changes)
        for (std::size_t chip = 0; chip < chips_.size(); ++chip)
            place(chip);
    return picture_;
}

} // namespace epaper::sim
