/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures as the glass holds them. */
#ifndef EPAPER_FRAME_H
#define EPAPER_FRAME_H

#include <linux/types.h>

#include "epaper_panel.h"

/* The first indices into every palette. */
enum epaper_ink {
	EPAPER_INK_BLACK,
	EPAPER_INK_WHITE,
	EPAPER_INK_ACCENT,
};

/**
 * struct epaper_frame - an unrotated picture
 * @width: in pixels
 * @height: in pixels
 * @columns: of eight pixels, in which the chips address their RAM
 * @inks: a byte for each pixel, which indexes the panel's palette or, on black
 *	and white glass, epaper_grey_palette. Rows end in white, to whole columns.
 */
struct epaper_frame {
	unsigned int width, height, columns;
	u8 *inks;
};

/* The ends are exclusive. */
struct epaper_rect {
	unsigned int x1, y1, x2, y2;
};

/* The mirrors apply first, in the client's coordinates. */
struct epaper_mounting {
	unsigned int rotation;
	bool flip_x, flip_y;
};

/**
 * struct epaper_diff - what differs between two frames
 * @pixels: how many
 * @window: the least that holds them all, if there are any
 */
struct epaper_diff {
	unsigned int pixels;
	struct epaper_rect window;
};

static inline u8 *epaper_frame_row(const struct epaper_frame *frame, unsigned int y)
{
	return frame->inks + (size_t)8 * frame->columns * y;
}

size_t epaper_frame_size(const struct epaper_panel *panel);
void epaper_frame_init(struct epaper_frame *frame, const struct epaper_panel *panel, u8 *memory);
void epaper_frame_copy(struct epaper_frame *to, const struct epaper_frame *from);
bool epaper_frame_equal(const struct epaper_frame *a, const struct epaper_frame *b);
bool epaper_frame_has_shades(const struct epaper_frame *frame);
struct epaper_diff epaper_frame_diff(const struct epaper_frame *a, const struct epaper_frame *b);

#endif
