/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef EPAPER_KMS_H
#define EPAPER_KMS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "epaper_vblank.h"

struct epaper_worker;

/**
 * struct epaper_kms - a panel's display pipeline
 * @worker: takes the pictures
 * @mode: the only mode, turned as the panel is mounted
 * @plane: primary plane
 * @crtc: paces commits
 * @vblank: the CRTC's
 * @encoder: does nothing
 * @connector: always connected
 * @new_master: the DRM master has shown no picture yet
 */
struct epaper_kms {
	struct epaper_worker *worker;
	struct drm_display_mode mode;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct epaper_vblank vblank;
	struct drm_encoder encoder;
	struct drm_connector connector;
	atomic_t new_master;
};

int epaper_kms_init(struct epaper_kms *kms, struct drm_device *drm, struct epaper_worker *worker);
void epaper_kms_set_master(struct epaper_kms *kms);

#endif
