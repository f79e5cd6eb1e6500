// SPDX-License-Identifier: MIT
#pragma once

#include <cstdio>
#include <cstdlib>
#include <string>

namespace epaper::fuzz {

/// Makes a broken property a finding.
inline void require(bool condition, const std::string& what)
{
    if (!condition) {
        std::fprintf(stderr, "broken property: %s\n", what.c_str());
        std::abort();
    }
}

} // namespace epaper::fuzz
