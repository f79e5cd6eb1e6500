// SPDX-License-Identifier: MIT
// The UltraChip and Fitipower chips with two planes, each as its row in two_plane_chips.cpp says.
#include <algorithm>
#include <cmath>

#include "sim/groups.hpp"
#include "sim/two_plane_levels.hpp"
#include "sim/ultrachip.hpp"

namespace epaper::sim {
namespace {

using Tables = TwoPlaneChip::Tables;

constexpr std::uint8_t window_data_1 = 0x14;
constexpr std::uint8_t window_data_2 = 0x15;
constexpr std::uint8_t window_refresh = 0x16;
constexpr std::uint8_t lut_border = 0x25;
constexpr std::uint8_t vendor_unlock = 0x4d;
constexpr std::uint8_t start_position = 0x65;
constexpr std::uint8_t read_otp = 0xa2;
constexpr std::uint8_t cascade = 0xe0;
constexpr std::uint8_t forced_temperature = 0xe5;

/// The source tables, in the order of their opcodes from 21. With three inks the first is unused.
enum Lut : std::uint8_t { white_white, black_white, white_black, black_black };
constexpr Lut accent_lut = black_white;
constexpr Lut white_lut = white_black;
constexpr Lut black_lut = black_black;
using Drives = std::array<Drive, 4>;

class TwoPlane final : public UltraChip {
public:
    TwoPlane(const Setup& setup, const TwoPlaneChip& chip)
        : UltraChip(setup, chip.traits, {chip.ram, chip.presets}),
          chip_(chip), planes_{Plane(chip.ram.width, chip.ram.height, is(Tables::il0376f) ? 2 : 1),
                               Plane(chip.ram.width, chip.ram.height)}
    {
        load_defaults();
    }

private:
    bool is(Tables tables) const { return chip_.tables == tables; }
    bool vendor_mode() const { return chip_.vendor_mode && reg(vendor_unlock) == 0xaa; }
    bool black_and_white() const { return is_set(two_inks) || is(Tables::uc8175); }

    Role role(std::uint8_t opcode) const override
    {
        if (among(opcode, chip_.programming))
            return Role::programming;
        if (opcode == data_2)
            return Role::ram;
        if (chip_.window_in_data && among(opcode, {partial_window, partial_in, partial_out}))
            return Role::unknown;
        if (chip_.window_in_data && among(opcode, {window_data_1, window_data_2}))
            return Role::ram;
        const bool refreshes = opcode == (chip_.window_in_data ? window_refresh : +auto_sequence);
        if (refreshes && (state().asleep || state().refreshing))
            return Role::refresh;
        if (among(opcode, {0x05, read_otp, cascade}) || among(opcode, chip_.opcodes) ||
            (chip_.window_in_data && opcode == window_refresh))
            return Role::setting;
        return UltraChip::role(opcode);
    }

    void load_defaults() override
    {
        UltraChip::load_defaults();
        preset(panel_setting, {chip_.setting_default});
        preset(power_setting, chip_.power_default);
        preset(frame_rate, {chip_.rate_default});
        preset(data_interval, chip_.interval_default);
        if (make().polarity)
            preset(data_interval, {static_cast<std::uint8_t>(0xc7 | *make().polarity << 4)});
        swapped_ = factory_ran_ = false;
    }

    void lose_ram() override
    {
        for (Plane& plane : planes_)
            plane.forget();
    }

    void begin(std::uint8_t opcode) override
    {
        header_.clear();
        if (chip_.senses_only_with_power && !rails_ready() &&
            among(opcode, {read_temperature, sensor_select, check_supply}))
            report(rules::not_listening, "this chip senses only after power on (04)");
        if (opcode != partial_in || !vendor_mode())
            UltraChip::begin(opcode);
    }

    void parameter(std::uint8_t opcode, std::size_t index) override
    {
        if (opcode == partial_window && index == 1 && vendor_mode())
            report(rules::geometry, "after the vendor block, 90 does not set a window");
        if (opcode == auto_sequence && index == 0 && (reg(auto_sequence) & ~2) == 0xa5) {
            switch_on();
            refresh();
            switch_off();
            if (reg(auto_sequence) == 0xa7)
                sleep_when_idle();
        }
        if (opcode == window_refresh && index == 7) {
            header_ = registers(window_refresh, 8);
            refresh();
        }
        UltraChip::parameter(opcode, index);
    }

