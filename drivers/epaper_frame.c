// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "epaper_frame.h"

static size_t epaper_pixel_count(const struct epaper_frame *frame)
{
	return (size_t)8 * frame->columns * frame->height;
}

size_t epaper_frame_size(const struct epaper_panel *panel)
{
	return (size_t)8 * DIV_ROUND_UP(panel->width, 8) * panel->height;
}

/* Makes a white frame in epaper_frame_size() bytes of @memory. */
void epaper_frame_init(struct epaper_frame *frame, const struct epaper_panel *panel, u8 *memory)
{
	frame->width = panel->width;
	frame->height = panel->height;
	frame->columns = DIV_ROUND_UP(panel->width, 8);
	frame->inks = memory;
	memset(frame->inks, EPAPER_INK_WHITE, epaper_pixel_count(frame));
}

void epaper_frame_copy(struct epaper_frame *to, const struct epaper_frame *from)
{
	memcpy(to->inks, from->inks, epaper_pixel_count(to));
}

bool epaper_frame_equal(const struct epaper_frame *a, const struct epaper_frame *b)
{
	return !memcmp(a->inks, b->inks, epaper_pixel_count(a));
}

/* Whether any pixel is a colour or a grey. */
bool epaper_frame_has_shades(const struct epaper_frame *frame)
{
	size_t i, count = epaper_pixel_count(frame);
	u8 seen = 0;

	for (i = 0; i < count; i++)
		seen |= frame->inks[i];

	return seen > EPAPER_INK_WHITE;
}

struct epaper_diff epaper_frame_diff(const struct epaper_frame *a, const struct epaper_frame *b)
{
	struct epaper_diff diff = { .window = { .x1 = a->width, .y1 = a->height } };
	struct epaper_rect *window = &diff.window;
	unsigned int x, y;

	for (y = 0; y < a->height; y++) {
		const u8 *row_a = epaper_frame_row(a, y), *row_b = epaper_frame_row(b, y);

		if (!memcmp(row_a, row_b, a->width))
			continue;
		window->y1 = min(window->y1, y);
		window->y2 = y + 1;
		for (x = 0; x < a->width; x++) {
			if (row_a[x] == row_b[x])
				continue;
			diff.pixels++;
			window->x1 = min(window->x1, x);
			window->x2 = max(window->x2, x + 1);
		}
	}

	return diff;
}
