// SPDX-License-Identifier: MIT
// Converts the picture on standard input to an ink picture on standard output.
#include <cstdio>

#include <epaper/ink_png.hpp>
#include <epaper/picture.hpp>

int main()
{
    const epaper::Panel& panel = epaper::find_panel("gdey0154d67");
    const auto png = encode_png(convert_picture("-", panel, panel.size), panel.accent);
    return std::fwrite(png.data(), png.size(), 1, stdout) == 1 ? 0 : 1;
}
