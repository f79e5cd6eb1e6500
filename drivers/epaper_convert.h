/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to inks. */
#ifndef EPAPER_CONVERT_H
#define EPAPER_CONVERT_H

#include <linux/types.h>

#include "epaper_frame.h"

enum epaper_accent {
	EPAPER_ACCENT_NONE,
	EPAPER_ACCENT_RED,
	EPAPER_ACCENT_YELLOW,
};

enum epaper_format {
	EPAPER_FORMAT_XRGB8888,
	EPAPER_FORMAT_R1,
	EPAPER_FORMAT_C2,
};

/* A client's picture, of the panel's size as mounted. */
struct epaper_source {
	enum epaper_format format;
	const u8 *pixels;
	unsigned int pitch;
};

/**
 * struct epaper_conversion - how client pixels become inks
 * @mounting: where they land
 * @accent: the panel's third ink
 * @accent_as_black: draw black where accent would go
 * @threshold: take the nearest ink instead of dithering
 */
struct epaper_conversion {
	struct epaper_mounting mounting;
	enum epaper_accent accent;
	bool accent_as_black;
	bool threshold;
};

enum epaper_accent epaper_accent_of(const struct epaper_palette *palette);
struct epaper_rect epaper_client_rect(const struct epaper_panel *panel,
				      const struct epaper_mounting *mounting);
void epaper_frame_convert(struct epaper_frame *frame, const struct epaper_source *source,
			  const struct epaper_rect *clip, const struct epaper_conversion *how);

#endif
