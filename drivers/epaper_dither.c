// SPDX-License-Identifier: GPL-2.0-only

#include <linux/bits.h>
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
/* Orange is #ff8000. */
#define EPAPER_ORANGE_GREEN	0x80
/* The greys are #555555 and #aaaaaa. */
#define EPAPER_GREY_STEP	0x55

#define EPAPER_RED		BIT(EPAPER_PIGMENT_RED)
#define EPAPER_YELLOW		BIT(EPAPER_PIGMENT_YELLOW)
#define EPAPER_BLUE		BIT(EPAPER_PIGMENT_BLUE)
#define EPAPER_ORANGE		BIT(EPAPER_PIGMENT_ORANGE)
#define EPAPER_GREYS		BIT(EPAPER_PIGMENT_DARK_GREY)

/*
 * Each sRGB level as it counts. Compositors and video lose a few levels of white
 * in rounding, which must not get specks.
 */
static const u8 epaper_level[256] = {
	0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
	16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
	32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47,
	48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63,
	64, 65, 66, 67, 68, 69, 70, 71, 72, 73, 74, 75, 76, 77, 78, 79,
	80, 81, 82, 83, 84, 85, 86, 87, 88, 89, 90, 91, 92, 93, 94, 95,
	96, 97, 98, 99, 100, 101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111,
	112, 113, 114, 115, 116, 117, 118, 119, 120, 121, 122, 123, 124, 125, 126, 127,
	128, 129, 130, 131, 132, 133, 134, 135, 136, 137, 138, 139, 140, 141, 142, 143,
	144, 145, 146, 147, 148, 149, 150, 151, 152, 153, 154, 155, 156, 157, 158, 159,
	160, 161, 162, 163, 164, 165, 166, 167, 168, 169, 170, 171, 172, 173, 174, 175,
	176, 177, 178, 179, 180, 181, 182, 183, 184, 185, 186, 187, 188, 189, 190, 191,
	192, 193, 194, 195, 196, 197, 198, 199, 200, 201, 202, 203, 204, 205, 206, 207,
	208, 209, 210, 211, 212, 213, 214, 215, 216, 217, 218, 219, 220, 221, 222, 223,
	224, 225, 226, 227, 228, 229, 230, 231, 232, 233, 234, 235, 236, 237, 238, 239,
	240, 241, 242, 243, 244, 245, 246, 247, 248, 249, 255, 255, 255, 255, 255, 255,
};

/* Its light: 0.7 x^2 + 0.3 x^3, which is within 0.005 of the sRGB curve. */
static const u16 epaper_light[256] = {
	0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2,
	2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 9, 9, 10, 11,
	11, 12, 13, 14, 15, 16, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26,
	27, 28, 29, 31, 32, 33, 35, 36, 37, 39, 40, 42, 43, 45, 46, 48,
	50, 51, 53, 55, 56, 58, 60, 62, 64, 65, 67, 69, 71, 73, 75, 77,
	80, 82, 84, 86, 88, 91, 93, 95, 97, 100, 102, 105, 107, 110, 112, 115,
	117, 120, 123, 126, 128, 131, 134, 137, 140, 142, 145, 148, 151, 154, 158, 161,
	164, 167, 170, 173, 177, 180, 183, 187, 190, 194, 197, 201, 204, 208, 212, 215,
	219, 223, 227, 230, 234, 238, 242, 246, 250, 254, 258, 262, 266, 271, 275, 279,
	283, 288, 292, 297, 301, 306, 310, 315, 319, 324, 329, 333, 338, 343, 348, 353,
	358, 363, 368, 373, 378, 383, 388, 393, 398, 404, 409, 414, 420, 425, 431, 436,
	442, 448, 453, 459, 465, 470, 476, 482, 488, 494, 500, 506, 512, 518, 525, 531,
	537, 543, 550, 556, 562, 569, 575, 582, 589, 595, 602, 609, 616, 622, 629, 636,
	643, 650, 657, 664, 671, 679, 686, 693, 701, 708, 715, 723, 730, 738, 745, 753,
	761, 769, 776, 784, 792, 800, 808, 816, 824, 832, 840, 849, 857, 865, 874, 882,
	891, 899, 908, 916, 925, 934, 942, 951, 960, 969, 1024, 1024, 1024, 1024, 1024, 1024,
};

/* The share of each ink but black, in linear light. */
struct epaper_mix {
	int white, red, yellow, green, blue, orange;
};

static __always_inline int epaper_luminance(unsigned int r, unsigned int g, unsigned int b)
{
	return (54 * r + 183 * g + 19 * b) / 256;
}

static __always_inline int epaper_light_of(u8 r, u8 g, u8 b)
{
	return epaper_luminance(epaper_light[r], epaper_light[g], epaper_light[b]);
}

static __always_inline bool epaper_is_tint(u8 high, u8 low)
{
	return epaper_level[high] - epaper_level[low] >= EPAPER_MIN_TINT;
}

/* How much light the channels of a hue have beyond the others. */
static __always_inline unsigned int epaper_tint(u8 high, u8 low)
{
	return epaper_light[high] - epaper_light[low];
}

