// SPDX-License-Identifier: MIT
// The UC8253 (datasheet revision 0.6), the UC8171c (0.8), and the UC8252C and JD79651 as the
// datasheets of their panels describe them.
#include <algorithm>
#include <cmath>

#include "sim/ultrachip.hpp"

namespace epaper::sim {
namespace {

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

// Above any real temperature, the B/W UC8253 glass keeps its quicker waveforms.
constexpr int hottest_real_celsius = 85;
constexpr int flash_free_celsius = 105;

class TwoPlane final : public UltraChip {
public:
    TwoPlane(const Panel& panel, const Reading& reading, Timing timing, Chip chip)
        : UltraChip(panel, reading, timing, traits_of(chip), layout_of(chip)),
          chip_(chip), planes_{blank_plane(chip), blank_plane(chip)}
    {
        load_defaults();
    }

private:
    static Traits traits_of(Chip chip)
    {
        if (chip == Chip::jd79651)
            return {.deaf_after_waking = 1500us};
        return {.max_read_hertz = chip == Chip::uc8252c ? 6'600'000U : 2'800'000U};
    }

    static Layout layout_of(Chip chip)
    {
        switch (chip) {
        case Chip::jd79651:
            return {{176, 296}, 8, {{{96, 230}, {96, 252}, {128, 296}, {160, 296}}}};
        case Chip::uc8252c:
            return {{128, 250}, 8, {{{32, 250}, {64, 250}, {96, 250}, {128, 250}}}};
        case Chip::uc8171c:
            return {{240, 512}, 8, {{{240, 512}, {240, 512}, {240, 512}, {240, 512}}}};
        default:
            return {{240, 480}, 8, {{{120, 240}, {160, 320}, {200, 400}, {240, 480}}}};
        }
    }

    static Plane blank_plane(Chip chip)
    {
        return {layout_of(chip).ram.width / 8, layout_of(chip).ram.height};
    }

    bool is_jd() const { return chip_ == Chip::jd79651; }
    bool is_uc8171() const { return chip_ == Chip::uc8171c; }
    /// After the vendor block's key, 90 and 91 are plain registers.
    bool vendor_mode() const { return is_jd() && reg(vendor_unlock) == 0xaa; }

    Role role(std::uint8_t opcode) const override
    {
        if (among(opcode, {0xa0, 0xa1}) || (is_jd() && among(opcode, {0x68, 0xe1})))
            return Role::programming;
        if (opcode == data_2)
            return Role::ram;
        if (opcode == auto_sequence && (state().asleep || state().refreshing))
            return Role::refresh;
        if (among(opcode, {0x05, auto_sequence, 0x2a, check_glass, read_otp, cascade, 0xe4}) ||
            (is_uc8171() && among(opcode, {lut_border, 0x2b, 0x52})) ||
            (is_jd() && among(opcode, {vendor_unlock, 0x83, 0x84, 0x86, 0x87, 0x88, 0xa8, 0xa9,
                                       0xaa, 0xab, 0xb1, 0xb9})))
            return Role::setting;
        return UltraChip::role(opcode);
    }

    void load_defaults() override
    {
        UltraChip::load_defaults();
        preset(data_interval, {0xd7});
        if (is_jd()) {
            preset(power_setting, {0x03, 0x00, 0x26, 0x26, 0x06});
            preset(frame_rate, {0x3c});
        } else if (is_uc8171()) {
            preset(power_setting, {0x07, 0x07, 0x3f, 0x3f, 0x0d});
            preset(frame_rate, {0x04});
            preset(data_interval, {0x31, 0x07});
            preset(resolution, {0xf0, 0x02, 0x00});
        } else {
            preset(power_setting, {0x03, 0x10, 0x3f, 0x3f, 0x0d});
            preset(frame_rate, {0x09});
        }
        swapped_ = false;
    }

    void lose_ram() override
    {
        for (Plane& plane : planes_)
            plane.forget();
    }

