// SPDX-License-Identifier: MIT
#include "system/inky_eeprom.hpp"

#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

#include <fmt/core.h>

#include "core/file.hpp"
#include "epaper/error.hpp"

namespace epaper::system {
namespace {

constexpr const char* bus_file = "/dev/i2c-1";
constexpr std::uint16_t address = 0x50;
constexpr std::string_view name_it = "name the board with --panel; 'epaper panels inky' lists them";

struct Identity {
    int width = 0;
    int height = 0;
    int inks = 0;
    int variant = 0;
};

UniqueFd open_bus()
{
    UniqueFd bus(::open(bus_file, O_RDWR | O_CLOEXEC));
    if (bus)
        return bus;
    if (errno == EACCES)
        throw Error(fmt::format("no permission for {}: use sudo", bus_file));
    if (errno != ENOENT)
        throw_errno(bus_file);
    if (std::error_code error; std::filesystem::exists("/sys/bus/i2c/devices/i2c-1", error))
        throw Error(fmt::format("I2C is on, but {} is missing. Run 'sudo modprobe i2c-dev', or {}",
                                bus_file, name_it));
    throw Error(fmt::format("I2C is off, so the Inky cannot say what it is. Switch it on with "
                            "'sudo raspi-config nonint do_i2c 0' (or with dtparam=i2c_arm=on in "
                            "config.txt and a reboot) and try again, or {}",
                            name_it));
}

Identity read_identity()
{
    // Two address bytes and then one suit either kind of EEPROM. No stop comes between, since
    // to a part with one address byte, that would be the order to overwrite its first byte.
    std::array<std::uint8_t, 2> start{};
    std::array<std::uint8_t, 7> bytes{};
    std::array<i2c_msg, 3> messages{{{address, 0, 2, start.data()},
                                     {address, 0, 1, start.data()},
                                     {address, I2C_M_RD, bytes.size(), bytes.data()}}};
    i2c_rdwr_ioctl_data transfer{messages.data(), messages.size()};
    const UniqueFd bus = open_bus();
    if (::ioctl(bus.get(), I2C_RDWR, &transfer) < 0)
        throw Error(fmt::format("no EEPROM answers on {} ({}). Early Inky boards have none: {}",
                                bus_file, std::generic_category().message(errno), name_it));
    return {.width = bytes[0] | bytes[1] << 8,
            .height = bytes[2] | bytes[3] << 8,
            .inks = bytes[4],
            .variant = bytes[6]};
}

// Boards have been sold with the variant of the same glass in another ink.
const Panel* in_its_inks(const Panel& nominal, int inks)
{
    constexpr std::array accents{Accent::none, Accent::red, Accent::yellow};
    if (nominal.colours || inks < 1 || inks > std::ssize(accents))
        return &nominal;
    const Accent accent = accents.at(static_cast<std::size_t>(inks - 1));
    if (accent == nominal.accent)
        return &nominal;

    const Panel* plainest = nullptr;
    for (const Panel& panel : panels()) {
        if (panel.wiring == BoardWiring::inky && panel.chip == nominal.chip &&
            panel.size == nominal.size && panel.accent == accent &&
            (plainest == nullptr || panel.name.size() < plainest->name.size()))
            plainest = &panel;
    }
    return plainest;
}

} // namespace

const Panel& identify_inky()
{
    const Identity identity = read_identity();
    // With no signature or checksum, the size is all that tells it from another board's EEPROM.
    const auto is_plausible = [](int pixels) { return pixels >= 100 && pixels <= 2000; };
    if (!is_plausible(identity.width) || !is_plausible(identity.height))
        throw Error(
            fmt::format("the EEPROM on {} is blank or not an Inky's: {}", bus_file, name_it));

    for (const Panel& panel : panels()) {
        if (std::ranges::count(panel.eeprom_variants, identity.variant) == 0)
            continue;
        if (const Panel* found = in_its_inks(panel, identity.inks))
            return *found;
    }
    throw Error(fmt::format("this release does not know the Inky of variant {} ({}x{}, ink code "
                            "{}). If one of ours is the same, {}",
                            identity.variant, identity.width, identity.height, identity.inks,
                            name_it));
}

} // namespace epaper::system
