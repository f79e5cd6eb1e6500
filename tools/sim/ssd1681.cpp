// SPDX-License-Identifier: MIT
// Solomon SSD1681, from its datasheet, revision 0.13.
#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/controller.hpp"
#include "sim/ram.hpp"
#include "sim/ssd1681_waveform.hpp"

namespace epaper::sim {
namespace {

enum Opcode : std::uint8_t {
    driver_output = 0x01,
    gate_voltage = 0x03,
    source_voltage = 0x04,
    stage_initial_code = 0x09,
    read_initial_code = 0x0a,
    deep_sleep = 0x10,
    entry_mode = 0x11,
    soft_reset = 0x12,
    detect_rails = 0x14,
    detect_supply = 0x15,
    sensor_select = 0x18,
    write_temperature = 0x1a,
    read_temperature = 0x1b,
    sensor_command = 0x1c,
    activate = 0x20,
    ram_options = 0x21,
    sequence = 0x22,
    write_white = 0x24,
    write_red = 0x26,
    read_ram = 0x27,
    sense_vcom = 0x28,
    sense_duration = 0x29,
    vcom_voltage = 0x2c,
    read_options = 0x2d,
    read_user_id = 0x2e,
    read_status = 0x2f,
    load_waveform = 0x31,
    write_lut = 0x32,
    calculate_crc = 0x34,
    read_crc = 0x35,
    display_options = 0x37,
    stage_user_id = 0x38,
    border_control = 0x3c,
    read_ram_select = 0x41,
    x_window = 0x44,
    y_window = 0x45,
    fill_red = 0x46,
    fill_white = 0x47,
    x_counter = 0x4e,
    y_counter = 0x4f,
};

/// The bits of `sequence`.
enum Step {
    rails_up = 0x40,
    sense = 0x20,
    load_lut = 0x10,
    mode_2 = 0x08,
    display = 0x04,
    rails_down = 0x02,
};

constexpr int row_bytes = 25;
constexpr int rows = 200;
constexpr std::uint8_t factory_vcom = 0x44;
// Above any real temperature, B/W glass keeps its quicker waveforms.
constexpr int hottest_real_celsius = 85;

class Ssd1681 final : public Controller {
public:
    Ssd1681(const Panel& panel, const Reading& reading, Timing timing)
        : Controller(panel, reading, timing,
                     {.busy_high = true,
                      .deaf_in_refresh = false,
                      .read_needs_select = true,
                      .max_write_hertz = 20'000'000,
                      .max_read_hertz = 2'500'000})
    {
        load_defaults();
    }

private:
    enum class Lut : std::uint8_t { none, registers, full, quick_full, flash_free, doubtful };

    Role role(std::uint8_t opcode) const override
    {
        if (among(opcode, {0x08, 0x2a, 0x30, 0x36, 0x39}))
            return Role::programming;
        if (among(opcode, {write_white, write_red, fill_red, fill_white}))
            return Role::ram;
        if (opcode == activate && (reg(sequence) & display) != 0)
            return Role::refresh;
        if (opcode == read_status)
            return Role::status;
        const bool known = among(
            opcode, {0x01, 0x03, 0x04, 0x09, 0x0a, 0x0c, 0x10, 0x11, 0x12, 0x14, 0x15, 0x18, 0x1a,
                     0x1b, 0x1c, 0x20, 0x21, 0x22, 0x27, 0x28, 0x29, 0x2b, 0x2c, 0x2d, 0x2e, 0x31,
                     0x32, 0x34, 0x35, 0x37, 0x38, 0x3c, 0x3f, 0x41, 0x44, 0x45, 0x4e, 0x4f, 0x7f});
        return known ? Role::setting : Role::unknown;
    }

    void load_defaults() override
    {
        preset(driver_output, {0xc7, 0x00, 0x00});
        preset(entry_mode, {0x03});
        preset(sensor_select, {0x48});
        preset(write_temperature, {0x7f, 0xf0});
        preset(sequence, {0xff});
        preset(sense_duration, {0x09});
        preset(border_control, {0xc0});
        preset(x_window, {0x00, 0x15});
        preset(y_window, {0x00, 0x00, 0x27, 0x01});
        load_factory_voltages();
        lut_ = Lut::none;
        x_ = y_ = detected_ = 0;
        temperature_known_ = false;
    }