    void begin(std::uint8_t opcode) override
    {
        if (is_jd() && opcode == sensor_select && !rails_ready())
            report(rules::not_listening, "command 41 works only after power on (04)");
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
        UltraChip::parameter(opcode, index);
    }

    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override
    {
        if (opcode == read_revision && is_jd())
            return nth(index, {0x01, 0x00, 0x41});
        if (opcode == read_revision)
            return is_uc8171() ? nth(index, {0x01, 0x0c}) : nth(index, {0xff, 0x09, 0x01, 0, 0});
        if (opcode == read_temperature && is_jd()) {
            const auto quarters = static_cast<int>(std::floor(faults().celsius * 4));
            return nth(index, {quarters >> 2, (quarters & 3) << 6});
        }
        if (opcode == check_supply && is_jd())
            return nth(index, {(rails_ready() ? 0xf0 : 0) | (faults().low_supply ? 0 : 1)});
        if (opcode == check_glass && time_since_command() < 20us)
            report_once(rules::bad_read, "the glass check (44) needs 20 us");
        if (opcode == check_glass)
            return nth(index, {faults().broken_glass ? 0 : 1});
        return opcode == read_otp ? 0xff : UltraChip::answer(opcode, index);
    }

    /// A gate number or count: one parameter on the smallest chips, else two.
    int gates(std::uint8_t opcode, std::size_t index, bool one_byte) const
    {
        return one_byte ? reg(opcode, index)
                        : wide_reg(opcode, index, is_uc8171() && opcode == resolution ? 3 : 1);
    }

    Size written_size() const override
    {
        return {reg(resolution) & ~7, gates(resolution, 1, reading().two_byte_size)};
    }

    Rect written_window() const override
    {
        const bool one_byte = reading().short_window;
        const int left = reg(partial_window, 0) & ~7;
        const int top = gates(partial_window, 2, one_byte);
        const int bottom = gates(partial_window, one_byte ? 3 : 4, one_byte);
        return {left, top, (reg(partial_window, 1) | 7) + 1 - left, bottom + 1 - top};
    }

    Rect place(Size active) const override
    {
        return {reg(start_position) & ~7, gates(start_position, 1, reading().two_byte_size),
                active.width, active.height};
    }

    Plane& plane_for(std::uint8_t opcode) override
    {
        return planes_[(opcode == data_2) != swapped_ ? 1 : 0];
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
        const int high = reg(power_setting, 2) & 0x3f;
        const int low = reg(power_setting, 3) & 0x3f;
        const int colour = reg(power_setting, 4) & (is_uc8171() ? 0x3f : 0xff);
        const double base = is_jd() ? 6.4 : 2.4;
        const int top = is_jd() ? 0x2b : 0x3f;
        Rails rails{.high = {base + 0.2 * high, high <= top},
                    .low = {-base - 0.2 * low, low <= top}};
        rails.colour = colour >= 0x80 ? Rail{2.4 + 0.1 * (colour - 0x80), colour != 0xff}
                                      : Rail{2.4 + 0.2 * colour, colour <= 0x3f};
        rails.colour.valid &= !is_jd() || rails.colour.volts < rails.high.volts;
        // The UC8253's register reaches -12.7 V, which no glass is made for.
        rails.vcom = {vcom_millivolts() / 1000.0, vcom_millivolts() >= -3000};
        rails.gate_valid = gate_volts() != 0;
        return rails;
    }

    int vcom_millivolts() const
    {
        if (is_jd() || is_uc8171())
            return -100 - 50 * (reg(vcom_voltage) & 0x3f);
        return -100 - 100 * (reg(vcom_voltage) & 0x7f);
    }

    /// Zero for a code with no meaning.
    int gate_volts() const
    {
        const int setting = reg(power_setting, 1);
        if (is_uc8171())
            return (setting & 7) + ((setting & 4) != 0 ? 13 : 9);
        const int code = is_jd() ? (setting & 3) | (setting >> 5 & 4) : setting & 15;
        return code <= (is_jd() ? 5 : 10) ? 20 - code : 0;
    }

