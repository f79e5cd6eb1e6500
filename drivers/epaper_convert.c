// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "epaper_convert.h"
#include "epaper_dither.h"

bool epaper_panel_takes(const struct epaper_panel *panel, enum epaper_format format)
{
	unsigned int inks = panel->palette->count;

	switch (format) {
	case EPAPER_FORMAT_R2:
		return panel->flags & EPAPER_PANEL_GREYS;
	case EPAPER_FORMAT_C2:
		return inks == 3 || inks == 4;
	case EPAPER_FORMAT_C4:
	case EPAPER_FORMAT_C8:
		return inks >= 4;
	default:
		return true;
	}
}

/* All that a client can draw on, in pixels. */
struct epaper_rect epaper_client_rect(const struct epaper_panel *panel,
				      const struct epaper_mounting *mounting)
{
	if (mounting->rotation % 180)
		return (struct epaper_rect){ .x2 = panel->height, .y2 = panel->width };

	return (struct epaper_rect){ .x2 = panel->width, .y2 = panel->height };
}

/* A frame as its clients see it: their top left pixel, and the steps right and down from it. */
struct epaper_view {
	u8 *corner;
	long right, down;
};

static u8 *epaper_view_pixel(const struct epaper_view *view, long x, long y)
{
	return view->corner + x * view->right + y * view->down;
}

/*
 * A panel mounted a quarter turn counter-clockwise (90) has the top of the
 * client's picture on its right edge.
 */
static struct epaper_view epaper_view_of(const struct epaper_frame *frame,
					 const struct epaper_mounting *mounting)
{
	unsigned int rotation = mounting->rotation;
	bool turned = rotation == 90 || rotation == 270;
	long across = 1, along = epaper_frame_row(frame, 1) - frame->inks;
	u8 *corner = frame->inks;

	if ((rotation == 180 || rotation == 270) ^ (turned ? mounting->flip_x : mounting->flip_y)) {
		corner = epaper_frame_row(frame, frame->height - 1);
		along = -along;
	}
	if ((rotation == 90 || rotation == 180) ^ (turned ? mounting->flip_y : mounting->flip_x)) {
		corner += frame->width - 1;
		across = -across;
	}

	return (struct epaper_view){ corner, turned ? along : across, turned ? across : along };
}

/* Byte by byte: nothing makes a client align its pitch or offset. */
static __always_inline u32 epaper_read_colour(enum epaper_format format, const u8 *row,
					      unsigned int x)
{
	u32 pixel, r, g, b;

	if (format == EPAPER_FORMAT_XRGB8888)
		return row[4 * x] | row[4 * x + 1] << 8 | row[4 * x + 2] << 16;

	pixel = row[2 * x] | row[2 * x + 1] << 8;
	r = pixel >> 11;
	g = pixel >> 5 & 0x3f;
	b = pixel & 0x1f;

	return (r << 3 | r >> 2) << 16 | (g << 2 | g >> 4) << 8 | b << 3 | b >> 2;
}

static size_t epaper_pixel_size(enum epaper_format rgb_format)
{
	return rgb_format == EPAPER_FORMAT_XRGB8888 ? 4 : 2;
}

/* Of whole words. The kernel's memcmp() is a call, and on 32-bit ARM goes byte by byte. */
static __always_inline bool epaper_is_same(const u8 *a, const u8 *b, size_t size)
{
	unsigned long x, y;
	size_t i;

	for (i = 0; i < size; i += sizeof(x)) {
		memcpy(&x, a + i, sizeof(x));
		memcpy(&y, b + i, sizeof(y));
		if (x != y)
			return false;
	}

	return true;
}

/* For pixels that are not a whole period of XRGB8888. */
static __always_inline void epaper_dither_some(const struct epaper_dither *dither,
					       enum epaper_format format, const u8 *pixels,
					       unsigned int count, u8 *inks)
{
	__le32 colours[EPAPER_DITHER_PERIOD] = { };
	unsigned int i;

	for (i = 0; i < count; i++)
		colours[i] = cpu_to_le32(epaper_read_colour(format, pixels, i));
	epaper_dither_period(dither, (const u8 *)colours, inks);
}

static u8 epaper_read_bits(const u8 *row, unsigned int x, unsigned int bits)
{
	return row[x * bits / 8] >> (8 - bits - x * bits % 8) & GENMASK(bits - 1, 0);
}

static u8 epaper_read_ink(enum epaper_format format, const u8 *row, unsigned int x,
			  unsigned int inks)
{
	static const u8 greys[] = {
		EPAPER_INK_BLACK, EPAPER_INK_DARK_GREY, EPAPER_INK_LIGHT_GREY, EPAPER_INK_WHITE
	};
	u8 index;

	switch (format) {
	case EPAPER_FORMAT_R1:
		return epaper_read_bits(row, x, 1);
	case EPAPER_FORMAT_R2:
		return greys[epaper_read_bits(row, x, 2)];
	case EPAPER_FORMAT_C2:
		return min_t(u8, epaper_read_bits(row, x, 2), inks - 1);
	default:
		index = format == EPAPER_FORMAT_C4 ? epaper_read_bits(row, x, 4) : row[x];
		/* On the wire, some codes that are no ink spoil the whole picture. */
		return index < inks ? index : EPAPER_INK_WHITE;
	}
}

/* These two draw @count pixels, from number @from of @row, at @out and every @step from it. */
static void epaper_copy_inks(u8 *out, long step, const u8 *row, unsigned int from,
			     unsigned int count, enum epaper_format format,
			     const struct epaper_conversion *how)
{
	unsigned int inks = how->panel->palette->count;
	bool no_accent = how->accent_as_black && inks > 2;
	long at;
	u8 ink;

	for (at = 0; count; count--, from++, at += step) {
		ink = epaper_read_ink(format, row, from, inks);
		out[at] = no_accent && ink >= EPAPER_INK_ACCENT ? EPAPER_INK_BLACK : ink;
	}
}

