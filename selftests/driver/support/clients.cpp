// SPDX-License-Identifier: MIT
#include <algorithm>
#include <atomic>
#include <cerrno>
#include <utility>

#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "support.hpp"

namespace rig {

Client::Client(const TestPanel& test_panel)
    : panel(test_panel), kms(panel.card()), buffer(kms.make_buffer({.format = ink_format(panel)}))
{
    static std::atomic<unsigned> seed;
    picture = noise(kms.size(), seed++);
}

Rect Client::poke()
{
    const int columns = picture.width() / 16;
    const int block = pokes_++ * 13 % (columns * (picture.height() / 16));
    const Rect rect{block % columns * 16, block / columns * 16, 16, 16};
    invert(rect);
    return rect;
}

void Client::invert(Rect rect)
{
    for (int y = rect.y; y < std::min(rect.y + rect.height, picture.height()); ++y)
        for (int x = rect.x; x < std::min(rect.x + rect.width, picture.width()); ++x)
            picture.at(x, y) = picture.at(x, y) == Ink::white ? Ink::black : Ink::white;
}

void Client::commit(std::span<const Rect> damage, int line)
{
    buffer.paint(picture, panel.inks());
    expect_equal(kms.commit(buffer, damage), 0, "the commit's errno", line);
}

void Client::verify(int line) const
{
    if (!panel.settle())
        fail("the refresh failed: " + panel.get("error"), line);
    expect_glass(panel, mounted(panel, picture), line);
    expect(panel.status()["rails_on"] == 0 || last_refresh(panel)["flashing"] == 0, "the rails off",
           line);
}

Fields Client::show(int line)
{
    commit({}, line);
    verify(line);
    return last_refresh(panel);
}

Fields Client::update(int line)
{
    poke();
    return show(line);
}

Fields Client::start(int line)
{
    panel.wait_shown();
    panel.set("next_mode", "full");
    return show(line);
}

Fields last_refresh(const TestPanel& panel)
{
    const auto count = panel.status()["refreshes"];
    expect(count > 0, "a refresh");
    return panel.refreshes(count - 1).back();
}

void expect_flash_free(const Fields& refresh, int line)
{
    expect(refresh.text("kind") == "differential" && refresh["flashing"] == 0,
           "a flash-free refresh", line);
    expect(refresh["border_driven"] == 0, "the border left alone", line);
}

void expect_full(const Fields& refresh, int line)
{
    expect(refresh.text("kind") == "full" && refresh["after_reset"] != 0,
           "a full refresh from reset", line);
}

Fbdev::Fbdev(const TestPanel& panel, const std::filesystem::path& node)
    : fd_(open(node.c_str(), O_RDWR | O_CLOEXEC))
{
    for (const epaper::Swatch& swatch : panel.inks().swatches) {
        const auto [red, green, blue] = epaper::code_of(swatch.pigment);
        colours_.push_back(red << 16 | green << 8 | blue);
    }
    fb_var_screeninfo mode{};
    fb_fix_screeninfo memory{};
    if (!fd_ || ioctl(fd(), FBIOGET_VSCREENINFO, &mode) != 0 ||
        ioctl(fd(), FBIOGET_FSCREENINFO, &memory) != 0)
        epaper::throw_errno("fbdev");
    expect_equal(mode.bits_per_pixel, 32, "fbdev's depth");
    size_ = {static_cast<int>(mode.xres), static_cast<int>(mode.yres)};
    stride_ = memory.line_length / sizeof(std::uint32_t);
    void* const mapping =
        mmap(nullptr, memory.line_length * mode.yres, PROT_READ | PROT_WRITE, MAP_SHARED, fd(), 0);
    if (mapping == MAP_FAILED)
        epaper::throw_errno("mapping fbdev");
    pixels_ = {static_cast<std::uint32_t*>(mapping), stride_ * mode.yres};
}

Fbdev::~Fbdev()
{
    munmap(pixels_.data(), pixels_.size_bytes());
}

void Fbdev::store(const InkImage& picture, Rect rect) const
{
    for (int y = rect.y; y < rect.y + rect.height; ++y)
        for (int x = rect.x; x < rect.x + rect.width; ++x)
            pixels_[y * stride_ + x] = colour(picture.at(x, y));
}

int Fbdev::write(const InkImage& picture, Rect rect) const
{
    std::vector<std::uint32_t> row(rect.width);
    for (int y = rect.y; y < rect.y + rect.height; ++y) {
        for (int x = 0; x < rect.width; ++x)
            row[x] = colour(picture.at(rect.x + x, y));
        const auto offset = static_cast<off_t>((y * stride_ + rect.x) * sizeof row[0]);
        if (pwrite(fd(), row.data(), std::span{row}.size_bytes(), offset) < 0)
            return errno;
    }
    return 0;
}

InkImage Fbdev::load() const
{
    InkImage picture{size_, Ink::accent};
    for (int y = 0; y < size_.height; ++y)
        for (int x = 0; x < size_.width; ++x)
            for (const Ink ink : {Ink::black, Ink::white})
                if ((pixels_[y * stride_ + x] & 0xffffff) == colour(ink))
                    picture.at(x, y) = ink;
    return picture;
}

void Fbdev::scribble() const
{
    const epaper::UniqueFd zeros{open("/dev/zero", O_RDONLY | O_CLOEXEC)};
    if (read(zeros.get(), pixels_.data(), pixels_.size_bytes()) < 0 && errno != EFAULT)
        epaper::throw_errno("/dev/zero");
}

void await_glass(const TestPanel& panel, const InkImage& picture, int line)
{
    const InkImage wanted = mounted(panel, picture);
    std::int64_t compared = -1;
    eventually([&] {
        const auto frame = panel.number("frame_shown");
        return std::exchange(compared, frame) != frame && panel.glass() == wanted;
    });
    panel.wait_shown();
    expect_glass(panel, wanted, line);
}

} // namespace rig
