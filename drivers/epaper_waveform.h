/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks compiled waveform files, and makes our own. Compiles in host tests too. */
#ifndef EPAPER_WAVEFORM_H
#define EPAPER_WAVEFORM_H

#include <linux/types.h>

#include "chips/lut.h"
#include "epaper_panel.h"
#include "epaper_waveform_format.h"

/**
 * struct epaper_waveform - one checked entry
 * @entry: rail codes that the file leaves out hold the chip's defaults here; VCOM has none
 * @tables: points into the file
 * @chip: what the codes mean
 * @layout: of @tables
 * @sets: a bit for each enum epaper_code that is to be sent
 */
struct epaper_waveform {
	struct epaper_waveform_entry entry;
	const u8 *tables;
	const struct epaper_lut_chip *chip;
	const struct epaper_lut_layout *layout;
	unsigned int sets;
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
 * @recipes: the panel's. One that has any sets rails and a frame rate in its start-up.
 * @has_colours: the glass has more than three inks
 */
struct epaper_waveform_target {
	enum epaper_chip_id chip;
	bool has_accent;
	bool has_vcom;
	unsigned int timeout_ms;
	struct epaper_recipe_ids recipes;
	bool has_colours;
};

/* One command that loads a waveform. @data points into the waveform's tables, or at @codes. */
struct epaper_waveform_command {
	u8 command;
	bool is_vcom;
	const u8 *data;
	unsigned int size;
	u8 codes[5];
};

/* Room for a waveform of each kind. The UC8159c, whose tables are larger, gets none. */
struct epaper_builtin {
	struct epaper_waveform_set set;
	u8 tables[EPAPER_WAVEFORM_GREY + 1][240];
};

/* Returns NULL and fills @set, or empties it and returns the reason for refusal as a phrase. */
const char *epaper_waveform_parse(struct epaper_waveform_set *set, const u8 *file, size_t size,
				  const struct epaper_waveform_target *target);

/* The half of the parser that follows the file's framing. @waveform needs its entry and tables. */
const char *epaper_waveform_check(struct epaper_waveform *waveform, size_t table_size,
				  const struct epaper_waveform_target *target);

/* Gives command number @index of those that load @waveform, or false after the last. */
bool epaper_waveform_register(const struct epaper_waveform *waveform, unsigned int index,
			      struct epaper_waveform_command *reg);

/*
 * Makes our own waveforms in @store: those of the target's recipes, and a plain fast one if it
 * has no recipe for that. Returns NULL if the target can play none.
 */
const struct epaper_waveform_set *
epaper_waveform_builtin(struct epaper_builtin *store, const struct epaper_waveform_target *target);

#endif
