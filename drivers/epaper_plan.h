/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses the kind of refresh and its waveform. Touches no hardware. */
#ifndef EPAPER_PLAN_H
#define EPAPER_PLAN_H

#include <linux/types.h>

#include "epaper_chip.h"

enum epaper_mode {
	EPAPER_MODE_AUTO,
	EPAPER_MODE_FULL,
	EPAPER_MODE_FAST,
	/* No wish of its own. */
	EPAPER_MODE_NONE,
};

enum epaper_kind {
	EPAPER_KIND_NONE,
	/* From reset, so that it also mends a chip that lost power unseen. */
	EPAPER_KIND_FULL,
	/* The full waveform, with only the change sent. */
	EPAPER_KIND_WINDOW,
	EPAPER_KIND_FAST,
};

enum epaper_fast_needs {
	EPAPER_NEEDS_NOTHING,
	EPAPER_NEEDS_OPTION,
	EPAPER_NEEDS_CONTROLLER,
	EPAPER_NEEDS_VCOM,
	EPAPER_NEEDS_IMPOSSIBLE,
};

/* For fast_min_celsius and fast_max_celsius: the waveform's own limit. */
#define EPAPER_AUTO_CELSIUS	EPAPER_NO_TEMPERATURE

/* The user's wishes; docs/reference.md explains each. They are all int for sysfs. */
struct epaper_policy {
	int mode;
	int fast_limit;
	int full_percent;
	int fast_min_celsius, fast_max_celsius;
	int border;
	int quick_full;
};

/**
 * struct epaper_situation - what a plan depends on
 * @board: the panel and its options
 * @chip: which controller it is, or EPAPER_CHIP_UNKNOWN
 * @custom: the user's waveforms, or NULL
 * @builtin: the row's waveforms, or NULL
 * @glass_known: the last refresh ended well
 * @accent: the old picture or the new one has more than black and white
 * @greys: the new one has greys
 * @changed_pixels: between them
 * @since_full: refreshes since the last full one
 * @temperature: millidegrees Celsius, or EPAPER_NO_TEMPERATURE
 * @layout: what the chip's planes hold
 * @method: whose script is in force, or NULL
 * @last_waveform: of the last refresh; NULL for the factory's
 */
struct epaper_situation {
	const struct epaper_board *board;
	enum epaper_chip_id chip;
	const struct epaper_waveform_set *custom, *builtin;
	bool glass_known;
	bool accent;
	bool greys;
	unsigned int changed_pixels;
	unsigned int since_full;
	int temperature;
	enum epaper_layout layout;
	const struct epaper_method *method;
	const struct epaper_waveform *last_waveform;
};

/* @users is set if @waveform is from the user's file. The rest are as in struct epaper_refresh. */
struct epaper_plan {
	enum epaper_kind kind;
	const struct epaper_method *method;
	const struct epaper_waveform *waveform;
	bool users, foreign;
	enum epaper_layout layout;
	bool warm;
};

bool epaper_has_vcom(const struct epaper_board *board);
bool epaper_has_border(const struct epaper_board *board, enum epaper_chip_id chip,
		       unsigned int ink);
enum epaper_fast_needs epaper_fast_needs(const struct epaper_board *board, enum epaper_chip_id chip,
					 const struct epaper_waveform_set *custom);
struct epaper_plan epaper_plan_refresh(const struct epaper_situation *now,
				       const struct epaper_policy *policy);

#endif
