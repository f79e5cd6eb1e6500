// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "epaper_convert.h"

/* Linear light runs from 0 to this. */
#define EPAPER_FULL_LIGHT	1024
/* Between sRGB 127 and 128. */
#define EPAPER_MID_LIGHT	218
/* Weaker tints, in sRGB steps, count as grey: compression noise must not get accent dots. */
#define EPAPER_MIN_TINT		32

enum epaper_accent epaper_accent_of(const struct epaper_palette *palette)
{
	if (palette->count < 3)
		return EPAPER_ACCENT_NONE;

	return palette->pigments[2] == EPAPER_PIGMENT_RED ? EPAPER_ACCENT_RED :
							    EPAPER_ACCENT_YELLOW;
}

/* All that a client can draw on, in pixels. */
struct epaper_rect epaper_client_rect(const struct epaper_panel *panel,
				      const struct epaper_mounting *mounting)
{
	if (mounting->rotation % 180)
		return (struct epaper_rect){ .x2 = panel->height, .y2 = panel->width };

	return (struct epaper_rect){ .x2 = panel->width, .y2 = panel->height };
}

/* What XRGB8888 pixels of one colour are mixed from, in linear light. */
struct epaper_mix {
	u32 colour;
	int white, accent;
};

/* 0.7 x^2 + 0.3 x^3 is within 0.005 of the sRGB curve. */
static int epaper_linear(u32 srgb)
{
	return srgb * srgb * (7 * 255 + 3 * srgb) / (10 * 255 * 255 * 255 / EPAPER_FULL_LIGHT);
}

static struct epaper_mix epaper_mix_colour(u32 colour, enum epaper_accent accent)
{
	int r = colour >> 16 & 0xff, g = colour >> 8 & 0xff, b = colour & 0xff;
	int high = accent == EPAPER_ACCENT_YELLOW ? min(r, g) : r;
	int low = accent == EPAPER_ACCENT_YELLOW ? b : max(g, b);
	struct epaper_mix mix = { .colour = colour };

	if (accent != EPAPER_ACCENT_NONE && high - low >= EPAPER_MIN_TINT)
		mix.accent = epaper_linear(high) - epaper_linear(low);

	/* White supplies the luminance that the accent does not. */
	r = epaper_linear(r) - mix.accent;
	g = epaper_linear(g) - (accent == EPAPER_ACCENT_YELLOW ? mix.accent : 0);
	mix.white = (54 * r + 183 * g + 19 * epaper_linear(b)) / 256;

	return mix;
}

static enum epaper_ink epaper_nearest_ink(const struct epaper_mix *mix)
{
	if (mix->accent > max(mix->white, EPAPER_MID_LIGHT))
		return EPAPER_INK_ACCENT;

	return mix->white > EPAPER_MID_LIGHT ? EPAPER_INK_WHITE : EPAPER_INK_BLACK;
}

/* An 8 by 8 Bayer matrix: the bits of x ^ y and of y, interleaved and reversed. */
static enum epaper_ink epaper_dithered_ink(const struct epaper_mix *mix, unsigned int x,
					   unsigned int y)
{
	static const u8 spread[8] = { 0, 16, 4, 20, 1, 17, 5, 21 };
	int rank = 2 * spread[(x ^ y) % 8] + spread[y % 8];
	int level = (2 * rank + 1) * EPAPER_FULL_LIGHT / 128;

	if (level < mix->white)
		return EPAPER_INK_WHITE;

	return EPAPER_FULL_LIGHT - level < mix->accent ? EPAPER_INK_ACCENT : EPAPER_INK_BLACK;
}

/* @mix carries over from pixel to pixel, because most of a desktop is flat colour. */
static enum epaper_ink epaper_source_ink(const struct epaper_source *source, unsigned int x,
					 unsigned int y, const struct epaper_conversion *how,
					 struct epaper_mix *mix)
{
	const u8 *row = source->pixels + (size_t)y * source->pitch;
	u32 colour;

	if (source->format == EPAPER_FORMAT_R1)
		return row[x / 8] >> (7 - x % 8) & 1;
	if (source->format == EPAPER_FORMAT_C2)
		return min(row[x / 4] >> (6 - 2 * (x % 4)) & 3, (int)EPAPER_INK_ACCENT);

	/* Byte by byte: nothing makes a client align its pitch or offset. */
	colour = row[4 * x] | row[4 * x + 1] << 8 | row[4 * x + 2] << 16;
	if (colour != mix->colour)
		*mix = epaper_mix_colour(colour, how->accent);

	return how->threshold ? epaper_nearest_ink(mix) : epaper_dithered_ink(mix, x, y);
}

/*
 * A panel mounted a quarter turn counter-clockwise (90) has the top of the
 * client's picture on its right edge.
 */
static void epaper_frame_put(struct epaper_frame *frame, const struct epaper_mounting *mounting,
			     unsigned int client_x, unsigned int client_y, enum epaper_ink ink)
{
	unsigned int rotation = mounting->rotation;
	bool turned = rotation == 90 || rotation == 270;
	unsigned int x = turned ? client_y : client_x;
	unsigned int y = turned ? client_x : client_y;

	if ((rotation == 90 || rotation == 180) ^ (turned ? mounting->flip_y : mounting->flip_x))
		x = frame->width - 1 - x;
	if ((rotation == 180 || rotation == 270) ^ (turned ? mounting->flip_x : mounting->flip_y))
		y = frame->height - 1 - y;

	epaper_frame_row(frame, y)[x] = ink;
}

/* @clip lies within epaper_client_rect(). */
void epaper_frame_convert(struct epaper_frame *frame, const struct epaper_source *source,
			  const struct epaper_rect *clip, const struct epaper_conversion *how)
{
	bool no_accent = how->accent_as_black || how->accent == EPAPER_ACCENT_NONE;
	struct epaper_mix mix = epaper_mix_colour(0, how->accent);
	unsigned int x, y;

	for (y = clip->y1; y < clip->y2; y++) {
		for (x = clip->x1; x < clip->x2; x++) {
			enum epaper_ink ink = epaper_source_ink(source, x, y, how, &mix);

			if (ink == EPAPER_INK_ACCENT && no_accent)
				ink = EPAPER_INK_BLACK;
			epaper_frame_put(frame, &how->mounting, x, y, ink);
		}
	}
}
