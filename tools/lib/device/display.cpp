// SPDX-License-Identifier: MIT
#include "epaper/display.hpp"

#include <fmt/core.h>

#include "device/card.hpp"
#include "epaper/error.hpp"

namespace epaper {

Display::Display(Controls controls)
    : controls_(std::move(controls)), size_(controls_.size()),
      card_(std::make_unique<Card>(controls_.device(), size_, panel().accent != Accent::none))
{
}

Display::Display(Display&& other) noexcept = default;
Display& Display::operator=(Display&& other) noexcept = default;
Display::~Display() = default;

Display Display::open(const std::filesystem::path& device)
{
    return Display(Controls::find(device));
}

Frame Display::show(const InkImage& image)
{
    if (image.size() != size_)
        throw Error(fmt::format("the picture is {}x{}, but the display is {}x{}", image.width(),
                                image.height(), size_.width, size_.height));
    card_->commit(image);
    return controls_.newest_frame();
}

Frame Display::show(const InkImage& image, Mode mode)
{
    controls_.set("next_mode", mode == Mode::full ? "full" : mode == Mode::fast ? "fast" : "auto");
    try {
        return show(image);
    } catch (const Error&) {
        controls_.set("next_mode", "none");
        throw;
    }
}

} // namespace epaper
