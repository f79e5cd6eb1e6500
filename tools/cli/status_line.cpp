// SPDX-License-Identifier: MIT
#include "status_line.hpp"

#include <unistd.h>

#include <fmt/core.h>

#include "notes.hpp"

namespace epaper::cli {

StatusLine::~StatusLine()
{
    if (!shown_.empty())
        say("\r\033[K");
}

void StatusLine::show(const std::string& text)
{
    if (text == shown_ || isatty(STDERR_FILENO) == 0)
        return;
    shown_ = text;
    say("\r\033[K" + text);
}

PictureProgress StatusLine::for_search()
{
    return [this](double done) {
        show(
            fmt::format("Searching for the best dots {} {:.0f} %", progress_bar(done), 100 * done));
    };
}

std::string progress_bar(double share)
{
    constexpr int width = 30;
    return fmt::format("[{:<{}}]", std::string(static_cast<std::size_t>(share * width), '#'),
                       width);
}

} // namespace epaper::cli
