/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Compiled waveforms: the files that hold them, their checks, and the commands that load them. */
#ifndef EPAPER_WAVEFORM_H
#define EPAPER_WAVEFORM_H

#include <linux/types.h>

#include "../chips/lut.h"
#include "../epaper_panel.h"
#include "format.h"

/**
 * struct epaper_waveform - one checked entry
 * @entry: rail codes that the file leaves out hold the chip's defaults here; VCOM has none
 * @tables: points into the file
 * @chip: what the codes mean
 * @layout: of @tables
 * @sets: a bit for each enum epaper_code that is to be sent
 * @bad_rail: after a refusal, the enum epaper_code to blame, or EPAPER_RAILS
 * @bad_row: after a refusal, the row to blame, or NULL
 * @too_long: after a refusal, whether the duration is to blame
 */
struct epaper_waveform {
	struct epaper_waveform_entry entry;
	const __u8 *tables;
	const struct epaper_lut_chip *chip;
	const struct epaper_lut_layout *layout;
	unsigned int sets;
	unsigned int bad_rail;
	const struct epaper_lut_row *bad_row;
	bool too_long;
};

struct epaper_waveform_set {
	unsigned int count;
	struct epaper_waveform waveforms[EPAPER_WAVEFORM_MAX_ENTRIES];
};

/**
 * struct epaper_waveform_target - what a file has to suit
 * @chip: the panel's controller
 * @has_accent: the glass has a third ink
 * @has_vcom: the board or the panel's row gives VCOM, so the file need not
 * @timeout_ms: the longest that a refresh may take
 * @hertz: on a chip whose tables have no rate, that of the panel's start-up; 0 if not known
 * @has_rails: the panel's start-up sets them for register tables
 * @has_colours: the glass has more than three inks
 */
struct epaper_waveform_target {
	enum epaper_chip_id chip;
	bool has_accent;
	bool has_vcom;
	unsigned int timeout_ms;
	unsigned int hertz;
	bool has_rails;
	bool has_colours;
};

/* One command that loads a waveform. @data points into the waveform's tables, or at @codes. */
struct epaper_waveform_command {
	__u8 command;
	bool is_table, is_vcom;
	const __u8 *data;
	unsigned int size;
	__u8 codes[5];
};

/* Returns NULL and fills @set, or empties it and returns the reason for refusal as a phrase. */
const char *epaper_waveform_parse(struct epaper_waveform_set *set, const __u8 *file, size_t size,
				  const struct epaper_waveform_target *target);

/* The half of the parser that follows the file's framing. @waveform needs its entry and tables. */
const char *epaper_waveform_check(struct epaper_waveform *waveform, size_t table_size,
				  const struct epaper_waveform_target *target);

/* Gives command number @index of those that load @waveform, or false after the last. */
bool epaper_waveform_register(const struct epaper_waveform *waveform, unsigned int index,
			      struct epaper_waveform_command *reg);

/* Where an entry has the code of a rail. */
static inline unsigned int epaper_rail_offset(enum epaper_code rail)
{
	static const __u8 offsets[EPAPER_RAILS] = {
		offsetof(struct epaper_waveform_entry, vsh),
		offsetof(struct epaper_waveform_entry, vsl),
		offsetof(struct epaper_waveform_entry, accent),
		offsetof(struct epaper_waveform_entry, gate),
		offsetof(struct epaper_waveform_entry, vcom),
	};

	return offsets[rail];
}

/* Whether two entries are of one kind, and share a temperature. A file may hold no such pair. */
static inline bool epaper_waveforms_overlap(const struct epaper_waveform_entry *a,
					    const struct epaper_waveform_entry *b)
{
	return a->kind == b->kind && a->min_celsius <= b->max_celsius &&
	       b->min_celsius <= a->max_celsius;
}

#endif
