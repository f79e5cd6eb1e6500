// SPDX-License-Identifier: GPL-2.0-only
/*
 * One plane, CRTC, encoder and connector. Switching them on or off does nothing
 * to the panel: the picture outlives its client, and the worker alone powers it.
 */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "epaper_compat.h"
#include "epaper_kms.h"
#include "epaper_worker.h"

/* Slow enough that flip loops do not spin, fast enough that compositors do not give up. */
#define EPAPER_FRAME_RATE	10
/* A client's own timings may claim up to this. */
#define EPAPER_MAX_FRAME_RATE	240
#define EPAPER_MAX_BUFFER_SIZE	8192

static const struct {
	u32 fourcc;
	enum epaper_format format;
} epaper_formats[] = {
	{ DRM_FORMAT_XRGB8888, EPAPER_FORMAT_XRGB8888 },
	/* Premultiplied and over black, as on any primary plane, so the alpha changes nothing. */
	{ DRM_FORMAT_ARGB8888, EPAPER_FORMAT_XRGB8888 },
	{ DRM_FORMAT_RGB565, EPAPER_FORMAT_RGB565 },
	{ DRM_FORMAT_R1, EPAPER_FORMAT_R1 },
	{ DRM_FORMAT_R2, EPAPER_FORMAT_R2 },
	{ DRM_FORMAT_C2, EPAPER_FORMAT_C2 },
	{ DRM_FORMAT_C4, EPAPER_FORMAT_C4 },
	{ DRM_FORMAT_C8, EPAPER_FORMAT_C8 },
};

static const u64 epaper_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static struct epaper_kms *crtc_to_kms(struct drm_crtc *crtc)
{
	return container_of(crtc, struct epaper_kms, crtc);
}

/* The core has checked that the plane offers it. */
static enum epaper_format epaper_format_of(const struct drm_framebuffer *fb)
{
	unsigned int i = ARRAY_SIZE(epaper_formats) - 1;

	while (i && epaper_formats[i].fourcc != fb->format->format)
		i--;

	return epaper_formats[i].format;
}

static struct epaper_rect epaper_rect_of(const struct drm_rect *rect)
{
	return (struct epaper_rect){ rect->x1, rect->y1, rect->x2, rect->y2 };
}

/* From the buffer's coordinates to the CRTC's. */
static struct epaper_rect epaper_plane_damage(const struct drm_plane_state *old_state,
					      struct drm_plane_state *state)
{
	struct drm_rect clip;

	if (!drm_atomic_helper_damage_merged(old_state, state, &clip))
		return (struct epaper_rect){ };

	drm_rect_translate(&clip, state->dst.x1 - (state->src.x1 >> 16),
			   state->dst.y1 - (state->src.y1 >> 16));

	return drm_rect_intersect(&clip, &state->dst) ? epaper_rect_of(&clip) :
							(struct epaper_rect){ };
}

static int epaper_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (plane_state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

static void epaper_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	const struct iosys_map *map = &to_drm_shadow_plane_state(new_state)->data[0];
	struct epaper_kms *kms = container_of(plane, struct epaper_kms, plane);
	struct drm_framebuffer *fb = new_state->fb;
	struct epaper_source source;
	struct epaper_rect damage;
	bool first, moved;

	if (!new_state->visible || !drm_atomic_get_new_crtc_state(state, new_state->crtc)->active)
		return;
	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE))
		return;

	source = (struct epaper_source){
		.format = epaper_format_of(fb),
		.pixels = map->vaddr,
		.pitch = fb->pitches[0],
		.area = epaper_rect_of(&new_state->dst),
		.x = new_state->src.x1 >> 16,
		.y = new_state->src.y1 >> 16,
	};
	first = atomic_xchg(&kms->new_master, false) || !old_state->visible;
	moved = !drm_rect_equals(&old_state->dst, &new_state->dst);
	damage = epaper_plane_damage(old_state, new_state);

	/* Damage counts from the buffer before, and a new client has had none. */
	epaper_worker_submit(kms->worker, first ? EPAPER_STAGE_FIRST : EPAPER_STAGE_PRESENTED,
			     &source, first || moved ? NULL : &damage);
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
	int rate = drm_mode_vrefresh(mode);

	if (rate < 1)
		return MODE_CLOCK_LOW;
	if (rate > EPAPER_MAX_FRAME_RATE)
		return MODE_CLOCK_HIGH;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &crtc_to_kms(crtc)->mode);
}

