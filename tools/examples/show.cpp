// SPDX-License-Identifier: MIT
// usage: example-show [FILE]
#include <iostream>

#include <epaper/display.hpp>
#include <epaper/picture.hpp>

int main(int argc, char** argv)
try {
    auto display = epaper::Display::open();
    const auto image =
        epaper::convert_picture(argc > 1 ? argv[1] : "-", display.panel(), display.size());
    display.wait(display.show(image));
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
