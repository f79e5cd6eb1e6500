// SPDX-License-Identifier: MIT
// UltraChip UC8159c, from its datasheet, revision 0.5. The window commands and E5 are in no
// datasheet; they follow published drivers.
#include <algorithm>
#include <cmath>

#include "sim/ultrachip.hpp"

namespace epaper::sim {
namespace {

constexpr Size ram_size{640, 480};
constexpr std::uint8_t image_filter = 0x13;
constexpr std::uint8_t lut_gates = 0x29;
constexpr std::uint8_t flash_bypass = 0x65;

/// The table of each pixel value: black, two greys, white and four reds.
constexpr std::array<std::uint8_t, 8> pixel_luts{0x21, 0x23, 0x24, 0x22, 0x25, 0x26, 0x27, 0x28};

class Uc8159 final : public UltraChip {
public:
    explicit Uc8159(const Setup& setup)
        : UltraChip(setup, {}, {ram_size, {{{640, 480}, {600, 450}, {640, 448}, {600, 448}}}})
    {
        load_defaults();
    }

private:
    bool has_seven_inks() const { return inks().size() == 7; }
    bool bypassed() const { return (reg(flash_bypass) & 1) != 0; }

    Role role(std::uint8_t opcode) const override
    {
        // To the waveform flash these mean write enable, program and erase.
        if (bypassed() && among(opcode, {0x01, 0x02, 0x06, 0x20, 0x52, 0x60, 0xc7, 0xd8}))
            return Role::programming;
        const bool wakes_or_sleeps_flash = bypassed() && among(opcode, {0xab, 0xb9});
        if (wakes_or_sleeps_flash || among(opcode, {image_filter, 0x25, 0x26, 0x27, 0x28, 0x29}))
            return Role::setting;
        return UltraChip::role(opcode);
    }

    void load_defaults() override
    {
        UltraChip::load_defaults();
        preset(power_setting, {0x07, 0x00, 0x05, 0x05});
        preset(frame_rate, {0x3c});
        preset(data_interval, {0xf7});
        preset(vcom_voltage, {0x02});
    }

    void lose_ram() override { ram_.forget(); }

    void parameter(std::uint8_t opcode, std::size_t index) override
    {
        if (opcode == flash_bypass && index == 0 && bypassed())
            report(rules::risky_command, "65 01 connects the bus to the waveform flash");
        if (opcode == image_filter && index == 0 && (reg(image_filter) & 0x10) != 0)
            occupy(40ms);
        UltraChip::parameter(opcode, index);
    }

    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override
    {
        const auto half_degrees = static_cast<int>(std::floor(faults().celsius * 2));
        if (opcode == read_temperature)
            return nth(index, {half_degrees >> 1, (half_degrees & 1) << 7});
        if (opcode == read_revision)
            return nth(index, {0x59, 0x01});
        const auto value = UltraChip::answer(opcode, index);
        return value && opcode == read_status ? *value & 0x0f : value;
    }

    Size written_size() const override
    {
        return {wide_reg(resolution, 0, 3) & ~1, wide_reg(resolution, 2, 1)};
    }

    Rect written_window() const override
    {
        const int left = wide_reg(partial_window, 0, 3) & ~7;
        const int top = wide_reg(partial_window, 4, 1);
        return {left, top, (wide_reg(partial_window, 2, 3) | 7) + 1 - left,
                wide_reg(partial_window, 6, 1) + 1 - top};
    }

    Plane& plane_for(std::uint8_t) override { return ram_; }

    void decode_row(int y, std::span<Code> codes) const override { decode_packed(ram_, y, codes); }

    Rails rails() const
    {
        const int positive = reg(power_setting, 2) & 0x3f;
        const int negative = reg(power_setting, 3) & 0x3f;
        const int vcom = reg(vcom_voltage) & 0x7f;
        return {.high = {15},
                .low = {-15},
                .colour = {3 + 0.2 * positive, positive <= 0x3c},
                .weak_low = {-3 - 0.2 * negative, negative <= 0x3c},
                .vcom = {-0.05 * vcom, vcom <= 0x50}};
    }

