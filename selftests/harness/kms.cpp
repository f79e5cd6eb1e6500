// SPDX-License-Identifier: MIT
#include "harness/kms.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "epaper/error.hpp"

#include "harness/test_panel.hpp"

namespace rig {
namespace {

using epaper::Ink;

template <typename Object>
auto own(Object* object, void (*release)(Object*))
{
    if (!object)
        epaper::throw_errno("KMS");
    return std::unique_ptr<Object, decltype(release)>(object, release);
}

int errno_of(int result)
{
    return result == 0 ? 0 : errno;
}

void must(int result, std::string_view call)
{
    if (result != 0)
        epaper::throw_errno(call);
}

unsigned bits_per_pixel(std::uint32_t format)
{
    static const std::map<std::uint32_t, unsigned> narrow{
        {DRM_FORMAT_R1, 1}, {DRM_FORMAT_R2, 2}, {DRM_FORMAT_C2, 2},
        {DRM_FORMAT_C4, 4}, {DRM_FORMAT_C8, 8}, {DRM_FORMAT_RGB565, 16}};
    return narrow.contains(format) ? narrow.at(format) : 32;
}

std::uint32_t pixel_value(std::uint32_t format, Ink ink, const epaper::InkList& inks)
{
    const auto index = static_cast<unsigned>(ink);
    if (format == DRM_FORMAT_R1)
        return ink == Ink::white;
    if (format == DRM_FORMAT_R2)
        return std::array{0U, 3U, 1U, 2U}.at(index);
    if (bits_per_pixel(format) <= 8)
        return index;
    const auto [r, g, b] = epaper::code_of(inks[ink].pigment);
    return format == DRM_FORMAT_RGB565 ? (r >> 3) << 11 | (g >> 2) << 5 | b >> 3
                                       : r << 16 | g << 8 | b;
}

std::map<std::string, std::uint32_t> property_ids(int fd, std::uint32_t object)
{
    const auto list = own(drmModeObjectGetProperties(fd, object, DRM_MODE_OBJECT_ANY),
                          drmModeFreeObjectProperties);
    std::map<std::string, std::uint32_t> ids;
    for (const auto id : std::span(list->props, list->count_props))
        ids[own(drmModeGetProperty(fd, id), drmModeFreeProperty)->name] = id;
    return ids;
}

} // namespace

void Buffer::paint(const epaper::InkImage& image, epaper::Accent accent) const
{
    paint(image, epaper::named_inks(accent == epaper::Accent::yellow ? "bwy" : "bwr"));
}

void Buffer::paint(const epaper::InkImage& image, const epaper::InkList& inks) const
{
    if (image.size() != layout_.size)
        throw epaper::Error("the picture and the buffer differ in size");
    std::vector<std::uint32_t> values;
    for (int ink = 0; ink <= static_cast<int>(std::ranges::max(image.pixels())); ++ink)
        values.push_back(pixel_value(layout_.format, static_cast<Ink>(ink), inks));
    const unsigned bits = bits_per_pixel(layout_.format);
    for (int y = 0; y < image.height(); ++y) {
        auto* row = memory_.get() + layout_.offset + std::size_t{layout_.pitch} * y;
        for (unsigned x = 0; const auto ink : image.row(y)) {
            auto* pixel = row + x * bits / 8;
            const std::uint32_t value = values[static_cast<int>(ink)];
            if (bits == 32) {
                std::memcpy(pixel, &value, 4);
            } else if (bits == 16) {
                std::memcpy(pixel, &value, 2);
            } else {
                const unsigned shift = 8 - bits - x * bits % 8;
                *pixel = (*pixel & ~(((1U << bits) - 1) << shift)) | value << shift;
            }
            ++x;
        }
    }
}

Kms::Kms(const std::filesystem::path& card)
    : fd_(std::make_shared<epaper::UniqueFd>(open(card.c_str(), O_RDWR | O_CLOEXEC)))
{
    if (!*fd_)
        epaper::throw_errno(card.string());
    must(drmSetClientCap(fd(), DRM_CLIENT_CAP_ATOMIC, 1), "asking for atomic KMS");
    find_objects();
    for (const auto object : {connector_, crtc_, plane_})
        properties_[object] = property_ids(fd(), object);
    must(drmModeCreatePropertyBlob(fd(), &mode_, sizeof mode_, &mode_blob_), "the mode's blob");
}

void Kms::find_objects()
{
    const auto resources = own(drmModeGetResources(fd()), drmModeFreeResources);
    connector_ = resources->connectors[0];
    crtc_ = resources->crtcs[0];
    plane_ = own(drmModeGetPlaneResources(fd()), drmModeFreePlaneResources)->planes[0];

    const auto plane = own(drmModeGetPlane(fd(), plane_), drmModeFreePlane);
    formats_.assign(plane->formats, plane->formats + plane->count_formats);

    const auto connector = own(drmModeGetConnector(fd(), connector_), drmModeFreeConnector);
    if (connector->count_modes == 0)
        throw epaper::Error("the connector has no mode");
    static_assert(sizeof mode_ == sizeof connector->modes[0]);
    std::memcpy(&mode_, connector->modes, sizeof mode_);
    size_mm_ = {static_cast<int>(connector->mmWidth), static_cast<int>(connector->mmHeight)};
}

void Kms::add_framebuffer(Buffer& buffer) const
{
    const Layout& layout = buffer.layout_;
    const std::uint32_t handles[4] = {buffer.handle_}, pitches[4] = {layout.pitch},
                        offsets[4] = {layout.offset};
    buffer.error_ =
        errno_of(drmModeAddFB2(fd(), layout.size.width, layout.size.height, layout.format, handles,
                               pitches, offsets, &buffer.id_, 0));
}

Buffer Kms::import_buffer(const Kms& exporter, const Buffer& buffer) const
{
    int prime = -1;
    must(drmPrimeHandleToFD(exporter.fd(), buffer.handle_, DRM_CLOEXEC, &prime), "exporting");
    const epaper::UniqueFd owner(prime);
    Buffer imported = buffer;
    must(drmPrimeFDToHandle(fd(), prime, &imported.handle_), "importing");
    add_framebuffer(imported);
    return imported;
}

Buffer Kms::make_buffer(Layout layout) const
{
    if (layout.size == epaper::Size{})
        layout.size = size();
    if (layout.pitch == 0)
        layout.pitch = (layout.size.width * bits_per_pixel(layout.format) + 7) / 8;
    if (layout.bytes == 0)
        layout.bytes = layout.offset + std::size_t{layout.pitch} * layout.size.height;

    drm_mode_create_dumb dumb{.height = 1, .width = static_cast<__u32>(layout.bytes), .bpp = 8};
    must(drmIoctl(fd(), DRM_IOCTL_MODE_CREATE_DUMB, &dumb), "creating a dumb buffer");
    drm_mode_map_dumb map{.handle = dumb.handle};
    must(drmIoctl(fd(), DRM_IOCTL_MODE_MAP_DUMB, &map), "mapping a dumb buffer");
    void* memory = mmap(nullptr, layout.bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd(),
                        static_cast<off_t>(map.offset));
    must(memory == MAP_FAILED, "mmap");

    Buffer buffer;
    buffer.layout_ = layout;
    buffer.handle_ = dumb.handle;
    add_framebuffer(buffer);
    buffer.memory_.reset(
        static_cast<std::uint8_t*>(memory),
        [card = std::weak_ptr(fd_), id = buffer.id_, dumb, layout](std::uint8_t* bytes) {
            munmap(bytes, layout.bytes);
            if (const auto open = card.lock()) {
                drmModeRmFB(open->get(), id);
                drmCloseBufferHandle(open->get(), dumb.handle);
            }
        });
    return buffer;
}

int Kms::commit_values(const std::map<std::uint32_t, Values>& objects, std::uint32_t flags) const
{
    const auto request = own(drmModeAtomicAlloc(), drmModeAtomicFree);
    for (const auto& [object, values] : objects)
        for (const auto& [name, value] : values)
            drmModeAtomicAddProperty(request.get(), object, properties_.at(object).at(name), value);
    return errno_of(
        drmModeAtomicCommit(fd(), request.get(), flags | DRM_MODE_ATOMIC_ALLOW_MODESET, nullptr));
}

int Kms::commit(const Buffer& buffer, std::span<const epaper::Rect> damage, std::uint32_t flags,
                const Values& plane) const
{
    std::vector<drm_mode_rect> clips;
    for (const auto& rect : damage)
        clips.push_back({rect.x, rect.y, rect.x + rect.width, rect.y + rect.height});
    std::uint32_t blob = 0;
    if (!clips.empty())
        must(drmModeCreatePropertyBlob(fd(), clips.data(), std::span(clips).size_bytes(), &blob),
             "the damage's blob");

    const std::uint64_t width = mode_.hdisplay, height = mode_.vdisplay;
    Values values = plane;
    values.insert({{"FB_ID", buffer.id()}, {"CRTC_ID", crtc_}, {"FB_DAMAGE_CLIPS", blob}});
    values.insert({{"SRC_X", 0}, {"SRC_Y", 0}, {"SRC_W", width << 16}, {"SRC_H", height << 16}});
    values.insert({{"CRTC_X", 0}, {"CRTC_Y", 0}, {"CRTC_W", width}, {"CRTC_H", height}});
    const int error = commit_values({{connector_, {{"CRTC_ID", crtc_}}},
                                     {crtc_, {{"ACTIVE", 1}, {"MODE_ID", mode_blob_}}},
                                     {plane_, values}},
                                    flags);
    if (blob != 0)
        drmModeDestroyPropertyBlob(fd(), blob);
    return error;
}

int Kms::disable() const
{
    return commit_values({{connector_, {{"CRTC_ID", 0}}},
                          {crtc_, {{"ACTIVE", 0}, {"MODE_ID", 0}}},
                          {plane_, {{"FB_ID", 0}, {"CRTC_ID", 0}}}},
                         0);
}

int Kms::disable_crtc() const
{
    return commit_values({{connector_, {{"CRTC_ID", 0}}}, {crtc_, {{"ACTIVE", 0}, {"MODE_ID", 0}}}},
                         0);
}

drm_event_vblank Kms::wait_for_flip() const
{
    pollfd readable{fd(), POLLIN, 0};
    drm_event_vblank event{};
    if (poll(&readable, 1, std::chrono::milliseconds(patience).count()) != 1 ||
        read(fd(), &event, sizeof event) != sizeof event ||
        event.base.type != DRM_EVENT_FLIP_COMPLETE)
        throw epaper::Error("no flip event came");
    return event;
}

int Kms::set_crtc(const Buffer& buffer) const
{
    return set_crtc(buffer, mode_);
}

int Kms::set_crtc(const Buffer& buffer, const drm_mode_modeinfo& timings) const
{
    auto connector = connector_;
    drmModeModeInfo mode;
    std::memcpy(&mode, &timings, sizeof mode);
    return errno_of(drmModeSetCrtc(fd(), crtc_, buffer.id(), 0, 0, &connector, 1, &mode));
}

int Kms::page_flip(const Buffer& buffer) const
{
    return errno_of(drmModePageFlip(fd(), crtc_, buffer.id(), DRM_MODE_PAGE_FLIP_EVENT, nullptr));
}

int Kms::dirty(const Buffer& buffer, std::span<const epaper::Rect> damage) const
{
    std::vector<drmModeClip> clips;
    for (const auto& rect : damage)
        clips.push_back({static_cast<std::uint16_t>(rect.x), static_cast<std::uint16_t>(rect.y),
                         static_cast<std::uint16_t>(rect.x + rect.width),
                         static_cast<std::uint16_t>(rect.y + rect.height)});
    return errno_of(drmModeDirtyFB(fd(), buffer.id(), clips.data(), clips.size()));
}

} // namespace rig
