/* SPDX-License-Identifier: GPL-2.0-only */
/* Plays the scripts of a panel's row. */
#ifndef EPAPER_CHIPS_SCRIPT_H
#define EPAPER_CHIPS_SCRIPT_H

#include "../epaper_chip.h"

const struct epaper_step *epaper_script_run(struct epaper_chip *chip,
					    const struct epaper_step *step,
					    const struct epaper_refresh *refresh);
const struct epaper_step *epaper_script_enter(struct epaper_chip *chip,
					      const struct epaper_refresh *refresh);
const struct epaper_step *epaper_script_end(struct epaper_chip *chip,
					    const struct epaper_step *step);
void epaper_script_prepare(struct epaper_chip *chip);
bool epaper_script_sends(const struct epaper_drive *drive, const struct epaper_method *method,
			 u8 command);

#endif
