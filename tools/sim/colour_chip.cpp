// SPDX-License-Identifier: MIT
// The chips of four-, six- and seven-ink glass, but for the UC8159c. No datasheet was seen, so they
// take what published drivers send, and only the factory's waveform.
#include <algorithm>

#include "sim/ultrachip.hpp"

namespace epaper::sim {
namespace {

constexpr std::uint8_t colour_window = 0x83;
constexpr std::uint8_t load_waveform = 0xa5;
constexpr std::uint8_t cascade = 0xe0;
constexpr std::uint8_t forced_temperature = 0xe6;

/// The chips' limits are not known. Some are told of 200 gates more than their glass has.
Size ram_for(const Panel& panel)
{
    return {(panel.size.width + 7) / 8 * 8, panel.size.height + 200};
}

struct ColourChip {
    Chip chip;
    std::vector<std::uint8_t> opcodes;
    std::vector<std::uint8_t> programming{0x90, 0x91, 0xa2};
    /// It must be sent before the rails come up.
    std::optional<std::uint8_t> key{};
};

const ColourChip* find_colour_chip(Chip chip)
{
    static const std::array chips{
        ColourChip{Chip::jd7966x, {0x4d, 0x62, 0x66, 0x68, 0x84, 0xa5, 0xa8, 0xae, 0xb0, 0xb4,
                                   0xb5, 0xb6, 0xbd, 0xbe, 0xc3, 0xc9, 0xda, 0xdc, 0xdd, 0xde,
                                   0xe5, 0xe7, 0xe8, 0xe9, 0xef, 0xf0, 0xfd, 0xff}},
        ColourChip{Chip::hx8717, {0xe7, 0xe9}},
        ColourChip{Chip::ssd2677, {0x62, 0xa5, 0xe7, 0xe9, 0xef, 0xf6}},
        ColourChip{Chip::spd1657, {0x05, 0x08, 0x13, 0x84, 0x86, 0xaa}, {0x90, 0x91}, 0xaa},
        ColourChip{Chip::el133uf1,
                   {0x05, 0x74, 0x86, 0xa4, 0xa5, 0xb0, 0xb1, 0xb6, 0xb7, 0xf0},
                   {0x90, 0x91},
                   0xf0}};
    const auto* const found = std::find_if(chips.begin(), chips.end(),
                                           [chip](const auto& each) { return each.chip == chip; });
    return found != chips.end() ? found : nullptr;
}

/// The pigment of each pixel code; none where the code is no ink.
std::array<std::optional<Pigment>, 8> pigments_of(const InkList& inks)
{
    using enum Pigment;
    if (inks.name == "bw")
        return {black, {}, {}, white};
    if (inks.name == "acep")
        return {black, white, green, blue, red, yellow, orange};
    return {black, white, yellow, red, {}, blue, green};
}

class Colour final : public UltraChip {
public:
    explicit Colour(const Setup& setup)
        : UltraChip(setup, {.command_follows_select = setup.panel.chip == Chip::el133uf1},
                    {ram_for(setup.panel), {}}),
          chip_(*find_colour_chip(setup.panel.chip)),
          ram_(ram_for(panel()).width, ram_for(panel()).height, inks().size() > 4 ? 4 : 2)
    {
        load_defaults();
    }

private:
    Role role(std::uint8_t opcode) const override
    {
        if (among(opcode, chip_.programming))
            return Role::programming;
        if (among(opcode, {data_1, display_refresh}))
            return UltraChip::role(opcode);
        const bool common =
            among(opcode, {0x00, 0x01, 0x02, 0x03, 0x04, 0x06, 0x07, 0x30, 0x40, 0x41, 0x50, 0x60,
                           0x61, 0x65, 0x82, 0x83, 0xe0, 0xe3, 0xe6});
        return common || among(opcode, chip_.opcodes) ? Role::setting : Role::unknown;
    }

    void load_defaults() override
    {
        UltraChip::load_defaults();
        preset(data_interval, {0x97});
        loaded_at_.reset();
    }

    void lose_ram() override { ram_.forget(); }

    void begin(std::uint8_t opcode) override
    {
        // The refresh waits for its parameter, and 05 is a booster here.
        if (opcode == display_refresh || opcode == power_on_measure)
            return;
        if (opcode == load_waveform && chip_.chip != Chip::el133uf1) {
            if ((reg(cascade) & 2) != 0)
                loaded_at_ = reg(forced_temperature);
            return occupy(20ms);
        }
        UltraChip::begin(opcode);
    }

    void refresh_parameter() override { refresh(); }

    std::optional<std::uint8_t> answer(std::uint8_t opcode, std::size_t index) override
    {
        return opcode == read_temperature ? UltraChip::answer(opcode, index) : std::nullopt;
    }

    bool booster_works() const override { return !chip_.key || written(*chip_.key); }

    Size written_size() const override
    {
        // The oldest chips take the width in one byte.
        if (register_bytes(resolution) == 3)
            return {reg(resolution), wide_reg(resolution, 1, 0xff)};
        const Size size{wide_reg(resolution, 0, 0xff) & ~3, wide_reg(resolution, 2, 0xff)};
        // Each of its gates serves two rows.
        if (chip_.chip == Chip::el133uf1)
            return {size.width / 2, size.height * 2};
        return size;
    }

    bool in_window() const override { return (reg(colour_window, 8) & 1) != 0; }

    Rect written_window() const override
    {
        const int left = wide_reg(colour_window, 0, 3) & ~3;
        const int top = wide_reg(colour_window, 4, 3);
        return {left, top, (wide_reg(colour_window, 2, 3) | 3) + 1 - left,
                wide_reg(colour_window, 6, 3) + 1 - top};
    }

    Plane& plane_for(std::uint8_t) override { return ram_; }

    void decode_row(int y, std::span<Code> codes) const override { decode_packed(ram_, y, codes); }

    void choose_drives(Scan& scan) override
    {
        const std::array pigments = pigments_of(inks());
        for (std::size_t code = 0; code < pigments.size(); ++code) {
            const auto ink = pigments.at(code) ? inks().find(*pigments.at(code)) : std::nullopt;
            scan.drives.at(code) = Drive::full(ink.value_or(Ink::black));
            if (!ink)
                scan.drives.at(code).source = Drive::Source::no_ink;
        }
        const int border = reg(data_interval) >> 5;
        if (scan.drives.at(border).source == Drive::Source::sound)
            scan.border = scan.drives.at(border);

        const bool quick = loaded_at_ && loaded_at_ == make().quick_at;
        if (loaded_at_ && !quick)
            report_once(rules::doubtful_drive,
                        "this panel may have no waveform for that temperature");
        scan.duration = quick ? 12s : 21s;
        if (inks().size() == 2)
            scan.duration = 1200ms;
        else if (inks().size() == 7)
            scan.duration = 39s;
    }

    const ColourChip& chip_;
    Plane ram_;
    std::optional<int> loaded_at_;
};

} // namespace

bool is_colour_chip(Chip chip)
{
    return find_colour_chip(chip) != nullptr;
}

std::unique_ptr<Controller> make_colour_chip(const Setup& setup)
{
    return std::make_unique<Colour>(setup);
}

} // namespace epaper::sim
