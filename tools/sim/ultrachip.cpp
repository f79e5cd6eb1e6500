// SPDX-License-Identifier: MIT
#include "sim/ultrachip.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

namespace epaper::sim {
namespace {

bool any_undefined(std::span<const Code> codes)
{
    return std::any_of(codes.begin(), codes.end(),
                       [](Code code) { return code >> undefined_shift != 0; });
}

} // namespace

double ratio_hertz(int code)
{
    const int divider = code & 7;
    return divider == 0 ? 0 : 200.0 * (code >> 3 & 7) / (7 * divider);
}

UltraChip::UltraChip(const Setup& setup, Traits traits, const Layout& layout)
    : Controller(setup, traits), layout_(layout)
{
}

Controller::Role UltraChip::role(std::uint8_t opcode) const
{
    if (opcode == data_1)
        return Role::ram;
    if (opcode == display_refresh)
        return Role::refresh;
    if (among(opcode, {read_revision, read_status, read_vcom}))
        return Role::status;
    const bool known = among(opcode, {0x00, 0x01, 0x02, 0x03, 0x04, 0x06, 0x07, 0x11, 0x20, 0x21,
                                      0x22, 0x23, 0x24, 0x30, 0x40, 0x41, 0x42, 0x43, 0x50, 0x51,
                                      0x60, 0x61, 0x65, 0x80, 0x82, 0x90, 0x91, 0x92, 0xe3, 0xe5});
    return known ? Role::setting : Role::unknown;
}

void UltraChip::load_defaults()
{
    preset(panel_setting, {0x0f});
    partial_ = frame_received_ = false;
}

void UltraChip::hardware_reset(bool waking)
{
    if (waking || !make().keeps_ram)
        lose_ram();
}

bool UltraChip::booster_works() const
{
    const bool internal_rails = (reg(power_setting) & 3) == 3;
    return is_set(booster) && internal_rails;
}

void UltraChip::switch_on()
{
    occupy(rails_ready() ? 1ms : 70ms);
    raise_rails();
}

void UltraChip::switch_off()
{
    occupy(41ms);
    lower_rails();
    if (reading().busy_stays)
        hold_busy();
}

void UltraChip::start_writing()
{
    write_area_ = target_area(active_size());
    write_offset_ = 0;
}

void UltraChip::begin(std::uint8_t opcode)
{
    if (role(opcode) == Role::ram)
        start_writing();
    switch (opcode) {
    case power_on:
        return switch_on();
    case power_off:
        return switch_off();
    case display_refresh:
        return refresh();
    case data_stop:
        return report(rules::risky_command, "data stop (11) may start a refresh by itself");
    case power_on_measure:
    case read_temperature:
    case check_supply:
        return occupy(40ms);
    case partial_in:
    case partial_out:
        partial_ = opcode == partial_in;
        return;
    default:
        return;
    }
}

void UltraChip::parameter(std::uint8_t opcode, std::size_t index)
{
    if (index != 0)
        return;
    if (opcode == panel_setting && !is_set(run)) {
        restart("a soft reset");
        if (reading().reset_loses_ram)
            lose_ram();
        occupy(50us);
    } else if (opcode == deep_sleep && reg(deep_sleep) == 0xa5) {
        sleep();
        lose_ram();
    } else if (opcode == measure_vcom && (reg(measure_vcom) & 1) != 0) {
        occupy(std::array{3s, 5s, 8s, 10s}[reg(measure_vcom) >> 4 & 3]);
    }
}

std::optional<std::uint8_t> UltraChip::answer(std::uint8_t opcode, std::size_t index)
{
    switch (opcode) {
    case read_temperature:
        return nth(index, {static_cast<int>(std::floor(faults().celsius))});
    case check_supply:
        return nth(index, {faults().low_supply ? 0 : 1});
    case data_stop:
        return nth(index, {frame_received_ ? 0x80 : 0});
    case read_status:
        return nth(index, {(partial_ ? 0x40 : 0) | 0x10 | (frame_received_ ? 0x08 : 0) |
                           (state().rails_on ? 0x04 : 0x02) | (busy() ? 0 : 0x01)});
    case read_vcom:
        return nth(index, {written(measure_vcom) ? 0x1e : 0});
    case read_sensor:
        return 0;
    default:
        return std::nullopt;
    }
}

int UltraChip::wide_reg(std::uint8_t opcode, std::size_t index, int high_mask) const
{
    return (reg(opcode, index) & high_mask) << 8 | reg(opcode, index + 1);
}

double UltraChip::checked_hertz(double hertz)
{
    if (hertz != 0)
        return hertz;
    report_once(rules::doubtful_drive, "the frame rate (30) has no meaning");
    return 50;
}

Size UltraChip::active_size()
{
    Size size{(panel().size.width + 7) / 8 * 8, panel().size.height};
    if (written(resolution))
        size = written_size();
    else if (reading().printed_size)
        size = layout_.presets[reg(panel_setting) >> 6];
    if (size == Size{} && !written(resolution))
        size = layout_.ram;
    if (size.width > layout_.ram.width || size.height > layout_.ram.height)
        report_once(rules::geometry,
                    fmt::format("{}x{} is more than the chip can drive", size.width, size.height));
    return {std::min(size.width, layout_.ram.width), std::min(size.height, layout_.ram.height)};
}

Rect UltraChip::target_area(Size active)
{
    if (!in_window())
        return {0, 0, active.width, active.height};
    const Rect asked = written_window();
    Rect area{std::min(asked.x, active.width), std::min(asked.y, active.height)};
    area.width = std::clamp(asked.width, 0, active.width - area.x);
    area.height = std::clamp(asked.height, 0, active.height - area.y);
    if (area != asked)
        report_once(rules::geometry, "the window does not lie within the active area");
    else if (area.width <= 8 || area.height <= 1)
        report_once(rules::geometry, "a window needs at least 16 columns and 2 rows");
    return area;
}

void UltraChip::write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes)
{
    Plane& plane = plane_for(opcode);
    const auto row_bytes = static_cast<std::size_t>(write_area_.width * plane.bits() / 8);
    const std::size_t total = row_bytes * write_area_.height;
    while (!bytes.empty() && write_offset_ < total) {
        const std::size_t column = write_offset_ % row_bytes;
        const auto part = bytes.first(std::min(bytes.size(), row_bytes - column));
        plane.write(write_area_.x * plane.bits() / 8 + static_cast<int>(column),
                    write_area_.y + static_cast<int>(write_offset_ / row_bytes), part);
        write_offset_ += part.size();
        bytes = bytes.subspan(part.size());
    }
    frame_received_ = write_offset_ == total;
    if (!bytes.empty())
        report_once(rules::geometry, fmt::format("more data than the {} bytes of a {}x{} area",
                                                 total, write_area_.width, write_area_.height));
}

