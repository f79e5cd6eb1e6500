// SPDX-License-Identifier: MIT
#include "device/usb_bridges.hpp"

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

namespace epaper {
namespace {

namespace fs = std::filesystem;

// Empty for an interface, which has no such file.
std::string word_in(const fs::path& file)
{
    std::string word;
    std::ifstream(file) >> word;
    return word;
}

} // namespace

std::vector<std::string_view> usb_spi_bridges()
{
    static const std::map<std::string, std::string_view> chips{
        {"0403:6010", "FT2232"},  {"0403:6011", "FT4232H"}, {"0403:6014", "FT232H"},
        {"04d8:00de", "MCP2210"}, {"10c4:87a0", "CP2130"},  {"1a86:5512", "CH341"},
        {"1a86:55db", "CH347"},
    };
    std::vector<std::string_view> found;
    std::error_code error;
    for (const auto& device : fs::directory_iterator("/sys/bus/usb/devices", error)) {
        const auto chip = chips.find(word_in(device.path() / "idVendor") + ':' +
                                     word_in(device.path() / "idProduct"));
        if (chip != chips.end())
            found.push_back(chip->second);
    }
    return found;
}

} // namespace epaper
