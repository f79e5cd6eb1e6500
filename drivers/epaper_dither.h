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

/* The pattern repeats after this many pixels, both ways. */
#define EPAPER_DITHER_PERIOD	8

/**
 * struct epaper_dither - the rule
 * @pigments: a bit for each in the palette
 * @inks: the index to draw for each pigment
 * @threshold: take the nearest ink instead of dithering
 * @levels: of light, against which a period of pixels is held
 */
struct epaper_dither {
	unsigned int pigments;
	u8 inks[EPAPER_PIGMENT_LIGHT_GREY + 1];
	bool threshold;
	u16 levels[EPAPER_DITHER_PERIOD];
};

void epaper_dither_init(struct epaper_dither *dither, const struct epaper_palette *palette,
			bool threshold, bool colours_as_black);
void epaper_dither_start(struct epaper_dither *dither, unsigned int x, unsigned int y);
void epaper_dither_period(const struct epaper_dither *dither, const u8 *pixels, u8 *inks);

#endif