void UltraChip::scan_area(Scan& scan)
{
    const Size glass = panel().size;
    const Size active = active_size();
    const Rect placed = place(active);
    const Rect area = target_area(active);
    if (placed.x > 0 || placed.y > 0 || active.width < glass.width || active.height < glass.height)
        report_once(rules::geometry, fmt::format("the active area, {}x{}, does not cover the glass",
                                                 active.width, active.height));
    scan.windowed = area != Rect{0, 0, active.width, active.height};

    std::vector<Code> row(active.width);
    const int shown = std::clamp(glass.width - placed.x, 0, active.width);
    bool undefined_outside = false;
    for (int line = 0; line < active.height && shown > 0; ++line) {
        const int y = placed.y + (is_set(upward) ? line : active.height - 1 - line);
        if (y >= glass.height)
            continue;
        decode_row(line, row);
        if (line < area.y || line >= area.y + area.height) {
            undefined_outside |= any_undefined(row);
            continue;
        }
        std::fill_n(row.begin(), area.x, undriven);
        std::fill(row.begin() + area.x + area.width, row.end(), undriven);
        if (!is_set(rightward))
            std::reverse(row.begin(), row.end());
        std::copy_n(row.begin(), shown, &scan.codes[y * glass.width + placed.x]);
    }
    if (undefined_outside)
        report_once(rules::doubtful_drive, "the RAM outside the window is undefined");
}

void UltraChip::refresh()
{
    if (!rails_ready())
        return report(rules::no_power, "a refresh with the rails off draws nothing");
    if (!booster_works())
        return report(rules::no_power, "the booster is not set up, so the refresh draws nothing");
    Scan scan = blank_scan();
    choose_drives(scan);
    scan_area(scan);
    start_refresh(std::move(scan));
    frame_received_ = false;
    after_refresh();
}

} // namespace epaper::sim