    void write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes) override
    {
        for (; opcode >= window_data_1 && header_.size() < 8 && !bytes.empty();
             bytes = bytes.subspan(1)) {
            header_.push_back(bytes.front());
            start_writing();
        }
        UltraChip::write_ram(opcode, bytes);
    }

    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override
    {
        if (opcode == read_revision)
            return index < chip_.revision.size() ? chip_.revision[index] : 0;
        if (chip_.senses_only_with_power && !rails_ready() &&
            among(opcode, {read_temperature, check_supply}))
            return 0;
        if (opcode == read_temperature && chip_.quarter_degrees) {
            const auto quarters = static_cast<int>(std::floor(faults().celsius * 4));
            return nth(index, {quarters >> 2, (quarters & 3) << 6});
        }
        if (opcode == check_supply && chip_.quarter_degrees)
            return nth(index, {0xf0 | (faults().low_supply ? 0 : 1)});
        if (opcode == check_glass && time_since_command() < 20us)
            report_once(rules::bad_read, "the glass check (44) needs 20 us");
        if (opcode == check_glass && among(check_glass, chip_.opcodes))
            return nth(index, {faults().broken_glass ? 0 : 1});
        return opcode == read_otp ? 0xff : UltraChip::answer(opcode, index);
    }

    /// A number of one or two parameters, of whose first only the bits that `limit` needs count.
    int number(std::uint8_t opcode, std::size_t index, std::size_t bytes, int limit) const
    {
        return bytes == 1 ? reg(opcode, index) : wide_reg(opcode, index, limit >= 512 ? 3 : 1);
    }

    /// As 61 and 65 hold them.
    Size source_and_gate(std::uint8_t opcode) const
    {
        return {number(opcode, 0, chip_.source_bytes, chip_.ram.width) & ~7,
                number(opcode, chip_.source_bytes, reading().two_byte_size ? 1 : chip_.gate_bytes,
                       chip_.ram.height)};
    }

    Size written_size() const override { return source_and_gate(resolution); }

    bool in_window() const override { return header_.size() == 8 || UltraChip::in_window(); }

    Rect written_window() const override
    {
        if (header_.size() == 8) {
            const auto value = [&](std::size_t at) { return header_[at] << 8 | header_[at + 1]; };
            return {value(0) & ~7, value(2), value(4) & ~7, value(6)};
        }
        const std::size_t across = chip_.source_bytes;
        const std::size_t down = reading().short_window ? 1 : chip_.gate_bytes;
        const int left = number(partial_window, 0, across, chip_.ram.width) & ~7;
        const int right = number(partial_window, across, across, chip_.ram.width) | 7;
        const int top = number(partial_window, 2 * across, down, chip_.ram.height - 1);
        const int bottom = number(partial_window, 2 * across + down, down, chip_.ram.height - 1);
        return {left, top, right + 1 - left, bottom + 1 - top};
    }

    Rect place(Size active) const override
    {
        const Size start = source_and_gate(start_position);
        return {start.width, start.height, active.width, active.height};
    }

    Plane& plane_for(std::uint8_t opcode) override
    {
        return planes_[among(opcode, {data_2, window_data_2}) != swapped_ ? 1 : 0];
    }

    void decode_row(int y, std::span<Code> codes) const override
    {
        decode_planes(planes_[0], planes_[1], y, codes);
    }

    bool booster_works() const override
    {
        return UltraChip::booster_works() && (!reading().vendor_init || vendor_mode());
    }

    Rails rails() const
    {
        return two_plane_rails(chip_, registers(power_setting, 5), reg(vcom_voltage));
    }

    double hertz() { return checked_hertz(two_plane_hertz(chip_, reg(frame_rate))); }

