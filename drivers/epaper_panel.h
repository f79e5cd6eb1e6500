/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The columns of epaper_panels.def. The driver and the tools share both files. */
#ifndef EPAPER_PANEL_H
#define EPAPER_PANEL_H

#include <linux/types.h>

/* Compiled waveforms store these numbers, so they never change. */
enum epaper_chip_id {
	/* On a panel that is sold with either of two chips, until it is identified. */
	EPAPER_CHIP_UNKNOWN = 0,
	EPAPER_CHIP_UC8159C = 1,
	EPAPER_CHIP_SSD1681 = 2,
	EPAPER_CHIP_JD79651 = 3,
	EPAPER_CHIP_UC8252C = 4,
	EPAPER_CHIP_UC8253 = 5,
	EPAPER_CHIP_UC8171C = 6,
	/* Only the waveform tool knows this one. */
	EPAPER_CHIP_UC8151 = 7,
};

enum epaper_accent {
	EPAPER_ACCENT_NONE,
	EPAPER_ACCENT_RED,
	EPAPER_ACCENT_YELLOW,
};

/* Windowed RAM writes are known to work. Otherwise they need the fast option. */
#define EPAPER_PANEL_WINDOW		0x01
/* The factory waveform has a flash-free mode. */
#define EPAPER_PANEL_FACTORY_FAST	0x02
/* The chip may be a UC8171c in place of the UC8253 that the row names. */
#define EPAPER_PANEL_MAYBE_UC8171C	0x04

/* An ink in CIELAB, in tenths. */
struct epaper_lab {
	__s16 l, a, b;
};

/**
 * struct epaper_panel - what sets one panel apart from others on the same chip
 * @vendor: prefix of the compatible string
 * @name: rest of the compatible string
 * @chip: the controller
 * @width: sources, in pixels
 * @height: gates, in pixels
 * @width_mm: active area
 * @height_mm: active area
 * @accent: the third ink, if any
 * @inks: black, white and accent as measured; all zero if not known
 * @refresh_ms: a typical full refresh at room temperature
 * @timeout_ms: the longest that a healthy refresh can take
 * @min_celsius: rated range
 * @max_celsius: rated range
 * @flags: EPAPER_PANEL_*
 */
struct epaper_panel {
	const char *vendor;
	const char *name;
	enum epaper_chip_id chip;
	__u16 width, height;
	__u16 width_mm, height_mm;
	enum epaper_accent accent;
	struct epaper_lab inks[3];
	__u32 refresh_ms, timeout_ms;
	__s8 min_celsius, max_celsius;
	__u8 flags;
};

#endif
