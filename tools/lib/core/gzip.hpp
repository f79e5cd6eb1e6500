// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

namespace epaper {

bool is_gzipped(std::string_view bytes);

/// Throws Error, starting with `name`, if `bytes` are damaged or unpack to more than `limit`.
std::string gunzip(std::string_view bytes, std::size_t limit, std::string_view name);

} // namespace epaper