    void load_factory_voltages()
    {
        preset(gate_voltage, {0x00});
        preset(source_voltage, {0x41, 0xa8, 0x32});
        preset(vcom_voltage, {factory_vcom});
    }

    void lose_ram() override
    {
        white_.forget();
        red_.forget();
    }

    void hardware_reset() override
    {
        if (reading().reset_loses_ram)
            lose_ram();
    }

    void begin(std::uint8_t opcode) override
    {
        switch (opcode) {
        case soft_reset:
            restart("a soft reset");
            return occupy(2ms);
        case activate:
            return run_sequence(reg(sequence));
        case load_waveform:
            load_factory_lut(false);
            return occupy(5ms);
        case detect_rails:
        case detect_supply:
            return detect(opcode);
        case sense_vcom:
            return occupy(((reg(sense_duration) & 15) + 1) * 1s);
        case sensor_command:
        case calculate_crc:
            return occupy(5ms);
        case stage_initial_code:
        case stage_user_id:
            return report(rules::risky_command, "this only stages data for OTP programming");
        default:
            return;
        }
    }

    void parameter(std::uint8_t opcode, std::size_t index) override
    {
        if (opcode == x_counter)
            x_ = reg(x_counter) & 0x3f;
        else if (opcode == y_counter)
            y_ = nine_bits(y_counter, 0);
        else if (opcode == write_lut)
            lut_ = Lut::registers;
        else if (opcode == write_temperature)
            temperature_known_ = true;
        if (opcode == deep_sleep && index == 0 && (reg(deep_sleep) & 3) != 0) {
            sleep();
            if ((reg(deep_sleep) & 2) != 0)
                lose_ram();
        }
    }

    int nine_bits(std::uint8_t opcode, std::size_t index) const
    {
        return reg(opcode, index) | (reg(opcode, index + 1) & 1) << 8;
    }

    void detect(std::uint8_t opcode)
    {
        if (!rails_ready())
            report(rules::bad_read, "rail and supply detection need the rails on");
        if (opcode == detect_rails)
            detected_ = (detected_ & ~0x20) | (rails_ready() ? 0 : 0x20);
        else
            detected_ = (detected_ & ~0x10) | (rails_ready() && faults().low_supply ? 0x10 : 0);
        occupy(10ms);
    }

    /// Returns whether the counter wrapped from the window's end to its start.
    static bool step(int& counter, int start, int end, bool up, int mask)
    {
        const bool wraps = counter == end;
        counter = wraps ? start : (counter + (up ? 1 : -1)) & mask;
        return wraps;
    }

    void step_counters()
    {
        const int mode = reg(entry_mode);
        const auto step_x = [&] {
            return step(x_, reg(x_window, 0) & 0x3f, reg(x_window, 1) & 0x3f, (mode & 1) != 0,
                        0x3f);
        };
        const auto step_y = [&] {
            return step(y_, nine_bits(y_window, 0), nine_bits(y_window, 2), (mode & 2) != 0, 0x1ff);
        };
        if ((mode & 4) == 0 && step_x())
            step_y();
        else if ((mode & 4) != 0 && step_y())
            step_x();
    }

    bool counters_in_ram() const { return x_ < row_bytes && y_ < rows; }

    void write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes) override
    {
        Plane& plane = opcode == write_white || opcode == fill_white ? white_ : red_;
        if ((opcode == fill_white || opcode == fill_red) && !bytes.empty())
            return fill_chequers(plane, bytes.front());
        bool outside = false;
        for (const std::uint8_t& byte : bytes) {
            if (counters_in_ram())
                plane.write(x_, y_, {&byte, 1});
            else
                outside = true;
            step_counters();
        }
        if (outside)
            report_once(rules::geometry, "data is written outside the RAM");
    }