/* Replaces as much red and yellow as can be by the orange that they add up to. */
static __always_inline void epaper_extract_orange(struct epaper_mix *mix)
{
	unsigned int yellow = epaper_light[EPAPER_ORANGE_GREEN], red = EPAPER_FULL_LIGHT - yellow;

	mix->orange = min(mix->yellow * EPAPER_FULL_LIGHT / yellow,
			  mix->red * EPAPER_FULL_LIGHT / red);
	mix->yellow -= DIV_ROUND_UP(mix->orange * yellow, EPAPER_FULL_LIGHT);
	mix->red -= DIV_ROUND_UP(mix->orange * red, EPAPER_FULL_LIGHT);
}

/*
 * In linear light, any colour is a grey plus one primary (red, green or blue)
 * plus one secondary (yellow, cyan or magenta). @primary is the share for the
 * colour's @high channel, and @opposite the one for its @low channel.
 */
static __always_inline bool epaper_mix_hue(struct epaper_mix *mix, u8 high, u8 middle, u8 low,
					   int *primary, const int *opposite)
{
	unsigned int secondary = epaper_tint(middle, low);

	if (!epaper_is_tint(high, low))
		return false;

	mix->white = epaper_light[low];
	*primary = epaper_tint(high, middle);
	if (opposite == &mix->blue) {
		mix->yellow = secondary;
	} else if (opposite == &mix->green) {
		mix->red += secondary / 2;
		mix->blue += secondary / 2;
	} else {
		/* Green and blue inks are both much darker than cyan. */
		mix->white += secondary / 3;
		mix->green += secondary / 3;
		mix->blue += secondary / 3;
	}

	return true;
}

/* For a palette with green and blue. Returns false for a grey. */
static __always_inline bool epaper_mix_hues(struct epaper_mix *mix, u8 r, u8 g, u8 b,
					    unsigned int pigments)
{
	if (g > r) {
		if (r >= b)
			return epaper_mix_hue(mix, g, r, b, &mix->green, &mix->blue);
		if (g >= b)
			return epaper_mix_hue(mix, g, b, r, &mix->green, &mix->red);
		return epaper_mix_hue(mix, b, g, r, &mix->blue, &mix->red);
	}
	if (b > g) {
		if (r >= b)
			return epaper_mix_hue(mix, r, b, g, &mix->red, &mix->green);
		return epaper_mix_hue(mix, b, r, g, &mix->blue, &mix->green);
	}
	if (!epaper_mix_hue(mix, r, g, b, &mix->red, &mix->blue))
		return false;
	if (pigments & EPAPER_ORANGE)
		epaper_extract_orange(mix);

	return true;
}

/* A part that the palette cannot show becomes the grey of its luminance. */
static __always_inline bool epaper_mix_accents(struct epaper_mix *mix, u8 r, u8 g, u8 b,
					       unsigned int pigments)
{
	/* To drop only the weaker of two tints would shift the hue. */
	bool both = pigments == (EPAPER_RED | EPAPER_YELLOW);
	u8 below_red = max(g, b), yellow = min(r, g);

	if (!pigments || (both && !epaper_is_tint(max(r, below_red), min(yellow, b))))
		return false;

	if (pigments & EPAPER_RED && (both ? r > below_red : epaper_is_tint(r, below_red)))
		mix->red = epaper_tint(r, below_red);
	if (pigments & EPAPER_YELLOW && (both ? yellow > b : epaper_is_tint(yellow, b)))
		mix->yellow = epaper_tint(yellow, b);
	mix->white = epaper_luminance(epaper_light[r] - mix->red - mix->yellow,
				      epaper_light[g] - mix->yellow, epaper_light[b]);

	return mix->red || mix->yellow || both;
}

/* White takes the lowest levels, the coloured inks the highest, and black those between. */
static __always_inline enum epaper_pigment epaper_at_level(const struct epaper_mix *mix, int level)
{
	int left = EPAPER_FULL_LIGHT - level;

	if (level < mix->white)
		return EPAPER_PIGMENT_WHITE;
	left -= mix->red;
	if (left <= 0)
		return EPAPER_PIGMENT_RED;
	left -= mix->yellow;
	if (left <= 0)
		return EPAPER_PIGMENT_YELLOW;
	left -= mix->green;
	if (left <= 0)
		return EPAPER_PIGMENT_GREEN;
	left -= mix->blue;
	if (left <= 0)
		return EPAPER_PIGMENT_BLUE;

	return left <= mix->orange ? EPAPER_PIGMENT_ORANGE : EPAPER_PIGMENT_BLACK;
}

static __always_inline enum epaper_pigment epaper_nearest(const struct epaper_mix *mix)
{
	int warm = max(mix->red, mix->yellow), cold = max(mix->green, mix->blue);

	if (mix->red + mix->yellow + mix->green + mix->blue + mix->orange <=
	    max(mix->white, EPAPER_MID_LIGHT))
		return mix->white > EPAPER_MID_LIGHT ? EPAPER_PIGMENT_WHITE : EPAPER_PIGMENT_BLACK;
	if (mix->orange > max(warm, cold))
		return EPAPER_PIGMENT_ORANGE;
	if (warm >= cold)
		return mix->red == warm ? EPAPER_PIGMENT_RED : EPAPER_PIGMENT_YELLOW;

	return mix->green == cold ? EPAPER_PIGMENT_GREEN : EPAPER_PIGMENT_BLUE;
}

