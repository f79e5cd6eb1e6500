// SPDX-License-Identifier: MIT
#include "driver/bench.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <map>
#include <random>

#include "core/text.hpp"
#include "epaper/error.hpp"

using namespace std::chrono_literals;

namespace {

// What a byte takes at 4 MHz.
constexpr auto byte_time = 2us;

constexpr std::size_t longest_kept = 300;
// As the real bus splits them.
constexpr std::size_t longest_transfer = 16384;

using epaper::trace::Event;

void record(epaper_bus* bus, Event event)
{
    if (!bus->records)
        return;
    event.line = bus->events.size() + 1;
    bus->chip.set_line(event.line);
    bus->events.push_back(std::move(event));
}

/// Without select lines of our own, the host raises chip select between any two transfers.
int transfer(epaper_bus* bus, std::size_t size, bool stays_selected,
             const std::function<void()>& deliver)
{
    const bool fails = bus->transfers++ == bus->failing_transfer;
    bus->now += byte_time * size;
    bus->bytes += size;
    if (!stays_selected)
        bus->chip.deselect(bus->now);
    if (!fails || bus->failure_is_heard)
        deliver();
    return fails ? -EIO : 0;
}

int send_command(epaper_bus* bus, u8 command)
{
    return transfer(bus, 1, false, [&] {
        bus->commands.push_back({command});
        record(bus, {.kind = Event::Kind::command, .opcode = command});
        bus->chip.command(bus->now, command);
    });
}

int receive(epaper_bus* bus, std::span<u8> answer, bool stays_selected)
{
    bus->chip.set_clock(1'000'000);
    const int error =
        transfer(bus, answer.size(), stays_selected, [&] { bus->chip.read(bus->now, answer); });
    bus->chip.set_clock(bus->write_hertz);
    return error;
}

} // namespace

void epaper_bus_limit(epaper_bus* bus, u32 max_hz, bool bytewise)
{
    // The fastest that a device tree can ask for.
    bus->write_hertz = std::min(max_hz, 10'000'000U);
    bus->chip.set_clock(bus->write_hertz);
    bus->bytewise = bytewise;
}

void epaper_bus_select(epaper_bus* bus, unsigned int chips)
{
    if (!bus->two_selects)
        return;
    bus->chip.select(static_cast<epaper::trace::Chips>(chips));
    record(bus, {.kind = Event::Kind::select, .chips = static_cast<epaper::trace::Chips>(chips)});
}

int epaper_bus_write(epaper_bus* bus, u8 command, const u8* data, size_t size)
{
    int error = send_command(bus, command);
    const std::span<const u8> all{data, size};
    if (error == 0) {
        const auto kept = all.first(std::min(size, longest_kept));
        bus->commands.back().insert(bus->commands.back().end(), kept.begin(), kept.end());
        record(bus, {.kind = Event::Kind::data, .bytes = {kept.begin(), kept.end()}});
    }
    for (auto rest = all; error == 0 && !rest.empty();) {
        const auto part = rest.first(std::min(rest.size(), bus->bytewise ? 1 : longest_transfer));
        error =
            transfer(bus, part.size(), bus->two_selects, [&] { bus->chip.data(bus->now, part); });
        rest = rest.subspan(part.size());
    }
    return error;
}

int epaper_bus_read(epaper_bus* bus, u8* answer, size_t size)
{
    return receive(bus, {answer, size}, false);
}

int epaper_bus_query(epaper_bus* bus, u8 command, u8* answer, size_t size)
{
    const int error = send_command(bus, command);
    return error != 0 ? error : receive(bus, {answer, size}, true);
}

void epaper_bus_reset(epaper_bus* bus, unsigned int pulse_us)
{
    record(bus, {.kind = Event::Kind::reset, .duration = 1us * pulse_us});
    bus->chip.set_reset(bus->now, true);
    bus->now += 1us * pulse_us;
    bus->slept += 1us * pulse_us;
    bus->chip.set_reset(bus->now, false);
}

void epaper_bus_delay(epaper_bus* bus, unsigned int ms)
{
    record(bus, {.kind = Event::Kind::delay, .duration = 1ms * ms});
    bus->now += 1ms * ms;
    bus->slept += 1ms * ms;
}

void epaper_bus_linger(epaper_bus* bus, unsigned int ms)
{
    if (bus->switches_supply)
        epaper_bus_delay(bus, ms);
}

int epaper_bus_wait(epaper_bus* bus, bool level, unsigned int timeout_ms)
{
    record(bus, {.kind = Event::Kind::wait, .level = level});
    const auto start = bus->now;
    const auto deadline = start + 1ms * timeout_ms;
    for (;;) {
        bus->chip.advance(bus->now);
        if ((bus->chip.busy_level() != (bus->busy_wire_off && bus->chip.busy())) == level)
            return static_cast<int>((bus->now - start) / 1ms);
        if (bus->now >= deadline)
            return -ETIMEDOUT;
        bus->now = std::min(deadline, bus->chip.next_busy_change().value_or(deadline));
    }
}

