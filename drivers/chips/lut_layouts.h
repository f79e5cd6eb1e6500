/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The layouts that lut_chips.c gives to the chips, and no other file includes. */
#ifndef EPAPER_CHIPS_LUT_LAYOUTS_H
#define EPAPER_CHIPS_LUT_LAYOUTS_H

#include "lut.h"

/* The same four levels come first everywhere but on the UC8159c's gates. */
#define LEVELS(...) \
	{ EPAPER_LEVEL_GROUND, EPAPER_LEVEL_POSITIVE, EPAPER_LEVEL_NEGATIVE, __VA_ARGS__ }

static const __u8 with_accent[] = LEVELS(EPAPER_LEVEL_ACCENT);
static const __u8 with_floating[] = LEVELS(EPAPER_LEVEL_FLOATING);
static const __u8 three_levels[] = LEVELS(EPAPER_LEVEL_FORBIDDEN);
static const __u8 uc8159_sources[] =
	LEVELS(EPAPER_LEVEL_ACCENT, EPAPER_LEVEL_NEGATIVE_ACCENT, EPAPER_LEVEL_FORBIDDEN,
	       EPAPER_LEVEL_FORBIDDEN, EPAPER_LEVEL_FLOATING, [8 ... 15] = EPAPER_LEVEL_FORBIDDEN);
static const __u8 uc8159_gates[] = { EPAPER_LEVEL_ALL_GATES, EPAPER_LEVEL_GROUND };
static const __u8 low_rail[] = {
	EPAPER_LEVEL_GROUND, EPAPER_LEVEL_ACCENT, EPAPER_LEVEL_NEGATIVE, EPAPER_LEVEL_FLOATING
};

#define ROW(name, byte, format, levels)	{ EPAPER_ROLE_##name, 8 * (byte), &(format), levels }

/*
 * Solomon, from the SSD1675 on: five rows of a level byte for each group, then the timing of
 * each group, which all rows share.
 */
#define SSD_TWO_INKS(g, format, vcom_levels) {			\
	ROW(BLACK_TO_BLACK, 0, format, with_accent),		\
	ROW(BLACK_TO_WHITE, g, format, with_accent),		\
	ROW(WHITE_TO_BLACK, 2 * (g), format, with_accent),	\
	ROW(WHITE_TO_WHITE, 3 * (g), format, with_accent),	\
	ROW(VCOM, 4 * (g), format, vcom_levels) }
#define SSD_THREE_INKS(g, format, vcom_levels) {		\
	ROW(TO_BLACK, 0, format, with_accent),			\
	ROW(TO_WHITE, g, format, with_accent),			\
	ROW(TO_ACCENT, 2 * (g), format, with_accent),		\
	ROW(TO_ACCENT_ON_WHITE, 3 * (g), format, with_accent),	\
	ROW(VCOM, 4 * (g), format, vcom_levels) }
#define SSD_LAYOUTS(name, g, size, format, vcom_levels, ...)				\
	static const struct epaper_lut_layout name##_two = {				\
		g, { { 0x32, size } }, SSD_TWO_INKS(g, format, vcom_levels), __VA_ARGS__	\
	}, name##_three = {								\
		g, { { 0x32, size } }, SSD_THREE_INKS(g, format, vcom_levels), __VA_ARGS__	\
	}

/* frames A, frames B, repeat AB, frames C, frames D, repeat CD, repeat all */
static const struct epaper_lut_format ssd_paired = {
	.phases = 4, .bias = 1, .shared = true,
	.level = { 2, 0, 8, 4, 2 },
	.frames = { 8, 8 * 60, 56, 24, 8 },
	.pair_repeat = { 8, 8 * 62, 56, 24 },
	.repeat = { 8, 8 * 66, 56 },
};

/* 4 x frames, repeat */
#define SSD_PLAIN(g) {					\
	.phases = 4, .bias = 1, .shared = true,		\
	.level = { 2, 0, 8, 4, 2 },			\
	.frames = { 8, 40 * (g), 40, 16, 8 },		\
	.repeat = { 8, 40 * (g) + 32, 40 } }

static const struct epaper_lut_format ssd_seven = SSD_PLAIN(7), ssd_ten = SSD_PLAIN(10);

SSD_LAYOUTS(ssd153, 12, 153, ssd_paired, three_levels, .rate = { 4, 8 * 144, 4 },
	    .gates = { 150, 3 });
SSD_LAYOUTS(ssd105, 10, 105, ssd_ten, three_levels, .rate = { 4, 8 * 100, 4 });
SSD_LAYOUTS(ssd100, 10, 100, ssd_ten, three_levels);
/* The fourth VCOM level is not in the datasheets, but Pimoroni's yellow glass is driven with it. */
SSD_LAYOUTS(ssd70, 7, 70, ssd_seven, with_floating);

