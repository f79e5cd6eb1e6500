/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The glass has no vertical blank, but clients pace themselves by one. This
 * has one at each multiple of the mode's frame period.
 */
#ifndef EPAPER_VBLANK_H
#define EPAPER_VBLANK_H

#include <linux/ktime.h>
#include <linux/workqueue.h>

struct drm_crtc;
struct drm_crtc_state;
struct drm_display_mode;

/**
 * struct epaper_vblank - one CRTC's
 * @crtc: gets the blanks
 * @mode: sets their period
 * @tick: runs at each blank, for as long as someone waits for one
 * @flipped: the blank at which the last flip completed
 */
struct epaper_vblank {
	struct drm_crtc *crtc;
	const struct drm_display_mode *mode;
	struct delayed_work tick;
	u64 flipped;
};

ktime_t epaper_last_vblank(const struct drm_display_mode *mode);
unsigned long epaper_jiffies_to_vblank(const struct drm_display_mode *mode);

int epaper_vblank_init(struct epaper_vblank *vblank, struct drm_crtc *crtc,
		       const struct drm_display_mode *mode);
void epaper_vblank_start(struct epaper_vblank *vblank);
void epaper_vblank_complete(struct epaper_vblank *vblank, struct drm_crtc_state *state);

#endif
