// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>
#include <vector>

namespace epaper {

/// The chips plugged in that turn USB into SPI, such as "FT232H".
std::vector<std::string_view> usb_spi_bridges();

} // namespace epaper
