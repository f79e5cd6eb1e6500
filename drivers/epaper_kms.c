// SPDX-License-Identifier: GPL-2.0-only
/*
 * One plane, CRTC, encoder and connector. None of them has an enable or disable
 * hook: the picture outlives its client, and the worker alone powers the panel.
 */

#include <linux/delay.h>
#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "epaper_compat.h"
#include "epaper_drv.h"

/* Slow enough that flip loops do not spin, fast enough that compositors do not give up. */
#define EPAPER_FRAME_RATE	10

/* Only panels with an accent offer the last. */
static const u32 epaper_formats[] = { DRM_FORMAT_XRGB8888, DRM_FORMAT_R1, DRM_FORMAT_C2 };
static const u64 epaper_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static enum epaper_format epaper_format_of(const struct drm_framebuffer *fb)
{
	switch (fb->format->format) {
	case DRM_FORMAT_R1:
		return EPAPER_FORMAT_R1;
	case DRM_FORMAT_C2:
		return EPAPER_FORMAT_C2;
	default:
		return EPAPER_FORMAT_XRGB8888;
	}
}

static int epaper_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (plane_state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

static void epaper_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	const struct iosys_map *map = &to_drm_shadow_plane_state(new_state)->data[0];
	struct drm_framebuffer *fb = new_state->fb;
	struct epaper_rect damage = { };
	struct epaper_source source;
	struct drm_rect clip;

	if (!new_state->visible || !drm_atomic_get_new_crtc_state(state, new_state->crtc)->active)
		return;
	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE))
		return;

	source = (struct epaper_source){ epaper_format_of(fb), map->vaddr, fb->pitches[0] };
	if (drm_atomic_helper_damage_merged(old_state, new_state, &clip))
		damage = (struct epaper_rect){ clip.x1, clip.y1, clip.x2, clip.y2 };

	/* Damage counts from the buffer before, and a new client has had none. */
	epaper_worker_submit(&to_epaper(plane->dev)->worker, plane, &source,
			     old_state->visible ? &damage : NULL);
	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs epaper_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = epaper_plane_atomic_check,
	.atomic_update = epaper_plane_atomic_update,
};

static const struct drm_plane_funcs epaper_plane_funcs = {
	DRM_GEM_SHADOW_PLANE_FUNCS,
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
};

static enum drm_mode_status epaper_crtc_mode_valid(struct drm_crtc *crtc,
						   const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_epaper(crtc->dev)->mode);
}

/*
 * Stands in for a vertical blank: the helpers send the flip event when this
 * returns. Only a commit that follows hard on another is held, and for less
 * than a frame period.
 */
static void epaper_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *crtc_state = drm_atomic_get_new_crtc_state(state, crtc);
	struct epaper_device *epaper = to_epaper(crtc->dev);
	ktime_t due = ktime_add_ms(epaper->flipped_at, MSEC_PER_SEC / EPAPER_FRAME_RATE);
	ktime_t now = ktime_get();

	if (!crtc_state->active || !crtc_state->plane_mask)
		return;

	if (ktime_before(now, due))
		usleep_range(ktime_us_delta(due, now), ktime_us_delta(due, now) + 100);
	epaper->flipped_at = max(now, due);
}

static const struct drm_crtc_helper_funcs epaper_crtc_helper_funcs = {
	.mode_valid = epaper_crtc_mode_valid,
	.atomic_flush = epaper_crtc_atomic_flush,
};

static const struct drm_crtc_funcs epaper_crtc_funcs = {
	EPAPER_CRTC_INITIAL_STATE,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
};

static const struct drm_encoder_funcs epaper_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int epaper_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector, &to_epaper(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs epaper_connector_helper_funcs = {
	.get_modes = epaper_connector_get_modes,
};

static const struct drm_connector_funcs epaper_connector_funcs = {
	EPAPER_CONNECTOR_INITIAL_STATE,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_mode_config_funcs epaper_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void epaper_init_mode(struct drm_display_mode *mode, const struct epaper_board *board)
{
	const struct epaper_panel *panel = board->panel;
	struct epaper_rect size = epaper_client_rect(panel, &board->mounting);

	*mode = (struct drm_display_mode){
		DRM_MODE_INIT(EPAPER_FRAME_RATE, size.x2, size.y2,
			      panel->width_mm, panel->height_mm)
	};
	if (board->mounting.rotation % 180)
		swap(mode->width_mm, mode->height_mm);
}

static int epaper_init_pipe(struct epaper_device *epaper)
{
	unsigned int formats = ARRAY_SIZE(epaper_formats) -
			       (epaper->board.panel->palette->count == 2);
	struct drm_device *drm = &epaper->drm;
	int ret;

	ret = drm_universal_plane_init(drm, &epaper->plane, 0, &epaper_plane_funcs, epaper_formats,
				       formats, epaper_modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&epaper->plane, &epaper_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&epaper->plane);

	ret = drm_crtc_init_with_planes(drm, &epaper->crtc, &epaper->plane, NULL,
					&epaper_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&epaper->crtc, &epaper_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &epaper->encoder, &epaper_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	epaper->encoder.possible_crtcs = drm_crtc_mask(&epaper->crtc);

	ret = drm_connector_init(drm, &epaper->connector, &epaper_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&epaper->connector, &epaper_connector_helper_funcs);

	return drm_connector_attach_encoder(&epaper->connector, &epaper->encoder);
}

int epaper_kms_init(struct epaper_device *epaper)
{
	struct drm_mode_config *config = &epaper->drm.mode_config;
	int ret;

	ret = drmm_mode_config_init(&epaper->drm);
	if (ret)
		return ret;

	/* Buffers are exactly the mode's size, so damage needs no translation. */
	epaper_init_mode(&epaper->mode, &epaper->board);
	config->min_width = epaper->mode.hdisplay;
	config->max_width = epaper->mode.hdisplay;
	config->min_height = epaper->mode.vdisplay;
	config->max_height = epaper->mode.vdisplay;
	config->preferred_depth = 24;
	config->funcs = &epaper_mode_config_funcs;

	ret = epaper_init_pipe(epaper);
	if (ret)
		return ret;

	drm_mode_config_reset(&epaper->drm);

	return 0;
}
