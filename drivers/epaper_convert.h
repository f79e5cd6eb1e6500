/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to a frame of inks, and back. */
#ifndef EPAPER_CONVERT_H
#define EPAPER_CONVERT_H

#include <linux/types.h>

#include "epaper_frame.h"

/* docs/reference.md describes each. */
enum epaper_format {
	EPAPER_FORMAT_XRGB8888,
	EPAPER_FORMAT_RGB565,
	/* In the rest, the client has chosen the inks. */
	EPAPER_FORMAT_R1,
	EPAPER_FORMAT_R2,
	EPAPER_FORMAT_C2,
	EPAPER_FORMAT_C4,
	EPAPER_FORMAT_C8,
};

/**
 * struct epaper_source - a client's buffer
 * @format: of its pixels
 * @pixels: its first row
 * @pitch: bytes from row to row
 * @area: where it shows, within epaper_client_rect(). All around that is white.
 * @x: of the pixel that shows in the top left corner of @area
 * @y: the same
 */
struct epaper_source {
	enum epaper_format format;
	const u8 *pixels;
	unsigned int pitch;
	struct epaper_rect area;
	unsigned int x, y;
};

/**
 * struct epaper_conversion - how client pixels become inks
 * @panel: whose inks they become
 * @mounting: where they land
 * @accent_as_black: draw black where a coloured ink would go
 * @threshold: take the nearest ink instead of dithering
 * @greys: dither to four greys; only for a panel with EPAPER_PANEL_GREYS
 */
struct epaper_conversion {
	const struct epaper_panel *panel;
	struct epaper_mounting mounting;
	bool accent_as_black;
	bool threshold;
	bool greys;
};

static inline bool epaper_format_is_rgb(enum epaper_format format)
{
	return format < EPAPER_FORMAT_R1;
}

bool epaper_panel_takes(const struct epaper_panel *panel, enum epaper_format format);
struct epaper_rect epaper_client_rect(const struct epaper_panel *panel,
				      const struct epaper_mounting *mounting);
bool epaper_source_is_blank(const struct epaper_source *source);
void epaper_frame_convert(struct epaper_frame *frame, const struct epaper_source *source,
			  const struct epaper_rect *clip, const struct epaper_conversion *how);
size_t epaper_frame_read(const struct epaper_frame *frame, const struct epaper_mounting *mounting,
			 u8 *inks, size_t first, size_t count);

#endif
