// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "epaper/picture.hpp"

namespace epaper::cli {

/// One line on standard error, if that is a terminal. It is wiped again however the work ends.
class StatusLine {
public:
    StatusLine() = default;
    StatusLine(const StatusLine&) = delete;
    StatusLine& operator=(const StatusLine&) = delete;
    ~StatusLine();

    void show(const std::string& text);

    /// Shows how far the search of --dither best has come.
    PictureProgress for_search();

private:
    std::string shown_;
};

/// Such as "[###   ]", for a `share` from 0 to 1.
std::string progress_bar(double share);

} // namespace epaper::cli
