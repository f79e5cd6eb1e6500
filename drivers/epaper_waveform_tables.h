/* SPDX-License-Identifier: GPL-2.0-only */
/* The half of the waveform parser that knows the chips' table layouts. */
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

unsigned int epaper_tables_size(enum epaper_chip_id chip, unsigned int inks);

/* Returns NULL, or why the chip must not get these tables. Their size must be right. */
const char *epaper_survey_tables(struct epaper_survey *survey,
				 const struct epaper_waveform *waveform, enum epaper_chip_id chip);

#endif