    void fill_chequers(Plane& plane, int pattern)
    {
        const int height = 8 << (pattern >> 4 & 7);
        const int width_bytes = 1 << (pattern & 7);
        for (int y = 0; y < rows; ++y) {
            for (int x = 0; x < row_bytes; ++x) {
                const std::uint8_t byte =
                    ((pattern >> 7) + y / height + x / width_bytes) % 2 * 0xff;
                plane.write(x, y, {&byte, 1});
            }
        }
        occupy(5ms);
    }

    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override
    {
        const int mode_2_map = has_accent() ? 0x00 : 0xf0;
        switch (opcode) {
        case read_temperature:
            return nth(index, {reg(write_temperature, 0), reg(write_temperature, 1)});
        case read_status:
            return nth(index, {detected_ | (state().refreshing ? 0x04 : 0) | 0x01});
        case read_options:
            return nth(index, {0, reg(vcom_voltage), 0, mode_2_map, 0, 0, 0, 0x16, 0x81, 0, 1});
        case read_user_id:
            return nth(index, {'s', 'i', 'm', 'u', 'l', 'a', 't', 'e', 'd', 0x01});
        case read_ram:
            return index == 0 ? 0 : read_ram_byte();
        case read_initial_code:
        case read_crc:
            return 0;
        default:
            return std::nullopt;
        }
    }

    std::uint8_t read_ram_byte()
    {
        const Plane& plane = (reg(read_ram_select) & 1) != 0 ? red_ : white_;
        const std::uint8_t byte = counters_in_ram() ? plane.values(y_)[x_] : 0;
        step_counters();
        return byte;
    }

    void run_sequence(int steps)
    {
        if ((steps & sense) != 0)
            sense_temperature();
        if ((steps & load_lut) != 0)
            load_factory_lut((steps & mode_2) != 0);
        if ((steps & rails_up) != 0)
            raise_rails();
        if ((steps & display) != 0)
            refresh((steps & mode_2) != 0);
        else
            occupy((steps & (rails_up | rails_down)) != 0 ? 80ms : 5ms);
        if ((steps & rails_down) != 0)
            lower_rails();
    }

    void sense_temperature()
    {
        temperature_known_ = reg(sensor_select) == 0x80;
        if (!temperature_known_)
            return;
        const auto value = static_cast<std::uint16_t>(std::lround(faults().celsius * 16) * 16);
        preset(write_temperature,
               {static_cast<std::uint8_t>(value >> 8), static_cast<std::uint8_t>(value)});
    }

    void load_factory_lut(bool for_mode_2)
    {
        if (!temperature_known_)
            report(rules::doubtful_drive, "a waveform is chosen with no temperature: the external "
                                          "sensor (the default of 18) may not be fitted");
        const bool forced_hot =
            temperature_known_ &&
            static_cast<std::int8_t>(reg(write_temperature)) > hottest_real_celsius;
        if (has_accent())
            lut_ = for_mode_2 || forced_hot ? Lut::doubtful : Lut::full;
        else if (for_mode_2)
            lut_ = Lut::flash_free;
        else
            lut_ = forced_hot ? Lut::quick_full : Lut::full;
        preset(write_lut, {});
        load_factory_voltages();
    }

    Rails rails() const
    {
        return ssd1681_rails({reg(source_voltage, 0), reg(source_voltage, 1),
                              reg(source_voltage, 2), reg(gate_voltage) & 0x1f, reg(vcom_voltage)});
    }

    std::array<Drive, 4> register_drives(Scan& scan)
    {
        Ssd1681Lut lut{};
        for (std::size_t i = 0; i < lut.size(); ++i)
            lut[i] = reg(write_lut, i);
        if ((lut[150] | lut[151] | lut[152]) != 0)
            report(rules::doubtful_drive, "the waveform turns all gates on at once");
        const Table vcom = ssd1681_table(lut, 4);
        std::array<Drive, 4> drives;
        for (std::size_t number = 0; number < drives.size(); ++number)
            drives[number] = play(scan, ssd1681_table(lut, number), vcom, rails());
        return drives;
    }