/* The oldest Solomon chips: a byte for each phase, with the levels of all four transitions. */
#define SSD_INTERLEAVED(format) {					\
	{ EPAPER_ROLE_BLACK_TO_BLACK, 6, &(format), three_levels },	\
	{ EPAPER_ROLE_BLACK_TO_WHITE, 4, &(format), three_levels },	\
	{ EPAPER_ROLE_WHITE_TO_BLACK, 2, &(format), three_levels },	\
	{ EPAPER_ROLE_WHITE_TO_WHITE, 0, &(format), three_levels } }

/* Twenty phases without repeats. The earlier one's frames are in the low nibble. */
static const struct epaper_lut_format ssd_nibbles = {
	.phases = 4, .bias = 1, .shared = true,
	.level = { 2, 0, 32, 16, 8 },
	.frames = { 4, 8 * 20 + 4, 16, 8, -4 },
};

static const struct epaper_lut_layout ssd30 = { 5, { { 0x32, 30 } }, SSD_INTERLEAVED(ssd_nibbles) };

/* Two bytes a group, each with three bits of the repeat above five of frames. */
static const struct epaper_lut_format ssd_split = {
	.phases = 2, .bias = 1, .shared = true,
	.level = { 2, 0, 16, 0, 8 },
	.frames = { 5, 8 * 16 + 3, 16, 0, 8 },
	.repeat = { 3, 8 * 16, 16 },
	.repeat_high = { 3, 8 * 17, 16 },
};

static const struct epaper_lut_layout ssd29 = {
	5, { { 0x32, 29 } }, SSD_INTERLEAVED(ssd_split), .unused = { { 10, 6 }, { 26, 3 } }
};

/* repeat, 1A, 1B, 2A, 2B, repeat 1, repeat 2; a phase is 2 bits of level and 6 of frames */
#define SEVEN_BYTES(ends) {			\
	.phases = 4, .ends_at_empty = ends,	\
	.level = { 2, 8, 56, 16, 8 },		\
	.frames = { 6, 10, 56, 16, 8 },		\
	.pair_repeat = { 8, 40, 56, 8 },	\
	.repeat = { 8, 0, 56 } }

static const struct epaper_lut_format uc_seven = SEVEN_BYTES(true);
static const struct epaper_lut_format ssd_rows = SEVEN_BYTES(false);

/* The SSD1683's datasheet names the two changes the other way round; the plane bits are these. */
static const struct epaper_lut_layout ssd227_two = {
	6, { { 0x32, 227 } },
	{ ROW(VCOM, 0, ssd_rows, with_floating),
	  ROW(WHITE_TO_WHITE, 42, ssd_rows, with_accent),
	  ROW(WHITE_TO_BLACK, 84, ssd_rows, with_accent),
	  ROW(BLACK_TO_WHITE, 126, ssd_rows, with_accent),
	  ROW(BLACK_TO_BLACK, 168, ssd_rows, with_accent) },
	.rate = { 8, 8 * 224 }, .gates = { 225, 2 }, .unused = { { 210, 14 } },
};

static const struct epaper_lut_layout ssd227_three = {
	8, { { 0x32, 227 } },
	{ ROW(VCOM, 0, ssd_rows, with_floating),
	  ROW(TO_ACCENT, 56, ssd_rows, with_accent),
	  ROW(TO_WHITE, 112, ssd_rows, with_accent),
	  ROW(TO_BLACK, 168, ssd_rows, with_accent) },
	.rate = { 8, 8 * 224 }, .gates = { 225, 2 },
};

/* levels, 4 x frames, repeat */
static const struct epaper_lut_format uc_six = {
	.phases = 4, .ends_at_empty = true,
	.level = { 2, 0, 48, 4, 2 },
	.frames = { 8, 8, 48, 16, 8 },
	.repeat = { 8, 40, 48 },
};

/* A register for each row, of @n bytes. VCOM's has @more, of which @before come first. */
#define UC_TWO_INKS(g, n, format, more, before) {					\
	g, { { 0x20, (n) + (more) }, { 0x21, n }, { 0x22, n }, { 0x23, n }, { 0x24, n } },	\
	{ ROW(VCOM, before, format, with_floating),					\
	  ROW(WHITE_TO_WHITE, (n) + (more), format, with_accent),			\
	  ROW(BLACK_TO_WHITE, 2 * (n) + (more), format, with_accent),			\
	  ROW(WHITE_TO_BLACK, 3 * (n) + (more), format, with_accent),			\
	  ROW(BLACK_TO_BLACK, 4 * (n) + (more), format, with_accent) },			\
	.gates = { (before) ? 0 : (n), more } }
