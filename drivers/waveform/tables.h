/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The half of the validator that reads the tables. */
#ifndef EPAPER_WAVEFORM_TABLES_H
#define EPAPER_WAVEFORM_TABLES_H

#include "waveform.h"

#ifdef __KERNEL__
#include <linux/bits.h>
#else
#define BIT(n)	(1U << (n))
#endif

/**
 * struct epaper_survey - what the tables of one waveform do
 * @duration_us: of the longest table
 * @levels: a bit for each source level in use; 0 if no pixel gets a frame
 * @uses_accent: a low rail is among them
 * @idle_row: the first whose pixels are never driven, or NULL
 */
struct epaper_survey {
	__u64 duration_us;
	unsigned int levels;
	bool uses_accent;
	const struct epaper_lut_row *idle_row;
};

/*
 * Returns NULL, or why the chip must not get these tables. Their size must be right.
 * @panel_hertz is the rate that the panel's start-up gives, if that is known.
 */
const char *epaper_survey_tables(struct epaper_survey *survey,
				 const struct epaper_waveform *waveform, unsigned int panel_hertz);

#endif
