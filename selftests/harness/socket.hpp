// SPDX-License-Identifier: MIT
// Both ends of the control socket. A connection carries one request and its answer.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/file.hpp"

namespace rig {

epaper::UniqueFd listen_for_tests();

/// Accepts one connection. What `answer` throws is thrown again by the test's ask().
void answer_test(const epaper::UniqueFd& listener,
                 const std::function<std::string(std::string_view)>& answer);

std::string ask(std::string_view request);

} // namespace rig
