// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The table of chips that take waveforms. The same code can mean another voltage on a sibling. */

#include "../epaper_panel.h"
#include "lut.h"
#include "lut_layouts.h"

/* { mask, code after a reset, ranges of { first, last, value, step } } */
static const struct epaper_scale
	fixed_15v	= { 0xff, 0x00, { { 0x00, 0x00, 15000 } } },

	ssd_positive	= { 0xff, 0x41, { { 0x8e, 0xce, 2400, 100 }, { 0x23, 0x4b, 9000, 200 } } },
	ssd_high_only	= { 0xff, 0x41, { { 0x23, 0x4b, 9000, 200 } } },
	ssd_accent	= { 0xff, 0xa8, { { 0x8e, 0xce, 2400, 100 }, { 0x23, 0x4b, 9000, 200 } } },
	ssd_from_5v	= { 0xff, 0x32, { { 0x0a, 0x3a, 5000, 500, 1 } } },
	ssd_from_9v	= { 0xff, 0x32, { { 0x1a, 0x3a, 9000, 500, 1 } } },
	ssd_gate	= { 0x1f, 0x17, { { 0x03, 0x17, 10000, 500 }, { 0x00, 0x00, 20000 } } },
	ssd_gate_12v	= { 0x1f, 0x17, { { 0x07, 0x17, 12000, 500 }, { 0x00, 0x00, 20000 } } },
	ssd_gate_21v	= { 0x1f, 0x19, { { 0x03, 0x19, 10000, 500 } } },
	ssd_vcom	= { 0xff, 0x00, { { 0x08, 0xff, 200, 25 } } },

	uc_to_11v	= { 0x3f, 0x26, { { 0x00, 0x2b, 2400, 200 } } },
	uc_to_15v	= { 0x3f, 0x3f, { { 0x00, 0x3f, 2400, 200 } } },
	uc8179_source	= { 0x3f, 0x3a, { { 0x00, 0x3f, 2400, 200 } } },
	uc_from_6v4	= { 0x3f, 0x26, { { 0x00, 0x3f, 6400, 200 } } },
	/* Only as far as a code is within the limits on its sibling's scale too. */
	jd79653_source	= { 0x3f, 0x2a, { { 0x00, 0x2b, 3600, 200 } } },

	uc_accent	= { 0xff, 0x0d, { { 0x00, 0x3f, 2400, 200 } } },
	uc_accent_11v	= { 0x7f, 0x03, { { 0x00, 0x2b, 2400, 200 } } },
	uc8159_accent	= { 0x3f, 0x05, { { 0x00, 0x3c, 3000, 200 } } },
	jd_accent	= { 0xff, 0x06, { { 0x00, 0x3f, 2400, 200 }, { 0x80, 0xfe, 2400, 100 } } },
	il0376_accent	= { 0x1f, 0x08, { { 0x00, 0x1c, 2400, 200 } } },

	/* Bit 2 would swing VCOM between the gate rails on the chips that have these two. */
	gate_20v	= { 0x03, 0x00, { { 0x00, 0x03, 20000, -1000 } } },
	gate_16v	= { 0x03, 0x00, { { 0x00, 0x03, 16000, -1000 } } },
	uc8175_gate	= { 0x07, 0x00, { { 0x00, 0x05, 16000, -1000 } } },
	uc8252_gate	= { 0x0f, 0x00, { { 0x00, 0x07, 20000, -1000 } } },
	uc8253_gate	= { 0x0f, 0x10, { { 0x10, 0x17, 20000, -1000 } } },
	uc8171_gate	= { 0x07, 0x07, { { 0, 3, 9000, 1000 }, { 4, 7, 17000, 1000 } } },
	uc8179_gate	= { 0x07, 0x17, { { 0x10, 0x13, 9000, 1000 },
					  { 0x14, 0x17, 17000, 1000 } } },
	jd79651_gate	= { 0x83, 0x00, { { 0, 3, 20000, -1000 }, { 0x80, 0x81, 16000, -1000 } } },
	jd79653_gate	= { 0x0f, 0x06, { { 0x00, 0x0a, 10000, 1000 } } },

	fine_vcom	= { 0x3f, 0x00, { { 0x00, 0x3f, 100, 50 } } },
	coarse_vcom	= { 0x7f, 0x00, { { 0x00, 0x7f, 100, 100 } } },
	uc8159_vcom	= { 0x7f, 0x1e, { { 0x02, 0x50, 100, 50 } } },
	il0376_vcom	= { 0x3f, 0x00, { { 0x01, 0x1e, 100, 100 } } },

	/* Only the SSD1683's rates are published. Its siblings' are taken to start alike. */
	ssd1681_rates	= { 0x0f, 2, { { 1, 6, 25000, 25000 }, { 7, 7, 200000 },
				       { 0, 0, 12500 } }, .estimated = true },
	ssd1683_rates	= { 0x0f, 2, { { 1, 5, 25000, 25000 }, { 9, 12, 37500, 25000 } } },
	/* No code is sent. The file only says which rate the panel's start-up gives. */
	whole_hertz	= { 0xff, 50, { { 1, 255, 1000, 1000 } } },

	uc8159_rates	= { 0x3f, 0x3c, .divided = 200000 },
	divided_rates	= { 0x3f, 0x3c, { { 0x29, 0x29, 150000 } }, 200000 },
	il0376_rates	= { 0x3f, 0x2a, .divided = 136720 },
	uc8253_rates	= { 0x1f, 0x09, { { 0x00, 0x17, 5000, 5000 },
					  { 0x18, 0x1f, 130000, 10000 } } },
	uc8171_rates	= { 0x0f, 0x04, { { 0, 14, 10000, 10000 }, { 15, 15, 200000 } } },
	uc8175_rates	= { 0x3f, 0x13, { { 0x00, 0x27, 2500, 2500 } } },
	uc8179_rates	= { 0x0f, 0x06, { { 0, 3, 5000, 5000 }, { 4, 12, 30000, 10000 },
					  { 13, 14, 130000, 20000 }, { 15, 15, 200000 } } },
	il91874_rates	= { 0xff, 0x3c, {
		{ 0x00, 0x0f, 156250, 2757 }, { 0x20, 0x3f, 153490, -2757 },
		{ 0x40, 0x5f, 78125, 1379 }, { 0x60, 0x7f, 76745, -1379 },
		{ 0x80, 0x9f, 39063, 689 }, { 0xa0, 0xba, 38373, -689 },
		{ 0xc2, 0xdf, 20221, 345 } } };