/* Whether @light, between grey number @step and the next, gets the lighter of them. */
static __always_inline bool epaper_is_lighter(int light, unsigned int step, int level,
					      bool threshold)
{
	u8 low = step * EPAPER_GREY_STEP, high = low + EPAPER_GREY_STEP;
	int share = (light - epaper_light[low]) * EPAPER_FULL_LIGHT / epaper_tint(high, low);

	if (threshold)
		return light > epaper_light[(low + high) / 2];

	return step ? level < share : level + share >= EPAPER_FULL_LIGHT;
}

static __always_inline enum epaper_pigment epaper_choose_grey(int light, int level, bool threshold)
{
	if (light <= epaper_light[EPAPER_GREY_STEP])
		return epaper_is_lighter(light, 0, level, threshold) ? EPAPER_PIGMENT_DARK_GREY :
								       EPAPER_PIGMENT_BLACK;
	if (light <= epaper_light[2 * EPAPER_GREY_STEP])
		return epaper_is_lighter(light, 1, level, threshold) ? EPAPER_PIGMENT_LIGHT_GREY :
								       EPAPER_PIGMENT_DARK_GREY;

	return epaper_is_lighter(light, 2, level, threshold) ? EPAPER_PIGMENT_WHITE :
							       EPAPER_PIGMENT_LIGHT_GREY;
}

/* @pigments is a constant, so that each palette gets a loop with only its own steps in it. */
static __always_inline void epaper_choose(const struct epaper_dither *dither, const u8 *pixel,
					  u8 *inks, unsigned int pigments)
{
	bool threshold = dither->threshold;
	unsigned int i;

	for (i = 0; i < EPAPER_DITHER_PERIOD; i++, pixel += 4) {
		u8 r = pixel[2], g = pixel[1], b = pixel[0];
		int level = dither->levels[i];
		struct epaper_mix mix = { };

		if (pigments == EPAPER_GREYS)
			inks[i] = dither->inks[epaper_choose_grey(epaper_light_of(r, g, b), level,
								  threshold)];
		else if (pigments & EPAPER_BLUE ? epaper_mix_hues(&mix, r, g, b, pigments) :
						  epaper_mix_accents(&mix, r, g, b, pigments))
			inks[i] = dither->inks[threshold ? epaper_nearest(&mix) :
							   epaper_at_level(&mix, level)];
		else
			inks[i] = level < epaper_light_of(r, g, b) ? EPAPER_INK_WHITE :
								     EPAPER_INK_BLACK;
	}
}

/* Takes EPAPER_DITHER_PERIOD pixels of XRGB8888, at any address. */
void epaper_dither_period(const struct epaper_dither *dither, const u8 *pixels, u8 *inks)
{
	unsigned int has = dither->pigments;

	if (has & EPAPER_ORANGE)
		epaper_choose(dither, pixels, inks, EPAPER_BLUE | EPAPER_ORANGE);
	else if (has & EPAPER_BLUE)
		epaper_choose(dither, pixels, inks, EPAPER_BLUE);
	else if (has & EPAPER_RED && has & EPAPER_YELLOW)
		epaper_choose(dither, pixels, inks, EPAPER_RED | EPAPER_YELLOW);
	else if (has & EPAPER_RED)
		epaper_choose(dither, pixels, inks, EPAPER_RED);
	else if (has & EPAPER_YELLOW)
		epaper_choose(dither, pixels, inks, EPAPER_YELLOW);
	else if (has & EPAPER_GREYS)
		epaper_choose(dither, pixels, inks, EPAPER_GREYS);
	else
		epaper_choose(dither, pixels, inks, 0);
}

/*
 * Prepares for periods that follow each other from (@x, @y). The levels are an
 * 8 by 8 Bayer matrix: the bits of x ^ y and of y, interleaved and reversed.
 */
void epaper_dither_start(struct epaper_dither *dither, unsigned int x, unsigned int y)
{
	static const u8 spread[8] = { 0, 16, 4, 20, 1, 17, 5, 21 };
	unsigned int i, rank;

	for (i = 0; i < EPAPER_DITHER_PERIOD; i++) {
		rank = 2 * spread[((x + i) ^ y) % 8] + spread[y % 8];
		dither->levels[i] = dither->threshold ? EPAPER_MID_LIGHT :
							(2 * rank + 1) * EPAPER_FULL_LIGHT / 128;
	}
}

void epaper_dither_init(struct epaper_dither *dither, const struct epaper_palette *palette,
			bool threshold, bool colours_as_black)
{
	unsigned int i;

	memset(dither, 0, sizeof(*dither));
	dither->threshold = threshold;
	for (i = 0; i < palette->count; i++) {
		dither->pigments |= BIT(palette->pigments[i]);
		if (i < EPAPER_INK_ACCENT || !colours_as_black)
			dither->inks[palette->pigments[i]] = i;
	}
}