    /// Twenty states, each a count, eight levels of `level_bits` and eight numbers of frames.
    Table table(std::uint8_t opcode, std::span<const Level> levels, std::size_t level_bits)
    {
        const std::size_t state_bytes = 1 + level_bits + 8;
        const double hertz = checked_hertz(ratio_hertz(reg(frame_rate)));
        Table table;
        for (std::size_t at = 0; at < 20 * state_bytes && reg(opcode, at) != 0; at += state_bytes) {
            const std::size_t first = table.size();
            for (std::size_t phase = 0; phase < 8; ++phase) {
                const std::size_t bit = phase * level_bits;
                const int field = reg(opcode, at + 1 + bit / 8) >> (8 - level_bits - bit % 8);
                table.add(levels[field % levels.size()], reg(opcode, at + 1 + level_bits + phase),
                          hertz);
            }
            table.repeat_from(first, reg(opcode, at));
        }
        return table;
    }

    std::array<Drive, 8> register_drives(Scan& scan)
    {
        using enum Level;
        constexpr std::array source_levels{ground,   high,    low,     colour,
                                           weak_low, illegal, illegal, floating};
        constexpr std::array vcom_levels{ground, high, low, floating};
        // A clear bit turns all gates on.
        constexpr std::array gate_levels{illegal, ground};
        if (!written(lut_gates) || table(lut_gates, gate_levels, 1).uses(illegal))
            report_once(rules::doubtful_drive, "the gate table (29) does not select a normal scan");

        const Table vcom = table(lut_vcom, vcom_levels, 2);
        std::array<Drive, 8> drives;
        for (std::size_t value = 0; value < drives.size(); ++value) {
            drives[value] = play(scan, table(pixel_luts[value], source_levels, 4), vcom, rails());
            if (!written(pixel_luts[value]))
                drives[value].source = Drive::Source::missing;
        }
        return drives;
    }

    std::array<Drive, 8> flash_drives(Scan& scan)
    {
        // 4.27 s at 20 C and above, and about 49 s at -25 C.
        const double chill = std::clamp((20 - faults().celsius) / 45, 0.0, 1.0);
        scan.duration = 4270ms + std::chrono::duration_cast<Time>(chill * 44730ms);
        if (has_accent())
            scan.duration = 31s;
        std::array<Drive, 8> drives;
        for (std::size_t value = 0; value < drives.size(); ++value) {
            drives[value] = Drive::full(value == 2 || value == 3 ? Ink::white : Ink::black);
            if (value >= 4 && has_accent())
                drives[value] = Drive::full(Ink::accent);
            else if (value != 0 && value != 3)
                drives[value].source = Drive::Source::doubtful;
        }
        return drives;
    }

    /// Its flash holds VCOM too, and its drivers differ on the bit that selects register tables.
    void seven_ink_drives(Scan& scan) const
    {
        using enum Pigment;
        std::size_t code = 0;
        for (const Pigment pigment : {black, white, green, blue, red, yellow, orange})
            scan.drives.at(code++) = Drive::full(inks().find(pigment).value_or(Ink::black));
        // A cleaning state, which some drivers draw between pictures.
        scan.drives[7] = Drive::full(Ink::white);
        scan.drives[7].source = Drive::Source::doubtful;
        scan.border = scan.drives.at(reg(data_interval) >> 5);
        scan.duration = 28s;
    }

    void choose_drives(Scan& scan) override
    {
        if (has_seven_inks())
            return seven_ink_drives(scan);
        // The flash holds no VCOM, so the register counts with every waveform.
        check_rail("VCOM", rails().vcom);
        if (!written(vcom_voltage))
            report_once(rules::doubtful_drive, "VCOM (82) is still at its reset value, -0.1 V");
        scan.vcom_millivolts = -50 * (reg(vcom_voltage) & 0x7f);

        bool from_registers = is_set(register_lut) && !reading().flash_only;
        if (from_registers && !written(pixel_luts[0]) && !written(pixel_luts[3])) {
            // Published drivers do this, and draw.
            report_once(rules::doubtful_drive, "00 selects register tables, but none is loaded");
            from_registers = false;
        }
        const std::array tables = from_registers ? register_drives(scan) : flash_drives(scan);
        const std::size_t inversion = (reg(data_interval) & 0x10) != 0 ? 0 : 3;
        for (std::size_t value = 0; value < tables.size(); ++value)
            scan.drives[value] = tables[value ^ inversion];
        if (const std::size_t border = (reg(data_interval) >> 5) ^ inversion; border != 7)
            scan.border = tables[border];
    }

    Plane ram_{ram_size.width, ram_size.height, 4};
};

} // namespace

std::unique_ptr<Controller> make_uc8159(const Setup& setup)
{
    return std::make_unique<Uc8159>(setup);
}

} // namespace epaper::sim