/* From the SSD1608's table, and from the rates that the SSD1675B's datasheet lists. */
static const __u8 ssd1608_lines[16] = {
	30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208
};

static const __u8 ssd1675_lines[16] = {
	[3] = 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158
};

#define CODE(name)		(EPAPER_LUT_CODE | EPAPER_CODE_##name)
#define BYTE(name, command, code) { name, command, 1, { CODE(code) } }
#define LAYOUTS(name)		.full = &name##_two, .fast = &name##_two, .grey = &name##_two, \
				.three_inks = &name##_three

#define SSD_ENDING	BYTE("ending", 0x3f, ENDING)
#define SSD_GATE	BYTE("gate", 0x03, GATE)
#define SSD_SOURCE	{ "source", 0x04, 3, { CODE(POSITIVE), CODE(ACCENT), CODE(NEGATIVE) } }
#define SSD_VCOM(code)	BYTE("vcom_level", 0x2c, code)
#define SSD_DUMMY_LINES	BYTE("dummy_lines", 0x3a, PANELS)
#define SSD_LINE_WIDTH	BYTE("line_width", 0x3b, PANELS)
#define SSD		.last_table = 0x32, .solomon = true

static const struct epaper_lut_chip ssd1681 = {
	SSD, LAYOUTS(ssd153),
	.rails = { &ssd_positive, &ssd_from_5v, &ssd_accent, &ssd_gate, &ssd_vcom },
	.rate = &ssd1681_rates, .settings = { SSD_ENDING, SSD_GATE, SSD_SOURCE, SSD_VCOM(VCOM) },
}, ssd1683 = {
	SSD, LAYOUTS(ssd227),
	.rails = { &ssd_high_only, &ssd_from_5v, &ssd_accent, &ssd_gate, &ssd_vcom },
	.rate = &ssd1683_rates, .settings = { SSD_ENDING, SSD_GATE, SSD_SOURCE, SSD_VCOM(VCOM) },
}, ssd1677 = {
	SSD, LAYOUTS(ssd105),
	.rails = { &ssd_high_only, &ssd_from_9v, &ssd_accent, &ssd_gate_12v, &ssd_vcom },
	.rate = &ssd1681_rates, .settings = { SSD_GATE, SSD_SOURCE, SSD_VCOM(VCOM) },
}, ssd1675b = {
	SSD, LAYOUTS(ssd100),
	.rails = { &ssd_positive, &ssd_from_9v, &ssd_accent, &ssd_gate_12v, &ssd_vcom },
	.rate = &whole_hertz, .line_us = ssd1675_lines,
	.settings = { SSD_GATE, SSD_SOURCE, SSD_VCOM(VCOM), SSD_DUMMY_LINES, SSD_LINE_WIDTH },
}, ssd1675a = {
	SSD, LAYOUTS(ssd70),
	.rails = { &ssd_positive, &ssd_from_9v, &ssd_accent, &ssd_gate_21v, &ssd_vcom },
	.rate = &whole_hertz, .line_us = ssd1675_lines,
	.settings = { SSD_GATE, SSD_SOURCE, SSD_VCOM(VCOM), SSD_DUMMY_LINES, SSD_LINE_WIDTH },
}, ssd1608 = {
	/* Its VCOM codes are not published, and no driver changes its rails. */
	SSD, .full = &ssd30, .fast = &ssd30,
	.rails = { &fixed_15v, &fixed_15v },
	.rate = &whole_hertz, .settings = { SSD_VCOM(PANELS), SSD_DUMMY_LINES, SSD_LINE_WIDTH },
	.line_us = ssd1608_lines,
}, il3895 = {
	SSD, .full = &ssd29, .fast = &ssd29,
	.rails = { &fixed_15v, &fixed_15v },
	.rate = &whole_hertz, .settings = { SSD_VCOM(PANELS), SSD_DUMMY_LINES, SSD_LINE_WIDTH },
	.line_us = ssd1608_lines,
};