    double hertz()
    {
        if (is_jd())
            return reg(frame_rate) == 0x29 ? 150 : ratio_hertz();
        const int code = reg(frame_rate) & (is_uc8171() ? 0x0f : 0x1f);
        if (is_uc8171())
            return code == 0x0f ? 200 : 10 * (code + 1);
        return code <= 0x17 ? 5 * (code + 1) : 130 + 10 * (code - 0x18);
    }

    static Level level(std::uint8_t opcode, int code)
    {
        const Level third = opcode == lut_vcom ? Level::floating : Level::colour;
        return std::array{Level::ground, Level::high, Level::low, third}[code & 3];
    }

    /// Each group: four levels in a byte, four numbers of frames, a count.
    Table six_byte_table(std::uint8_t opcode)
    {
        Table table;
        const std::size_t end = is_set(two_inks) || opcode == lut_border ? 42 : 60;
        for (std::size_t at = 0; at < end && reg(opcode, at + 5) != 0; at += 6) {
            const std::size_t first = table.size();
            for (std::size_t phase = 0; phase < 4; ++phase)
                table.add(level(opcode, reg(opcode, at) >> (6 - 2 * phase)),
                          reg(opcode, at + 1 + phase), hertz());
            table.repeat_from(first, reg(opcode, at + 5));
        }
        return table;
    }

    /// Each group: a count, two states of two phases (level and frames), a count for each state.
    Table seven_byte_table(std::uint8_t opcode)
    {
        Table table;
        const std::size_t end = is_set(two_inks) ? 42 : 56;
        for (std::size_t at = 0; at < end && reg(opcode, at) != 0; at += 7) {
            const std::size_t group_start = table.size();
            for (std::size_t state = 0; state < 2; ++state) {
                const std::size_t state_start = table.size();
                for (std::size_t phase = 0; phase < 2; ++phase) {
                    const int byte = reg(opcode, at + 1 + 2 * state + phase);
                    table.add(level(opcode, byte >> 6), byte & 0x3f, hertz());
                }
                const int count = reg(opcode, at + 5 + state);
                if (count == 0 && table.size() > state_start)
                    report_once(rules::doubtful_drive,
                                "a state with frames and a count of 0 may run once or not at all");
                table.repeat_from(state_start, count);
            }
            if (table.size() == group_start)
                break;
            table.repeat_from(group_start, reg(opcode, at));
        }
        return table;
    }

    Drive register_drive(Scan& scan, std::uint8_t opcode)
    {
        const auto decode = is_uc8171() ? &TwoPlane::six_byte_table : &TwoPlane::seven_byte_table;
        Drive drive = play(scan, (this->*decode)(opcode), (this->*decode)(lut_vcom), rails());
        if (!written(opcode))
            drive.source = Drive::Source::missing;
        return drive;
    }

    Drives register_drives(Scan& scan)
    {
        if (!written(lut_vcom))
            report_once(rules::doubtful_drive, "the VCOM table (20) is not loaded");
        if (is_jd() && !written(vcom_voltage))
            report_once(rules::doubtful_drive, "VCOM (82) is still at its reset value, -0.1 V");
        if (gate_volts() != 0 && gate_volts() < 15)
            report_once(rules::doubtful_drive, "the gate voltage (01) is below 15 V");
        Drives drives;
        for (std::size_t lut = is_set(two_inks) ? 0 : 1; lut < drives.size(); ++lut)
            drives[lut] = register_drive(scan, 0x21 + lut);
        scan.duration += Time{std::llround(2e9 / hertz())};
        if (written(vcom_voltage))
            scan.vcom_millivolts = vcom_millivolts();
        return drives;
    }

    Time factory_duration() const
    {
        if (has_accent())
            return is_jd() ? 40s : 18s;
        return chip_ == Chip::uc8252c ? 3000ms : 2950ms;
    }