static __always_inline void epaper_dither_colours(u8 *out, long step, const u8 *row,
						  unsigned int from, unsigned int count,
						  enum epaper_format format,
						  const struct epaper_dither *dither)
{
	size_t size = epaper_pixel_size(format), period = EPAPER_DITHER_PERIOD * size;
	const u8 *pixels = row + from * size;
	u8 inks[EPAPER_DITHER_PERIOD];
	unsigned int left, i;
	long at = 0;

	for (left = count; left >= EPAPER_DITHER_PERIOD; left -= EPAPER_DITHER_PERIOD) {
		/* Most of a page or a desktop is flat, and gets the same inks again. */
		if (left == count || !epaper_is_same(pixels, pixels - period, period)) {
			if (format == EPAPER_FORMAT_XRGB8888)
				epaper_dither_period(dither, pixels, inks);
			else
				epaper_dither_some(dither, format, pixels, sizeof(inks), inks);
		}
		if (step == 1) {
			memcpy(out + at, inks, sizeof(inks));
		} else {
			for (i = 0; i < sizeof(inks); i++)
				out[at + (long)i * step] = inks[i];
		}
		at += EPAPER_DITHER_PERIOD * step;
		pixels += period;
	}

	if (left)
		epaper_dither_some(dither, format, pixels, left, inks);
	for (i = 0; i < left; i++)
		out[at + (long)i * step] = inks[i];
}

/* Draws @count pixels of a row, from (@x, @y) of the client's picture. */
static void epaper_convert_run(const struct epaper_view *view, const struct epaper_source *source,
			       const struct epaper_conversion *how, struct epaper_dither *dither,
			       unsigned int x, unsigned int y, unsigned int count)
{
	const u8 *row = source->pixels + (size_t)(source->y + y - source->area.y1) * source->pitch;
	unsigned int from = source->x + x - source->area.x1;
	u8 *out = epaper_view_pixel(view, x, y);

	if (!epaper_format_is_rgb(source->format)) {
		epaper_copy_inks(out, view->right, row, from, count, source->format, how);
		return;
	}

	epaper_dither_start(dither, x, y);
	if (source->format == EPAPER_FORMAT_XRGB8888)
		epaper_dither_colours(out, view->right, row, from, count, EPAPER_FORMAT_XRGB8888,
				      dither);
	else
		epaper_dither_colours(out, view->right, row, from, count, EPAPER_FORMAT_RGB565,
				      dither);
}

static void epaper_whiten_run(const struct epaper_view *view, unsigned int x1, unsigned int x2,
			      unsigned int y)
{
	for (; x1 < x2; x1++)
		*epaper_view_pixel(view, x1, y) = EPAPER_INK_WHITE;
}

/**
 * epaper_frame_convert - draw a client's pixels
 * @frame: gets only inks that the panel has
 * @source: in a format that epaper_panel_takes()
 * @clip: what to draw, within epaper_client_rect()
 * @how: the settings
 *
 * Context: may sleep between rows.
 */
void epaper_frame_convert(struct epaper_frame *frame, const struct epaper_source *source,
			  const struct epaper_rect *clip, const struct epaper_conversion *how)
{
	const struct epaper_view view = epaper_view_of(frame, &how->mounting);
	unsigned int x1 = clamp(source->area.x1, clip->x1, clip->x2);
	unsigned int x2 = clamp(source->area.x2, x1, clip->x2);
	struct epaper_dither dither;
	unsigned int y;

	epaper_dither_init(&dither, how->greys ? &epaper_grey_palette : how->panel->palette,
			   how->threshold, how->accent_as_black && how->panel->palette->count > 2);

	for (y = clip->y1; y < clip->y2; y++) {
		cond_resched();
		if (y < source->area.y1 || y >= source->area.y2) {
			epaper_whiten_run(&view, clip->x1, clip->x2, y);
			continue;
		}
		epaper_whiten_run(&view, clip->x1, x1, y);
		if (x1 < x2)
			epaper_convert_run(&view, source, how, &dither, x1, y, x2 - x1);
		epaper_whiten_run(&view, x2, clip->x2, y);
	}
}

/* Whether it is what programs present before their picture: black, or sway's dark grey. */
bool epaper_source_is_blank(const struct epaper_source *source)
{
	unsigned int width = source->area.x2 - source->area.x1;
	unsigned int height = source->area.y2 - source->area.y1;
	const u8 *row = source->pixels + (size_t)source->y * source->pitch;
	unsigned int x, y;
	u32 first;

	if (!epaper_format_is_rgb(source->format) || !width || !height)
		return false;

	first = epaper_read_colour(source->format, row, source->x);
	if (first != (first & 0xff) * 0x010101 || first > 0x404040)
		return false;

	for (y = 0; y < height; y++, row += source->pitch) {
		cond_resched();
		for (x = 0; x < width; x++) {
			if (epaper_read_colour(source->format, row, source->x + x) != first)
				return false;
		}
	}

	return true;
}

/* Copies up to @count pixels, in the order of the client's rows. Returns how many. */
size_t epaper_frame_read(const struct epaper_frame *frame, const struct epaper_mounting *mounting,
			 u8 *inks, size_t first, size_t count)
{
	const struct epaper_view view = epaper_view_of(frame, mounting);
	size_t width = mounting->rotation % 180 ? frame->height : frame->width;
	size_t end = (size_t)frame->width * frame->height, i;

	for (i = 0; i < count && first + i < end; i++)
		inks[i] = *epaper_view_pixel(&view, (first + i) % width, (first + i) / width);

	return i;
}
