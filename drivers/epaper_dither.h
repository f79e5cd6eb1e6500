/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses an ink from a pixel's colour and place alone, so that a small change
 * in a picture stays small on the glass.
 */
#ifndef EPAPER_DITHER_H
#define EPAPER_DITHER_H

#include <linux/types.h>

#include "epaper_panel.h"

/* Indices into epaper_grey_palette. */
#define EPAPER_INK_DARK_GREY	2
#define EPAPER_INK_LIGHT_GREY	3

/**
 * struct epaper_dither - the rule, and the mix of the last colour
 * @palette: the inks to choose from
 * @threshold: take the nearest ink instead of dithering
 * @colour: 0xRRGGBB. Most of a desktop is flat, so its mix is kept.
 * @shares: of each ink but black in @colour, in linear light
 */
struct epaper_dither {
	const struct epaper_palette *palette;
	bool threshold;
	u32 colour;
	int shares[EPAPER_MAX_INKS];
};

void epaper_dither_init(struct epaper_dither *dither, const struct epaper_palette *palette,
			bool threshold);
u8 epaper_dither_pixel(struct epaper_dither *dither, u32 colour, unsigned int x, unsigned int y);

#endif
