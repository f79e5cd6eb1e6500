// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "epaper_dither.h"
#include "epaper_frame.h"

/* Linear light runs from 0 to this. */
#define EPAPER_FULL_LIGHT	1024
/* Between sRGB 127 and 128. */
#define EPAPER_MID_LIGHT	218
/* Weaker tints, in sRGB steps, count as grey: compression noise must not get coloured dots. */
#define EPAPER_MIN_TINT		32
/* Compositors and video lose a few levels of white in rounding, which must not get specks. */
#define EPAPER_NEARLY_FULL	250
/* Orange is #ff8000. */
#define EPAPER_ORANGE_GREEN	0x80
/* The greys are #555555 and #aaaaaa. */
#define EPAPER_GREY_STEP	0x55

/* 0.7 x^2 + 0.3 x^3 is within 0.005 of the sRGB curve. */
static int epaper_linear(u32 srgb)
{
	return srgb * srgb * (7 * 255 + 3 * srgb) / (10 * 255 * 255 * 255 / EPAPER_FULL_LIGHT);
}

static int epaper_luminance(int r, int g, int b)
{
	return (54 * r + 183 * g + 19 * b) / 256;
}

/* How much light the channels of a hue have beyond the others. */
static int epaper_tint(int high, int low, int least)
{
	return high - low >= least ? epaper_linear(high) - epaper_linear(low) : 0;
}

static void epaper_mix_greys(struct epaper_dither *dither, int r, int g, int b)
{
	static const u8 rising[] = {
		EPAPER_INK_BLACK, EPAPER_INK_DARK_GREY, EPAPER_INK_LIGHT_GREY, EPAPER_INK_WHITE
	};
	int light = epaper_luminance(epaper_linear(r), epaper_linear(g), epaper_linear(b));
	int step = 0, low, high, share;

	while (light > epaper_linear((step + 1) * EPAPER_GREY_STEP))
		step++;
	low = step * EPAPER_GREY_STEP;
	high = low + EPAPER_GREY_STEP;

	if (dither->threshold)
		share = light > epaper_linear((low + high) / 2) ? EPAPER_FULL_LIGHT : 0;
	else
		share = (light - epaper_linear(low)) * EPAPER_FULL_LIGHT /
			epaper_tint(high, low, 0);
	dither->shares[rising[step]] = EPAPER_FULL_LIGHT - share;
	dither->shares[rising[step + 1]] = share;
}

/* Replaces as much red and yellow as can be by the orange that they add up to. */
static void epaper_extract_orange(int *amounts)
{
	int yellow = epaper_linear(EPAPER_ORANGE_GREEN), red = EPAPER_FULL_LIGHT - yellow;
	int orange = min(amounts[EPAPER_PIGMENT_YELLOW] * EPAPER_FULL_LIGHT / yellow,
			 amounts[EPAPER_PIGMENT_RED] * EPAPER_FULL_LIGHT / red);

	amounts[EPAPER_PIGMENT_ORANGE] = orange;
	amounts[EPAPER_PIGMENT_YELLOW] -= DIV_ROUND_UP(orange * yellow, EPAPER_FULL_LIGHT);
	amounts[EPAPER_PIGMENT_RED] -= DIV_ROUND_UP(orange * red, EPAPER_FULL_LIGHT);
}

static bool epaper_has_pigment(const struct epaper_palette *palette, enum epaper_pigment pigment)
{
	unsigned int i;

	for (i = EPAPER_INK_ACCENT; i < palette->count; i++) {
		if (palette->pigments[i] == pigment)
			return true;
	}

	return false;
}

/*
 * In linear light, any colour is a grey plus one primary (red, green or blue)
 * plus one secondary (yellow, cyan or magenta). A part that the palette cannot
 * show becomes the grey of its luminance.
 */