    Table table(std::uint8_t opcode)
    {
        const bool is_vcom = opcode == lut_vcom;
        const std::size_t offset = is_vcom ? chip_.vcom_table_offset : 0;
        const std::size_t size =
            black_and_white() || opcode == lut_border ? 42 : chip_.three_ink_table_bytes;
        const std::vector<std::uint8_t> bytes = registers(opcode, offset + size);
        const Groups groups = (is(Tables::seven_byte) ? seven_byte_groups : six_byte_groups)(
            std::span{bytes}.subspan(offset), hertz(), is_vcom ? Level::floating : Level::colour);
        if (groups.doubtful)
            report_once(rules::doubtful_drive,
                        "a state with frames and a count of 0 may run once or not at all");
        return groups.table;
    }

    /// The IL0376F plays a table for black and white, then one for red with a low positive rail.
    Table two_stages(std::uint8_t first, std::uint8_t second)
    {
        Table table = three_byte_groups(registers(first, 15), hertz(), Level::high).table;
        table.append(three_byte_groups(registers(second, 15), hertz(), Level::colour).table);
        return table;
    }

    Drive register_drive(Scan& scan, std::uint8_t opcode)
    {
        constexpr std::array<std::array<std::uint8_t, 2>, 3> stages{
            {{0x21, 0x26}, {0x21, 0x27}, {0x22, 0x27}}};
        Drive drive;
        if (is(Tables::il0376f)) {
            const auto [first, second] = stages.at(opcode - 0x22);
            drive = play(scan, two_stages(first, second), two_stages(lut_vcom, 0x25), rails());
        } else {
            drive = play(scan, table(opcode), table(lut_vcom), rails());
        }
        if (!written(opcode))
            drive.source = Drive::Source::missing;
        return drive;
    }

    Drives register_drives(Scan& scan)
    {
        if (!written(lut_vcom) && !is(Tables::uc8175))
            report_once(rules::doubtful_drive, "the VCOM table (20) is not loaded");
        if (!written(vcom_voltage) && factory_ran_)
            report_once(rules::doubtful_drive,
                        "82 is missing, and the factory's VCOM may not last");
        else if (!written(vcom_voltage))
            report_once(rules::voltage, "a register waveform plays at the reset VCOM of -0.1 V, "
                                        "which drives every pixel one way: 82 is missing");
        if (const int volts = gate_volts(chip_, reg(power_setting, 1)); volts != 0 && volts < 14)
            report_once(rules::doubtful_drive, "the gate voltage (01) is below 14 V");
        Drives drives;
        const Lut first = is_set(two_inks) && !is(Tables::il0376f) ? white_white : accent_lut;
        for (std::size_t lut = is(Tables::uc8175) ? white_lut : first; lut < drives.size(); ++lut)
            drives[lut] = register_drive(scan, 0x21 + lut);
        scan.duration += Time{std::llround(2e9 / hertz())};
        if (written(vcom_voltage))
            scan.vcom_millivolts = static_cast<int>(std::lround(rails().vcom.volts * 1000));
        return drives;
    }

    Drives factory_drives(Scan& scan)
    {
        const Rails set = rails();
        if (!set.high.valid || !set.low.valid || !set.vcom.valid || !set.gate_valid)
            report_once(rules::doubtful_drive,
                        "a voltage is out of range, and only the factory's own settings hide that");
        factory_ran_ = true;
        // The factory's tables are copied over the registers.
        for (std::uint8_t opcode = lut_vcom; opcode <= lut_border; ++opcode)
            preset(opcode, {});

        const Drive black = Drive::full(Ink::black);
        const Drive white = Drive::full(Ink::white);
        const Drive accent = Drive::full(has_accent() ? Ink::accent : Ink::black);
        Drives drives = is_set(two_inks) ? Drives{white, white, black, black}
                                         : Drives{white, accent, white, black};
        scan.duration = has_accent() ? chip_.three_ink_time : chip_.two_ink_time;

        const int forced = (reg(cascade) & 2) != 0 ? reg(forced_temperature) : 0;
        if (is_set(two_inks) && forced == make().flash_free_at) {
            scan.duration = 340ms;
            return {Drive{}, Drive::push(Ink::white), Drive::push(Ink::black), Drive{}};
        }
        if (is_set(two_inks) && forced == make().greys_at)
            return {white, Drive::full(light_grey), Drive::full(dark_grey), black};
        if (forced == make().quick_at)
            scan.duration = has_accent() ? 12s : 1s;

        const bool otp_has_three_inks = has_accent() || reading().tricolour_otp;
        const bool wrong_layout = black_and_white() == otp_has_three_inks;
        if (wrong_layout && reading().tricolour_otp)
            drives.fill({.source = Drive::Source::missing});
        else if (wrong_layout || (is_false_temperature(forced) && forced != make().quick_at))
            for (Drive& drive : drives)
                drive.source = Drive::Source::doubtful;
        return drives;
    }

