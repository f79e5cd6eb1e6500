// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The lists of inks that many panels share. */

#include "../epaper_panel.h"

#define INKS(...)	{ EPAPER_PIGMENT_BLACK, EPAPER_PIGMENT_WHITE, __VA_ARGS__ }
#define COLOURS(...)	INKS(EPAPER_PIGMENT_RED, EPAPER_PIGMENT_YELLOW, __VA_ARGS__)

const struct epaper_palette epaper_bw_palette = {
	.name = "bw", .count = 2, .pigments = INKS(),
};

const struct epaper_palette epaper_bwr_palette = {
	.name = "bwr", .count = 3, .pigments = INKS(EPAPER_PIGMENT_RED),
};

const struct epaper_palette epaper_bwy_palette = {
	.name = "bwy", .count = 3, .pigments = INKS(EPAPER_PIGMENT_YELLOW),
};

/* An estimate from three-ink glass: no sheet or measurement is known. */
const struct epaper_palette epaper_bwry_palette = {
	.name = "bwry", .count = 4, .pigments = COLOURS(),
	.colours = { { 120, 0, 0 }, { 670, 0, 0 }, { 265, 400, 250 }, { 550, 90, 620 } },
};

/* From the sheets of the GDEP133C02 and the T133A01, which agree. */
const struct epaper_palette epaper_spectra6_palette = {
	.name = "spectra6", .count = 6,
	.pigments = COLOURS(EPAPER_PIGMENT_GREEN, EPAPER_PIGMENT_BLUE),
	.colours = { { 120, 70, -110 }, { 665, -40, 0 }, { 265, 410, 300 }, { 620, -110, 650 },
		     { 350, -220, 150 }, { 340, 35, -370 } },
	.dot_gain = 1,
};

/* From the sheet of Waveshare's 7.3" F. */
const struct epaper_palette epaper_acep_palette = {
	.name = "acep", .count = 7,
	.pigments = COLOURS(EPAPER_PIGMENT_GREEN, EPAPER_PIGMENT_BLUE, EPAPER_PIGMENT_ORANGE),
	.colours = { { 176, 83, -89 }, { 706, -4, 24 }, { 376, 359, 174 }, { 655, -67, 464 },
		     { 383, -260, 134 }, { 280, 92, -250 }, { 444, 300, 249 } },
};

/* No measurement is known, so the greys are taken to be sRGB's 55 and aa. */
const struct epaper_palette epaper_grey_palette = {
	.name = "grey4", .count = 4,
	.pigments = INKS(EPAPER_PIGMENT_DARK_GREY, EPAPER_PIGMENT_LIGHT_GREY),
	.colours = { { 0, 0, 0 }, { 1000, 0, 0 }, { 361, 0, 0 }, { 696, 0, 0 } },
};
