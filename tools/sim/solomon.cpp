// SPDX-License-Identifier: MIT
// Solomon's chips, after the SSD1681's datasheet and each one's row in solomon_chips.cpp.
#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "sim/controller.hpp"
#include "sim/ram.hpp"
#include "sim/solomon_waveform.hpp"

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
    dummy_lines = 0x3a,
    line_time = 0x3b,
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

constexpr std::uint8_t factory_vcom = 0x44;

class Solomon final : public Controller {
public:
    Solomon(const Setup& setup, const SolomonChip& chip)
        : Controller(setup, {.busy_high = true,
                             .deaf_in_refresh = false,
                             .read_needs_select = true,
                             .max_write_hertz = chip.max_write_hertz,
                             .max_read_hertz = 2'500'000}),
          chip_(chip), white_(chip.ram.width, chip.ram.height), red_(white_)
    {
        load_defaults();
    }

private:
    enum class Lut : std::uint8_t { none, registers, full, quick_full, flash_free, greys };

    bool has(std::uint8_t opcode) const
    {
        return among(opcode, chip_.opcodes) ||
               among(opcode,
                     {0x01, 0x03, 0x04, 0x0c, 0x10, 0x11, 0x12, 0x1a, 0x1c, 0x20, 0x21, 0x22,
                      0x24, 0x28, 0x29, 0x2c, 0x32, 0x37, 0x3c, 0x44, 0x45, 0x4e, 0x4f});
    }

    Role role(std::uint8_t opcode) const override
    {
        if (among(opcode, chip_.programming))
            return Role::programming;
        if (!has(opcode))
            return Role::unknown;
        if (among(opcode, {write_white, write_red, fill_red, fill_white}))
            return Role::ram;
        if (opcode == activate && (reg(sequence) & display) != 0)
            return Role::refresh;
        return opcode == read_status ? Role::status : Role::setting;
    }

    static std::vector<std::uint8_t> low_first(std::initializer_list<int> values)
    {
        std::vector<std::uint8_t> bytes;
        for (const int value : values)
            bytes.insert(bytes.end(),
                         {static_cast<std::uint8_t>(value), static_cast<std::uint8_t>(value >> 8)});
        return bytes;
    }

    void load_defaults() override
    {
        const Size last = chip_.last_address;
        preset(driver_output, low_first({std::min(last.height, chip_.ram.height - 1)}));
        preset(entry_mode, {0x03});
        preset(sensor_select, {0x48});
        preset(write_temperature, {0x7f, 0xf0});
        // The datasheets say ff, but drivers that leave it alone get a full refresh.
        preset(sequence, {0xf7});
        preset(sense_duration, {0x09});
        preset(dummy_lines, {0x30});
        preset(line_time, {0x0a});
        preset(border_control, {0xc0});
        preset(x_window,
               chip_.wide ? low_first({0, 8 * last.width + 7}) : low_first({last.width << 8}));
        preset(y_window, low_first({0, last.height}));
        load_factory_voltages();
        lut_ = Lut::none;
        counters_before_reset_ = {std::exchange(x_, 0), std::exchange(y_, 0)};
        detected_ = 0;
        temperature_known_ = false;
    }

    void load_factory_voltages()
    {
        preset(gate_voltage,
               {static_cast<std::uint8_t>(chip_.one_plane ? 0xea : chip_.default_gate_code)});
        preset(source_voltage,
               {static_cast<std::uint8_t>(chip_.one_plane ? 0x0a : 0x41), 0xa8, 0x32});
        preset(vcom_voltage, {factory_vcom});
    }

    bool outlasts_reset(std::uint8_t opcode) const override
    {
        return make().keeps_addressing &&
               among(opcode, {driver_output, entry_mode, x_window, y_window});
    }

    void lose_ram() override
    {
        white_.forget();
        red_.forget();
    }

    void hardware_reset(bool waking) override
    {
        if (make().keeps_addressing && !waking)
            std::tie(x_, y_) = counters_before_reset_;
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
        case write_white:
        case write_red:
            if (chip_.wide && written(x_counter) && written(y_counter)) {
                x_ = column(x_counter, 0);
                y_ = row(y_counter, 0);
            }
            return;
        case display_options:
            if (chip_.groups == 7 || chip_.one_plane)
                report(rules::risky_command, "on this chip, 37 selects the spare OTP area");
            return;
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
            x_ = column(x_counter, 0);
        else if (opcode == y_counter)
            y_ = row(y_counter, 0);
        else if (opcode == write_lut)
            lut_ = Lut::registers;
        else if (opcode == write_temperature)
            temperature_known_ = true;
        if (opcode == deep_sleep && index == 0 && (reg(deep_sleep) & 3) != 0) {
            sleep();
            if ((reg(deep_sleep) & 2) != 0 || chip_.sleep_loses_ram)
                lose_ram();
        }
    }

