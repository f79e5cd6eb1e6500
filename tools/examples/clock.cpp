// SPDX-License-Identifier: MIT
// usage: example-clock [DEVICE]
// Keeps the panel open and draws the whole face each minute. Display::show() marks only what
// changed, and the driver updates that without flashing where the panel can.
#include <algorithm>
#include <array>
#include <chrono>
#include <ctime>
#include <iostream>
#include <string>
#include <thread>

#include <epaper/display.hpp>
#include <epaper/draw.hpp>

namespace {

using Clock = std::chrono::system_clock;

std::string format_time(Clock::time_point time, const char* format)
{
    const std::time_t seconds = Clock::to_time_t(time);
    std::tm local{};
    std::array<char, 32> text{};
    return {text.data(),
            std::strftime(text.data(), text.size(), format, localtime_r(&seconds, &local))};
}

/// As large as fits `area`, and in its middle.
void draw_line(epaper::InkImage& face, epaper::Rect area, const std::string& text, epaper::Ink ink)
{
    const epaper::Size unit = epaper::text_size(text);
    const int scale =
        std::max(1, std::min(area.width / (unit.width + 4), area.height / (unit.height + 4)));
    epaper::draw_text(face, area.x + (area.width - unit.width * scale) / 2,
                      area.y + (area.height - unit.height * scale) / 2, text, ink, scale);
}

epaper::InkImage draw_face(epaper::Size size, Clock::time_point time)
{
    const epaper::Rect banner{0, 0, size.width, size.height / 4};
    const epaper::Rect rest{0, banner.height, size.width, size.height - banner.height};
    epaper::InkImage face(size);
    epaper::fill(face, banner, epaper::Ink::black);
    draw_line(face, banner, format_time(time, "%a %d %b"), epaper::Ink::white);
    draw_line(face, rest, format_time(time, "%H:%M"), epaper::Ink::black);
    return face;
}

} // namespace

int main(int argc, char** argv)
try {
    auto display = epaper::Display::open(argc > 1 ? argv[1] : "");
    Clock::time_point shown;
    // A look every second also notices when the system's clock is set, as it is after boot.
    for (;; std::this_thread::sleep_for(std::chrono::seconds(1))) {
        const Clock::time_point minute = std::chrono::floor<std::chrono::minutes>(Clock::now());
        if (minute != shown)
            display.wait(display.show(draw_face(display.size(), minute)));
        shown = minute;
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
