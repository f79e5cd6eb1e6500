// SPDX-License-Identifier: MIT
#include "device/card.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <memory>
#include <numeric>
#include <thread>

#include <drm_fourcc.h>
#include <fmt/core.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "core/text.hpp"
#include "device/explain.hpp"
#include "epaper/error.hpp"

namespace epaper {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

// Older releases of libdrm lack these.
constexpr std::uint32_t format_r1 = fourcc_code('R', '1', ' ', ' ');
constexpr std::uint32_t format_r2 = fourcc_code('R', '2', ' ', ' ');
constexpr std::uint32_t format_c4 = fourcc_code('C', '4', ' ', ' ');
constexpr std::uint32_t format_c2 = fourcc_code('C', '2', ' ', ' ');

template <typename T>
std::unique_ptr<T, void (*)(T*)> own(T* object, void (*release)(T*))
{
    if (object == nullptr)
        throw_errno("DRM");
    return {object, release};
}

std::string holder_of(const fs::path& device)
{
    std::error_code error;
    for (const fs::directory_entry& process : fs::directory_iterator("/proc", error)) {
        const std::string pid = process.path().filename();
        if (pid == "1" || pid.find_first_not_of("0123456789") != std::string::npos)
            continue;
        for (fs::directory_iterator file(process.path() / "fd", error), end; !error && file != end;
             file.increment(error)) {
            if (fs::read_symlink(file->path(), error) == device)
                return fmt::format("{} (process {})", trim(read_file(process.path() / "comm")),
                                   pid);
        }
    }
    return "another program";
}

// Whoever opens a free device becomes its master, and needs no privilege for that.
UniqueFd open_as_master(const fs::path& device)
{
    // Long enough for another 'epaper show' to hand over its picture.
    const auto deadline = std::chrono::steady_clock::now() + 1s;
    do {
        UniqueFd fd(::open(device.c_str(), O_RDWR | O_CLOEXEC));
        if (!fd && (errno == EACCES || errno == EPERM))
            throw Error(explain_permission(device));
        if (!fd)
            throw_errno(device.string());
        if (drmIsMaster(fd.get()) != 0)
            return fd;
        fd = UniqueFd();
        std::this_thread::sleep_for(50ms);
    } while (std::chrono::steady_clock::now() < deadline);
    throw Error(fmt::format("{} is held by {}: stop that compositor or DRM client, or draw "
                            "through it",
                            device.string(), holder_of(device)));
}

drm_mode_rect changed_area(const InkImage& before, const InkImage& after)
{
    drm_mode_rect area{.x1 = after.width(), .y1 = after.height(), .x2 = 0, .y2 = 0};
    for (int y = 0; y < after.height(); ++y) {
        for (int x = 0; x < after.width(); ++x) {
            if (before.at(x, y) != after.at(x, y))
                area = {std::min(area.x1, x), std::min(area.y1, y), std::max(area.x2, x + 1),
                        y + 1};
        }
    }
    // No clip at all would mean the whole picture.
    return area.x2 == 0 ? drm_mode_rect{0, 0, 1, 1} : area;
}

void pack_row(std::span<const Ink> inks, const PixelFormat& format, std::uint8_t* out)
{
    unsigned byte = 0;
    unsigned filled = 0;
    for (const Ink ink : inks) {
        const auto index = static_cast<std::size_t>(ink);
        byte = byte << format.bits | (index < max_inks ? format.values[index] : 0U);
        filled = (filled + format.bits) % 8;
        if (filled == 0)
            *out++ = static_cast<std::uint8_t>(byte);
    }
    if (filled != 0)
        *out = static_cast<std::uint8_t>(byte << (8 - filled));
}

/// An atomic commit whose properties are set by name.
class Request {
public:
    explicit Request(int fd) : fd_(fd) {}

    void set(std::uint32_t object, std::string_view name, std::uint64_t value)
    {
        const auto all = own(drmModeObjectGetProperties(fd_, object, DRM_MODE_OBJECT_ANY),
                             drmModeFreeObjectProperties);
        for (const std::uint32_t id : std::span(all->props, all->count_props)) {
            if (own(drmModeGetProperty(fd_, id), drmModeFreeProperty)->name == name) {
                drmModeAtomicAddProperty(request_.get(), object, id, value);
                return;
            }
        }
        throw Error(fmt::format("the driver lacks the KMS property {}", name));
    }

    int commit()
    {
        return drmModeAtomicCommit(fd_, request_.get(), DRM_MODE_ATOMIC_ALLOW_MODESET, nullptr);
    }

private:
    int fd_;
    std::unique_ptr<drmModeAtomicReq, void (*)(drmModeAtomicReq*)> request_ =
        own(drmModeAtomicAlloc(), drmModeAtomicFree);
};

} // namespace

