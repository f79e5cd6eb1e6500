/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef EPAPER_FBDEV_H
#define EPAPER_FBDEV_H

#include <linux/errno.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>

struct drm_device;
struct drm_display_mode;
struct epaper_worker;
struct fb_info;

/**
 * struct epaper_fbdev - a panel's /dev/fbN; it has to last as long as @drm
 * @drm: kept for as long as the framebuffer is open
 * @worker: takes the pictures
 * @mode: the size, and the pace of FBIO_WAITFORVSYNC
 * @lock: guards @info and @has_master; taken before &epaper_worker.lock
 * @info: the framebuffer, or NULL
 * @has_master: a DRM master exists, so changes wait
 * @rows_lock: guards the rest; the console may draw in atomic context
 * @y1: the first row that has changed since the worker last had a picture
 * @y2: the row after the last such, or 0 if there is none
 */
struct epaper_fbdev {
	struct drm_device *drm;
	struct epaper_worker *worker;
	const struct drm_display_mode *mode;

	struct mutex lock; /* see above */
	struct fb_info *info;
	bool has_master;

	spinlock_t rows_lock; /* see above */
	unsigned int y1, y2;
};

#ifdef EPAPER_HAS_FBDEV
void epaper_fbdev_init(struct epaper_fbdev *fbdev, struct drm_device *drm,
		       struct epaper_worker *worker, const struct drm_display_mode *mode);
int epaper_fbdev_register(struct epaper_fbdev *fbdev);
void epaper_fbdev_unregister(struct epaper_fbdev *fbdev);
void epaper_fbdev_flush(struct epaper_fbdev *fbdev);
void epaper_fbdev_set_master(struct epaper_fbdev *fbdev, bool has_master);
#else
static inline void epaper_fbdev_init(struct epaper_fbdev *fbdev, struct drm_device *drm,
				     struct epaper_worker *worker,
				     const struct drm_display_mode *mode) { }
static inline int epaper_fbdev_register(struct epaper_fbdev *fbdev) { return -EOPNOTSUPP; }
static inline void epaper_fbdev_unregister(struct epaper_fbdev *fbdev) { }
static inline void epaper_fbdev_flush(struct epaper_fbdev *fbdev) { }
static inline void epaper_fbdev_set_master(struct epaper_fbdev *fbdev, bool has_master) { }
#endif

#endif
