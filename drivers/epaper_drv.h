/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef EPAPER_DRV_H
#define EPAPER_DRV_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "epaper_board.h"
#include "epaper_worker.h"

struct fb_info;

/**
 * struct epaper_device - one panel; open files keep this past the unbind
 * @drm: the DRM device
 * @board: the panel and its options
 * @worker: the way to the glass
 * @mode: the only mode, turned as the panel is mounted
 * @plane: primary plane
 * @crtc: paces commits
 * @encoder: does nothing
 * @connector: always connected
 * @flipped_at: when the last paced commit completed
 * @fbdev_lock: guards the rest; taken before &epaper_worker.lock
 * @fbdev: /dev/fbN, or NULL
 * @has_master: a DRM master exists, so changes to @fbdev wait
 * @fbdev_waits: there are such changes
 */
struct epaper_device {
	struct drm_device drm;
	struct epaper_board board;
	struct epaper_worker worker;

	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	ktime_t flipped_at;

	struct mutex fbdev_lock; /* see above */
	struct fb_info *fbdev;
	bool has_master;
	bool fbdev_waits;
};

static inline struct epaper_device *to_epaper(struct drm_device *drm)
{
	return container_of(drm, struct epaper_device, drm);
}

int epaper_kms_init(struct epaper_device *epaper);
int epaper_hwmon_register(struct epaper_device *epaper);

#ifdef EPAPER_HAS_FBDEV
int epaper_fbdev_register(struct epaper_device *epaper);
void epaper_fbdev_unregister(struct epaper_device *epaper);
void epaper_fbdev_flush(struct epaper_device *epaper);
void epaper_fbdev_set_master(struct epaper_device *epaper, bool has_master);
#else
static inline int epaper_fbdev_register(struct epaper_device *epaper) { return -EOPNOTSUPP; }
static inline void epaper_fbdev_unregister(struct epaper_device *epaper) { }
static inline void epaper_fbdev_flush(struct epaper_device *epaper) { }
static inline void epaper_fbdev_set_master(struct epaper_device *epaper, bool has_master) { }
#endif

#endif