PixelFormat format_for(const InkList& inks)
{
    if (inks.find(Pigment::dark_grey))
        return {format_r2, 2, {0, 3, 1, 2}};
    PixelFormat format = inks.size() > 4   ? PixelFormat{format_c4, 4}
                         : inks.size() > 2 ? PixelFormat{format_c2, 2}
                                           : PixelFormat{format_r1, 1};
    std::iota(format.values.begin(), format.values.begin() + std::ssize(inks.swatches), 0);
    return format;
}

Card::Card(fs::path device, Size size)
    : device_(std::move(device)), size_(size), fd_(open_as_master(device_))
{
    if (drmSetClientCap(fd_.get(), DRM_CLIENT_CAP_ATOMIC, 1) != 0)
        fail("atomic mode setting");
    find_pipe();
}

Card::~Card()
{
    for (const auto& [fourcc, buffer] : buffers_)
        ::munmap(buffer.pixels.data(), buffer.pixels.size());
}

void Card::fail(std::string_view step) const
{
    throw_errno(fmt::format("{}: {}", device_.string(), step));
}

// The driver has exactly one of each.
void Card::find_pipe()
{
    const int fd = fd_.get();
    const auto resources = own(drmModeGetResources(fd), drmModeFreeResources);
    connector_ = resources->connectors[0];
    crtc_ = resources->crtcs[0];
    plane_ = own(drmModeGetPlaneResources(fd), drmModeFreePlaneResources)->planes[0];

    const auto connector = own(drmModeGetConnector(fd, connector_), drmModeFreeConnector);
    if (connector->count_modes == 0)
        throw Error(fmt::format("{}: the connector was forced off", device_.string()));
    if (drmModeCreatePropertyBlob(fd, connector->modes, sizeof(drmModeModeInfo), &mode_) != 0)
        fail("cannot create the mode");
}

Card::Buffer Card::create_buffer(const PixelFormat& format) const
{
    const int fd = fd_.get();
    drm_mode_create_dumb buffer{.height = static_cast<std::uint32_t>(size_.height),
                                .width = static_cast<std::uint32_t>(size_.width),
                                .bpp = format.bits};
    if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) != 0)
        fail("cannot create a buffer");

    const std::array<std::uint32_t, 4> handles{buffer.handle};
    const std::array<std::uint32_t, 4> pitches{buffer.pitch};
    const std::array<std::uint32_t, 4> offsets{};
    std::uint32_t framebuffer = 0;
    if (drmModeAddFB2(fd, buffer.width, buffer.height, format.fourcc, handles.data(),
                      pitches.data(), offsets.data(), &framebuffer, 0) != 0)
        fail("cannot create a framebuffer");

    drm_mode_map_dumb map{.handle = buffer.handle};
    if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map) != 0)
        fail("cannot map the buffer");
    const auto size = static_cast<std::size_t>(buffer.size);
    void* const memory =
        ::mmap(nullptr, size, PROT_WRITE, MAP_SHARED, fd, static_cast<off_t>(map.offset));
    if (memory == MAP_FAILED)
        fail("cannot map the buffer");
    return {framebuffer, buffer.pitch, {static_cast<std::uint8_t*>(memory), size}};
}

void Card::commit(const InkImage& image, const PixelFormat& format)
{
    if (!buffers_.contains(format.fourcc))
        buffers_.emplace(format.fourcc, create_buffer(format));
    const Buffer& buffer = buffers_.at(format.fourcc);
    for (int y = 0; y < size_.height; ++y)
        pack_row(image.row(y), format, &buffer.pixels[static_cast<std::size_t>(y) * buffer.pitch]);

    Request request(fd_.get());
    request.set(plane_, "FB_ID", buffer.framebuffer);
    std::uint32_t damage = 0;
    if (committed_fourcc_ == format.fourcc) {
        const drm_mode_rect area = changed_area(committed_, image);
        if (drmModeCreatePropertyBlob(fd_.get(), &area, sizeof(area), &damage) != 0)
            fail("cannot describe the damage");
        request.set(plane_, "FB_DAMAGE_CLIPS", damage);
    } else {
        const auto width = static_cast<std::uint64_t>(size_.width);
        const auto height = static_cast<std::uint64_t>(size_.height);
        request.set(connector_, "CRTC_ID", crtc_);
        request.set(crtc_, "MODE_ID", mode_);
        request.set(crtc_, "ACTIVE", 1);
        request.set(plane_, "CRTC_ID", crtc_);
        request.set(plane_, "SRC_W", width << 16);
        request.set(plane_, "SRC_H", height << 16);
        request.set(plane_, "CRTC_W", width);
        request.set(plane_, "CRTC_H", height);
    }

    const int result = request.commit();
    if (damage != 0)
        drmModeDestroyPropertyBlob(fd_.get(), damage);
    errno = -result;
    if (result != 0)
        fail("the driver refused the picture");
    committed_ = image;
    committed_fourcc_ = format.fourcc;
}

} // namespace epaper