/* The first byte selects the chip's own boosters. */
#define UC_SETTINGS(...)	.settings = { { "power", 0x01, __VA_ARGS__ },			\
					      BYTE("rate", 0x30, RATE),				\
					      BYTE("vcom_level", 0x82, VCOM) }
#define UC(supplies)		.last_table = 0x25,						\
				UC_SETTINGS(5, { supplies, CODE(GATE), CODE(POSITIVE),		\
						 CODE(NEGATIVE), CODE(ACCENT) })

static const struct epaper_lut_chip uc8253 = {
	UC(0x03), LAYOUTS(uc8253), .rate = &uc8253_rates,
	.rails = { &uc_to_15v, &uc_to_15v, &uc_accent, &uc8253_gate, &coarse_vcom },
}, uc8252c = {
	UC(0x03), LAYOUTS(uc8253), .rate = &uc8253_rates,
	.rails = { &uc_to_15v, &uc_to_15v, &uc_accent, &uc8252_gate, &coarse_vcom },
}, jd79651 = {
	UC(0x03), LAYOUTS(uc8253), .rate = &divided_rates, .needs_accent = true,
	.rails = { &uc_from_6v4, &uc_from_6v4, &jd_accent, &jd79651_gate, &fine_vcom },
}, jd79653 = {
	UC(0x03), LAYOUTS(uc8253), .rate = &divided_rates, .needs_accent = true,
	.rails = { &jd79653_source, &jd79653_source, &jd_accent, &jd79653_gate, &fine_vcom },
}, uc8171c = {
	UC(0x07), LAYOUTS(uc8171), .rate = &uc8171_rates,
	.rails = { &uc_to_15v, &uc_to_15v, &uc_accent, &uc8171_gate, &fine_vcom },
}, uc8179 = {
	UC(0x07), LAYOUTS(uc8171), .rate = &uc8179_rates,
	.rails = { &uc8179_source, &uc8179_source, &uc_accent, &uc8179_gate, &fine_vcom },
}, uc8151c = {
	UC(0x03), LAYOUTS(uc8151), .rate = &divided_rates,
	.rails = { &uc_to_11v, &uc_to_11v, &uc_accent_11v, &gate_16v, &fine_vcom },
}, uc8151d = {
	UC(0x03), LAYOUTS(uc8151), .rate = &divided_rates,
	.rails = { &uc_from_6v4, &uc_from_6v4, &uc_accent_11v, &gate_20v, &fine_vcom },
}, il91874 = {
	UC(0x03), LAYOUTS(il91874), .rate = &il91874_rates,
	.rails = { &uc_to_11v, &uc_to_11v, &uc_accent_11v, &gate_16v, &fine_vcom },
}, uc8175 = {
	.full = &uc8175_full, .fast = &uc8175_fast, .rate = &uc8175_rates, .last_table = 0x24,
	UC_SETTINGS(4, { 0x03, CODE(GATE), CODE(POSITIVE), CODE(NEGATIVE) }),
	.rails = { &uc_to_11v, &uc_to_11v, NULL, &uc8175_gate, &fine_vcom },
}, uc8159c = {
	.full = &uc8159_full, .rate = &uc8159_rates, .last_table = 0x29,
	.doubt = "whether register tables are played at all is unproven",
	UC_SETTINGS(4, { 0x37, CODE(GATE), CODE(ACCENT), CODE(ACCENT) }, 2),
	.rails = { &fixed_15v, &fixed_15v, &uc8159_accent, &gate_20v, &uc8159_vcom },
}, il0376f = {
	/* With 07, the accent's negative rail is the main one. */
	.three_inks = &il0376f_three, .rate = &il0376_rates, .last_table = 0x27,
	UC_SETTINGS(4, { 0x07, CODE(GATE), CODE(ACCENT), 0x00 }),
	.rails = { &fixed_15v, &fixed_15v, &il0376_accent, &gate_20v, &il0376_vcom },
};