    int row(std::uint8_t opcode, std::size_t index) const
    {
        return (reg(opcode, index) | reg(opcode, index + 1) << 8) & row_mask();
    }

    /// The first or second X address of a register, in bytes.
    int column(std::uint8_t opcode, std::size_t which) const
    {
        return chip_.wide ? row(opcode, 2 * which) / 8 : reg(opcode, which) & column_mask();
    }

    int row_mask() const { return chip_.wide ? 0x3ff : 0x1ff; }
    int column_mask() const { return chip_.wide ? 0x7f : 0x3f; }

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
            return step(x_, column(x_window, 0), column(x_window, 1), (mode & 1) != 0,
                        column_mask());
        };
        const auto step_y = [&] {
            return step(y_, row(y_window, 0), row(y_window, 2), (mode & 2) != 0, row_mask());
        };
        if ((mode & 4) == 0 && step_x())
            step_y();
        else if ((mode & 4) != 0 && step_y())
            step_x();
    }

    bool counters_in_ram() const { return x_ < chip_.ram.width / 8 && y_ < chip_.ram.height; }

    void write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes) override
    {
        Plane& plane = opcode == write_white || opcode == fill_white ? white_ : red_;
        if ((opcode == fill_white || opcode == fill_red) && !bytes.empty())
            return fill_chequers(plane, bytes.front());
        bool outside = false;
        // The two-chip 5.79-inch glass is whole only if a falling X also turns each byte round.
        const bool leftward = (reg(entry_mode) & 1) == 0 && make().pairing == Pairing::by_opcode;
        for (std::uint8_t byte : bytes) {
            if (leftward)
                byte = (byte * 0x0202020202ULL & 0x010884422010ULL) % 1023;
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
        for (int y = 0; y < chip_.ram.height; ++y) {
            for (int x = 0; x < chip_.ram.width / 8; ++x) {
                const std::uint8_t byte =
                    ((pattern >> 7) + y / height + x / width_bytes) % 2 * 0xff;
                plane.write(x, y, {&byte, 1});
            }
        }
        occupy(5ms);
    }

    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override
    {
        const int mode_2_map = make().mode_2 ? 0xf0 : 0x00;
        if (!has(opcode))
            return std::nullopt;
        switch (opcode) {
        case read_temperature:
            return nth(index,
                       {reg(write_temperature, 0), chip_.tables == SolomonChip::Tables::ssd1683
                                                       ? 0xff
                                                       : reg(write_temperature, 1)});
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
        const int forced = temperature_known_ ? reg(write_temperature) : 0;
        if (for_mode_2 && (make().mode_2 || !has_accent()))
            lut_ = Lut::flash_free;
        else if (forced == make().greys_at)
            lut_ = Lut::greys;
        else
            lut_ = forced == make().quick_at ? Lut::quick_full : Lut::full;
        doubtful_ = for_mode_2 ? !make().mode_2 : lut_ == Lut::full && is_false_temperature(forced);
        preset(write_lut, {});
        load_factory_voltages();
    }

    bool has_unlisted_code() const { return make().first_yellow && reg(source_voltage, 0) == 0x07; }

    Rails rails() const
    {
        // The first yellow Inky boards work with it, so it is taken for the nearest one, 9 V.
        const int vsh1 = has_unlisted_code() ? 0x23 : reg(source_voltage, 0);
        return solomon_rails(chip_, {vsh1, reg(source_voltage, 1), reg(source_voltage, 2),
                                     reg(gate_voltage), reg(vcom_voltage)});
    }

    std::array<Drive, 4> register_drives(Scan& scan, bool in_mode_2)
    {
        const double hertz = chip_.line_microseconds == 0
                                 ? 0
                                 : solomon_hertz(chip_, row(driver_output, 0) + 1,
                                                 reg(dummy_lines) & 0x7f, reg(line_time));
        const SolomonWaveform waveform =
            solomon_waveform(chip_, registers(write_lut, 227), hertz, in_mode_2);
        if (waveform.vcom.uses(Level::colour) && !has_unlisted_code())
            report(rules::doubtful_drive, "no datasheet explains level 3 in the VCOM row");
        if (waveform.all_gates_on)
            report(rules::doubtful_drive, "the waveform turns all gates on at once");
        std::array<Drive, 4> drives;
        for (std::size_t number = 0; number < drives.size(); ++number)
            drives[number] = play(scan, waveform.sources[number], waveform.vcom, rails());
        if (panel().greys)
            find_greys(drives);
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
        if (doubtful_)
            report(rules::doubtful_drive,
                   "this panel may have no waveform for mode 2 or for that temperature");
        if (lut_ == Lut::flash_free) {
            scan.duration = 460ms;
            return {Drive{}, Drive::push(Ink::white), Drive::push(Ink::black), Drive{}};
        }
        if (!has_accent()) {
            scan.duration = lut_ == Lut::quick_full ? 1900ms : 2500ms;
            if (lut_ == Lut::greys)
                return {white, Drive::full(light_grey), Drive::full(dark_grey), black};
            Drive third_ink = black;
            third_ink.source = Drive::Source::doubtful;
            return make().three_ink_otp ? std::array{black, white, third_ink, third_ink}
                                        : std::array{black, white, black, white};
        }
        check_rail("the low positive source rail", set.colour);
        scan.duration = lut_ == Lut::quick_full ? 11s : 13600ms;
        return {black, white, Drive::full(Ink::accent), Drive::full(Ink::accent)};
    }

    Drive border_drive(const std::array<Drive, 4>& tables) const
    {
        const int control = reg(border_control);
        // Its border follows transitions that no source explains.
        if (chip_.one_plane)
            return {};
        const bool skips_red = chip_.border_follow_bit && (control & 6) == 2;
        if (control >> 6 == 0 && !skips_red)
            return tables[control & 3];
        const std::array fixed{Drive{}, Drive::push(Ink::black), Drive::push(Ink::white),
                               Drive::push(has_accent() ? Ink::accent : Ink::black)};
        return control >> 6 == 1 ? fixed[control >> 4 & 3] : Drive{};
    }

    /// A RAM bit as `option`, a nibble of ram_options, passes it on.
    static int through(int option, int bit) { return ((option & 4) != 0 ? 0 : bit) ^ option >> 3; }

    /// The RAM column, in pixels, that the glass starts with.
    int first_column()
    {
        if (chip_.can_skip_sources && (reg(ram_options, 1) & 0x80) != 0) {
            if (make().first_source == 0)
                report(rules::geometry, "21 leaves out sources that this glass uses");
            return 0;
        }
        if (!make().first_source_in_doubt || white_.undefined(0)[0] != 0)
            return make().first_source;
        report(rules::geometry, "without bit 7 in 21, the picture may lie eight columns off");
        return 0;
    }

    void scan_rows(Scan& scan)
    {
        const int lines = std::min(row(driver_output, 0) + 1, chip_.ram.height);
        const int order = reg(driver_output, 2) ^ (make().interlaced ? 2 : 0);
        if (lines < panel().size.height)
            report(rules::geometry, "the number of gates (01) is below the glass's");
        const auto width = static_cast<std::size_t>(panel().size.width);
        const int first = first_column();
        std::vector<Code> codes(chip_.ram.width);
        for (int line = 0; line < lines; ++line) {
            const int half = (lines + 1) / 2;
            const int interlaced = line < half ? 2 * line : 2 * (line - half) + 1;
            const int gate = ((order & 2) != 0 ? interlaced : line) ^ (order >> 2 & 1);
            const int y = (order & 1) != 0 ? lines - 1 - gate : gate;
            if (y < 0 || y >= panel().size.height)
                continue;
            decode_planes(white_, red_, line, codes);
            std::copy_n(codes.begin() + first, width, &scan.codes[y * width]);
        }
    }

    void refresh(bool in_mode_2)
    {
        if (!rails_ready())
            return report(rules::no_power, "a refresh with the rails off draws nothing");
        if (lut_ == Lut::none)
            return report(rules::no_waveform, "no waveform was loaded since the last reset");
        Scan scan = blank_scan();
        std::array tables =
            lut_ == Lut::registers ? register_drives(scan, in_mode_2) : factory_drives(scan);
        if (lut_ != Lut::registers)
            name_rows(tables, {"0", "1", "2", "3"});
        for (int bits = 0; bits < 4; ++bits)
            scan.drives[bits] = tables[2 * through(reg(ram_options) >> 4, bits >> 1) +
                                       through(reg(ram_options) & 15, bits & 1)];
        scan.border = border_drive(tables);
        if (written(vcom_voltage) && !chip_.one_plane)
            scan.vcom_millivolts = -25 * reg(vcom_voltage);
        scan_rows(scan);
        start_refresh(std::move(scan));
        if (chip_.one_plane || (in_mode_2 && reading().planes_swap))
            std::swap(white_, red_);
        else if (in_mode_2 && !reading().planes_stay)
            red_ = white_;
    }

    const SolomonChip& chip_;
    Plane white_;
    Plane red_;
    /// The factory may have stored no such waveform.
    bool doubtful_ = false;
    Lut lut_ = Lut::none;
    int x_ = 0;
    int y_ = 0;
    std::pair<int, int> counters_before_reset_;
    /// The status bits that the detection commands leave.
    int detected_ = 0;
    bool temperature_known_ = false;
};

} // namespace

std::unique_ptr<Controller> make_solomon(const Setup& setup)
{
    return std::make_unique<Solomon>(setup, *find_solomon(setup.panel.chip));
}

} // namespace epaper::sim