/* Whatever timings a client asks for, blanks come at our pace. */
static bool epaper_crtc_mode_fixup(struct drm_crtc *crtc, const struct drm_display_mode *mode,
				   struct drm_display_mode *adjusted_mode)
{
	drm_mode_copy(adjusted_mode, &crtc_to_kms(crtc)->mode);
	drm_mode_set_crtcinfo(adjusted_mode, 0);

	return true;
}

static void epaper_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	drm_crtc_vblank_on(crtc);
}

static void epaper_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	drm_crtc_vblank_off(crtc);
}

static void epaper_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	epaper_vblank_complete(&crtc_to_kms(crtc)->vblank,
			       drm_atomic_get_new_crtc_state(state, crtc));
}

static const struct drm_crtc_helper_funcs epaper_crtc_helper_funcs = {
	.mode_valid = epaper_crtc_mode_valid,
	.mode_fixup = epaper_crtc_mode_fixup,
	.atomic_enable = epaper_crtc_atomic_enable,
	.atomic_disable = epaper_crtc_atomic_disable,
	.atomic_flush = epaper_crtc_atomic_flush,
};

/* The tick stops by itself once blanks are disabled. */
static int epaper_crtc_enable_vblank(struct drm_crtc *crtc)
{
	epaper_vblank_start(&crtc_to_kms(crtc)->vblank);

	return 0;
}

static bool epaper_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					     bool in_vblank_irq)
{
	*time = epaper_last_vblank(&crtc_to_kms(crtc)->mode);

	return true;
}

static const struct drm_crtc_funcs epaper_crtc_funcs = {
	EPAPER_CRTC_INITIAL_STATE,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = epaper_crtc_enable_vblank,
	.get_vblank_timestamp = epaper_crtc_get_vblank_timestamp,
};

static const struct drm_encoder_funcs epaper_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int epaper_connector_get_modes(struct drm_connector *connector)
{
	struct epaper_kms *kms = container_of(connector, struct epaper_kms, connector);

	return drm_connector_helper_get_modes_fixed(connector, &kms->mode);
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

/* The stock one warns if a blank takes 100 ms, which is our whole period. */
static void epaper_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_flip_done(drm, state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs epaper_mode_config_helper_funcs = {
	.atomic_commit_tail = epaper_commit_tail,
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

static int epaper_init_plane(struct epaper_kms *kms, struct drm_device *drm)
{
	u32 formats[ARRAY_SIZE(epaper_formats)];
	unsigned int i, count = 0;
	int ret;

	for (i = 0; i < ARRAY_SIZE(epaper_formats); i++) {
		if (epaper_panel_takes(kms->worker->board->panel, epaper_formats[i].format))
			formats[count++] = epaper_formats[i].fourcc;
	}

	ret = drm_universal_plane_init(drm, &kms->plane, 0, &epaper_plane_funcs, formats, count,
				       epaper_modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&kms->plane, &epaper_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);

	return drm_plane_create_blend_mode_property(&kms->plane, BIT(DRM_MODE_BLEND_PREMULTI));
}

static int epaper_init_pipe(struct epaper_kms *kms, struct drm_device *drm)
{
	int ret;

	ret = epaper_init_plane(kms, drm);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &epaper_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &epaper_crtc_helper_funcs);

	ret = drm_encoder_init(drm, &kms->encoder, &epaper_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	ret = drm_connector_init(drm, &kms->connector, &epaper_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &epaper_connector_helper_funcs);

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

int epaper_kms_init(struct epaper_kms *kms, struct drm_device *drm, struct epaper_worker *worker)
{
	struct drm_mode_config *config = &drm->mode_config;
	int ret;

	kms->worker = worker;
	epaper_init_mode(&kms->mode, worker->board);

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	config->min_width = 1;
	config->max_width = EPAPER_MAX_BUFFER_SIZE;
	config->min_height = 1;
	config->max_height = EPAPER_MAX_BUFFER_SIZE;
	config->preferred_depth = 24;
	config->funcs = &epaper_mode_config_funcs;
	config->helper_private = &epaper_mode_config_helper_funcs;

	ret = epaper_init_pipe(kms, drm);
	if (ret)
		return ret;

	ret = epaper_vblank_init(&kms->vblank, &kms->crtc, &kms->mode);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);

	return 0;
}

void epaper_kms_set_master(struct epaper_kms *kms)
{
	atomic_set(&kms->new_master, true);
}