    int polarity() const
    {
        // Its drivers send either value, and 0 is red under both.
        return is(Tables::il0376f) ? 3 : reg(data_interval) >> (chip_.long_interval ? 0 : 4) & 3;
    }

    /// What drives a pixel with these bits in the planes of 10 and 13.
    Drive drive_for(const Drives& tables, bool first, bool second) const
    {
        const bool white_is_1 = (polarity() & 1) != 0;
        const bool high_bit = (polarity() & 2) != 0;
        const bool to_white = second == white_is_1;
        if (is(Tables::uc8175))
            return high_bit && first == second ? Drive{} : tables[to_white ? white_lut : black_lut];
        if (!is_set(two_inks)) {
            if (second != high_bit)
                return tables[accent_lut];
            return tables[first == white_is_1 ? white_lut : black_lut];
        }
        const bool ignores_old_plane = high_bit;
        if (ignores_old_plane || first != second)
            return tables[to_white ? black_white : white_black];
        return tables[to_white ? white_white : black_black];
    }

    Drive border_drive(Scan& scan, const Drives& tables)
    {
        const int setting = reg(data_interval);
        const bool is_long = chip_.long_interval;
        if ((is_long && (setting & 0x80) != 0) || is(Tables::il0376f))
            return {};
        const int choice = (setting >> (is_long ? 4 : 6) & 3) ^ ((polarity() & 1) != 0 ? 0 : 3);
        if (choice == 3)
            return is_long && written(lut_border) ? register_drive(scan, lut_border) : Drive{};
        if (choice == 0 && is_set(two_inks) && !is_long)
            return {};
        return tables[black_black - choice];
    }

    void choose_drives(Scan& scan) override
    {
        if (in_window() && has_accent() && !black_and_white())
            report_once(rules::doubtful_drive, "three inks are known to fail in window mode");
        const bool from_registers = is_set(register_lut) || is(Tables::il0376f);
        Drives tables = from_registers ? register_drives(scan) : factory_drives(scan);
        if (from_registers && panel().greys)
            find_greys(tables);
        if (!from_registers)
            name_rows(tables, {"21", "22", "23", "24"});
        for (int bits = 0; bits < 4; ++bits)
            scan.drives[bits] = drive_for(tables, (bits & 1) != 0, (bits & 2) != 0);
        scan.border = border_drive(scan, tables);
    }

    void after_refresh() override
    {
        if (!black_and_white())
            return;
        const bool asked = chip_.long_interval && (reg(data_interval) & 0x08) != 0;
        if (asked || (chip_.copies_plane && !reading().planes_stay))
            planes_[0] = planes_[1];
        else if (reading().planes_swap || make().planes_swap)
            swapped_ = !swapped_;
    }

    const TwoPlaneChip& chip_;
    std::array<Plane, 2> planes_;
    /// Data for 10 goes to the plane of 13, and the other way round.
    bool swapped_ = false;
    /// Since the last reset.
    bool factory_ran_ = false;
    /// The window that leads the data of the command in progress.
    std::vector<std::uint8_t> header_;
};

} // namespace

std::unique_ptr<Controller> make_two_plane(const Setup& setup)
{
    return std::make_unique<TwoPlane>(
        setup, find_two_plane(setup.reading.uc8171c ? Chip::uc8171c : setup.panel.chip));
}

} // namespace epaper::sim
