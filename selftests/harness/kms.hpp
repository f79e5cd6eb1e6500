// SPDX-License-Identifier: MIT
// A KMS client that shares no code with the library, and lets a test choose every detail.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <span>
#include <string>

#include <drm.h>
#include <drm_fourcc.h>
#include <drm_mode.h>

#include "core/file.hpp"
#include "epaper/ink_image.hpp"
#include "epaper/panel.hpp"

// Debian 12's libdrm is older than these.
#ifndef DRM_FORMAT_R1
#define DRM_FORMAT_R1 fourcc_code('R', '1', ' ', ' ')
#define DRM_FORMAT_R2 fourcc_code('R', '2', ' ', ' ')
#define DRM_FORMAT_C4 fourcc_code('C', '4', ' ', ' ')
#define DRM_FORMAT_C2 fourcc_code('C', '2', ' ', ' ')
#endif

namespace rig {

/// What is left at zero takes its usual value.
struct Layout {
    std::uint32_t format = DRM_FORMAT_XRGB8888;
    epaper::Size size;
    std::uint32_t pitch = 0;
    std::uint32_t offset = 0;
    /// Of the memory behind it.
    std::size_t bytes = 0;
};

/// A mapped dumb buffer with its framebuffer. Copies share both; the last one removes them.
class Buffer {
public:
    const Layout& layout() const { return layout_; }
    std::uint32_t id() const { return id_; }
    /// 0, or the errno with which the driver refused the layout.
    int error() const { return error_; }
    std::span<std::uint8_t> bytes() const { return {memory_.get(), layout_.bytes}; }

    /// Leaves the padding as it is. `inks` and `accent` matter to the RGB formats only.
    void paint(const epaper::InkImage& image, const epaper::InkList& inks) const;
    void paint(const epaper::InkImage& image, epaper::Accent accent = epaper::Accent::red) const;

private:
    friend class Kms;
    Layout layout_;
    std::uint32_t id_ = 0;
    std::uint32_t handle_ = 0;
    int error_ = 0;
    std::shared_ptr<std::uint8_t> memory_;
};

/// Opening makes it the master. Members that return an int give 0 or the errno; others throw Error.
class Kms {
public:
    explicit Kms(const std::filesystem::path& card);

    int fd() const { return fd_->get(); }
    const drm_mode_modeinfo& mode() const { return mode_; }
    epaper::Size size() const { return {mode_.hdisplay, mode_.vdisplay}; }
    epaper::Size size_mm() const { return size_mm_; }
    std::span<const std::uint32_t> formats() const { return formats_; }
    std::uint32_t connector() const { return connector_; }
    std::uint32_t crtc() const { return crtc_; }
    std::uint32_t plane() const { return plane_; }

    Buffer make_buffer(Layout layout = {}) const;
    /// The same memory as `buffer` of `exporter`, through PRIME.
    Buffer import_buffer(const Kms& exporter, const Buffer& buffer) const;

    /// An atomic commit that also sets the mode. No damage means the whole plane. `flags` are
    /// DRM_MODE_ATOMIC_* and DRM_MODE_PAGE_FLIP_EVENT; `plane` overrides properties such as SRC_X.
    int commit(const Buffer& buffer, std::span<const epaper::Rect> damage = {},
               std::uint32_t flags = 0,
               const std::map<std::string, std::uint64_t>& plane = {}) const;
    /// Switches the plane and the CRTC off.
    int disable() const;
    /// The same, but the plane keeps its buffer.
    int disable_crtc() const;
    /// Waits for the event of a commit or flip.
    drm_event_vblank wait_for_flip() const;

    // The legacy calls.
    int set_crtc(const Buffer& buffer) const;
    int set_crtc(const Buffer& buffer, const drm_mode_modeinfo& timings) const;
    int page_flip(const Buffer& buffer) const;
    int dirty(const Buffer& buffer, std::span<const epaper::Rect> damage = {}) const;

private:
    using Values = std::map<std::string, std::uint64_t>;
    void find_objects();
    void add_framebuffer(Buffer& buffer) const;
    int commit_values(const std::map<std::uint32_t, Values>& objects, std::uint32_t flags) const;

    std::shared_ptr<epaper::UniqueFd> fd_;
    std::uint32_t connector_ = 0, crtc_ = 0, plane_ = 0, mode_blob_ = 0;
    drm_mode_modeinfo mode_{};
    epaper::Size size_mm_;
    std::vector<std::uint32_t> formats_;
    /// By object, then by name.
    std::map<std::uint32_t, std::map<std::string, std::uint32_t>> properties_;
};

} // namespace rig
