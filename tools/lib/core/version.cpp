// SPDX-License-Identifier: MIT
#include "epaper/version.hpp"

#include "epaper_version.h"

namespace epaper {

std::string_view version()
{
    return EPAPER_VERSION;
}

} // namespace epaper
