/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Differences between the kernels that we build for. Kbuild searches the
 * kernel's headers, and defines EPAPER_HAS_* for what it finds.
 */
#ifndef EPAPER_COMPAT_H
#define EPAPER_COMPAT_H

/* Gone in 6.14, but 6.1 warns if it is left unset. */
#ifdef EPAPER_HAS_DRIVER_DATE
#define EPAPER_DRIVER_DATE	.date = "20261221",
#else
#define EPAPER_DRIVER_DATE
#endif

/* Renamed in 7.2. */
#ifdef EPAPER_HAS_ATOMIC_COMMIT
#define drm_atomic_state	drm_atomic_commit
#endif

/* 7.3 has both hooks, and .reset is the one that goes. */
#ifdef EPAPER_HAS_CRTC_CREATE_STATE
#define EPAPER_CRTC_INITIAL_STATE	.atomic_create_state = drm_atomic_helper_crtc_create_state
#else
#define EPAPER_CRTC_INITIAL_STATE	.reset = drm_atomic_helper_crtc_reset
#endif

#ifdef EPAPER_HAS_CONNECTOR_CREATE_STATE
#define EPAPER_CONNECTOR_INITIAL_STATE \
	.atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define EPAPER_CONNECTOR_INITIAL_STATE	.reset = drm_atomic_helper_connector_reset
#endif

/* Since 6.16. */
#ifdef EPAPER_HAS_CONST_BIN_ATTRIBUTE
#define epaper_bin_attribute	const struct bin_attribute
#else
#define epaper_bin_attribute	struct bin_attribute
#endif

#endif
