/* SPDX-License-Identifier: GPL-2.0-only */
/* The half of the waveform parser that reads the tables. */
#ifndef EPAPER_WAVEFORM_TABLES_H
#define EPAPER_WAVEFORM_TABLES_H

#include "epaper_waveform.h"

/**
 * struct epaper_survey - what the tables of one waveform do
 * @duration_us: of the longest table
 * @levels: a bit for each source level in use; 0 if no pixel gets a frame
 * @uses_accent: a low rail is among them
 * @has_idle_table: some pixels are never driven
 */
struct epaper_survey {
	u64 duration_us;
	unsigned int levels;
	bool uses_accent;
	bool has_idle_table;
};

/*
 * Returns NULL, or why the chip must not get these tables. Their size must be right.
 * @panel_hertz is the rate that the panel's start-up gives, if that is known.
 */
const char *epaper_survey_tables(struct epaper_survey *survey,
				 const struct epaper_waveform *waveform, unsigned int panel_hertz);

#endif