/* Chips that share a row play each other's files. */
static const struct epaper_lut_chip *const chips[] = {
	[EPAPER_CHIP_IL0376F] = &il0376f,
	[EPAPER_CHIP_IL3895] = &il3895,
	[EPAPER_CHIP_IL91874] = &il91874,
	[EPAPER_CHIP_JD79651] = &jd79651,
	[EPAPER_CHIP_JD79653] = &jd79653,
	[EPAPER_CHIP_SSD1608] = &ssd1608,
	[EPAPER_CHIP_SSD1619] = &ssd1675a,
	[EPAPER_CHIP_SSD1675A] = &ssd1675a,
	[EPAPER_CHIP_SSD1675B] = &ssd1675b,
	[EPAPER_CHIP_SSD1677] = &ssd1677,
	[EPAPER_CHIP_SSD1680] = &ssd1681,
	[EPAPER_CHIP_SSD1681] = &ssd1681,
	[EPAPER_CHIP_SSD1683] = &ssd1683,
	[EPAPER_CHIP_UC8151] = &uc8151d,
	[EPAPER_CHIP_UC8151C] = &uc8151c,
	[EPAPER_CHIP_UC8159C] = &uc8159c,
	[EPAPER_CHIP_UC8171C] = &uc8171c,
	[EPAPER_CHIP_UC8175] = &uc8175,
	[EPAPER_CHIP_UC8176] = &uc8151c,
	[EPAPER_CHIP_UC8179] = &uc8179,
	[EPAPER_CHIP_UC8252C] = &uc8252c,
	[EPAPER_CHIP_UC8253] = &uc8253,
	[EPAPER_CHIP_UC8276] = &uc8253,
};

const struct epaper_lut_chip *epaper_lut_find(unsigned int id)
{
	return id < sizeof(chips) / sizeof(*chips) ? chips[id] : NULL;
}
