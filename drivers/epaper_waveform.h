/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks compiled waveform files. Compiles in host tests too. */
#ifndef EPAPER_WAVEFORM_H
#define EPAPER_WAVEFORM_H

#include <linux/types.h>

#include "epaper_panel.h"
#include "epaper_waveform_format.h"

/*
 * One checked entry. @tables points into the file. Rail codes that the file
 * leaves out hold the chip's defaults here, ready to send; VCOM has no default.
 */
struct epaper_waveform {
	struct epaper_waveform_entry entry;
	const u8 *tables;
};

struct epaper_waveform_set {
	unsigned int count;
	struct epaper_waveform waveforms[EPAPER_WAVEFORM_MAX_ENTRIES];
};

/**
 * struct epaper_waveform_target - what a file has to suit
 * @chip: the panel's controller
 * @has_accent: the glass has a third ink
 * @has_vcom: the board gives VCOM, so the file need not
 * @timeout_ms: the longest refresh that the driver waits for
 */
struct epaper_waveform_target {
	enum epaper_chip_id chip;
	bool has_accent;
	bool has_vcom;
	unsigned int timeout_ms;
};

/* Returns NULL and fills @set, or empties it and returns the reason for refusal as a phrase. */
const char *epaper_waveform_parse(struct epaper_waveform_set *set, const u8 *file, size_t size,
				  const struct epaper_waveform_target *target);

/* The file that holds our own fast waveform for @chip, or NULL. */
const u8 *epaper_waveform_builtin(enum epaper_chip_id chip, size_t *size);

#endif