    Drives factory_drives(Scan& scan)
    {
        const Rails set = rails();
        if (!set.high.valid || !set.low.valid || !set.vcom.valid || !set.gate_valid)
            report_once(rules::doubtful_drive,
                        "a voltage is out of range, and only the factory's own settings hide that");
        // The factory's tables are copied over the registers.
        for (std::uint8_t opcode = lut_vcom; opcode <= lut_border; ++opcode)
            preset(opcode, {});

        const Drive black = Drive::full(Ink::black);
        const Drive white = Drive::full(Ink::white);
        const Drive accent = Drive::full(has_accent() ? Ink::accent : Ink::black);
        Drives drives = is_set(two_inks) ? Drives{white, white, black, black}
                                         : Drives{white, accent, white, black};
        scan.duration = factory_duration();

        const int forced =
            (reg(cascade) & 2) != 0 ? static_cast<std::int8_t>(reg(forced_temperature)) : 0;
        const bool has_quick_tables = chip_ == Chip::uc8253 && !has_accent();
        if (has_quick_tables && is_set(two_inks) && forced >= flash_free_celsius) {
            scan.duration = 340ms;
            return {Drive{}, Drive::push(Ink::white), Drive::push(Ink::black), Drive{}};
        }
        if (has_quick_tables && forced > hottest_real_celsius)
            scan.duration = 1s;

        const bool otp_has_three_inks = has_accent() || reading().tricolour_otp;
        const bool wrong_layout = is_set(two_inks) == otp_has_three_inks;
        if (wrong_layout && reading().tricolour_otp)
            drives.fill({.source = Drive::Source::missing});
        else if (wrong_layout || (!has_quick_tables && forced > hottest_real_celsius))
            for (Drive& drive : drives)
                drive.source = Drive::Source::doubtful;
        return drives;
    }

    int polarity() const { return reg(data_interval) >> (is_uc8171() ? 0 : 4) & 3; }

    /// The table for a pixel's bits in the planes of 10 and 13.
    Lut lut_for(bool first, bool second) const
    {
        const bool white_is_1 = (polarity() & 1) != 0;
        const bool high_bit = (polarity() & 2) != 0;
        if (!is_set(two_inks)) {
            if (second != high_bit)
                return accent_lut;
            return first == white_is_1 ? white_lut : black_lut;
        }
        const bool to_white = second == white_is_1;
        const bool ignores_old_plane = high_bit;
        if (ignores_old_plane || first != second)
            return to_white ? black_white : white_black;
        return to_white ? white_white : black_black;
    }

    Drive border_drive(Scan& scan, const Drives& tables)
    {
        const int setting = reg(data_interval);
        if (is_uc8171() && (setting & 0x80) != 0)
            return {};
        const int choice = (setting >> (is_uc8171() ? 4 : 6) & 3) ^ ((polarity() & 1) != 0 ? 0 : 3);
        if (choice == 3)
            return is_uc8171() && written(lut_border) ? register_drive(scan, lut_border) : Drive{};
        if (choice == 0 && is_set(two_inks) && !is_uc8171())
            return {};
        return tables[black_black - choice];
    }

    void choose_drives(Scan& scan) override
    {
        const Drives tables = is_set(register_lut) ? register_drives(scan) : factory_drives(scan);
        for (int bits = 0; bits < 4; ++bits)
            scan.drives[bits] = tables[lut_for((bits & 1) != 0, (bits & 2) != 0)];
        scan.border = border_drive(scan, tables);
    }

    void after_refresh() override
    {
        if (!is_set(two_inks))
            return;
        if (is_uc8171() && (reg(data_interval) & 0x08) != 0)
            planes_[0] = planes_[1];
        else if (reading().planes_swap)
            swapped_ = !swapped_;
    }

    Chip chip_;
    std::array<Plane, 2> planes_;
    /// Data for 10 goes to the plane of 13, and the other way round.
    bool swapped_ = false;
};

} // namespace

std::unique_ptr<Controller> make_two_plane(const Panel& panel, const Reading& reading,
                                           Timing timing)
{
    return std::make_unique<TwoPlane>(panel, reading, timing,
                                      reading.uc8171c ? Chip::uc8171c : panel.chip);
}

} // namespace epaper::sim