namespace epaper::test {

const epaper_panel& panel_row(std::string_view name)
{
    return epaper_panels[&find_panel(name) - panels().data()];
}

const std::vector<Panel>& one_of_each()
{
    static const std::vector<Panel> chosen = [] {
        std::vector<Panel> list;
        std::map<std::array<int, 5>, const Panel*> smallest;
        for (const Panel& panel : panels()) {
            const epaper_drive& drive = *panel_row(panel.name).drive;
            const auto area = [](const Panel* each) {
                return each->size.width * each->size.height;
            };
            const Panel*& best =
                smallest[{static_cast<int>(panel.chip), panel_row(panel.name).palette->count,
                          drive.ram.pairing, drive.flags, panel.factory_fast}];
            if (panel.vendor == "holitech" || panel.name == "gdey0154d67" ||
                panel.name == "gdey037t03")
                list.push_back(panel);
            else if (best == nullptr || area(&panel) < area(best))
                best = &panel;
        }
        for (const auto& [kind, panel] : smallest)
            if (panel != nullptr)
                list.push_back(*panel);
        return list;
    }();
    return chosen;
}

sim::Time allowed_delays(const Panel& panel)
{
    // No datasheet shows these chips' pauses to be idle, and a listed trap asks for the wHAT's.
    const bool keeps_pauses = panel.colours || panel.chip == Chip::il0376f ||
                              panel.chip == Chip::jd79686 ||
                              panel.name.starts_with("inky-what-ssd1683");
    return keeps_pauses ? 2200ms : 50ms;
}

InkImage noise(Size size, std::size_t inks, unsigned seed)
{
    // A tile whose length divides no row, so that every shift and mirror shows.
    std::minstd_rand random(seed + 1);
    std::array<Ink, 4099> tile{};
    for (Ink& ink : tile)
        ink = static_cast<Ink>((random() >> 8) % inks);
    InkImage image(size);
    for (std::span<Ink> rest = image.pixels(); !rest.empty();) {
        const std::size_t count = std::min(rest.size(), tile.size());
        std::copy_n(tile.begin(), count, rest.begin());
        rest = rest.subspan(count);
    }
    return image;
}

OwnedFrame::OwnedFrame(const epaper_panel& panel) : memory_(epaper_frame_size(&panel))
{
    epaper_frame_init(&frame, &panel, memory_.data());
}

void OwnedFrame::paint(const InkImage& image)
{
    for (int y = 0; y < image.height(); ++y)
        std::memcpy(epaper_frame_row(&frame, y), image.row(y).data(), frame.width);
}

InkImage OwnedFrame::image() const
{
    InkImage image({static_cast<int>(frame.width), static_cast<int>(frame.height)});
    for (int y = 0; y < image.height(); ++y)
        std::memcpy(image.row(y).data(), epaper_frame_row(&frame, y), frame.width);
    return image;
}

Bench::Bench(std::string_view panel, std::string_view options, std::string_view reading)
    : bus{sim::Simulator(find_panel(panel), sim::find_reading(find_panel(panel), reading))},
      frame_(panel_row(panel)), memory_(epaper_engine_memory(&panel_row(panel)))
{
    const std::vector<std::string_view> words = split(options, ' ');
    const auto has = [&](std::string_view word) {
        return std::find(words.begin(), words.end(), word) != words.end();
    };
    const epaper_panel& row = panel_row(panel);
    board = {.panel = &row,
             .chip = row.chip,
             .vcom_mv = has("vcom") && epaper_vcom_scale(row.chip) != nullptr ? 1800U : 0U,
             .reset_us = epaper_usual_reset_us(&row),
             .has_reset = !has("no-reset"),
             .can_read = has("read"),
             .fast = has("fast"),
             .vendor_init = has("vendor-init"),
             .tricolour_otp = has("tricolour-otp")};
    if ((row.flags & EPAPER_PANEL_MAYBE_UC8171C) != 0 && !has("controller"))
        board.chip = EPAPER_CHIP_UNKNOWN;
    else if (sim::find_reading(find_panel(panel), reading).uc8171c)
        board.chip = EPAPER_CHIP_UC8171C;

    bus.two_selects = find_panel(panel).chip_selects == 2;
    epaper_engine_init(&engine, &board, &bus, memory_.data());
    request = {.frame = &frame_.frame,
               .policy = {.fast_limit = 10,
                          .full_percent = 50,
                          .fast_min_celsius = EPAPER_AUTO_CELSIUS,
                          .fast_max_celsius = EPAPER_AUTO_CELSIUS,
                          .border = EPAPER_INK_WHITE},
               .temperature = EPAPER_NO_TEMPERATURE};
}

epaper_fault Bench::draw(const InkImage& image, epaper_mode mode)
{
    frame_.paint(image);
    request.policy.mode = mode;
    return epaper_engine_draw(&engine, &request);
}

std::string Bench::load(std::span<const std::uint8_t> file)
{
    epaper_engine_set_waveforms(&engine, nullptr);
    file_.assign(file.begin(), file.end());
    const epaper_waveform_target target = epaper_engine_target(&board, engine.chip.id);
    if (const char* reason =
            epaper_waveform_parse(&waveforms_, file_.data(), file_.size(), &target))
        return reason;
    epaper_engine_set_waveforms(&engine, &waveforms_);
    return "";
}

InkImage Bench::blank() const
{
    return InkImage({board.panel->width, board.panel->height});
}

std::string Bench::findings() const
{
    std::string lines;
    for (const sim::Finding& finding : bus.chip.findings())
        lines += sim::describe(finding) + '\n';
    return lines;
}

std::optional<std::vector<std::uint8_t>> Bench::sent(std::uint8_t opcode) const
{
    for (auto command = bus.commands.rbegin(); command != bus.commands.rend(); ++command) {
        if (command->front() == opcode)
            return std::vector(command->begin() + 1, command->end());
    }
    return std::nullopt;
}

} // namespace epaper::test