#define UC_THREE_INKS(g, n, format, more, before) {				\
	g, { { 0x20, (n) + (more) }, { 0x22, n }, { 0x23, n }, { 0x24, n } },	\
	{ ROW(VCOM, before, format, with_floating),				\
	  ROW(TO_ACCENT, (n) + (more), format, with_accent),			\
	  ROW(TO_WHITE, 2 * (n) + (more), format, with_accent),			\
	  ROW(TO_BLACK, 3 * (n) + (more), format, with_accent) },		\
	.gates = { (before) ? 0 : (n), more } }

static const struct epaper_lut_layout uc8253_two = UC_TWO_INKS(6, 42, uc_seven, 0, 0);
static const struct epaper_lut_layout uc8253_three = UC_THREE_INKS(8, 56, uc_seven, 0, 0);
static const struct epaper_lut_layout uc8171_two = UC_TWO_INKS(7, 42, uc_six, 0, 0);
static const struct epaper_lut_layout uc8171_three = UC_THREE_INKS(10, 60, uc_six, 0, 0);
static const struct epaper_lut_layout uc8151_two = UC_TWO_INKS(7, 42, uc_six, 2, 0);
static const struct epaper_lut_layout uc8151_three = UC_THREE_INKS(7, 42, uc_six, 2, 0);
static const struct epaper_lut_layout il91874_two = UC_TWO_INKS(7, 42, uc_six, 2, 2);
static const struct epaper_lut_layout il91874_three = UC_THREE_INKS(7, 42, uc_six, 2, 2);

/* The UC8175 has two rows. A mode of the chip keeps them from unchanged pixels. */
static const struct epaper_lut_layout uc8175_full = {
	7, { { 0x23, 42 }, { 0x24, 42 } },
	{ ROW(TO_WHITE, 0, uc_six, with_floating), ROW(TO_BLACK, 42, uc_six, with_floating) },
};

static const struct epaper_lut_layout uc8175_fast = {
	7, { { 0x23, 42 }, { 0x24, 42 } },
	{ ROW(BLACK_TO_WHITE, 0, uc_six, with_floating),
	  ROW(WHITE_TO_BLACK, 42, uc_six, with_floating) },
};

/* repeat, 8 levels of @b bits, 8 x frames */
#define UC8159_STATES(b) {					\
	.phases = 8, .ends_at_empty = true,			\
	.level = { b, 8, 8 * (9 + (b)), 2 * (b), b },		\
	.frames = { 8, 8 * (1 + (b)), 8 * (9 + (b)), 16, 8 },	\
	.repeat = { 8, 0, 8 * (9 + (b)) } }

static const struct epaper_lut_format uc8159_bits = UC8159_STATES(1);
static const struct epaper_lut_format uc8159_pairs = UC8159_STATES(2);
static const struct epaper_lut_format uc8159_nibbles = UC8159_STATES(4);

static const struct epaper_lut_layout uc8159_full = {
	20, { { 0x20, 220 }, { 0x21, 260 }, { 0x22, 260 }, { 0x29, 200 } },
	{ ROW(VCOM, 0, uc8159_pairs, with_floating),
	  ROW(TO_BLACK, 220, uc8159_nibbles, uc8159_sources),
	  ROW(TO_WHITE, 480, uc8159_nibbles, uc8159_sources),
	  ROW(IDLE, 740, uc8159_bits, uc8159_gates) },
};

/* two phases of level and frames, repeat */
static const struct epaper_lut_format uc_three = {
	.phases = 2, .ends_at_empty = true,
	.level = { 2, 0, 24, 0, 8 },
	.frames = { 6, 2, 24, 0, 8 },
	.repeat = { 8, 16, 24 },
};

/* The IL0376F draws black and white first, and then the accent. We use neither of its greys. */
static const struct epaper_lut_layout il0376f_three = {
	5, { { 0x20, 15 }, { 0x21, 15 }, { 0x22, 15 }, { 0x23, 15 }, { 0x24, 15 }, { 0x25, 15 },
	     { 0x26, 15 }, { 0x27, 15 } },
	{ ROW(VCOM, 0, uc_three, with_floating),
	  ROW(TO_WHITE, 15, uc_three, with_floating),
	  ROW(TO_BLACK, 30, uc_three, with_floating),
	  ROW(IDLE, 45, uc_three, with_floating),
	  ROW(IDLE, 60, uc_three, with_floating),
	  ROW(THEN_VCOM, 75, uc_three, low_rail),
	  ROW(THEN_ACCENT, 90, uc_three, low_rail),
	  ROW(THEN_OTHERS, 105, uc_three, low_rail) },
};

#endif
