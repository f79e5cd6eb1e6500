// SPDX-License-Identifier: GPL-2.0-only

#include <linux/kernel.h>
#include <linux/minmax.h>

#include "epaper_ram.h"

/* UltraChip's windows need two columns and two rows. */
#define EPAPER_MIN_WINDOW	2U

unsigned int epaper_ram_chips(const struct epaper_panel *panel)
{
	return panel->drive->ram.pairing == EPAPER_SINGLE ? 1 : 2;
}

/* Of the glass, for each chip. */
static unsigned int epaper_part_width(const struct epaper_panel *panel)
{
	return panel->width / epaper_ram_chips(panel);
}

static unsigned int epaper_part_left(const struct epaper_panel *panel, unsigned int chip)
{
	bool first_on_the_right = panel->drive->ram.flags & EPAPER_RAM_FIRST_ON_THE_RIGHT;

	return chip != first_on_the_right ? epaper_part_width(panel) : 0;
}

/* Pixels in a row of one chip's RAM, those beyond the glass included. */
unsigned int epaper_ram_sources(const struct epaper_panel *panel)
{
	return panel->drive->ram.sources ?: 8 * DIV_ROUND_UP(epaper_part_width(panel), 8);
}

static void epaper_reverse(unsigned int *start, unsigned int *end, unsigned int limit)
{
	unsigned int length = *end - *start;

	*start = limit - *end;
	*end = *start + length;
}

static void epaper_widen(unsigned int *start, unsigned int *end, unsigned int limit)
{
	*start = min(*start, limit - EPAPER_MIN_WINDOW);
	*end = max(*end, *start + EPAPER_MIN_WINDOW);
}

/**
 * epaper_ram_window - where a part of the picture lies in one chip's RAM
 * @panel: the panel
 * @chip: which of its chips
 * @changed: pixels of the picture, or NULL for all of it, as folded rows always need
 * @window: the result, with x in columns of eight pixels, and without the RAM's offsets
 *
 * Return: false if none of it lies in this chip.
 */
bool epaper_ram_window(const struct epaper_panel *panel, unsigned int chip,
		       const struct epaper_rect *changed, struct epaper_rect *window)
{
	unsigned int width = epaper_part_width(panel), left = epaper_part_left(panel, chip);
	unsigned int columns = DIV_ROUND_UP(width, 8), flags = panel->drive->ram.flags;

	*window = (struct epaper_rect){ .x2 = columns, .y2 = panel->height };
	if (!changed)
		return true;

	*window = *changed;
	window->x1 = clamp(changed->x1, left, left + width) - left;
	window->x2 = clamp(changed->x2, left, left + width) - left;
	if (window->x1 >= window->x2)
		return false;

	if (flags & EPAPER_RAM_MIRRORED(chip))
		epaper_reverse(&window->x1, &window->x2, width);
	if (flags & EPAPER_RAM_UPSIDE_DOWN)
		epaper_reverse(&window->y1, &window->y2, panel->height);
	window->x1 /= 8;
	window->x2 = DIV_ROUND_UP(window->x2, 8);
	epaper_widen(&window->x1, &window->x2, columns);
	epaper_widen(&window->y1, &window->y2, panel->height);

	return true;
}

static unsigned int epaper_picture_row(const struct epaper_panel *panel, unsigned int row)
{
	unsigned int flags = panel->drive->ram.flags, last = panel->height - 1;

	if (flags & EPAPER_RAM_FOLDED)
		row = row % 2 ? last - row / 2 : row / 2;

	return flags & EPAPER_RAM_UPSIDE_DOWN ? last - row : row;
}

/* Returns the number of bytes, which is at most half of epaper_frame_size(). */
size_t epaper_ram_pack(u8 *out, const struct epaper_panel *panel, unsigned int chip,
		       const struct epaper_plane *plane, const struct epaper_rect *window)
{
	unsigned int width = epaper_part_width(panel), left = epaper_part_left(panel, chip);
	unsigned int end = min(8 * window->x2, epaper_ram_sources(panel));
	bool mirrored = panel->drive->ram.flags & EPAPER_RAM_MIRRORED(chip);
	const struct epaper_coding coding = *plane->coding;
	unsigned int x, y, byte = 0;
	size_t bits = 0;

	for (y = window->y1; y < window->y2; y++) {
		const u8 *row = epaper_frame_row(plane->frame, epaper_picture_row(panel, y)) + left;

		for (x = 8 * window->x1; x < end; x++) {
			u8 ink = x < width ? row[mirrored ? width - 1 - x : x] : EPAPER_INK_WHITE;

			byte = byte << coding.bits | coding.codes[ink];
			bits += coding.bits;
			if (bits % 8 == 0)
				*out++ = byte;
		}
	}

	return bits / 8;
}