    std::array<Drive, 4> factory_drives(Scan& scan)
    {
        const Rails set = rails();
        check_rail("VCOM", set.vcom);
        check_rail("the gate rail", {.valid = set.gate_valid});
        check_rail("the positive source rail", set.high);
        check_rail("the negative source rail", set.low);
        const Drive black = Drive::full(Ink::black);
        const Drive white = Drive::full(Ink::white);
        if (lut_ == Lut::flash_free) {
            scan.duration = 460ms;
            return {Drive{}, Drive::push(Ink::white), Drive::push(Ink::black), Drive{}};
        }
        if (!has_accent()) {
            scan.duration = lut_ == Lut::quick_full ? 1900ms : 2500ms;
            return {black, white, black, white};
        }
        check_rail("the low positive source rail", set.colour);
        if (lut_ == Lut::doubtful)
            report(rules::doubtful_drive,
                   "three-ink glass may have no waveform for mode 2 or a forced temperature");
        scan.duration = 13600ms;
        return {black, white, Drive::full(Ink::accent), Drive::full(Ink::accent)};
    }

    Drive border_drive(const std::array<Drive, 4>& tables) const
    {
        const int control = reg(border_control);
        const bool skips_red = (control & 6) == 2;
        if (control >> 6 == 0 && !skips_red)
            return tables[control & 3];
        const std::array fixed{Drive{}, Drive::push(Ink::black), Drive::push(Ink::white),
                               Drive::push(has_accent() ? Ink::accent : Ink::black)};
        return control >> 6 == 1 ? fixed[control >> 4 & 3] : Drive{};
    }

    /// A RAM bit as `option`, a nibble of ram_options, passes it on.
    static int through(int option, int bit) { return ((option & 4) != 0 ? 0 : bit) ^ option >> 3; }

    void scan_rows(Scan& scan)
    {
        const int lines = std::min(nine_bits(driver_output, 0) + 1, rows);
        const int order = reg(driver_output, 2);
        if (nine_bits(driver_output, 0) + 1 != panel().size.height)
            report(rules::geometry, "the number of gates (01) is not the glass's");
        const auto width = static_cast<std::size_t>(panel().size.width);
        std::array<Code, row_bytes * 8> codes{};
        for (int line = 0; line < lines; ++line) {
            const int half = (lines + 1) / 2;
            const int interlaced = line < half ? 2 * line : 2 * (line - half) + 1;
            const int gate = ((order & 2) != 0 ? interlaced : line) ^ (order >> 2 & 1);
            const int y = (order & 1) != 0 ? lines - 1 - gate : gate;
            if (y < 0 || y >= panel().size.height)
                continue;
            decode_planes(white_, red_, line, codes);
            std::copy_n(codes.begin(), std::min(width, codes.size()), &scan.codes[y * width]);
        }
    }

    void refresh(bool in_mode_2)
    {
        if (!rails_ready())
            return report(rules::no_power, "a refresh with the rails off draws nothing");
        if (lut_ == Lut::none)
            return report(rules::no_waveform, "no waveform was loaded since the last reset");
        Scan scan = blank_scan();
        const std::array tables =
            lut_ == Lut::registers ? register_drives(scan) : factory_drives(scan);
        for (int bits = 0; bits < 4; ++bits)
            scan.drives[bits] = tables[2 * through(reg(ram_options) >> 4, bits >> 1) +
                                       through(reg(ram_options) & 15, bits & 1)];
        scan.border = border_drive(tables);
        if (written(vcom_voltage))
            scan.vcom_millivolts = -25 * reg(vcom_voltage);
        scan_rows(scan);
        start_refresh(std::move(scan));
        if (in_mode_2 && (reading().planes_swap || (reg(display_options, 5) & 0x40) != 0))
            std::swap(white_, red_);
    }

    Plane white_{row_bytes, rows};
    Plane red_{row_bytes, rows};
    Lut lut_ = Lut::none;
    int x_ = 0;
    int y_ = 0;
    /// The status bits that the detection commands leave.
    int detected_ = 0;
    bool temperature_known_ = false;
};

} // namespace

std::unique_ptr<Controller> make_ssd1681(const Panel& panel, const Reading& reading, Timing timing)
{
    return std::make_unique<Ssd1681>(panel, reading, timing);
}

} // namespace epaper::sim
