// SPDX-License-Identifier: MIT
#include "epaper/display.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include <fmt/core.h>

#include "device/card.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

InkImage read_picture(const Controls& controls)
{
    const std::filesystem::path path = controls.sysfs() / "epaper/picture";
    const UniqueFd file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file && errno == EACCES)
        throw Error(explain_permission(path));
    if (!file && errno == ENOENT)
        throw Error("the loaded driver is too old to say what the glass shows: reboot");
    if (!file)
        throw_errno(path.string());

    InkImage image(controls.size());
    for (std::span<Ink> rest = image.pixels(); !rest.empty();) {
        const ssize_t count = ::read(file.get(), rest.data(), rest.size());
        if (count < 0 && errno == ENODATA)
            throw Error(fmt::format("{}: what the glass shows is not known: {}",
                                    controls.device().string(),
                                    controls.get("frame_failed") == "0"
                                        ? "nothing has been drawn since the driver was loaded"
                                        : "the last refresh failed"));
        if (count < 0)
            throw_errno(path.string());
        if (count == 0)
            throw Error(fmt::format("{}: smaller than the panel", path.string()));
        rest = rest.subspan(static_cast<std::size_t>(count));
    }
    return image;
}

} // namespace

Display::Display(Controls controls)
    : controls_(std::move(controls)), size_(controls_.size()),
      card_(std::make_unique<Card>(controls_.device(), size_))
{
}

Display::Display(Display&& other) noexcept = default;
Display& Display::operator=(Display&& other) noexcept = default;
Display::~Display() = default;

Display Display::open(const std::filesystem::path& device)
{
    return Display(Controls::find(device));
}

void Display::use_greys()
{
    if (!panel().greys)
        throw Error(fmt::format("{} cannot show greys", panel().name));
    greys_ = true;
}

Frame Display::show(const InkImage& image)
{
    if (image.size() != size_)
        throw Error(fmt::format("the picture is {}x{}, but the display is {}x{}", image.width(),
                                image.height(), size_.width, size_.height));
    const Ink light_grey = grey_inks().find(Pigment::light_grey).value_or(Ink::white);
    const bool greys =
        greys_ || (panel().greys && std::ranges::count(image.pixels(), light_grey) > 0);
    card_->commit(image, format_for(greys ? grey_inks() : ink_list(panel())));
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

Screenshot take_screenshot(const Controls& controls)
{
    const Panel& panel = controls.panel();
    // The driver hands it over in pieces, and a refresh may end between two of them.
    const auto refreshes = [&] {
        return controls.get("full_count") + ' ' + controls.get("window_count") + ' ' +
               controls.get("fast_count");
    };
    for (;;) {
        const std::string before = refreshes();
        InkImage image = read_picture(controls);
        if (refreshes() == before)
            return {std::move(image), panel.greys ? grey_inks() : ink_list(panel)};
    }
}

} // namespace epaper
