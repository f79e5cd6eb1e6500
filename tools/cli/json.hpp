// SPDX-License-Identifier: MIT
// What --json prints: an array of flat objects, with a member on each line.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "epaper/inks.hpp"

namespace epaper::cli {

/// Keys, and values that are JSON already.
using JsonObject = std::vector<std::pair<std::string_view, std::string>>;

std::string json_text(std::string_view text);

/// An array of their names.
std::string json_inks(const InkList& inks);

std::string json_array(const std::vector<JsonObject>& objects);

} // namespace epaper::cli
