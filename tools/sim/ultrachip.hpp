// SPDX-License-Identifier: MIT
// The command set that UltraChip's controllers and their kin have in common.
#pragma once

#include "sim/controller.hpp"
#include "sim/ram.hpp"

namespace epaper::sim {

/// The rate of the chips whose register holds a multiplier and a divider; zero if either is.
double ratio_hertz(int code);

class UltraChip : public Controller {
protected:
    enum Opcode : std::uint8_t {
        panel_setting = 0x00,
        power_setting = 0x01,
        power_off = 0x02,
        power_on = 0x04,
        power_on_measure = 0x05,
        deep_sleep = 0x07,
        data_1 = 0x10,
        data_stop = 0x11,
        display_refresh = 0x12,
        data_2 = 0x13,
        auto_sequence = 0x17,
        lut_vcom = 0x20,
        frame_rate = 0x30,
        read_temperature = 0x40,
        sensor_select = 0x41,
        read_sensor = 0x43,
        check_glass = 0x44,
        data_interval = 0x50,
        check_supply = 0x51,
        resolution = 0x61,
        read_revision = 0x70,
        read_status = 0x71,
        measure_vcom = 0x80,
        read_vcom = 0x81,
        vcom_voltage = 0x82,
        partial_window = 0x90,
        partial_in = 0x91,
        partial_out = 0x92,
    };

    /// The bits of panel_setting.
    enum Setting {
        run = 0x01,
        booster = 0x02,
        rightward = 0x04,
        upward = 0x08,
        two_inks = 0x10,
        register_lut = 0x20,
    };

    struct Layout {
        Size ram; ///< In pixels.
        std::array<Size, 4> presets;
    };

    UltraChip(const Setup& setup, Traits traits, const Layout& layout);

    /// What the resolution register says.
    virtual Size written_size() const = 0;
    virtual bool in_window() const { return partial_ && written(partial_window); }
    /// What the window register says, unchecked.
    virtual Rect written_window() const = 0;
    /// Where on the glass the active area starts.
    virtual Rect place(Size active) const { return {0, 0, active.width, active.height}; }
    virtual Plane& plane_for(std::uint8_t opcode) = 0;
    virtual void decode_row(int y, std::span<Code> codes) const = 0;
    /// Fills in everything but the codes.
    virtual void choose_drives(Scan& scan) = 0;
    virtual void after_refresh() {}
    virtual bool booster_works() const;

    Role role(std::uint8_t opcode) const override;
    void begin(std::uint8_t opcode) override;
    void parameter(std::uint8_t opcode, std::size_t index) override;
    void write_ram(std::uint8_t opcode, std::span<const std::uint8_t> bytes) override;
    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override;
    void load_defaults() override;
    void hardware_reset(bool waking) override;

    bool is_set(Setting bit) const { return (reg(panel_setting) & bit) != 0; }
    /// A big-endian value in two parameters.
    int wide_reg(std::uint8_t opcode, std::size_t index, int high_mask) const;
    /// Reports a rate of zero, and gives a usual one in its place.
    double checked_hertz(double hertz);
    /// RAM data goes to the start of the active area, or of the window.
    void start_writing();
    void refresh();
    void switch_on();
    void switch_off();

private:
    Size active_size();
    /// The part of RAM that data goes to and a refresh shows.
    Rect target_area(Size active);
    void scan_area(Scan& scan);

    Layout layout_;
    bool partial_ = false;
    bool frame_received_ = false;
    Rect write_area_;
    std::size_t write_offset_ = 0;
};

} // namespace epaper::sim
