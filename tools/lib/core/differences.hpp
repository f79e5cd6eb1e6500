// SPDX-License-Identifier: MIT
// Every way in which a panel gets something else than the driver that it follows gives it.
// tools/tests/driver/twins.cpp fails if the comparison finds one more, or one fewer.
#pragma once

#include "epaper/panel.hpp"

namespace epaper {

struct DifferenceGroup {
    struct Case {
        std::string_view what;   ///< In the comparison's words. Bytes are hexadecimal.
        std::string_view panels; ///< Names, with a space between.
    };

    std::string_view reason;
    std::vector<Case> cases;
};

const std::vector<DifferenceGroup>& known_differences();

struct Difference {
    std::string_view what;
    std::string_view reason;
};

/// Those with one reason are adjacent.
std::vector<Difference> differences_of(const Panel& panel);

} // namespace epaper