static void epaper_mix_colours(struct epaper_dither *dither, int r, int g, int b)
{
	const struct epaper_palette *palette = dither->palette;
	int amounts[EPAPER_PIGMENT_LIGHT_GREY + 1] = { };
	int least = EPAPER_MIN_TINT, red, yellow;
	unsigned int i;

	/* To drop only the weaker of two tints would shift the hue. */
	if (palette->count > 3 && max(max(r, g), b) - min(min(r, g), b) >= EPAPER_MIN_TINT)
		least = 1;

	red = epaper_has_pigment(palette, EPAPER_PIGMENT_RED) ?
	      epaper_tint(r, max(g, b), least) : 0;
	yellow = epaper_has_pigment(palette, EPAPER_PIGMENT_YELLOW) ?
		 epaper_tint(min(r, g), b, least) : 0;
	amounts[EPAPER_PIGMENT_RED] = red;
	amounts[EPAPER_PIGMENT_YELLOW] = yellow;

	if (least == 1 && epaper_has_pigment(palette, EPAPER_PIGMENT_BLUE)) {
		int cyan = epaper_tint(min(g, b), r, least);
		int magenta = epaper_tint(min(r, b), g, least);

		/* Green and blue inks are both much darker than cyan. */
		amounts[EPAPER_PIGMENT_WHITE] = epaper_linear(min(min(r, g), b)) + cyan / 3;
		amounts[EPAPER_PIGMENT_GREEN] = epaper_tint(g, max(r, b), least) + cyan / 3;
		amounts[EPAPER_PIGMENT_BLUE] = epaper_tint(b, max(r, g), least) + cyan / 3 +
					       magenta / 2;
		amounts[EPAPER_PIGMENT_RED] += magenta / 2;
	} else {
		amounts[EPAPER_PIGMENT_WHITE] = epaper_luminance(epaper_linear(r) - red - yellow,
								 epaper_linear(g) - yellow,
								 epaper_linear(b));
	}
	if (epaper_has_pigment(palette, EPAPER_PIGMENT_ORANGE))
		epaper_extract_orange(amounts);

	for (i = EPAPER_INK_WHITE; i < palette->count; i++)
		dither->shares[i] = amounts[palette->pigments[i]];
}

/* Gives the whole pixel to one ink. */
static void epaper_choose_nearest(struct epaper_dither *dither)
{
	int *shares = dither->shares, coloured = 0;
	unsigned int i, ink = EPAPER_INK_ACCENT;

	for (i = EPAPER_INK_ACCENT; i < dither->palette->count; i++) {
		coloured += shares[i];
		if (shares[i] > shares[ink])
			ink = i;
	}
	if (coloured <= max(shares[EPAPER_INK_WHITE], EPAPER_MID_LIGHT))
		ink = shares[EPAPER_INK_WHITE] > EPAPER_MID_LIGHT ? EPAPER_INK_WHITE :
								    EPAPER_INK_BLACK;

	memset(dither->shares, 0, sizeof(dither->shares));
	shares[ink] = EPAPER_FULL_LIGHT;
}

static int epaper_channel(u8 value)
{
	return value >= EPAPER_NEARLY_FULL ? 0xff : value;
}

static void epaper_mix(struct epaper_dither *dither, u32 colour)
{
	int r = epaper_channel(colour >> 16), g = epaper_channel(colour >> 8);
	int b = epaper_channel(colour);

	dither->colour = colour;
	memset(dither->shares, 0, sizeof(dither->shares));
	if (dither->palette == &epaper_grey_palette) {
		epaper_mix_greys(dither, r, g, b);
		return;
	}

	epaper_mix_colours(dither, r, g, b);
	if (dither->threshold)
		epaper_choose_nearest(dither);
}

void epaper_dither_init(struct epaper_dither *dither, const struct epaper_palette *palette,
			bool threshold)
{
	dither->palette = palette;
	dither->threshold = threshold;
	epaper_mix(dither, 0);
}

/*
 * The levels are an 8 by 8 Bayer matrix: the bits of x ^ y and of y,
 * interleaved and reversed. White takes the lowest, the other inks the
 * highest, and black those between.
 */
u8 epaper_dither_pixel(struct epaper_dither *dither, u32 colour, unsigned int x, unsigned int y)
{
	static const u8 spread[8] = { 0, 16, 4, 20, 1, 17, 5, 21 };
	int rank = 2 * spread[(x ^ y) % 8] + spread[y % 8];
	int level = (2 * rank + 1) * EPAPER_FULL_LIGHT / 128;
	unsigned int ink;

	if (colour != dither->colour)
		epaper_mix(dither, colour);

	if (level < dither->shares[EPAPER_INK_WHITE])
		return EPAPER_INK_WHITE;

	for (ink = EPAPER_INK_ACCENT; ink < dither->palette->count; ink++) {
		level += dither->shares[ink];
		if (level >= EPAPER_FULL_LIGHT)
			return ink;
	}

	return EPAPER_INK_BLACK;
}
